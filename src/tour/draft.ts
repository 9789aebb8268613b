import { changedRanges, type FileDiff, SIDES } from '../repository/diff.ts'
import type { Concern, Span, Stop } from './tour.ts'

/** A stop as a planner writes it: the parts that it has nothing for may be left out. */
export interface StopDraft extends Partial<Omit<Stop, 'id' | 'fingerprint'>> {
  /** What the stop is about, in words that a later push will not change. The id is made from it. */
  key: string
  title: Stop['title']
  kind: Stop['kind']
  changes: Span[]
  concerns?: Omit<Concern, 'stop'>[]
}

/** Every changed line of a file, or the bare file where it has none. */
export function wholeChange(file: FileDiff): Span[] {
  const spans = SIDES.flatMap((side) => changedRanges(file, side).map((range) => ({ path: file.path, side, ...range })))
  return spans.length > 0 ? spans : [{ path: file.path }]
}
