import { posix } from 'node:path'
import { maxBy } from '../../../base/collections.ts'
import { isTestPart, type Part, sizeOf, symbolOf } from '../../../change/parts.ts'
import { vocabularyOf } from '../../../change/vocabulary.ts'
import { isRunnable, isType } from '../../../code/symbols.ts'
import type { Topic } from '../topic.ts'
import { weightOf } from './weight.ts'

/** The parts that will make one focus stop. */
export interface Group {
  /** The part that the stop is named after, which is among `parts`. */
  lead: Part
  parts: Part[]
  tests: Part[]
  /** Those of `tests` that are here only for want of a better place. */
  strays: Set<Part>
  /** Those of `parts` that make the lead's edit again. */
  echoes: Part[]
}

/** A constant, or lines outside any symbol, with more changed lines than this can lead a stop. */
const SLIGHT = 10
const ECHO_SHARE = 0.25
/** For each of the authors' words that the lead has in its name, or in what it gains. */
const TOPIC_BONUS = { named: 0.35, gained: 0.15 }

export function groupOf(parts: Part[]): Group {
  const lead = maxBy(parts, (part) => weightOf([part]))
  if (!lead) throw new Error('A group needs a part.')
  return { lead, parts, tests: [], strays: new Set(), echoes: [] }
}

/** How much a group deserves to be read first. */
export function importanceOf({ lead, parts, echoes }: Group, topic: Topic): number {
  const named = topic.sharedWith(`${symbolOf(lead)?.name} ${posix.basename(lead.file.path)}`)
  const gained = topic.sharedWith([...vocabularyOf(lead).gained].join(' '))
  const weight = weightOf(parts.filter((part) => !echoes.includes(part))) + weightOf(echoes) * ECHO_SHARE
  return weight * (1 + TOPIC_BONUS.named * named + TOPIC_BONUS.gained * gained)
}

export function mostImportantFirst(groups: readonly Group[], importance: (group: Group) => number): Group[] {
  return groups
    .map((group) => ({ group, score: importance(group) }))
    .sort((a, b) => b.score - a.score)
    .map(({ group }) => group)
}

export function groupsByPart(groups: readonly Group[]): Map<Part, Group> {
  return new Map(groups.flatMap((group) => group.parts.map((part) => [part, group] as const)))
}

export function canLead(part: Part): boolean {
  const symbol = part.new
  if (!symbol) return part.kind === 'other' && sizeOf(part) > SLIGHT && part.file.status === 'modified'
  if (isRunnable(symbol)) return symbol.body !== undefined
  return !isTestPart(part) && symbol.body !== undefined && !isType(symbol) && sizeOf(part) > SLIGHT
}
