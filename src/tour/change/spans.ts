import { groupBy, unique } from '../../base/collections.ts'
import { changeOf, fileOn, type Part, sizeOf, symbolOf } from '../../change/parts.ts'
import { pathOn, type Side, SIDES } from '../../repository/diff.ts'
import type { Location, Span, TourSymbol } from '../tour.ts'

/** The lines that the parts own, as runs; a file with none is named bare. */
export function changesOf(parts: readonly Part[]): Span[] {
  const sides = parts.flatMap((part) =>
    SIDES.map((side) => ({ path: fileOn(side, part).path, side, lines: part.lines[side] })),
  )
  return [...groupBy(sides, ({ path }) => path)].flatMap(([path, own]) => {
    const spans: Required<Span>[] = []
    for (const side of SIDES) {
      for (const line of own.flatMap((each) => (each.side === side ? each.lines : [])).sort((a, b) => a - b)) {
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
  if (sizeOf(part) === 0) return [{ path: part.file.path }]
  return SIDES.toReversed().flatMap((side) => {
    const symbol = part[side]
    // Blank lines that it took from beside itself are not worth pointing at.
    const within = part.lines[side].filter((line) => !symbol || (symbol.top <= line && line <= symbol.end))
    const lines = within.length > 0 ? within : part.lines[side]
    const [path, name] = [fileOn(side, part).path, (part.oldFile ? symbol : symbolOf(part))?.name]
    return lines.length > 0 ? { path, side, start: lines[0], end: lines.at(-1), ...(name && { symbol: name }) } : []
  })
}

/** One link a file. */
export function fileLocationsOf(parts: readonly Part[]): Location[] {
  return unique(parts.flatMap(locationsOf), ({ path }) => path).map(({ symbol: _symbol, ...span }) => span)
}

export function symbolsOf(parts: readonly Part[]): TourSymbol[] {
  return parts.flatMap((part) => {
    const symbol = symbolOf(part)
    if (!symbol) return []
    const { name, kind, start, end, suffix } = symbol
    const [path, change] = [part.file.path, changeOf(part)]
    const isElsewhere = change === 'renamed' || change === 'moved'
    const from = isElsewhere && part.old && { path: pathOn('old', fileOn('old', part)), name: part.old.name }
    return { path, name, kind, start, end, change, ...(from && { from }), ...(suffix && { label: name + suffix }) }
  })
}

export function lineAt(part: Part, side: Side, line: number): Span {
  return { path: fileOn(side, part).path, side, start: line, end: line }
}
