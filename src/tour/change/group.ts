import { maxBy } from '../../base/collections.ts'
import { isTestPart, type Part, sizeOf, symbolOf } from '../../change/parts.ts'
import { vocabularyOf } from '../../change/vocabulary.ts'
import { isRunnable, isType } from '../../code/symbols.ts'
import { type Topic, weightOf } from './weight.ts'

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

export function groupOf(parts: Part[]): Group {
  const lead = maxBy(parts, (part) => weightOf([part]))
  if (!lead) throw new Error('A group needs a part.')
  return { lead, parts, tests: [], strays: new Set(), echoes: [] }
}

/** How much a group deserves to be read first. */
export function importanceOf({ lead, parts, echoes }: Group, topic: Topic): number {
  const named = topic.sharedWith(`${symbolOf(lead)?.name} ${lead.file.path.split('/').at(-1)}`)
  const gained = topic.sharedWith([...vocabularyOf(lead).gained].join(' '))
  const weight = weightOf(parts.filter((part) => !echoes.includes(part))) + weightOf(echoes) / 4
  return weight * (1 + 0.35 * named + 0.15 * gained)
}

export function canLead(part: Part): boolean {
  const symbol = part.new
  if (!symbol) return part.kind === 'other' && sizeOf(part) > SLIGHT && part.file.status === 'modified'
  if (isRunnable(symbol)) return symbol.body !== undefined
  return !isTestPart(part) && symbol.body !== undefined && !isType(symbol) && sizeOf(part) > SLIGHT
}
