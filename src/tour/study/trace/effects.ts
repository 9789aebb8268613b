import { groupBy, unique } from '../../../base/collections.ts'
import { list, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { writesIn } from '../../../survey/calls/writes.ts'
import type { SideEffect } from '../../../survey/facts.ts'
import { sideEffectsIn } from '../../../survey/side-effects.ts'

const DEEDS: Partial<Record<SideEffect['kind'], Prose>> = {
  network: 'uses the network',
  file: 'uses the file system',
  process: 'starts or ends a process',
  event: 'sends an event',
}
export const WRITES = 'writes to the database'
export const QUERIES = 'queries the database'
const MOST_LINES = 4

/** What a function does to the world outside the program. Each reads after its name. */
export function deedsOf(definition: Definition): Prose[] {
  return unique(effectsOf(definition).map(({ deed }) => deed))
}

export function effectSentence(definition: Definition): Prose | undefined {
  const deeds = [...groupBy(effectsOf(definition), ({ deed }) => deed)].map(([deed, own]) => {
    const lines = unique(own.map(({ line }) => String(line)))
    return `${deed} (line${lines.length > 1 ? 's' : ''} ${list(lines, MOST_LINES)})`
  })
  return deeds.length > 0 ? `Side effects: it ${list(deeds)}.` : undefined
}

function effectsOf(definition: Definition): { deed: Prose; line: number }[] {
  const writes = writesIn(definition)
  return sideEffectsIn(definition).flatMap(({ kind, line }) => {
    const deed = kind === 'database' ? (writes.some((write) => write.line === line) ? WRITES : QUERIES) : DEEDS[kind]
    return deed ? { deed, line } : []
  })
}
