import { maxBy, sum } from '../../../base/collections.ts'
import { piecesOf } from '../../../base/prose.ts'
import { keyLines } from '../../../tour/key-lines.ts'
import type { Snippet, SnippetLine, Stop, Tour } from '../../../tour/tour.ts'

export const LINES_AT_A_GLANCE = 5
/** Beside a line that the stop only tells of. */
const CALL_WEIGHT = 3

/** The index of the first of those few lines of `snippet` that hold the most of what the stop speaks of. */
export function glanceAt(snippet: Snippet, stop: Stop, tour: Tour): number {
  const { told, onward } = keyLines(stop, snippet.path, tour)
  const names = piecesOf(`${stop.title} ${stop.explanation ?? ''}`).flatMap(({ kind, value }) =>
    kind === 'code' && !stop.symbols.some(({ name }) => name === value) ? `${value.split('.').at(-1)}(` : [],
  )
  const weightOf = (row: SnippetLine): number =>
    row.kind === 'skipped'
      ? 0
      : CALL_WEIGHT * Number(onward.includes(row.line) || names.some((name) => row.text.includes(name))) +
        Number(told.includes(row.line))
  const weights = snippet.lines.map(weightOf)
  const weightFrom = (start: number): number => sum(weights.slice(start, start + LINES_AT_A_GLANCE), Number)
  // Each candidate begins on a line that counts, or just above it where that has room.
  const starts = weights.flatMap((weight, index) => (weight > 0 ? [Math.max(0, index - 1), index] : []))
  return Math.max(0, Math.min(maxBy([0, ...starts], weightFrom) ?? 0, weights.length - LINES_AT_A_GLANCE))
}
