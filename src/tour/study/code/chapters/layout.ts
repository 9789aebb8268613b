import { compareText, groupBy, largestGroups, sum, unique } from '../../../../base/collections.ts'
import { commonFolder, folderOf } from '../../../../base/paths.ts'
import { count, list, type Prose, shorten } from '../../../../base/prose.ts'
import { isType } from '../../../../code/symbols.ts'
import { type Module, type ModuleGraph } from '../../../../survey/modules.ts'
import type { Chapter, Ground } from '../ground.ts'
import { folderName, moduleList, sentences } from '../visits.ts'
import { BEARINGS } from './orientation.ts'

const MOST = { rows: 14, folders: 2, names: 3, note: 64 }
const FLAT_SHARE = 0.7

/** The folders as a tree, each with what the others take from it. */
export const layout: Chapter = (ground) => {
  const { graph, visited } = ground
  const product = graph.modules.filter(({ isAside }) => !isAside)
  const crossed = unique([...visited].flatMap(({ path }) => graph.moduleOf(path) ?? [])).filter(
    ({ isAside }) => !isAside,
  )
  const shown = unique([...crossed, ...product]).slice(0, MOST.rows)
  const [main] = shown
  if (!main || (product.length === 1 && main.files.length < 2)) return []
  const own = (module: Module): string[] => module.files.filter(graph.isProduct)
  // Where one folder holds nearly all the code, its files are the parts.
  const isFlat =
    own(main).length > FLAT_SHARE * sum(product, (module) => own(module).length) &&
    own(main).every((path) => folderOf(path) === main.path)
  const files = unique([
    ...[...visited].map(({ path }) => path).filter((path) => own(main).includes(path)),
    ...own(main).filter((path) => !/\.h(?:pp)?$/.test(path)),
  ])
  const rows = isFlat
    ? files.slice(0, MOST.rows).map((path) => ({ path, note: offerOf(graph, [path]) }))
    : shown.map((module) => ({
        path: `${module.path}/`,
        note: [count(own(module).length, 'file'), offerOf(graph, own(module))].filter(Boolean).join(': '),
      }))
  const hidden = (isFlat ? files : product).length - rows.length
  const asides = graph.modules
    .filter(({ isAside, path, files: held }) => isAside && /^[^.]/.test(path) && held.length > 1)
    .map(({ path }) => folderName(path))
  return [
    {
      key: 'layout',
      theme: BEARINGS,
      title: isFlat
        ? `Most of the code is in ${folderName(main.path)}`
        : `The code is in ${product.length} parts${crossed.length > 0 ? `, and the main path runs through ${moduleList(crossed)}` : ''}`,
      explanation: sentences(
        `Beside each ${isFlat ? 'file' : 'folder'} are its most used names.`,
        hidden > 0 && `${count(hidden, 'lesser one is', 'lesser ones are')} left out.`,
        testsOf(ground),
        asides.length > 0 && `You can leave ${list(asides, 3)} for later.`,
      ),
      locations: shown
        .filter(({ path }) => path)
        .slice(0, isFlat ? 1 : MOST.folders)
        .map((module) => ({ path: `${module.path}/`, note: roleOf(graph, module) })),
      passages: [{ kind: 'verbatim', language: 'text', lines: treeOf(rows) }],
    },
  ]
}

function testsOf({ codebase, files }: Ground): Prose | undefined {
  const homes = new Set(files.map(({ path }) => folderOf(path)))
  const homeOf = (path: string): string | undefined => {
    const steps = folderOf(path).split('/')
    const end = steps.findIndex((step) => /[tT]est|^spec$|e2e/.test(step))
    return homes.has(folderOf(path)) || end < 0 ? undefined : steps.slice(0, end + 1).join('/')
  }
  const tests = codebase.files.filter(({ role }) => role === 'test')
  const groups = largestGroups(tests, ({ path }) => homeOf(path))
  const places = groups.map(([home]) => (home === undefined ? 'beside the code' : `in ${folderName(home)}`))
  if (groups.length === 0) return undefined
  if (groups.length === 1) return `The tests are ${places[0]}.`
  return (groups[0]?.[1].length ?? 0) > tests.length / 2
    ? `Most of the tests' files are ${places[0]}.`
    : `The tests are in several places, such as ${list(places.slice(0, 2))}.`
}

/** The names that other code takes from `files` the most; failing that, their most used or their largest types. */
function offerOf(graph: ModuleGraph, files: string[]): string {
  const own = new Set(files)
  const mentions = graph.mentions.filter(({ to }) => own.has(to.file.path) && to.symbol.name !== 'default')
  const ranked = [...groupBy(mentions, ({ to }) => to.symbol)]
    .map(([symbol, uses]) => ({
      symbol,
      weight: sum(uses, ({ from }) => (own.has(from) ? 0.3 : 1)) * (isType(symbol) && symbol.kind !== 'type' ? 2 : 1),
    }))
    .sort((a, b) => b.weight - a.weight)
  const folder = commonFolder(files)
  const stems = (files.length > 1 ? files : [])
    .map((path) => path.slice(folder.length).replace(/^\//, ''))
    .filter((path) => !/(?:__init__|index|package-info)\./.test(path))
  const names = unique(ranked.length > 0 ? ranked.map(({ symbol }) => symbol.name) : stems).slice(0, MOST.names)
  return shorten(names.join(', ').length > MOST.note ? names.slice(0, 2).join(', ') : names.join(', '), MOST.note)
}

function roleOf({ uses }: ModuleGraph, module: Module): Prose | undefined {
  const names = (modules: Module[]): Prose => moduleList(modules.filter(({ isAside }) => !isAside))
  const [users, used] = [
    names(uses.filter(({ to }) => to === module).map(({ from }) => from)),
    names(uses.filter(({ from }) => from === module).map(({ to }) => to)),
  ]
  return [users && `used by ${users}`, used && `uses ${used}`].filter(Boolean).join('; ') || undefined
}

/** A path that ends with a slash is a folder. Folders with one child share its line. */
export function treeOf(rows: { path: string; note: string }[]): string[] {
  const draw = (own: typeof rows, prefix: string, indent: string): [string, string][] => {
    const groups = [...groupBy(own, ({ path }) => /^[^/]*\/?/.exec(path.slice(prefix.length))?.[0] ?? '')].sort(
      ([a], [b]) => compareText(a, b),
    )
    return groups.flatMap(([, inner], index) => {
      const isLast = index === groups.length - 1
      const path = inner.length === 1 ? (inner[0]?.path ?? '') : `${commonFolder(inner.map((row) => row.path))}/`
      const [branch, below] = prefix === '' ? ['', ''] : isLast ? ['└─ ', '   '] : ['├─ ', '│  ']
      const line: [string, string] = [
        indent + branch + (path === '/' ? './' : path.slice(prefix.length)),
        inner.find((row) => row.path === path)?.note ?? '',
      ]
      return [
        line,
        ...draw(
          inner.filter((row) => row.path !== path),
          path,
          indent + below,
        ),
      ]
    })
  }
  const lines = draw(rows, '', '')
  const width = Math.min(40, Math.max(...lines.filter(([, note]) => note).map(([name]) => name.length), 0))
  return lines.map(([name, note]) => `${name.padEnd(width)}  ${note}`.trimEnd())
}
