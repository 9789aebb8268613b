import { mapPair } from '../../base/collections.ts'
import { type Prose, uncapitalized } from '../../base/prose.ts'
import type { Syntax } from '../../code/syntax.ts'
import { keyOf } from '../../code/tokens.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { contrast } from './excerpt.ts'

const LONGEST_SWAP = 64

export interface Wording {
  past: Prose
  present: Prose
  tail?: Prose
  /** Where something within the expression is, as in "its result". */
  place?: Prose
  weight: number
}

/** The nearest pair of nodes that can be put into words. */
export type Frame = [old: Syntax, now: Syntax, Wording]

export type IsOwn = (node: Syntax) => boolean

export const CHECK: Wording = { past: 'Checked', present: 'Checks', weight: WEIGHT.condition }

export function replaced(a: Syntax, b: Syntax, { past, present, tail = '', weight }: Wording): Difference[] {
  const [before, after] = keyOf(a) === keyOf(b) ? [] : (contrast(a, b) ?? [])
  if (!before || !after) return []
  const difference = told(b, weight, `${past} ${before}${tail}`, `${present} ${after}${tail}`)
  const swap = before.length + after.length <= LONGEST_SWAP ? [`${difference.headlines[0]} instead of ${before}`] : []
  // What it does may not be new, so a title must not say "now".
  const unswapped =
    present === CHECK.present
      ? `changes a condition to ${after}`
      : present === 'Runs' || (present === 'Returns' && !tail)
        ? `changes a ${present === 'Runs' ? 'statement' : 'result'} to ${after}`
        : `now ${difference.headlines[0]}`
  const [was, is] = mapPair([a, b], (node) => keyOf(node).split('\x01'))
  const gist = [
    was.filter((word) => !is.includes(word)),
    is.filter((word) => !was.includes(word)),
    is.length - was.length,
  ]
  return [
    {
      ...difference,
      headlines: [...swap, unswapped],
      gist: JSON.stringify(gist),
      ...((present === CHECK.present || present === 'Runs') && { gains: b.text, loses: a.text }),
    },
  ]
}

export function told({ line, endLine }: Syntax, weight: number, before: Prose | undefined, after?: Prose): Difference {
  return { before, after, headlines: after ? [uncapitalized(after)] : [], side: 'new', line, endLine, weight }
}
