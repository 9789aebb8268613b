import { sum } from '../../base/collections.ts'
import type { Difference } from '../../change/behavior/difference.ts'
import type { Part } from '../../change/parts.ts'
import { changedLine } from '../../change/pieces.ts'
import { SIDES } from '../../repository/diff.ts'
import { CHANGED_ON, type Row, sideOfRow } from '../rows.ts'
import type { Snippet, SnippetLine } from '../tour.ts'
import { changedRow, codeRows, comparedRows, indentOf } from './symbol-rows.ts'

/** Unchanged lines between two edits are shown when they are this few. */
const WIDEST_BRIDGE = 2
/** With less room than this, the start of a long addition says nothing. */
const FEWEST_OF_A_LONG_RUN = 8
const REMARK = /^\s*(\/\/|\/?\*|#(?!\[|include|define|if|el|end)|$)/

/** The part's edits as far as they fit, those that hold its weightiest differences first. */
export function snippetOf(part: Part, most: number, differences: readonly Difference[] = []): Snippet | undefined {
  const all = hunksOfSymbol(part) ?? hunksOfEdits(part)
  const withCode = all.filter((hunk) =>
    hunk.some(({ kind, text }) => kind !== 'context' && /\w/.test(text) && !REMARK.test(text)),
  )
  const hunks = withCode.length > 0 ? withCode : all
  const chosen = fitted(hunks, most, differences)
  // The first hunk needs no mark before it, and no mark needs another.
  const lines = hunks
    .flatMap((hunk): SnippetLine[] => (chosen.has(hunk) ? [{ kind: 'skipped' }, ...(chosen.get(hunk) ?? [])] : []))
    .filter(
      ({ kind }, index, own) =>
        kind !== 'skipped' || (index > 0 ? own[index - 1]?.kind !== 'skipped' : !chosen.has(hunks[0] ?? [])),
    )
  // Removed lines alone would pass for a deletion.
  const hasAdded = (rows: readonly SnippetLine[]): boolean => rows.some(({ kind }) => kind === 'added')
  if (lines.length === 0 || (!hasAdded(lines) && hunks.some(hasAdded))) return undefined
  if (!chosen.has(hunks.at(-1) ?? []) && lines.at(-1)?.kind !== 'skipped') lines.push({ kind: 'skipped' })
  return { path: part.file.path, ...(part.oldFile && { oldPath: part.oldFile.path }), lines }
}

/** The hunks that fit in `most` lines, and what is shown of each. */
function fitted(hunks: Row[][], most: number, differences: readonly Difference[]): Map<Row[], SnippetLine[]> {
  const weights = new Map(
    hunks.map((hunk) => [
      hunk,
      Math.max(0, ...differences.filter((each) => isIn(hunk, each)).map(({ weight }) => weight)),
    ]),
  )
  const chosen = new Map<Row[], SnippetLine[]>()
  for (const hunk of hunks.toSorted((a, b) => (weights.get(b) ?? 0) - (weights.get(a) ?? 0))) {
    // Each hunk may need a mark before it, and the last one after.
    const room = most - 2 - sum(chosen.values(), (lines) => lines.length + 1)
    // Half of a long replacement would mislead, so that is left to its link.
    const isOneSided = hunk.every(({ kind }) => kind !== 'removed')
    if (hunk.length <= room) chosen.set(hunk, hunk)
    else if (isOneSided && chosen.size === 0 && room >= FEWEST_OF_A_LONG_RUN)
      chosen.set(hunk, [...hunk.slice(0, Math.min(room - 1, 2 * FEWEST_OF_A_LONG_RUN)), { kind: 'skipped' }])
  }
  return chosen
}

function isIn(hunk: readonly Row[], { side, line, endLine }: Difference): boolean {
  return hunk.some((row) => row.kind === CHANGED_ON[side] && line <= row.line && row.line <= endLine)
}

function hunksOfSymbol(part: Part): Row[][] | undefined {
  if (part.isPartial || !part.new) return undefined
  if (!part.old) return [codeRows(part, 'new', part.new)]
  const rows = comparedRows(part, part.old, part.new)
  return rows && hunksOf(rows)
}

/** Runs of changed rows, each after the line that opens its block. */
function hunksOf(rows: readonly Row[]): Row[][] {
  const hunks: Row[][] = []
  let last = -Infinity
  for (const [index, row] of rows.entries()) {
    if (row.kind === 'context') continue
    const leadIn = rows[index - 1]
    if (index - last - 1 <= WIDEST_BRIDGE) hunks.at(-1)?.push(...rows.slice(last + 1, index + 1))
    else hunks.push(leadIn && opens(leadIn, row) ? [leadIn, row] : [row])
    last = index
    // What a new condition or block holds is the point of it.
    const next = rows[index + 1]
    const isAlone = rows.slice(index + 1, index + 2 + WIDEST_BRIDGE).every(({ kind }) => kind === 'context')
    if (next && isAlone && /(\{|:|\bdo|\bthen|->)\s*$/.test(row.text)) hunks.at(-1)?.push(next)
  }
  return hunks
}

function opens(line: Row, next: Row): boolean {
  return indentOf(line) < indentOf(next) && /^\s*(\} )?[\w$@<]/.test(line.text) && !REMARK.test(line.text)
}

function hunksOfEdits(part: Part): Row[][] {
  const own = { old: new Set(part.lines.old), new: new Set(part.lines.new) }

  return part.file.edits
    .map((edit) =>
      SIDES.flatMap((side) => {
        const { start: first, lines } = edit[side]
        const isOwn = (line: number): boolean => own[side].has(line) && !(side === 'old' && part.oldFile)
        return lines.flatMap((text, index) => (isOwn(first + index) ? changedRow(side, first + index, text) : []))
      }),
    )
    .flatMap((hunk) => splitAtGaps(hunk, part))
}

/** Lines that another part owns may lie between two of these. */
function splitAtGaps(rows: readonly Row[], { file }: Part): Row[][] {
  const hunks: Row[][] = []
  for (const [index, row] of rows.entries()) {
    const previous = rows[index - 1]
    const between =
      previous?.kind === row.kind
        ? Array.from({ length: row.line - previous.line - 1 }, (_, at) => previous.line + 1 + at)
        : []
    if (!previous || between.some((line) => changedLine(file, sideOfRow(row), line).trim())) hunks.push([row])
    else hunks.at(-1)?.push(row)
  }
  return hunks
}
