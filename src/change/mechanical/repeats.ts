import { groupBy, unique } from '../../base/collections.ts'
import type { Side } from '../../repository/diff.ts'
import { isTestPart, type Part, withLines } from '../parts.ts'
import { type Piece, piecesIn, type Substitution } from '../pieces.ts'

/** Edits that make the same substitutions, and no other. */
export interface Repeat {
  /** The most frequent first. */
  substitutions: (Substitution & { times: number })[]
  pieces: Piece[]
  /** Each has only the lines of `pieces`. */
  parts: Part[]
  /** Set where each substitution is a symbol's new name for its old one. */
  isRename: boolean
}

export interface Folded {
  repeats: Repeat[]
  /** The parts, less the lines that the repeats took. */
  rest: Part[]
  /** Those of `rest` that look like a repeat, and are not. */
  odd: Map<Part, Repeat>
}

interface Placed {
  part: Part
  piece: Piece
  keys: string[]
}

const FEWEST = { parts: 4, pieces: 6, testFiles: 3, testPieces: 10 }
const MOST_SUBSTITUTIONS = 3
const MOST_REPEATS = 4
/** More exceptions than this are no longer hidden among the repeats. */
const MOST_ODD = 3

export function foldRepeats(parts: readonly Part[]): Folded {
  const placed = parts.filter(isEditedInPlace).flatMap((part) =>
    piecesIn(part).flatMap((piece): Placed[] => {
      const keys = unique(piece.substitutions?.map(({ key }) => key) ?? []).sort()
      return keys.length > 0 ? [{ part, piece, keys }] : []
    }),
  )
  const chosen: { own: Placed[]; isRename: boolean }[] = []
  let left = placed
  const take = (own: Placed[], isRename: boolean): void => {
    const taken = new Set(own)
    left = left.filter((each) => !taken.has(each))
    chosen.push({ own, isRename })
  }

  const renames = new Set(parts.flatMap(renameKeyOf))
  const renaming = placed.filter(({ keys }) => keys.every((key) => renames.has(key)))
  if (wholeParts(renaming).length > 0) take(renaming, true)

  const alike = [...groupBy(left, ({ keys }) => keys.join('\x03')).values()].sort((a, b) => b.length - a.length)
  for (const same of alike.filter(isWorthFolding)) {
    const [first] = same
    if (chosen.length === MOST_REPEATS || !first || !left.includes(first)) continue
    const isPortion = ({ keys, piece }: Placed): boolean =>
      keys.every((key) => first.keys.includes(key)) && (keys.length === first.keys.length || replacesAWord(piece))
    const portions = left.filter(isPortion)
    const whole = new Set(wholeParts(portions))
    // Amid other edits, a line that git shows as only added or removed may just have slid.
    const own = portions.filter(
      ({ part, piece }) =>
        whole.has(part) || part.kind === 'imports' || (piece.text.old !== '' && piece.text.new !== ''),
    )
    if (isWorthFolding(own)) take(own, false)
  }

  const taken = groupBy(
    chosen.flatMap(({ own }) => own),
    ({ part }) => part,
  )
  const repeats = chosen.map(({ own, isRename }) => repeatOf(own, isRename, taken))
  const rest = new Map(parts.map((part) => [part, remainderOf(part, taken.get(part))]))
  const odd = new Map<Part, Repeat>()
  for (const repeat of repeats.filter(({ isRename }) => !isRename)) {
    const near = unique(left.filter(({ piece }) => resembles(piece, repeat)).map(({ part }) => rest.get(part)))
    for (const part of near.length <= MOST_ODD ? near : []) if (part) odd.set(part, repeat)
  }
  return { repeats, rest: [...rest.values()].flatMap((part) => part ?? []), odd }
}

function isEditedInPlace({ kind, old, new: now, file }: Part): boolean {
  return Boolean(kind === 'symbol' ? old && now : file.modes.old && file.modes.new)
}

function renameKeyOf(part: Part): string[] {
  const { old, new: now } = part
  return old && now && old.shortName !== now.shortName && !isTestPart(part)
    ? [`${old.shortName}\x02${now.shortName}`]
    : []
}

/** The parts in which these pieces are the only edits of code. */
function wholeParts(placed: readonly Placed[]): Part[] {
  return [...groupBy(placed, ({ part }) => part)].flatMap(([part, own]) => (isAllOf(part, own) ? part : []))
}

function isAllOf(part: Part, own: readonly Placed[]): boolean {
  return own.length === piecesIn(part).filter(({ substitutions }) => substitutions?.length !== 0).length
}

function isWorthFolding(same: Placed[]): boolean {
  const [first] = same
  if (!first || same.length < FEWEST.parts || first.keys.length > MOST_SUBSTITUTIONS) return false
  // Tests are told by their titles, so only a wide edit to them needs folding.
  const isNarrow =
    unique(same.map(({ part }) => part.file)).length < FEWEST.testFiles && same.length < FEWEST.testPieces
  if (isNarrow && same.every(({ part }) => isTestPart(part))) return false
  // A stray brace or comma comes with any edit.
  const hasWord = first.keys.some((key) => /\p{L}/u.test(key))
  return wholeParts(same).length >= FEWEST.parts || (hasWord && same.length >= FEWEST.pieces)
}

function replacesAWord({ substitutions = [] }: Piece): boolean {
  return substitutions.some(({ from, to }) => /\w/.test(from) && /\w/.test(to))
}

/** A small edit that makes one of the repeat's substitutions and something else, or that replaces the same words. */
function resembles({ substitutions = [] }: Piece, repeat: Repeat): boolean {
  if (substitutions.length > MOST_SUBSTITUTIONS || repeat.pieces.length < 2 * FEWEST.pieces) return false
  return substitutions.some(({ key, from }) =>
    repeat.substitutions.some(
      (own) => /\w/.test(own.key) && (own.key === key || (/\w/.test(from) && own.from === from)),
    ),
  )
}

function repeatOf(own: Placed[], isRename: boolean, taken: Map<Part, Placed[]>): Repeat {
  const pieces = own.map(({ piece }) => piece)
  const made = groupBy(
    pieces.flatMap(({ substitutions = [] }) => substitutions),
    ({ key }) => key,
  )
  const substitutions = [...made.values()].flatMap(([first, ...others]) =>
    first ? { ...first, times: others.length + 1 } : [],
  )
  const parts = [...groupBy(own, ({ part }) => part)].map(([part, mine]) => {
    const all = taken.get(part) ?? []
    // What is left of a part that is all repeats, its comments and layout, goes with the first of them.
    const extra = isAllOf(part, all) && all[0] === mine[0] ? piecesIn(part).filter(isCosmetic) : []
    pieces.push(...extra)
    return withLines(part, linesOf([...mine.map(({ piece }) => piece), ...extra]))
  })
  return { substitutions: substitutions.sort((a, b) => b.times - a.times), pieces, parts, isRename }
}

function remainderOf(part: Part, taken: readonly Placed[] | undefined): Part | undefined {
  if (!taken) return part
  const gone = new Set(taken.map(({ piece }) => piece))
  return isAllOf(part, taken) ? undefined : withLines(part, linesOf(piecesIn(part).filter((piece) => !gone.has(piece))))
}

function isCosmetic({ substitutions }: Piece): boolean {
  return substitutions?.length === 0
}

function linesOf(pieces: readonly Piece[]): Record<Side, number[]> {
  const on = (side: Side): number[] => pieces.flatMap(({ lines }) => lines[side]).sort((a, b) => a - b)
  return { old: on('old'), new: on('new') }
}
