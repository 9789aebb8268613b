import type { LineRange, Side } from '../repository/diff.ts'
import type { Span } from './tour.ts'

/** The lines that `spans` name on one side. A span with no side is on the new one. */
export function rangesOn(side: Side, spans: readonly Span[]): LineRange[] {
  return spans.flatMap(({ side: own = 'new', start, end }) =>
    own === side && start !== undefined ? { start, end: end ?? start } : [],
  )
}

/** Whether a range has any line from `first` to `last`. A bare file has none. */
export function touches({ start = 0, end = 0 }: Partial<LineRange>, first: number, last = first): boolean {
  return start <= last && first <= end
}
