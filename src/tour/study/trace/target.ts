import { groupBy, maxBy, unique } from '../../../base/collections.ts'
import { AmbiguousError, UserError } from '../../../base/errors.ts'
import { folderPrefixOf } from '../../../base/paths.ts'
import { code } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isType } from '../../../code/symbols.ts'
import { isAbstract } from '../../../survey/calls/dispatch.ts'
import { isFunction, ProcessGraph } from '../../../survey/calls/process-graph.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { entryPointsOf } from '../../../survey/entry-points.ts'
import { isAside } from '../../../survey/standing.ts'
import { scalesOf } from '../../../survey/story.ts'
import { filesNamed, foldersNamed, notFound, symbolsNamed, targetOf } from '../../../survey/targets.ts'
import { processesIn } from './area-target.ts'
import { entryAmong, type Reading } from './process.ts'
import { isRoute, routeNamed } from './route-target.ts'
import { processDescribed } from './word-target.ts'

/** A route, then a symbol, then a file or a folder, and last whatever the words describe. */
export async function readTarget(codebase: Codebase, target: string): Promise<Reading> {
  if ((await codebase.sources()).length === 0)
    throw new UserError(
      'This repository has no source code in a language that pr-tour reads, so there is nothing to trace.',
    )
  if (isRoute(target)) return { processes: [await routeNamed(codebase, target)], remarks: [] }
  const named =
    codebase.roleOf(target) || (/\s/.test(target) && !target.includes(':')) ? [] : await symbolsNamed(codebase, target)
  // A word that only a script or an example declares more likely describes something in the product.
  const inProduct = named.filter(({ file }) => !isAside(codebase, file.path) && codebase.roleOf(file.path) === 'source')
  const reading =
    (await symbolReading(codebase, target, inProduct)) ??
    (await pathReading(codebase, target)) ??
    (/[:/\\]|\w\.\w/.test(target) ? undefined : await processDescribed(codebase, target)) ??
    (await symbolReading(codebase, target, named))
  if (reading) return reading
  if (!/\s/.test(target)) throw await notFound(codebase, 'function, file, folder or process', target)
  const entries = (await entryPointsOf(codebase)).filter(({ definition }) => definition).slice(0, 4)
  const examples = entries.map(
    ({ route, label, definition }) => `"${route || !definition ? label : targetOf(definition)}"`,
  )
  throw new UserError(
    `No route, command or function here has all the words of "${target}". Use fewer words, or a name${examples.length > 0 ? ` such as ${examples.join(', ')}` : ''}.`,
  )
}

async function symbolReading(codebase: Codebase, target: string, symbols: Definition[]): Promise<Reading | undefined> {
  const all = symbols.filter(
    ({ symbol }) => isFunction(symbol) || isType(symbol) || isAbstract(symbol) || symbol.hasMembers,
  )
  // A class and its constructors share a name.
  const named = all.map(({ symbol, file }) => ({
    file,
    symbol:
      symbol.isConstructor && symbol.parent?.shortName === symbol.shortName && !target.endsWith(symbol.name)
        ? symbol.parent
        : symbol,
  }))
  const graph = await ProcessGraph.of(codebase)
  const concrete = named.flatMap((each) => {
    const implementations = isAbstract(each.symbol) ? graph.dispatchOf(each).implementations : []
    return implementations.length > 0 ? implementations : each
  })
  const meanings = groupBy(
    unique(concrete, ({ symbol }) => symbol),
    targetOf,
  )
  if (meanings.size > 1) throw new AmbiguousError(target, [...meanings.keys()])
  const [overloads = []] = meanings.values()
  const scales = await scalesOf(codebase)
  // The overload that the others hand over to is on the path of the one that leads to the most.
  const focus = maxBy(overloads, (each) =>
    isType(each.symbol) ? each.symbol.members.length : scales.substanceOf(each, 0),
  )
  if (!focus) return undefined
  const { symbol } = focus
  if (isType(symbol) || (symbol.hasMembers && !isFunction(symbol))) {
    const folder = folderPrefixOf(focus.file.path)
    const isMember = (each: Definition): boolean =>
      each.symbol.parent === symbol ||
      (each.symbol.owner === symbol.shortName && folderPrefixOf(each.file.path) === folder)
    return processesIn(codebase, symbol.name, isMember)
  }
  const entry = entryAmong(await entryPointsOf(codebase), focus)
  return { processes: [{ name: code(symbol.name), focus, entry }], remarks: [] }
}

async function pathReading(codebase: Codebase, target: string): Promise<Reading | undefined> {
  const sources = (await codebase.sources()).map(({ path }) => path)
  const modules = sources.filter((path) => !isAside(codebase, path) && !/\.(h|hpp|d\.ts|pyi)$/.test(path))
  const holdsCode = (folder: string): boolean => sources.some((path) => path.startsWith(`${folder}/`))
  // A module may be named as an import names it.
  const asModule = target.replace(/\.|::/g, '/')
  const found = [
    filesNamed(codebase, target),
    foldersNamed(codebase, target).filter(holdsCode),
    foldersNamed(codebase, asModule).filter(holdsCode),
    modules.filter((path) => `/${path.replace(/\.\w+$/, '')}`.endsWith(`/${asModule}`)),
  ].find(({ length }) => length > 0)
  if (found && found.length > 1) throw new AmbiguousError(target, found)
  const [path] = found ?? []
  return path === undefined
    ? undefined
    : processesIn(codebase, path, ({ file }) => file.path === path || file.path.startsWith(`${path}/`))
}
