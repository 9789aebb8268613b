import { groupBy, mapPair, maxBy, unique } from '../../../base/collections.ts'
import { capitalized, code, count, list, number, plainText, type Prose } from '../../../base/prose.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { type EntryPoint, entryPointsOf } from '../../../survey/entry-points.ts'
import { environmentOf } from '../../../survey/environment.ts'
import type { Route } from '../../../survey/facts.ts'
import type { Module, ModuleGraph } from '../../../survey/modules.ts'
import { projectOf } from '../../../survey/project.ts'
import { todosIn } from '../../../survey/todos.ts'
import type { Item } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
import { unguardedAmong } from './access.ts'
import { architectureChart } from './architecture.ts'
import { crossCuttingSection } from './cross-cutting.ts'
import { environmentSection } from './fact-sections.ts'
import { isBelow } from './folders.ts'
import { hazardItem, hazardObservations } from './hazards.ts'
import type { Holdings } from './holdings.ts'
import { at, bullets, mapGroups, type Page, paragraph, section, table } from './page.ts'
import { isInlineTest, namesOf, parsedAmong } from './symbols.ts'
import { testPaths } from './tests.ts'

const DEEPEST_AREA = 5
const MOST_AREAS = 8
const MOST_COMMANDS = 20

export async function repositoryPage(codebase: Codebase, holdings: Holdings): Promise<Page> {
  const { name, purpose, languages, stack } = await projectOf(codebase)
  const { graph } = holdings
  const modules = holdings.modules.filter(({ isAside }) => !isAside)
  const paths = modules.flatMap(({ files }) => files)
  const files = parsedAmong(codebase, paths)
  const asides = new Set(graph.modules.filter(({ isAside }) => isAside).flatMap((module) => module.files))
  const routes = holdings.routes.filter(({ path }) => !asides.has(path))
  const sizes = [
    count(paths.length, 'source file') + (modules.length > 1 ? ` in ${count(modules.length, 'module')}` : ''),
    routes.length > 0 && count(routes.length, 'endpoint'),
    holdings.entities.length > 0 && count(holdings.entities.length, 'entity', 'entities'),
  ].filter((each) => each !== false)
  const entries = await entryPointsOf(codebase)
  const written = languages.map((language) => language.name)
  const unread = languages
    .filter((language) => !language.isParsed && language.files >= paths.length / 20)
    .map((language) => language.name)
  return {
    title: name ? `Repository: ${plainText(name)}` : 'Repository',
    summary:
      paths.length > 0
        ? `Found: ${list(sizes)}.`
        : `No source code was found among its ${count(codebase.files.length, 'file')}.`,
    ...(holdings.entities.length > 1 && { entities: holdings.entities }),
    sections: [
      section('Purpose, stack and entry point', [
        purpose && paragraph(`“${purpose.text}”`, at(purpose)),
        bullets([
          written.length > 0 && `Written in ${list(written, 4)}`,
          unread.length > 0 && `pr-tour does not read ${list(unread)}, so those files are only counted`,
          stack.length > 0 && {
            text: 'Among the packages that its manifests name',
            items: [...groupBy(stack, ({ kind }) => kind)].map(([kind, own]) => ({
              text: `${capitalized(kind)}: ${unique(own.map((each) => each.name)).join(', ')}`,
            })),
          },
          ...entryItems(entries, routes),
        ]),
      ]),
      await moduleMap(holdings, modules),
      section('Architecture', [architectureChart(holdings, modules, entries, files)]),
      await crossCuttingSection(codebase, holdings, files, routes),
      environmentSection((await environmentOf(codebase)).filter(({ path }) => !asides.has(path))),
      section('Observations', [
        bullets([
          unguardedAmong(routes, routes),
          ...hazardObservations(files),
          cycleObservation(holdings),
          hubObservation(graph),
          todoObservation(files),
          paths.length > 0 && testObservation(codebase, files),
        ]),
      ]),
    ],
  }
}

function entryItems(entries: EntryPoint[], routes: readonly Route[]): Item[] {
  const own = entries.filter(({ isAside }) => !isAside)
  return mapGroups(
    own,
    ({ kind }) => kind,
    ({ kind, definition, site }, group) => {
      const labels = unique(group.map(({ label }) => code(label)))
      const start = definition ? `at ${code(definition.symbol.name)}` : 'here'
      const text = {
        main: labels.length > 1 ? `Has the programs ${list(labels, 3)}; the first starts ${start}` : `Starts ${start}`,
        route: `Serves ${labels.length > 3 && routes.length > 3 ? areasOf(routes) : list(labels, 3)}`,
        command: `Has the ${labels.length > 1 ? 'commands' : 'command'} ${list(labels, MOST_COMMANDS)}`,
        job: `Runs ${list(labels, 4)} as ${labels.length > 1 ? 'jobs or listeners' : 'a job or a listener'}`,
        export: `Offers its users ${labels.length > 5 ? `${labels.slice(0, 5).join(', ')} and more` : list(labels)}`,
      }[kind]
      return { text, at: at(site) }
    },
  )
}

/** The beginnings of the paths, with the number of endpoints at each. A step such as `api` or `v1` tells nothing by itself. */
function areasOf(routes: readonly Route[]): Prose {
  const areas = (some: readonly Route[], depth: number): [string, number][] =>
    [...groupBy(some, ({ url }) => url.split('/').slice(0, depth).join('/'))].flatMap(
      ([area, own]): [string, number][] =>
        depth < DEEPEST_AREA && /\/(?:api|rest|v\d+)$/.test(area) ? areas(own, depth + 1) : [[area, own.length]],
    )
  const named = areas(routes, 2)
    .sort(([, a], [, b]) => b - a)
    .map(([area, size]) => `${code(area)} (${size})`)
  return `endpoints under ${list(named, MOST_AREAS)}`
}

async function moduleMap(holdings: Holdings, modules: Module[]): Promise<StudyStop | undefined> {
  const { graph } = holdings
  const rows = []
  for (const module of modules) {
    const purpose = await holdings.purposeOfFolder(module.path, module.files)
    const used = graph.uses
      .filter(({ from, to }) => from === module && !to.isAside)
      .map(({ to }) => code(holdings.labelOf(to)))
    const holds = [purpose && `“${purpose}”`, holdings.describe(module.files)].filter(Boolean).join(' ')
    rows.push([code(holdings.labelOf(module)), number(module.files.length), holds, list(used, 3)])
  }
  const asides = graph.modules.filter(({ isAside }) => isAside).map(({ path }) => code(path || './'))
  return section('Module map', [
    table(['Module', 'Files', 'Holds', 'Uses'], rows, undefined, 25),
    paragraph(asides.length > 0 && `Beside the product: ${list(asides, 8)}.`),
  ])
}

function cycleObservation(holdings: Holdings): Item | undefined {
  // A folder and one inside it are bound to know each other.
  const own = holdings.graph.uses.filter(
    ({ from, to }) => !from.isAside && !to.isAside && !isBelow(from.path, to.path) && !isBelow(to.path, from.path),
  )
  const cycles = own.flatMap((use, index) =>
    own.slice(index + 1).filter(({ from, to }) => from === use.to && to === use.from),
  )
  const cycle = maxBy(cycles, ({ mentions }) => mentions.length)
  const back = cycle?.mentions[0]
  if (!cycle || !back) return undefined
  const [from, to] = mapPair([cycle.from, cycle.to], (module) => code(holdings.labelOf(module)))
  const others = cycles.length > 1 ? `, as ${count(cycles.length - 1, 'other pair does', 'other pairs do')}` : ''
  const named = cycle.mentions.map((mention) => mention.to)
  const text = `${to} and ${from} use each other${others}; ${from} reaches back for ${namesOf(named, 2)}`
  return hazardItem({ path: back.from, line: back.line, text })
}

function hubObservation({ central: [hub], usersOf }: ModuleGraph): Item | undefined {
  const users = hub ? usersOf(hub).length : 0
  if (!hub || users <= 2) return undefined
  return { text: `${code(hub.symbol.name)} is widely used: at least ${users} other files name it`, at: at(hub) }
}

function todoObservation(files: SourceFile[]): Item | undefined {
  const todos = files.map(todosIn)
  const fullest = maxBy(todos, ({ length }) => length) ?? []
  const total = count(todos.flat().length, 'comment says', 'comments say')
  const share = fullest.length > 1 ? `, ${fullest.length} of them in one file` : ''
  return fullest[0] && { text: `At least ${total} TODO, FIXME or the like${share}`, at: at(fullest[0]) }
}

function testObservation(codebase: Codebase, files: SourceFile[]): string {
  const tests = testPaths(codebase).length
  const inline = files.filter(({ symbols }) => symbols.some(isInlineTest)).length
  if (tests + inline === 0) return 'No test code was found by the usual names of files and folders'
  const parts = [tests > 0 && count(tests, 'test file'), inline > 0 && `tests inside ${count(inline, 'source file')}`]
  return `Found ${list(parts.filter((part) => part !== false))}`
}
