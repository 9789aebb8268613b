import { groupBy, unique } from '../../base/collections.ts'
import type { Stop, TourSymbol } from '../../tour/tour.ts'
import { type Blocks, bullets, type Inline, paragraph, strong } from '../nodes.ts'
import type { View } from '../view.ts'

/** A file with more functions in one step is referred to whole. */
const MOST_FUNCTIONS_OF_A_FILE = 4
const MOST_REFERENCES = { roomy: 8, tight: 3 }
const FUNCTION_KINDS = ['function', 'method', 'route']

/** A step's first line: whole functions, and whole files where the change is outside any. Tests are named only where the step has nothing else. */
export function references(view: View, stop: Stop): Blocks {
  const symbols = runtimeSymbols(view, stop)
  const paths = unique([...symbols, ...stop.locations, ...stop.changes].map(({ path }) => path))
  const runtime = paths.filter((path) => view.roleOf(path) !== 'test')
  const functions = groupBy(
    symbols.filter(({ kind }) => stop.kind === 'context' || FUNCTION_KINDS.includes(kind)),
    ({ path }) => path,
  )
  const all = (runtime.length > 0 ? runtime : paths).flatMap((path) => {
    const own = functions.get(path) ?? []
    const isWhole = own.length === 0 || own.length > MOST_FUNCTIONS_OF_A_FILE
    return isWhole ? [toFile(view, path)] : own.map((symbol) => toFunction(view, symbol))
  })
  // One example stands for a mechanical edit.
  const most = stop.kind === 'mechanical' ? 1 : MOST_REFERENCES[view.detail.places === 'lines' ? 'roomy' : 'tight']
  const [shown, label] = [all.slice(0, most), strong('Reference:')]
  return shown.length > 1 ? [paragraph(label), bullets(shown)] : shown.length > 0 && paragraph(label, ' ', shown)
}

export function runtimeSymbols(view: View, { symbols }: Stop): TourSymbol[] {
  return symbols.filter(({ path, kind }) => kind !== 'test' && kind !== 'suite' && view.roleOf(path) !== 'test')
}

function toFunction(view: View, { path, start, end, change, label, name }: TourSymbol): Inline {
  const url = view.addresses.inFile({ path, side: change === 'removed' ? 'old' : 'new', start, end })
  return view.linkTo(url, label ?? name)
}

function toFile(view: View, path: string): Inline {
  const inDiff = view.addresses.file(path)?.submodule && view.addresses.inDiff({ path })
  return view.linkTo(inDiff ?? view.addresses.inFile({ path }), path)
}
