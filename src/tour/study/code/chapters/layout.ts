import { compareText, groupBy, sum, unique } from '../../../../base/collections.ts'
import { code, count, list, type Prose, shorten } from '../../../../base/prose.ts'
import { isType } from '../../../../code/symbols.ts'
import { commonFolder, type Module, type ModuleGraph, type ModuleUse } from '../../../../survey/modules.ts'
import type { Chapter, Ground } from '../ground.ts'
import { at, folderName, listed, nameOf, sentences, tabled } from '../visits.ts'
import { BEARINGS } from './orientation.ts'

const MOST = { rows: 14, folders: 2, names: 3, note: 64, boundaries: 8 }
export const STRUCTURE = 'How the parts fit'

/** The folders as a tree, each with what the others take from it. */
export const layout: Chapter = (ground) => {
  const { graph, codebase } = ground
  const product = graph.modules.filter(({ isAside }) => !isAside)
  const [main] = product
  if (!main || (product.length === 1 && main.files.length < 2)) return []
  const shown = product.slice(0, MOST.rows)
  // A project of one folder is divided by its files.
  const rows =
    product.length > 1
      ? shown.map((module) => ({
          path: `${module.path}/`,
          note: `${count(module.files.length, 'file')}${offerOf(graph, module.files)}`,
        }))
      : main.files.slice(0, MOST.rows).map((path) => ({ path, note: offerOf(graph, [path]).slice(2) }))
  const hidden = product.length > 1 ? product.length - shown.length : main.files.length - rows.length
  const tests = groupBy(
    codebase.files.filter(({ role }) => role === 'test'),
    ({ path }) =>
      graph.modules.some(({ files }) => files.some((file) => commonFolder([file]) === commonFolder([path])))
        ? undefined
        : /^(?:[^/]+\/)*?[^/]*(?:[tT]ests?|spec|e2e)[^/]*\//.exec(path.slice(0, 300))?.[0],
  )
  const [testHome, testFiles] = [...tests].sort(([, a], [, b]) => b.length - a.length)[0] ?? []
  const asides = graph.modules.filter(({ isAside, path }) => isAside && path).map(({ path }) => folderName(path))
  return [
    {
      key: 'layout',
      theme: BEARINGS,
      title:
        product.length > 1
          ? `The code is in ${product.length} parts, and ${folderName(main.path)} is the weightiest`
          : `The code is all in ${folderName(main.path)}`,
      explanation: sentences(
        `Beside each ${product.length > 1 ? 'folder' : 'file'} are the names that the rest of the code takes from it most.`,
        hidden > 0 && `${count(hidden, 'lesser one is', 'lesser ones are')} left out.`,
        testFiles ? `The tests are ${testHome ? `in ${code(testHome)}` : 'beside the code'}.` : 'No tests were found.',
        asides.length > 0 && `You can leave ${list(asides, 3)} for later.`,
      ),
      locations: shown
        .filter(({ path }) => path)
        .slice(0, MOST.folders)
        .map((module) => ({ path: `${module.path}/`, note: roleOf(graph, module) })),
      passages: [{ kind: 'verbatim', language: 'text', lines: treeOf(rows) }],
    },
  ]
}

/** Such as ": Cart, Order". */
function offerOf(graph: ModuleGraph, files: string[]): string {
  const own = new Set(files)
  const taken = groupBy(
    graph.mentions.filter(({ from, to }) => own.has(to.file.path) && !own.has(from)),
    ({ to }) => to.symbol,
  )
  const weightOf = (symbol: (typeof graph.central)[number]['symbol']): number =>
    (taken.get(symbol)?.length ?? 0) * (isType(symbol) && symbol.kind !== 'type' ? 2 : 1)
  const names = [...taken.keys()]
    .sort((a, b) => weightOf(b) - weightOf(a))
    .map(({ name }) => name)
    .filter((name) => name !== 'default')
  const shown =
    names.length > 0
      ? names
      : files.length > 1
        ? files.map((path) => path.slice(commonFolder(files).length).replace(/^\//, ''))
        : []
  return shown.length > 0 ? `: ${shorten(unique(shown).slice(0, MOST.names).join(', '), MOST.note)}` : ''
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
