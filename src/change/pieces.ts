import { diffArrays } from 'diff'
import { cached, countWhile, groupBy, mapPair, sum, unique } from '../base/collections.ts'
import { type Token, tokensOf } from '../code/tokens.ts'
import { LONGEST_KEPT_LINE, type Side, SIDES } from '../repository/diff.ts'
import type { ParsedFile } from './parse-files.ts'
import type { Part } from './parts.ts'

/** One run of words in place of another. Either may be empty. */
export interface Substitution {
  from: string
  to: string
  /** The same for two that differ only in layout. */
  key: string
}

/** One of a part's edits, as small as it can be cut: a line and its replacement, or a run of lines. */
export interface Piece {
  lines: Record<Side, number[]>
  /** Its code on one line, with no comments. */
  text: Record<Side, string>
  /** What turns the old code into the new. Absent where the edit is too large to be a mechanical one. */
  substitutions?: Substitution[]
  changesComments: boolean
}

interface Word {
  /** As it is compared. */
  key: string
  /** As it is written, with the space before it. */
  text: string
  isComment: boolean
}

const MOST_WORD_EDITS = 60
const LONGEST_PIECE = 4000
const MOST_SUBSTITUTIONS_IN_A_LINE = 3
const WORDS = /[\p{L}\p{N}_]+|\s+|./gsu

const cache = new WeakMap<Part, Piece[]>()

/** A part that moved to another file has no edit in place, and so no pieces. */
export function piecesIn(part: Part): Piece[] {
  return cached(cache, part, () => (part.oldFile ? [] : cut(part)))
}

/** The text of a changed line. */
export function changedLine(file: ParsedFile, side: Side, line: number): string {
  const run = file.edits[editIndex(file, side, line)]?.[side]
  return run?.lines[line - run.start] ?? ''
}

function editIndex({ edits }: ParsedFile, side: Side, line: number): number {
  const index = countWhile(edits, (edit) => edit[side].start <= line) - 1
  // A change of type leaves an empty run at the same line as a full one.
  return edits[index]?.[side].lines.length === 0 ? index - 1 : index
}

function cut({ file, lines }: Part): Piece[] {
  const [olds, news] = SIDES.map((side) => groupBy(lines[side], (line) => editIndex(file, side, line)))
  const edits = unique([...(olds?.keys() ?? []), ...(news?.keys() ?? [])]).sort((a, b) => a - b)
  return edits.flatMap((index) => {
    const own = { old: olds?.get(index) ?? [], new: news?.get(index) ?? [] }
    const whole = pieceOf(file, own)
    if (own.old.length !== own.new.length || own.old.length < 2 || whole.substitutions?.length === 0) return whole
    const byLine: Piece[] = []
    for (const [at, line] of own.old.entries()) {
      const piece = pieceOf(file, { old: [line], new: own.new.slice(at, at + 1) })
      if (!isRetouched(piece)) return whole
      byLine.push(piece)
    }
    return byLine
  })
}

/** Whether the new line is the old one with a few words changed, and not another line altogether. */
function isRetouched({ substitutions, text }: Piece): boolean {
  if (!substitutions || substitutions.length > MOST_SUBSTITUTIONS_IN_A_LINE) return false
  return substitutions.every(({ from, to }) => (from !== text.old && to !== text.new) || !/\W/.test(from + to))
}

function pieceOf(file: ParsedFile, lines: Piece['lines']): Piece {
  const size = sum(SIDES, (side) => sum(lines[side], (line) => changedLine(file, side, line).length))
  if (size > Math.min(LONGEST_PIECE, LONGEST_KEPT_LINE)) {
    return { lines, text: { old: '…', new: '…' }, changesComments: false }
  }
  const [old, now] = mapPair(SIDES, (side) => lines[side].flatMap((line) => wordsOn(file, side, line)))
  const [before, after] = mapPair([old, now], (words) => words.filter(({ isComment }) => !isComment))
  const [oldComments, newComments] = [old, now].map((words) => keyOf(words.filter(({ isComment }) => isComment)))
  return {
    lines,
    text: { old: textOf(before), new: textOf(after) },
    substitutions: substitutionsBetween(before, after),
    changesComments: oldComments !== newComments,
  }
}

/** In a file that was not parsed, and in a string, spaces are words too, so that nothing can differ unseen. */
function wordsOn(file: ParsedFile, side: Side, line: number): Word[] {
  const root = file.code[side]?.root
  if (!root) {
    const text = changedLine(file, side, line)
    return text.trim() ? split(`${text}\n`, '', 'string') : []
  }
  const { source } = root
  let end = -1
  return tokensOf(root, { start: source.offsetOf(line), end: source.offsetOf(line + 1) }).flatMap((token) => {
    if (token.kind === 'boundary') return { key: token.text, text: '', isComment: false }
    const gap = token.start > end ? ' ' : ''
    end = token.end
    return split(token.text, gap, token.kind)
  })
}

function split(text: string, gap: string, kind: Token['kind']): Word[] {
  const words = kind === 'code' && !/\w/.test(text) ? [text] : (text.match(WORDS) ?? [])
  return words.map((key, index) => ({ key, text: (index === 0 ? gap : '') + key, isComment: kind === 'comment' }))
}

function substitutionsBetween(before: Word[], after: Word[]): Substitution[] | undefined {
  const substitution = (from: Word[], to: Word[]): Substitution => ({
    from: textOf(from),
    to: textOf(to),
    key: `${keyOf(from)}\x02${keyOf(to)}`,
  })
  if (before.length + after.length === 0) return []
  if (before.length === 0 || after.length === 0) return [substitution(before, after)]
  const runs = diffArrays(before, after, { comparator: (a, b) => a.key === b.key, maxEditLength: MOST_WORD_EDITS })
  return runs?.flatMap(({ added, removed, value }, index) => {
    const next = runs[index + 1]
    if (removed) return substitution(value, next?.added ? next.value : [])
    return added && !runs[index - 1]?.removed ? substitution([], value) : []
  })
}

function keyOf(words: readonly Word[]): string {
  return words.map(({ key }) => key).join('\x01')
}

function textOf(words: readonly Word[]): string {
  return words
    .map(({ text }) => text)
    .join('')
    .replace(/\s+/g, ' ')
    .trim()
}
