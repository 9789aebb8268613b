import { unique } from '../base/collections.ts'
import type { FileDiff, LineRange, Side } from '../repository/diff.ts'
import { rangesOn } from '../tour/ranges.ts'
import type { Span, Stop } from '../tour/tour.ts'

export interface CodeLine {
  path: string
  mark: '+' | '-' | ' '
  /** On the old side for a removed line, and on the new side for the others. */
  line: number
  text: string
}

const CONTEXT = 3
const LONGEST_WHOLE_SYMBOL = 60
const MOST_LINES = 1_000

/** The files that a stop's code comes from, the main ones first. */
export function pathsOf({ locations, changes }: Stop): string[] {
  return unique([...locations, ...changes].map(({ path }) => path))
}

/** A stop's lines in one file, as a diff. With `whole`, a short function is given from its start to its end. */
export function codeLinesOf(
  stop: Stop,
  path: string,
  { edits, lines }: { edits: FileDiff['edits']; lines: readonly string[] },
  whole: boolean,
): CodeLine[] {
  const inFile = (spans: readonly Span[]): Span[] => spans.filter((span) => span.path === path)
  const changes = inFile(stop.changes)
  const owned = { old: linesIn(rangesOn('old', changes)), new: linesIn(rangesOn('new', changes)) }
  const removed: (CodeLine & { before: number })[] = []
  const added = new Map<number, string>()
  for (const edit of edits) {
    for (const [index, text] of edit.new.lines.entries()) added.set(edit.new.start + index, text)
    for (const [index, text] of edit.old.lines.entries()) {
      const line = edit.old.start + index
      if (owned.old.has(line)) removed.push({ path, mark: '-', line, text, before: edit.new.start })
    }
  }
  const symbols = stop.symbols.filter(
    ({ change, start, end }) => whole && change !== 'removed' && end - start < LONGEST_WHOLE_SYMBOL,
  )
  const around = unique([...owned.new, ...removed.map(({ before }) => before)])
  const wanted = linesIn([
    ...around.map((line) => ({ start: line - CONTEXT, end: line + CONTEXT })),
    ...rangesOn('new', inFile(stop.changes.length === 0 ? stop.locations : symbols)),
  ])
  const kept = [...wanted].flatMap((line) => {
    const text = added.get(line) ?? lines[line - 1]
    const mark: CodeLine['mark'] = added.has(line) ? '+' : ' '
    return text === undefined ? [] : { path, mark, line, text, before: line }
  })
  return [...removed, ...kept].sort((a, b) => a.before - b.before).map(({ before: _before, ...line }) => line)
}

function linesIn(ranges: readonly LineRange[]): Set<number> {
  const numbers = new Set<number>()
  for (const { start, end } of ranges) {
    for (let line = start; line <= end && numbers.size < MOST_LINES; line++) numbers.add(line)
  }
  return numbers
}

export function sideOf({ mark }: CodeLine): Side {
  return mark === '-' ? 'old' : 'new'
}
