import { groupBy, unique } from '../../base/collections.ts'
import type { Prose } from '../../base/prose.ts'
import type { LineRange, Side } from '../../repository/diff.ts'
import { spansIn } from '../../tour/passage.ts'
import { rangesOn } from '../../tour/ranges.ts'
import type { Location, Stop, TourFile } from '../../tour/tour.ts'
import type { View } from '../view.ts'

/** What one step opens. A path that ends with a slash is a folder. */
export interface Place {
  path: string
  /** Absent for a file that did not change. */
  file?: TourFile
  symbol?: string
  notes: Prose[]
  /** Empty on a side with no line to show. */
  ranges: Record<Side, LineRange[]>
}

/** A place for each symbol that the stop shows, the main one first, and then one for each of its other files. */
export function placesOf(view: View, stop: Stop): Place[] {
  const located = new Set(stop.locations.map(({ path }) => path))
  const spans: Location[] = [...stop.locations, ...stop.changes.filter(({ path }) => !located.has(path))]
  // A stop of lists and tables opens the first place that they name.
  if (spans.length === 0) spans.push(...(stop.passages ?? []).flatMap(spansIn).slice(0, 1))
  const bySymbol = stop.kind === 'focus' || stop.kind === 'context'
  return [...groupBy(spans, ({ path, symbol }) => JSON.stringify([path, bySymbol && symbol])).values()].flatMap(
    (own) => {
      const [first] = own
      if (!first) return []
      const file = view.addresses.file(first.path)
      const [old, fresh] = [rangesOn('old', own), rangesOn('new', own)]
      const symbol = stop.symbols.find(({ path, name }) => path === first.path && name === first.symbol)
      const isRemoved = bySymbol && symbol?.change === 'removed' && file?.status !== 'deleted'
      return {
        path: first.path,
        file,
        symbol: bySymbol ? first.symbol : undefined,
        notes: unique([...(isRemoved ? ['removed'] : []), ...own.flatMap(({ note }) => note ?? [])]),
        ranges: {
          old: old.length > 0 ? old : facing('old', fresh, file),
          new: fresh.length > 0 ? fresh : facing('new', old, file),
        },
      }
    },
  )
}

export function isFolder({ path }: Place): boolean {
  return path.endsWith('/')
}

export function holds(outer: LineRange, inner: LineRange): boolean {
  return outer.start <= inner.start && inner.end <= outer.end
}

/** Where lines were only added or only removed, the other side has the same hunk's context to show. */
function facing(side: Side, [other]: LineRange[], file: TourFile | undefined): LineRange[] {
  if (!file || !other) return []
  const index = file.shown[side === 'old' ? 'new' : 'old'].findIndex(({ end }) => other.start <= end)
  const hunk = file.shown[side][index]
  return hunk ? [hunk] : []
}
