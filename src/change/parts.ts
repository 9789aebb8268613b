import { type CodeSymbol, isRunnable } from '../code/symbols.ts'
import { codeKey, symbolTokens } from '../code/tokens.ts'
import { type Side, SIDES } from '../repository/diff.ts'
import { matchSymbols, type SymbolPair } from './match-symbols.ts'
import type { ParsedFile } from './parse-files.ts'

/** The changed lines of one symbol, of a file's imports, or of whatever else is in the file. */
export interface Part extends SymbolPair {
  file: ParsedFile
  kind: 'symbol' | 'imports' | 'other'
  /** In order, by side. Every changed line of a file is in exactly one of its parts. */
  lines: Record<Side, number[]>
}

export function partsOf(file: ParsedFile): Part[] {
  const part = (kind: Part['kind'], pair?: SymbolPair): Part => ({ ...pair, file, kind, lines: { old: [], new: [] } })
  const [imports, other] = [part('imports'), part('other')]
  const bySymbol = new Map<CodeSymbol, Part>()
  for (const pair of matchSymbols(file.code.old?.symbols ?? [], file.code.new?.symbols ?? [])) {
    if (isDoubtful(pair, file)) continue
    const own = part('symbol', pair)
    for (const symbol of Object.values(pair)) bySymbol.set(symbol, own)
  }
  for (const side of SIDES) {
    const owners: (Part | undefined)[] = []
    const claim = (owner: Part | undefined, start: number, end: number): void => {
      for (let line = start; owner && line <= end; line++) owners[line] = owner
    }
    // Members follow their owners, so the innermost symbol claims last.
    for (const symbol of file.code[side]?.symbols ?? []) claim(bySymbol.get(symbol), symbol.top, symbol.end)
    for (const { node } of file.code[side]?.imports ?? []) claim(imports, node.line, node.endLine)
    for (const { start, lines } of file.edits.map((edit) => edit[side])) {
      // A blank line between symbols goes with its neighbour.
      let neighbour =
        owners[
          start +
            Math.max(
              0,
              lines.findIndex((text) => text.trim()),
            )
        ]
      for (const [index, text] of lines.entries()) {
        if (text.trim()) neighbour = owners[start + index]
        const owner = neighbour ?? other
        owner.lines[side].push(start + index)
      }
    }
  }
  const parts = [...new Set(bySymbol.values()), imports, other].filter((each) => sizeOf(each) > 0)
  return parts.length > 0 ? parts.sort((a, b) => firstLineOf(a) - firstLineOf(b)) : [other]
}

/** A symbol that seems to come or go, where the other side has its name but did not parse cleanly. */
function isDoubtful(pair: SymbolPair, file: ParsedFile): boolean {
  const [symbol, side] = pair.new ? [pair.new, 'old' as const] : [pair.old, 'new' as const]
  if (!symbol || pair[side] || !file.code[side]?.root.hasError) return false
  return file.text[side]?.includes(symbol.shortName) ?? false
}

function firstLineOf(part: Part): number {
  return part.lines.new[0] ?? part.lines.old[0] ?? 0
}

export function sizeOf(part: Part): number {
  return part.lines.old.length + part.lines.new.length
}

export function symbolOf(part: Part): CodeSymbol | undefined {
  return part.new ?? part.old
}

export function changeOf(part: Part): 'added' | 'removed' | 'renamed' | 'modified' {
  if (!part.old || !part.new) return part.new ? 'added' : part.old ? 'removed' : 'modified'
  return part.old.shortName === part.new.shortName ? 'modified' : 'renamed'
}

/** What differs between the two sides of a symbol, going by its tokens. */
export function effectOf(part: Part): 'code' | 'comments' | 'layout' {
  const { old, new: now } = part
  if (!old || !now) return 'code'
  const [before, after] = [old, now].map((symbol) => symbolTokens(symbol, isRunnable(symbol) ? [] : symbol.members))
  if (!before || !after || codeKey(before) !== codeKey(after)) return 'code'
  // The same code, with every line changed on one side only or far away, has moved among its neighbours.
  if (part.lines.old.includes(old.start) && part.lines.new.includes(now.start) && !sharesAnEdit(part)) return 'code'
  const wording = (tokens: typeof before): string => tokens.map(({ text }) => text).join()
  return wording(before) === wording(after) ? 'layout' : 'comments'
}

function sharesAnEdit({ file, lines }: Part): boolean {
  return file.edits.some((edit) =>
    SIDES.every((side) =>
      lines[side].some((line) => line >= edit[side].start && line < edit[side].start + edit[side].lines.length),
    ),
  )
}
