import type { Prose } from '../../base/prose.ts'
import type { Side } from '../../repository/diff.ts'

/**
 * One way in which a symbol behaves differently. `before` is in the past tense, and `after` in the present.
 * One with neither sums up others, for a title.
 */
export interface Difference {
  before?: Prose
  after?: Prose
  /** What may follow the symbol's name in a title, the fullest first. */
  headlines: Prose[]
  side: Side
  line: number
  /** The last line of the code that it is about. */
  endLine: number
  weight: number
  /** The same for two differences that make one point. */
  gist?: string
  /** The code that it says is new, and gone. Where the function has as much of that as before, the claim falls. */
  gains?: string
  loses?: string
  /** Set for a change in what callers must give or may expect. */
  isSignature?: true
  /** The condition of a check that stopped the function with an error, and is gone. */
  lostCheck?: string
}

/** How much a reviewer would want to know of each kind of difference. */
export const WEIGHT = { exit: 5, condition: 4.6, signature: 4.2, result: 3.5, call: 3, value: 2, detail: 1 }
