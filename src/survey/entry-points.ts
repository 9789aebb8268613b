import { cached, groupBy } from '../base/collections.ts'
import { folderOf } from '../base/paths.ts'
import { plainText } from '../base/prose.ts'
import { CallIndex } from './call-index.ts'
import type { Codebase } from './codebase.ts'
import type { EntryPoint } from './entry/entry-point.ts'
import { exportsIn } from './entry/exports.ts'
import { handlersIn } from './entry/handlers.ts'
import { programsIn } from './entry/programs.ts'
import { routeLabel } from './facts.ts'
import { type ModuleGraph, modulesOf } from './modules.ts'
import { languageNameOf, type Project, projectOf } from './project.ts'
import { routesOf } from './routes.ts'
import { isAside } from './standing.ts'

export type { EntryPoint }

/** Shares of the product's files. A program that reaches under `program` is a mere tool that comes with a library. */
const REACH = { program: 0.125, wholeProduct: 0.5 }
const LEAST_ROUTES = 5
/** By custom, `manage.py` runs chores, and something else serves. */
const CHORES = 0.1
/** How much more a program weighs for being in the project's main language, and not a front end beside it. */
const MAIN_LANGUAGE = 20
/** A file with no extension in `bin/` or `exe/`. */
const SCRIPT = /(?:^|\/)(?:bin|exe)\/[^./]+$/

/** How many files a file leads to, itself included. */
type Reach = (path: string) => number

/** What tells an application from a library. */
interface Signs {
  /** The largest share of the product's files that one of its programs reaches. */
  share: number
  routes: number
  /** Whether a manifest names one of the product's programs. */
  isDeclared: boolean
  firstExport?: EntryPoint
}

/**
 * Where control enters the code. What runs in production comes first: programs, then routes, commands and jobs. A
 * library's exports lead where there is no application, and are left out where there is.
 */
export function entryPointsOf(codebase: Codebase): Promise<EntryPoint[]> {
  return codebase.once(entryPointsOf, async () => {
    const files = await codebase.sources()
    const [project, graph, routes] = await Promise.all([projectOf(codebase), modulesOf(codebase), routesOf(codebase)])
    const isInProduct = (path: string): boolean => !isAside(codebase, path) || graph.isProduct(path)
    const inProduct = files.filter(({ path }) => isInProduct(path))
    const product = inProduct.length > 0 ? inProduct : files
    const paths = new Set(product.map(({ path }) => path))
    const isOwn = ({ site }: EntryPoint): boolean => inProduct.length === 0 || isInProduct(site.path)

    const { declared, found } = programsIn(files, project.manifests, graph)
    const reach = reachIn(graph)
    const programs = rankedPrograms(declared, found, project, reach, await CallIndex.of(codebase))
    const served = routes.map((route): EntryPoint => ({
      kind: 'route',
      label: routeLabel(route),
      site: { path: route.path, line: route.line },
      definition: route.handler,
      route,
    }))
    const handlers = handlersIn(files, graph).sort((a, b) => Number(a.kind === 'job') - Number(b.kind === 'job'))
    const all = [...programs, ...served, ...handlers]
    const own = all.filter(isOwn)
    const asides = all.filter((entry) => !isOwn(entry)).map((entry) => ({ ...entry, isAside: true as const }))

    const exports = exportsIn(product, project, graph)
    const serious = programs.filter(
      (entry) => isOwn(entry) && (declared.length > 0 || !isSelfTest(entry, project, paths)),
    )
    const nature = natureOf(codebase, project, {
      share: Math.max(0, ...serious.map(({ site }) => reach(site.path) / paths.size)),
      routes: served.filter(isOwn).length,
      isDeclared: declared.some(isOwn),
      firstExport: exports[0],
    })
    return nature === 'library'
      ? [...exports, ...own, ...asides]
      : [...own, ...(nature === 'both' ? exports : []), ...asides]
  })
}

/** By how much of the code each reaches, and how often the README runs it. */
function rankedPrograms(
  declared: EntryPoint[],
  found: EntryPoint[],
  project: Project,
  reach: Reach,
  index: CallIndex,
): EntryPoint[] {
  const typed = project.readme?.examples.flatMap(({ text }) => text.match(/(?<=^(?:\$ )?)[\w-]+(?= )/gm) ?? []) ?? []
  // A launcher may import the program inside its function, where the file's own mentions do not show it.
  const reachOf = ({ site, definition }: EntryPoint): number => {
    const sure = definition ? index.usesIn(definition).filter(({ inferred }) => !inferred) : []
    return Math.max(reach(site.path), ...sure.map(({ to }) => reach(to.file.path)))
  }
  const weightOf = (entry: EntryPoint): number =>
    ((declared.includes(entry) ? 2 * reachOf(entry) : reach(entry.site.path)) *
      Math.sqrt(1 + typed.filter((word) => word === entry.label).length) *
      (entry.site.path.endsWith('manage.py') ? CHORES : 1) *
      (languageNameOf(entry.site.path) === project.languages[0]?.name ? MAIN_LANGUAGE : 1)) /
    Math.sqrt(entry.site.path.split('/').length)
  // A script that runs none of the project's code is a chore, unless there is nothing else.
  const isChore = ({ site }: EntryPoint): boolean => SCRIPT.test(site.path) && reach(site.path) === 1
  return [...declared, ...(found.every(isChore) ? found : found.filter((entry) => !isChore(entry)))]
    .sort((a, b) => weightOf(b) - weightOf(a))
    .map((entry, rank) =>
      rank === 0 && entry.label === entry.site.path && project.name
        ? { ...entry, label: plainText(project.name) }
        : entry,
    )
}

/** A module of a published Python package may be run by itself, to try it out. */
function isSelfTest({ site: { path } }: EntryPoint, { manifests }: Project, paths: ReadonlySet<string>): boolean {
  return (
    manifests.some(({ ecosystem, name }) => ecosystem === 'python' && name) &&
    paths.has(`${folderOf(path)}/__init__.py`) &&
    !/\/(?:_*main_*|cli|app)\.py$/.test(path)
  )
}

/** `both` is a program that leaves much of the code for others to import. */
function natureOf(
  codebase: Codebase,
  project: Project,
  { share, routes, isDeclared, firstExport }: Signs,
): 'application' | 'library' | 'both' {
  const { name, manifests } = project
  // A framework may have a command line that reaches all of it, and is still known by the class that bears its name.
  const isNamesake = firstExport !== undefined && firstExport.label.toLowerCase() === name?.toLowerCase()
  const isFramework = isNamesake && (routes < LEAST_ROUTES || manifests.some(({ path }) => path.endsWith('.gemspec')))
  const isServer = routes > 0 && (share > 0 || routes >= LEAST_ROUTES) && !isFramework
  if (isServer || isFrontEnd(codebase, project)) return 'application'
  const isOnlyInstalled =
    isDeclared &&
    manifests.some(
      ({ ecosystem, programs, exports }) => ecosystem === 'npm' && programs.length > 0 && exports.length === 0,
    )
  if (!isOnlyInstalled && (isNamesake || share < REACH.program)) return 'library'
  return share < REACH.wholeProduct ? 'both' : 'application'
}

/** A router loads its pages lazily or by their paths, so the start of such an application may reach little of it. */
function isFrontEnd(codebase: Codebase, { manifests, stack }: Project): boolean {
  const packages = manifests.filter(({ path }) => !isAside(codebase, path))
  return (
    stack.some(({ kind }) => kind === 'interface') &&
    packages.every(({ ecosystem, exports }) => ecosystem === 'npm' && exports.length === 0) &&
    packages.some(({ scripts }) => scripts.some(({ name }) => name === 'dev' || name === 'start'))
  )
}

function reachIn({ mentions }: ModuleGraph): Reach {
  const outward = groupBy(mentions, ({ from }) => from)
  const counts = new Map<string, number>()
  return (path) =>
    cached(counts, path, () => {
      const reached = new Set([path])
      for (const from of reached) for (const { to } of outward.get(from) ?? []) reached.add(to.file.path)
      return reached.size
    })
}
