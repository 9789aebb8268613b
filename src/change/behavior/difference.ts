import type { Prose } from '../../base/prose.ts'
import type { Side } from '../../repository/diff.ts'

/** One way in which a symbol behaves differently. `before` is in the past tense, and `after` in the present. */
export interface Difference {
  before?: Prose
  after?: Prose
  /** What follows the symbol's name in a title, where `after` will not do. */
  headline?: Prose
  side: Side
  line: number
  weight: number
}

/** How much a reviewer would want to know of each kind of difference. */
export const WEIGHT = { signature: 6, condition: 5, exit: 4, call: 3, value: 2, detail: 1 }
