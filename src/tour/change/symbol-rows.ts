import { diffArrays } from 'diff'
import { effectOf } from '../../change/effects.ts'
import { fileOn, type Part } from '../../change/parts.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { linesOf, type Side } from '../../repository/diff.ts'
import { CHANGED_ON, cutRow, type Row } from '../rows.ts'

const LONGEST_LINE = 200
const MOST_EDITS = 400
const CLOSER = /^\s*(end|[)\]};,]+)\s*$/

/** A function against itself, wherever git put its lines, and with mere indentation left unmarked. */
export function comparedRows(part: Part, old: CodeSymbol, now: CodeSymbol): Row[] | undefined {
  if (old.members.length + now.members.length > 0 || effectOf(part) !== 'code') return undefined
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
  return rows && slid(rows)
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

export function indentOf(row: Row | undefined): number {
  return row?.text.search(/\S/) ?? 0
}

/** A closing bracket is known only by its depth, and spaces may matter in a string. */
function looseKey(text: string): string {
  if (CLOSER.test(text)) return text
  return /["'`]/.test(text) ? text.trim().replace(/^([\w.]+:?) +/, '$1 ') : text.trim().replace(/\s+/g, ' ')
}

/** A symbol's lines, less its doc comment and the blank ones. */
export function codeRows(part: Part, side: Side, { start, end, doc }: CodeSymbol): Row[] {
  const texts = linesOf(fileOn(side, part).text[side] ?? '').slice(start - 1, end)
  const isDoc = (line: number): boolean =>
    doc !== undefined && doc.line > start && doc.line <= line && line <= doc.endLine
  return texts.flatMap((text, index) => (isDoc(start + index) ? [] : changedRow(side, start + index, text)))
}

/** Nothing for a blank line. */
export function changedRow(side: Side, line: number, text: string): Row | [] {
  return text.trim() ? cutRow({ kind: CHANGED_ON[side], line, text }, LONGEST_LINE) : []
}
