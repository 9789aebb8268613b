import { diffArrays } from 'diff'
import { sum } from '../../base/collections.ts'
import type { Difference } from '../../change/behavior/difference.ts'
import { effectOf } from '../../change/effects.ts'
import { fileOn, type Part } from '../../change/parts.ts'
import { changedLine } from '../../change/pieces.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { linesOf, type Side, SIDES } from '../../repository/diff.ts'
import type { Snippet, SnippetLine } from '../tour.ts'

type Row = Exclude<SnippetLine, { kind: 'skipped' }>

const LONGEST_LINE = 200
/** Unchanged lines between two edits are shown when they are this few. */
const WIDEST_BRIDGE = 2
const MOST_EDITS = 400
/** With less room than this, the start of a long addition says nothing. */
const FEWEST_OF_A_LONG_RUN = 8
const CLOSER = /^\s*(end|[)\]};,]+)\s*$/
const REMARK = /^\s*(\/\/|\/?\*|#(?!\[|include|define|if|el|end)|$)/

/** The part's edits as far as they fit, those that hold its weightiest differences first. */
export function snippetOf(part: Part, most: number, differences: readonly Difference[] = []): Snippet | undefined {
  const all = rowsOfSymbol(part) ?? hunksOfEdits(part)
  const withCode = all.filter((hunk) =>
    hunk.some(({ kind, text }) => kind !== 'context' && /\w/.test(text) && !REMARK.test(text)),
  )
  const hunks = withCode.length > 0 ? withCode : all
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

function isIn(hunk: readonly Row[], { side, line, endLine }: Difference): boolean {
  return hunk.some(
    (row) => row.kind === (side === 'old' ? 'removed' : 'added') && line <= row.line && row.line <= endLine,
  )
}

/** A function against itself, wherever git put its lines, and with mere indentation left unmarked. */
function rowsOfSymbol(part: Part): Row[][] | undefined {
  const { old, new: now } = part
  if (now && !old && !part.isPartial) return [codeRows(part, 'new', now)]
  if (!old || !now || part.isPartial || old.members.length + now.members.length > 0 || effectOf(part) !== 'code')
    return undefined
  const [before, after] = [codeRows(part, 'old', old), codeRows(part, 'new', now)]
  // The closing lines are set aside, so that none is taken for the end of a new block.
  const shorter = Math.min(before.length, after.length)
  let shared = 0
  while (shared < shorter && before.at(-1 - shared)?.text === after.at(-1 - shared)?.text) shared++
  const unchanged = (rows: Row[]): Row[] => rows.map((row) => ({ ...row, kind: 'context' }))
  const compared = (isSame: (a: Row, b: Row) => boolean): Row[] | undefined =>
    diffArrays(before.slice(0, before.length - shared), after.slice(0, after.length - shared), {
      comparator: isSame,
      maxEditLength: MOST_EDITS,
    })
      ?.flatMap(({ added, removed, value }) => (added || removed ? value : unchanged(value)))
      .concat(unchanged(after.slice(after.length - shared)))
  const changed = { old: new Set(part.lines.old), new: new Set(part.lines.new) }
  const asGit = compared((a, b) => a.text === b.text && !changed.old.has(a.line) && !changed.new.has(b.line))
  const loose = compared((a, b) => looseKey(a.text) === looseKey(b.text))
  const isSafe = loose && (!part.file.code.new?.language.indentationMatters || keepsItsBlocks(loose, before))
  const own = isSafe ? loose : compared((a, b) => a.text === b.text)
  const size = (rows: Row[] | undefined): number => rows?.filter(({ kind }) => kind !== 'context').length ?? Infinity
  // Git places an edit better, where it is no longer.
  const rows = size(asGit) <= size(own) ? asGit : own
  return rows && hunksOf(slid(rows))
}

/** Added lines may repeat those that follow them. They are shown where they begin a block, and not in its middle. */
function slid(rows: readonly Row[]): Row[] {
  const result = [...rows]
  const depthOf = (row: Row | undefined): number => indentOf(row) + (CLOSER.test(row?.text ?? '') ? Infinity : 0)
  for (const [index, row] of rows.entries()) {
    if (row.kind !== 'added' || rows[index - 1]?.kind !== 'context') continue
    const after = rows.findIndex(({ kind }, at) => at > index && kind !== 'added')
    const repeats = (shift: number): boolean =>
      rows[after + shift]?.kind === 'context' && rows[after + shift]?.text === rows[index + shift]?.text
    let best = 0
    for (let shift = 0; index + shift < after && repeats(shift); shift++)
      if (depthOf(rows[index + shift + 1]) < depthOf(rows[index + best])) best = shift + 1
    for (let shift = 0; shift < best; shift++) {
      const [first, next] = [rows[index + shift], rows[after + shift]]
      if (first) result[index + shift] = { ...first, kind: 'context' }
      if (next) result[after + shift] = { ...next, kind: 'added' }
    }
  }
  return result
}

/** Where indentation is syntax: whether each unmarked line stands in the same unmarked blocks on both sides. */
function keepsItsBlocks(rows: readonly Row[], before: readonly Row[]): boolean {
  const holders = (side: readonly Row[]): string => {
    const open: Row[] = []
    return side
      .flatMap((row) => {
        while (open.length > 0 && indentOf(open.at(-1)) >= indentOf(row)) open.pop()
        open.push(row)
        return row.kind === 'context' ? open.filter(({ kind }) => kind === 'context').length : []
      })
      .join()
  }
  const removed = new Set(rows.filter(({ kind }) => kind === 'removed'))
  const olds = before.map((row): Row => (removed.has(row) ? row : { ...row, kind: 'context' }))
  return holders(olds) === holders(rows.filter((row) => !removed.has(row)))
}

function indentOf(row: Row | undefined): number {
  return row?.text.search(/\S/) ?? 0
}

/** A closing bracket is known only by its depth, and spaces may matter in a string. */
function looseKey(text: string): string {
  if (CLOSER.test(text)) return text
  return /["'`]/.test(text) ? text.trim().replace(/^([\w.]+:?) +/, '$1 ') : text.trim().replace(/\s+/g, ' ')
}

/** A symbol's lines, less its doc comment and the blank ones. */
function codeRows(part: Part, side: Side, { start, end, doc }: CodeSymbol): Row[] {
  const texts = linesOf(fileOn(side, part).text[side] ?? '').slice(start - 1, end)
  const isDoc = (line: number): boolean =>
    doc !== undefined && doc.line > start && doc.line <= line && line <= doc.endLine
  return texts.flatMap((text, index) =>
    text.trim() && !isDoc(start + index) ? quote(side === 'old' ? 'removed' : 'added', start + index, text) : [],
  )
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
        return lines.flatMap((text, index) =>
          text.trim() && isOwn(first + index) ? quote(side === 'old' ? 'removed' : 'added', first + index, text) : [],
        )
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
    if (!previous || between.some((line) => changedLine(file, row.kind === 'removed' ? 'old' : 'new', line).trim()))
      hunks.push([row])
    else hunks.at(-1)?.push(row)
  }
  return hunks
}

function quote(kind: Row['kind'], line: number, text: string): Row {
  if (text.length <= LONGEST_LINE) return { kind, line, text }
  return { kind, line, text: text.slice(0, LONGEST_LINE).replace(/[\uD800-\uDBFF]$/, ''), cut: true }
}
