import { diffArrays } from 'diff'
import { groupBy, isDefined, sum, unique } from '../base/collections.ts'
import { type Side, SIDES } from '../repository/diff.ts'
import type { Part } from './parts.ts'

export interface Substitution {
  from: string
  to: string
}

/** Parts that make the same substitutions, and no other. */
export interface Repeat {
  substitutions: Substitution[]
  parts: Part[]
  /** How often the most frequent substitution is made. */
  times: number
}

const FEWEST_PARTS = 4
const MOST_TOKEN_EDITS = 60
const MOST_SUBSTITUTIONS = 3
const LONGEST_EDIT = 4000

/** Spaces are tokens too, so that nothing can differ unseen. */
export function findRepeats(parts: readonly Part[]): Repeat[] {
  const edited = parts.filter((part) =>
    part.kind === 'symbol' ? part.old && part.new : part.file.modes.old && part.file.modes.new,
  )
  if (edited.length < FEWEST_PARTS) return []
  const made = edited
    .map((part) => ({ part, made: substitutionsIn(part) ?? [] }))
    .filter(({ made: own }) => own.length > 0)
  const alike = groupBy(made, ({ made: own }) => unique(own.map(keyOf)).sort().join())
  return [...alike.values()].flatMap((own) => {
    const all = own.flatMap((each) => each.made)
    const substitutions = unique(all, keyOf)
    if (own.length < FEWEST_PARTS || substitutions.length > MOST_SUBSTITUTIONS) return []
    const times = Math.max(...[...groupBy(all, keyOf).values()].map((same) => same.length))
    return { substitutions, parts: own.map(({ part }) => part), times }
  })
}

function keyOf({ from, to }: Substitution): string {
  return JSON.stringify([from, to])
}

/** Nothing where an edit is too large to be a mechanical one. */
function substitutionsIn({ file, lines }: Part): Substitution[] | undefined {
  const owned = { old: new Set(lines.old), new: new Set(lines.new) }
  const isNear = (side: Side, start: number, length: number): boolean =>
    start <= (lines[side].at(-1) ?? 0) && start + length > (lines[side][0] ?? Infinity)
  const edits = file.edits.filter((edit) =>
    SIDES.some((side) => isNear(side, edit[side].start, edit[side].lines.length)),
  )
  const each = edits.map((edit) => {
    const [before = '', after = ''] = SIDES.map((side) => {
      return edit[side].lines
        .filter((text, index) => text.trim() && owned[side].has(edit[side].start + index))
        .join('\n')
    })
    return sum([before, after], (text) => text.length) > LONGEST_EDIT ? undefined : substitutionsBetween(before, after)
  })
  return each.every(isDefined) ? each.flat() : undefined
}

function substitutionsBetween(before: string, after: string): Substitution[] | undefined {
  const tokensOf = (text: string): string[] => text.match(/[\p{L}\p{N}_]+|\s+|./gsu) ?? []
  const runs = diffArrays(tokensOf(before), tokensOf(after), { maxEditLength: MOST_TOKEN_EDITS })
  return runs?.flatMap(({ added, removed, value }, index) => {
    const next = runs[index + 1]
    if (removed) return { from: value.join(''), to: next?.added ? next.value.join('') : '' }
    return added && !runs[index - 1]?.removed ? { from: '', to: value.join('') } : []
  })
}
