import { maxBy, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import type { Place } from '../links.ts'
import { stepsFor } from './steps.ts'

const MOST_LINES = 22
/** A function that is only a little longer is still shown whole. */
const MOST_WHOLE_LINES = 1.25 * MOST_LINES

/** The whole function, or else the lines that hold the most of its `leads`, the calls that the story follows. */
export function excerptOf(
  { symbol, file }: Definition,
  leads: readonly number[],
): Required<Place> & { isWhole: boolean } {
  const { path, start, end, doc, body } = symbol
  const hasLongDoc = doc && body?.contains(doc) && doc.endLine < end && doc.endLine - doc.line > 2
  const { source } = file.root
  const isBlank = (line: number): boolean => !source.text.slice(source.offsetOf(line), source.offsetOf(line + 1)).trim()
  let first = hasLongDoc ? doc.endLine + 1 : start
  while (first < end && isBlank(first)) first++
  if (end - first < MOST_WHOLE_LINES) return { path, start: first, end, isWhole: true }
  const tops = stepsFor({ symbol }).flatMap((step) => [step.line, ...step.steps.map(({ line }) => line)])
  const held = (top: number): number => leads.filter((line) => top <= line && line < top + MOST_LINES - 2).length
  const starts = unique([first, ...tops, ...leads])
    .filter((line) => line >= first)
    .sort((a, b) => a - b)
  const best = maxBy(starts, held) ?? first
  // The statement that a call is in reads better from its beginning.
  let top = starts
    .filter((line) => line <= best && line >= best - MOST_LINES / 2 && held(line) === held(best))
    .reduce((a, b) => Math.min(a, b), best)
  if (end - top < MOST_LINES / 2) top = starts.find((line) => end - line < MOST_LINES) ?? top
  let last = Math.min(end, top + MOST_LINES - 1)
  while (last > top && isBlank(last)) last--
  return { path, start: top, end: last, isWhole: false }
}
