import { compareText, groupBy, maxBy, sum, unique } from '../../../../base/collections.ts'
import { code, count, list, type Prose, shorten } from '../../../../base/prose.ts'
import { isType } from '../../../../code/symbols.ts'
import { commonFolder, type Module, type ModuleGraph, type ModuleUse } from '../../../../survey/modules.ts'
import { folderOf } from '../../../../survey/project.ts'
import type { Chapter, Ground } from '../ground.ts'
import { at, folderName, listed, nameOf, sentences, tabled } from '../visits.ts'
import { BEARINGS } from './orientation.ts'

const MOST = { rows: 14, folders: 2, names: 3, note: 64, boundaries: 8 }
const FLAT = { share: 0.7 }
export const STRUCTURE = 'How the parts fit'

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
    own(main).length > FLAT.share * sum(product, (module) => own(module).length) &&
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
        : `The code is in ${product.length} parts${
            crossed.length > 0
              ? `, and the main path runs through ${list(
                  crossed.map(({ name }) => code(name)),
                  3,
                )}`
              : ''
          }`,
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
  const [home, tests] =
    maxBy(
      groupBy(
        codebase.files.filter(({ role }) => role === 'test'),
        ({ path }) => homeOf(path),
      ),
      ([, own]) => own.length,
    ) ?? []
  return tests && `The tests are ${home === undefined ? 'beside the code' : `in ${folderName(home)}`}.`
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
  const stems =
    files.length > 1
      ? files
          .map((path) => path.slice(commonFolder(files).length).replace(/^\//, ''))
          .filter((path) => !/(?:__init__|index|package-info)\./.test(path))
      : []
  const names = unique(ranked.length > 0 ? ranked.map(({ symbol }) => symbol.name) : stems).slice(0, MOST.names)
  return shorten(names.join(', ').length > MOST.note ? names.slice(0, 2).join(', ') : names.join(', '), MOST.note)
}

function roleOf({ uses }: ModuleGraph, module: Module): Prose | undefined {
  const names = (modules: Module[]): Prose =>
    list(
      modules.filter(({ isAside }) => !isAside).map(({ name }) => code(name)),
      3,
    )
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

function usesIn({ graph, covers }: Ground): ModuleUse[] {
  return graph.uses
    .map((use) => ({ ...use, mentions: use.mentions.filter(({ from, to }) => covers(from) || covers(to.file.path)) }))
    .filter(({ from, to, mentions }) => !from.isAside && !to.isAside && mentions.length > 0)
}

/** Who depends on whom, and where that runs both ways. */
export const boundaries: Chapter = (ground) => {
  const uses = usesIn(ground)
  const inward = groupBy(uses, ({ to }) => to)
  const outward = groupBy(uses, ({ from }) => from)
  const modules = ground.graph.modules
    .filter((module) => inward.has(module) || outward.has(module))
    .slice(0, MOST.boundaries)
  const [base] = [...inward].sort(([, a], [, b]) => b.length - a.length)
  if (!base) return []
  const names = (own: Module[]): Prose =>
    list(
      own.map(({ name }) => code(name)),
      3,
    )
  const rows = modules.map((module) => [
    code(module.name),
    names(outward.get(module)?.map(({ to }) => to) ?? []) || 'none',
    names(inward.get(module)?.map(({ from }) => from) ?? []) || 'none',
  ])
  const cycles = uses
    .flatMap((use, index) => {
      const back = uses.slice(index + 1).find(({ from, to }) => from === use.to && to === use.from)
      const [first] = back?.mentions ?? []
      return back && first && { use, back, first }
    })
    .filter((cycle) => cycle !== undefined)
  return [
    {
      key: 'boundaries',
      theme: STRUCTURE,
      title: `${count(base[1].length, 'part leans', 'parts lean')} on ${code(base[0].name)}`,
      explanation: sentences(
        `Other parts name what it declares ${count(
          sum(base[1], ({ mentions }) => mentions.length),
          'time',
        )}, counted once a file, so a change there travels the farthest.`,
        cycles.length === 0
          ? 'No two parts use each other.'
          : `${count(cycles.length, 'pair')} of parts use each other, so neither can be taken out alone.`,
      ),
      locations: [{ path: base[0].path ? `${base[0].path}/` : (base[0].files[0] ?? '') }],
      passages: [
        ...tabled(undefined, ['Part', 'Uses', 'Used by'], rows),
        ...listed(
          'Against the grain',
          cycles.map(({ use, back, first }) => ({
            text: `${code(use.from.name)} has ${count(use.mentions.length, 'use')} of ${code(use.to.name)}, which has ${back.mentions.length} back, such as ${nameOf(first.to)}`,
            at: at({ path: first.from, line: first.line }),
          })),
          4,
        ),
      ],
    },
  ]
}

/** The parts that the rest reaches through the fewest names. */
export const seams: Chapter = (ground) => {
  const uses = usesIn(ground)
  const cuts = [...groupBy(uses, ({ to }) => to)]
    .map(([module, inward]) => ({
      module,
      doors: unique(
        inward.flatMap(({ mentions }) => mentions),
        ({ to }) => to.symbol,
      ),
      needs: uses.filter(({ from }) => from === module).map(({ to }) => code(to.name)),
    }))
    .filter(({ module, doors }) => module.path && module.files.length > 1 && doors.length <= module.files.length + 1)
  const easeOf = ({ module, doors, needs }: (typeof cuts)[number]): number =>
    Math.sqrt(module.bytes) / (doors.length + 2 * needs.length)
  return cuts
    .sort((a, b) => easeOf(b) - easeOf(a))
    .slice(0, 2)
    .map(({ module, doors, needs }, index) => ({
      key: `seam ${module.path}`,
      theme: STRUCTURE,
      title: `${folderName(module.path)} can be cut off at ${count(doors.length, 'name')}`,
      explanation: sentences(
        `The rest of the code names nothing else in its ${module.files.length} files, and it needs ${list(needs, 4) || 'no other part'}.`,
        index === 0 && 'For its size that is the narrowest seam, so it is the part to move first [INFERENCE].',
      ),
      locations: [{ path: `${module.path}/` }],
      passages: listed(
        'Where it is held',
        doors.map(({ from, line, to }) => ({ text: nameOf(to), at: at({ path: from, line }) })),
      ),
    }))
}
