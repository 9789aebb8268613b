import { type LineRange, linesOf } from '../../repository/diff.ts'
import { patternFor } from './line-pattern.ts'
import { isFolder, type Place } from './places.ts'

/** Where a step opens, in CodeTour's own fields. */
export interface Position {
  uri?: string
  directory?: string
  file?: string
  contents?: string
  line?: number
  selection?: Record<'start' | 'end', { line: number; character: number }>
  pattern?: string
}

/** The note opens below its line, which would leave the start of a longer range off the screen. */
const MOST_LINES_ABOVE_NOTE = 20
const LONGEST_DELETED_TEXT = 100_000

/** Nothing for a file that cannot be opened as text. */
export function positionOf(place: Place, text: string | undefined, follow = false): Position | undefined {
  const { path: file, ranges } = place
  if (isFolder(place)) return { directory: file.slice(0, -1) }
  if (text === undefined) return undefined
  if (place.file?.status === 'deleted') {
    if (text === '' || text.length > LONGEST_DELETED_TEXT) return undefined
    return { file, contents: text, ...linesAt(text, ranges.old[0]) }
  }
  const pattern = follow ? patternFor(text, ranges.new[0] ?? { start: 1, end: Infinity }) : undefined
  return pattern === undefined ? { file, ...linesAt(text, ranges.new[0]) } : { file, pattern }
}

function linesAt(text: string, range: LineRange | undefined): Position {
  if (!range) return { line: 1 }
  const { start, end } = range
  const character = (linesOf(text)[end - 1]?.length ?? 0) + 1
  return {
    line: end - start < MOST_LINES_ABOVE_NOTE ? end : start,
    selection: { start: { line: start, character: 1 }, end: { line: end, character } },
  }
}

/** The folder that holds every step, or else the first step's file. */
export function startOf(positions: Position[]): Position | undefined {
  const paths = positions.flatMap(({ file, directory, contents }) => (contents ? [] : (file ?? `${directory}/`)))
  const segments = paths[0]?.split('/') ?? []
  const folders = segments.map((_, index) => segments.slice(0, index).join('/'))
  const directory = folders.findLast((folder) => paths.every((path) => path.startsWith(`${folder}/`)))
  return directory ? { directory } : positions[0] && { ...positions[0], selection: undefined }
}

/** The top of its file, or else the same position. */
export function topOf(at: Position | undefined): Position | undefined {
  if (at?.file === undefined) return at
  return { file: at.file, ...(at.pattern ? { pattern: at.pattern } : { line: 1 }) }
}
