import { code, type Prose, shorten } from '../../base/prose.ts'
import type { FileDiff, Side } from '../../repository/diff.ts'

export interface Place {
  side: Side
  line: number
}

/** One thing that happened to a file that is not source. */
export interface Fact {
  /** A clause in the present tense: "drops `refunds.note`". */
  text: Prose
  /** Always a changed line. */
  at?: Place
  /** Two to five words that can stand for the file. */
  headline?: Prose
  /** A sentence, where a reviewer should look closely. */
  concern?: Prose
}

export interface ChangedLine extends Place {
  text: string
}

export function changedLinesOf(file: FileDiff, side: Side): ChangedLine[] {
  return file.edits.flatMap(({ [side]: run }) =>
    run.lines.map((text, index) => ({ side, line: run.start + index, text })),
  )
}

/** The first changed line that holds the most of `clues`. */
export function placeOf(file: FileDiff, side: Side, ...clues: string[]): Place | undefined {
  let best: { line: number; found: number } | undefined
  for (const { [side]: run } of file.edits) {
    for (const [index, text] of run.lines.entries()) {
      const found = clues.filter((clue) => clue && text.includes(clue)).length
      if (found > (best?.found ?? 0)) best = { line: run.start + index, found }
    }
  }
  return best && { side, line: best.line }
}

/** People's words, in quotation marks. They may hold code, which is never cut in half. */
export function quoted(words: Prose, most = 60): Prose {
  return `“${words.length > most ? shorten(words.replaceAll('`', ''), most) : words}”`
}

/** A name that is safe to print bare, or else set off as code. */
export function bare(text: string): Prose {
  return /^(?:[~^<>=!]+ ?)?[\w.+*-]{1,40}$/.test(text) ? text : code(text, 40)
}
