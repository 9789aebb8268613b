export type Side = 'old' | 'new'
export const SIDES: readonly [Side, Side] = ['old', 'new']

/** Lines count from 1, and `end` is included. */
export interface LineRange {
  start: number
  end: number
}

export interface FileDiff {
  /** The new path, or the old one for a deleted file. */
  path: string
  /** Only for a renamed file. */
  oldPath?: string
  status: 'added' | 'modified' | 'deleted' | 'renamed'
  /** Git's modes, such as `100644`, `120000` for a symbolic link and `160000` for a submodule. */
  modes: Partial<Record<Side, string>>
  binary: boolean
  /** Git's hash of the new content, where it is known. */
  contentId?: string
  /** The size of the patch, by which GitHub decides to fold it. */
  patchBytes: number
  /** What the diff shows on each side: the changed lines, with three lines of context. */
  shown: Record<Side, LineRange[]>
  edits: Edit[]
}

/** A run of removed lines and the added lines that take their place. Either may be empty. */
export type Edit = Record<Side, Run>

export interface Run {
  /** The first line; for an empty run, the line that follows it. */
  start: number
  /** With no line ending. A line is cut at `LONGEST_KEPT_LINE` characters. */
  lines: string[]
}

export const LONGEST_KEPT_LINE = 10_000
export const SYMLINK_MODE = '120000'
export const SUBMODULE_MODE = '160000'
export const EXECUTABLE_MODE = '100755'

export function pathOn(side: Side, file: Pick<FileDiff, 'path' | 'oldPath'>): string {
  return side === 'old' ? (file.oldPath ?? file.path) : file.path
}

export function changedRanges(file: FileDiff, side: Side): LineRange[] {
  return file.edits
    .map((edit) => edit[side])
    .filter((run) => run.lines.length > 0)
    .map((run) => ({ start: run.start, end: run.start + run.lines.length - 1 }))
}

export function changedLineCount(file: FileDiff, side: Side): number {
  return file.edits.reduce((total, edit) => total + edit[side].lines.length, 0)
}

/** A file's lines as git counts them, with no line ending. */
export function linesOf(text: string): string[] {
  const lines = text.split('\n')
  if (lines.at(-1) === '') lines.pop()
  return lines.map((line) => (line.endsWith('\r') ? line.slice(0, -1) : line))
}
