import { unique } from '../base/collections.ts'
import type { SourceFile } from '../code/source-file.ts'
import { type CodeSymbol, isInTest } from '../code/symbols.ts'
import { type Run, type Side, SIDES } from '../repository/diff.ts'
import { matchSymbols, type SymbolPair } from './match-symbols.ts'
import type { ParsedFile } from './parse-files.ts'

/** The changed lines of one symbol, of a file's imports, or of whatever else is in the file. */
export interface Part extends SymbolPair {
  file: ParsedFile
  /** Where its old side is, for a symbol that came from another file. */
  oldFile?: ParsedFile
  kind: 'symbol' | 'imports' | 'other'
  /** In order, by side. Every changed line of a file is in exactly one of its parts. */
  lines: Record<Side, number[]>
  /** Set where another part has the rest of its symbol's changed lines. */
  isPartial?: true
}

export function partsOf(file: ParsedFile): Part[] {
  const part = (kind: Part['kind'], pair?: SymbolPair): Part => ({ ...pair, file, kind, lines: { old: [], new: [] } })
  const [imports, other] = [part('imports'), part('other')]
  const bySymbol = new Map<CodeSymbol, Part>()
  for (const pair of matchSymbols(file.code.old?.symbols ?? [], file.code.new?.symbols ?? [], (old, now) =>
    isOneEdit(file, old.start, now.start),
  )) {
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
    for (const symbol of file.code[side]?.symbols ?? []) {
      const owner = bySymbol.get(symbol)
      const { first, last } = isUntouched(owner) ? sharedEndsOf(symbol) : { first: false, last: false }
      claim(owner, first ? symbol.start + 1 : symbol.top, last ? symbol.end - 1 : symbol.end)
    }
    for (const { node } of file.code[side]?.imports ?? []) claim(imports, node.line, node.endLine)
    for (const { start, lines } of file.edits.map((edit) => edit[side])) {
      // A blank line between symbols goes with its neighbour.
      const firstFilled = lines.findIndex((text) => text.trim())
      let neighbour = owners[start + Math.max(0, firstFilled)]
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

export function isUntouched(part: Part | undefined): boolean {
  const [before, after] = SIDES.map((side) => part?.[side]?.nodes.map(({ text }) => text).join())
  return before === after
}

/** Whether other code stands on its first line, and on its last. An edit to such a line may be that code's. */
function sharedEndsOf({ nodes, start, end }: CodeSymbol): { first: boolean; last: boolean } {
  const [from, to] = [nodes.find((node) => node.line === start), nodes.at(-1)]
  if (!from || !to) return { first: false, last: false }
  const { source } = to
  const before = /\w/.test(source.text.slice(source.offsetOf(start), from.start))
  const after = /^[^#/]*\w/.test(source.text.slice(to.end, source.offsetOf(end + 1)))
  return { first: before || (after && start === end), last: after || (before && start === end) }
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

export function fileOn(side: Side, part: Part): ParsedFile {
  return (side === 'old' && part.oldFile) || part.file
}

/** Some of a part's lines, as a part of their own. */
export function withLines(part: Part, lines: Part['lines']): Part {
  return sizeOf(part) === lines.old.length + lines.new.length ? part : { ...part, lines, isPartial: true }
}

export function changeOf(part: Part): 'added' | 'removed' | 'renamed' | 'moved' | 'modified' {
  if (!part.old || !part.new) return part.new ? 'added' : part.old ? 'removed' : 'modified'
  if (part.old.shortName !== part.new.shortName) return 'renamed'
  return isMoved(part) ? 'moved' : 'modified'
}

/** To another file, or so far within its own that the diff removes it in one place and adds it in another. */
export function isMoved({ old, new: now, oldFile, file, lines }: Part): boolean {
  if (oldFile) return true
  const [from, to] = [old, now].map((symbol) => symbol?.nameNode?.line ?? symbol?.start)
  if (from === undefined || to === undefined || !lines.old.includes(from) || !lines.new.includes(to)) return false
  return (
    !isOneEdit(file, from, to) &&
    neighboursBefore(old, file.code.old, file.code.new) !== neighboursBefore(now, file.code.new, file.code.old)
  )
}

/** The symbols above it that both sides have. Where git only slid a hunk, they are the same on both. */
function neighboursBefore(symbol: CodeSymbol | undefined, own?: SourceFile, other?: SourceFile): string {
  const shared = new Set(other?.symbols.map(({ fullName }) => fullName))
  const above = own?.symbols.filter(({ start, fullName }) => start < (symbol?.start ?? 0) && shared.has(fullName))
  return unique(above?.map(({ fullName }) => fullName) ?? [])
    .sort()
    .join()
}

function isOneEdit({ edits }: ParsedFile, oldLine: number, newLine: number): boolean {
  const holds = ({ start, lines }: Run, line: number): boolean => start <= line && line < start + lines.length
  return edits.some((edit) => holds(edit.old, oldLine) && holds(edit.new, newLine))
}

export function isTestPart(part: Part): boolean {
  return part.file.role === 'test' || isInTest(symbolOf(part))
}
