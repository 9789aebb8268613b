import { countWhile } from '../base/collections.ts'
import type { FileDiff, Run, Side } from '../repository/diff.ts'
import type { Span } from './tour.ts'

/** Looks up the diff's own text by line number. */
export class ChangedLines {
  readonly #files: Map<string, FileDiff>

  constructor(files: readonly FileDiff[]) {
    this.#files = new Map(files.map((file) => [file.path, file]))
  }

  /** Nothing for a line that did not change. */
  text(path: string, side: Side, line: number): string | undefined {
    const run = this.#runAt(path, side, line)
    return run?.lines[line - run.start]
  }

  /** What tells this change from another: its lines, or for a file with none, its modes and content ids. */
  identify({ path, side, start, end }: Span): string[] {
    if (!side || start === undefined) {
      const file = this.#files.get(path)
      return [JSON.stringify([file?.oldPath, file?.modes, file?.contentId])]
    }
    return Array.from({ length: (end ?? start) - start + 1 }, (_, index) => this.text(path, side, start + index) ?? '')
  }

  /** The last run that starts at or before `line`. */
  #runAt(path: string, side: Side, line: number): Run | undefined {
    const edits = this.#files.get(path)?.edits ?? []
    const started = countWhile(edits, (edit) => edit[side].start <= line)
    // A change of type leaves an empty run at the same line as a full one.
    const run = edits[started - 1]?.[side]
    return run?.lines.length === 0 ? edits[started - 2]?.[side] : run
  }
}
