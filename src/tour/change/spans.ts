import { groupBy, unique } from '../../base/collections.ts'
import { changeOf, type Part, sizeOf, symbolOf } from '../../change/parts.ts'
import { type Side, SIDES } from '../../repository/diff.ts'
import type { Location, Span, TourSymbol } from '../tour.ts'

/** The lines that the parts own, as runs; a file with none is named bare. */
export function changesOf(parts: readonly Part[]): Span[] {
  return [...groupBy(parts, (part) => part.file.path)].flatMap(([path, own]) => {
    const spans: Required<Span>[] = []
    for (const side of SIDES) {
      for (const line of own.flatMap((part) => part.lines[side]).sort((a, b) => a - b)) {
        const last = spans.at(-1)
        if (last?.side === side && last.end === line - 1) last.end = line
        else spans.push({ path, side, start: line, end: line })
      }
    }
    return spans.length > 0 ? spans : [{ path }]
  })
}

/** From the part's first changed line to its last, the new side first. */
export function locationsOf(part: Part): Location[] {
  const { path } = part.file
  if (sizeOf(part) === 0) return [{ path }]
  return SIDES.toReversed().flatMap((side) => {
    const symbol = part[side]
    // Blank lines that it took from beside itself are not worth pointing at.
    const within = part.lines[side].filter((line) => !symbol || (symbol.top <= line && line <= symbol.end))
    const lines = within.length > 0 ? within : part.lines[side]
    const name = symbolOf(part)?.name
    return lines.length > 0 ? { path, side, start: lines[0], end: lines.at(-1), ...(name && { symbol: name }) } : []
  })
}

/** One link a file. */
export function fileLocationsOf(parts: readonly Part[]): Location[] {
  const firsts = unique(parts, (part) => part.file).flatMap((part) => locationsOf(part).slice(0, 1))
  return firsts.map(({ symbol: _symbol, ...span }) => span)
}

export function symbolsOf(parts: readonly Part[]): TourSymbol[] {
  return parts.flatMap((part) => {
    const symbol = symbolOf(part)
    if (!symbol) return []
    const { name, kind, start, end, suffix } = symbol
    const [path, change] = [part.file.path, changeOf(part)]
    const from =
      change === 'renamed' && part.old ? { from: { path: part.file.oldPath ?? path, name: part.old.name } } : {}
    return { path, name, kind, start, end, change, ...from, ...(suffix && { label: name + suffix }) }
  })
}

export function lineAt(part: Part, side: Side, line: number): Span {
  return { path: part.file.path, side, start: line, end: line }
}
