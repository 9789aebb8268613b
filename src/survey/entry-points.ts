import { cached, groupBy } from '../base/collections.ts'
import { plainText } from '../base/prose.ts'
import { CallIndex } from './call-index.ts'
import type { Codebase } from './codebase.ts'
import type { EntryPoint } from './entry/entry-point.ts'
import { exportsIn } from './entry/exports.ts'
import { handlersIn } from './entry/handlers.ts'
import { programsIn } from './entry/programs.ts'
import { type ModuleGraph, modulesOf } from './modules.ts'
import { folderOf, languageNameOf, projectOf } from './project.ts'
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

/**
 * Where control enters the code. What runs in production comes first: programs, by how much of the code each reaches
 * and how often the README runs it, then routes, commands and jobs. A library's exports lead where there is no application, and are left out where there is.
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
    const typed = project.readme?.examples.flatMap(({ text }) => text.match(/(?<=^(?:\$ )?)[\w-]+(?= )/gm) ?? []) ?? []
    const index = await CallIndex.of(codebase)
    // A launcher may import the program inside its function, where the file's own mentions do not show it.
    const reachOf = ({ site, definition }: EntryPoint): number =>
      Math.max(
        reach(site.path),
        ...(definition ? index.usesIn(definition) : []).flatMap(({ to, inferred }) =>
          inferred ? [] : reach(to.file.path),
        ),
      )
    const weightOf = (entry: EntryPoint): number =>
      ((declared.includes(entry) ? 2 * reachOf(entry) : reach(entry.site.path)) *
        Math.sqrt(1 + typed.filter((word) => word === entry.label).length) *
        (entry.site.path.endsWith('manage.py') ? CHORES : 1) *
        (languageNameOf(entry.site.path) === project.languages[0]?.name ? MAIN_LANGUAGE : 1)) /
      Math.sqrt(entry.site.path.split('/').length)
    // A script in `bin/` that runs none of the project's code is a chore, unless there is nothing else.
    const isChore = ({ site }: EntryPoint): boolean =>
      /(?:^|\/)(?:bin|exe)\/[^./]+$/.test(site.path) && reach(site.path) === 1
    const programs = [...declared, ...(found.every(isChore) ? found : found.filter((entry) => !isChore(entry)))]
      .sort((a, b) => weightOf(b) - weightOf(a))
      .map((entry, rank) =>
        rank === 0 && entry.label === entry.site.path && project.name
          ? { ...entry, label: plainText(project.name) }
          : entry,
      )
    const served = routes.map((route): EntryPoint => ({
      kind: 'route',
      label: `${route.method} ${route.url}`,
      site: { path: route.path, line: route.line },
      definition: route.handler,
      route,
    }))
    const handlers = handlersIn(files, graph).sort((a, b) => Number(a.kind === 'job') - Number(b.kind === 'job'))
    const all = [...programs, ...served, ...handlers]
    const own = all.filter(isOwn)

    const exports = exportsIn(product, project, graph)
    // A module of a published Python package may be run by itself, to try it out.
    const isSelfTest = ({ site: { path } }: EntryPoint): boolean =>
      declared.length === 0 &&
      project.manifests.some(({ ecosystem, name }) => ecosystem === 'python' && name) &&
      paths.has(`${folderOf(path)}/__init__.py`) &&
      !/\/(?:_*main_*|cli|app)\.py$/.test(path)
    const share = Math.max(
      0,
      ...programs
        .filter((entry) => isOwn(entry) && !isSelfTest(entry))
        .map(({ site }) => reach(site.path) / paths.size),
    )
    // A framework may have a command line that reaches all of it, and is still known by the class that bears its name.
    const isNamesake = exports[0] !== undefined && exports[0].label.toLowerCase() === project.name?.toLowerCase()
    const routed = served.filter(isOwn).length
    const isServer =
      routed > 0 &&
      (share > 0 || routed >= LEAST_ROUTES) &&
      !(isNamesake && (routed < LEAST_ROUTES || project.manifests.some(({ path }) => path.endsWith('.gemspec'))))
    const isOnlyInstalled =
      declared.some(isOwn) &&
      project.manifests.some(
        ({ ecosystem, programs: bins, exports: mains }) => ecosystem === 'npm' && bins.length > 0 && mains.length === 0,
      )
    // A router loads its pages lazily or by their paths, so the start of an application may reach little of it.
    const packages = project.manifests.filter(({ path }) => !isAside(codebase, path))
    const isOnScreen =
      project.stack.some(({ kind }) => kind === 'interface') &&
      packages.every(({ ecosystem, exports: mains }) => ecosystem === 'npm' && mains.length === 0) &&
      packages.some(({ scripts }) => scripts.some(({ name }) => name === 'dev' || name === 'start'))
    const isApplication = isServer || isOnScreen
    const isLibrary = !isApplication && !isOnlyInstalled && (isNamesake || share < REACH.program)
    const offered = isLibrary || (!isApplication && share < REACH.wholeProduct) ? exports : []
    return [
      ...(isLibrary ? [...offered, ...own] : [...own, ...offered]),
      ...all.filter((entry) => !isOwn(entry)).map((entry) => ({ ...entry, isAside: true as const })),
    ]
  })
}

/** How many files a file leads to, itself included. */
function reachIn({ mentions }: ModuleGraph): (path: string) => number {
  const outward = groupBy(mentions, ({ from }) => from)
  const counts = new Map<string, number>()
  return (path) =>
    cached(counts, path, () => {
      const reached = new Set([path])
      for (const from of reached) for (const { to } of outward.get(from) ?? []) reached.add(to.file.path)
      return reached.size
    })
}
