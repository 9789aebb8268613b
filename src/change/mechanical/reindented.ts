import { groupBy, mapPair, sum } from '../../base/collections.ts'
import { SIDES } from '../../repository/diff.ts'
import type { Part } from '../parts.ts'
import { changedLine } from '../pieces.ts'

/** A few such lines may be brackets that merely look alike. */
const FEWEST_LINES = 4

/** How many of an edited symbol's lines, on each side, only move left or right, as under a new `if` or `try`. */
export function reindentedLines(part: Part): number {
  if (!part.old || !part.new || part.oldFile) return 0
  const [before, after] = mapPair(SIDES, (side) => part.lines[side].map((line) => changedLine(part.file, side, line)))
  const unmoved = new Set(before)
  const shifted = groupBy(
    after.filter((text) => text.trim() && (!unmoved.has(text) || !/\w/.test(text))),
    (text) => text.trim(),
  )
  const lines = sum(
    groupBy(before, (text) => text.trim()),
    ([text, own]) => Math.min(own.length, shifted.get(text)?.length ?? 0),
  )
  const wordy = before.filter((text) => /\w/.test(text) && shifted.has(text.trim())).length
  return wordy < FEWEST_LINES ? 0 : lines
}
