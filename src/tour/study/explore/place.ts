import { posix } from 'node:path'
import { groupBy, maxBy, only, unique } from '../../../base/collections.ts'
import { AmbiguousError, UserError } from '../../../base/errors.ts'
import { nearest } from '../../../base/nearest.ts'
import { lastSteps } from '../../../base/paths.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isType } from '../../../code/symbols.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { modulesOf } from '../../../survey/modules.ts'
import { routesOf } from '../../../survey/routes.ts'
import { isAside } from '../../../survey/standing.ts'
import { filesNamed, foldersNamed, notFound, symbolsNamed } from '../../../survey/targets.ts'
import { isFunction, lengthOf } from './symbols.ts'

/** What a page is about. A module's `path` is `''` for the files at the top. */
export type Place =
  | { level: 'repo' }
  | { level: 'module'; path: string }
  | { level: 'file'; path: string }
  | { level: 'fn'; path: string; definition: Definition }

const LONGEST_CRUMB = 40
const TOP_MODULE = './'

export async function placeOf(codebase: Codebase, target = '.'): Promise<Place> {
  if (target === '.') return { level: 'repo' }
  if (target === TOP_MODULE) return { level: 'module', path: codebase.folder }
  const found = unique(await placesNamed(codebase, target), keyOf)
  const own = found.filter((place) => isInProduct(codebase, place))
  const candidates = own.length > 0 ? own : found
  const place = only(candidates)
  if (place) return place
  if (candidates.length > 1)
    throw new AmbiguousError(target, await Promise.all(candidates.map((each) => targetFor(codebase, each))))
  const paths = [...(await modulesOf(codebase)).modules, ...codebase.files].map(({ path }) => path)
  const names = unique(paths.map((path) => posix.basename(path)))
  const guess = nearest(posix.basename(target), names)
  if (guess === undefined || !/^[^A-Z:]+$|\/[^:]*$/.test(target))
    throw await notFound(codebase, 'module, file or function', target)
  throw new UserError(`This repository has no module, file or function named "${target}". Did you mean "${guess}"?`)
}

export function functionPlace(definition: Definition): Place {
  return { level: 'fn', path: definition.file.path, definition }
}

/** What to type for this place and no other. */
export async function targetFor(codebase: Codebase, place: Place): Promise<string> {
  if (place.level === 'repo') return '.'
  if (place.level === 'module') return place.path === codebase.folder ? TOP_MODULE : `${place.path}/`
  const name = posix.basename(place.path)
  const isEnough = name.includes('.') && only(filesNamed(codebase, name)) === place.path
  const path = isEnough ? name : `${/[./]/.test(place.path) ? '' : './'}${place.path}`
  if (place.level === 'file') return path
  const { symbol } = place.definition
  const namesakes = codebase.workspace.named(symbol.shortName).filter((each) => each.symbol.name.endsWith(symbol.name))
  if (
    symbol.owner &&
    only(namesakes)?.symbol === symbol &&
    /^[\w.]+$/.test(symbol.name) &&
    filesNamed(codebase, symbol.name).length === 0
  )
    return symbol.name
  const target = `${path}:${symbol.name}`
  return only(await symbolsNamed(codebase, target))?.symbol === symbol
    ? target
    : `${path}:${symbol.nameNode?.line ?? symbol.start}`
}

/** The place one level up. */
export async function placeAbove(codebase: Codebase, place: Place): Promise<Place | undefined> {
  if (place.level === 'repo') return undefined
  if (place.level === 'fn') return { level: 'file', path: place.path }
  const module = place.level === 'file' && (await modulesOf(codebase)).moduleOf(place.path)
  return module ? { level: 'module', path: module.path } : { level: 'repo' }
}

export function nameOf(place: Place): string {
  if (place.level === 'repo') return 'Repo'
  if (place.level === 'module')
    return place.path.length > LONGEST_CRUMB ? `…/${lastSteps(place.path, 2)}` : place.path || 'top folder'
  return place.level === 'file' ? posix.basename(place.path) : place.definition.symbol.name
}

/** A whole path means that file or folder. Anything shorter may be the end of one, or a symbol, or a route. */
async function placesNamed(codebase: Codebase, target: string): Promise<Place[]> {
  const inFolder = (path: string): string => posix.join(codebase.folder, path.replaceAll('\\', '/')).replace(/\/$/, '')
  const paths: Exclude<Place, { level: 'repo' }>[] = [
    ...foldersNamed(codebase, target).map((path) => ({ level: 'module' as const, path })),
    ...filesNamed(codebase, target).map((path) => ({ level: 'file' as const, path })),
  ]
  const whole = paths.find(({ path }) => path === inFolder(target))
  if (whole) return [whole]

  await codebase.sources()
  const symbols = await symbolsNamed(codebase, target)
  const found = [...paths, ...symbolPlaces(symbols), ...(await routePlaces(codebase, target))]
  if (found.length > 0) return found
  const stems = codebase.files.filter(({ path }) =>
    `/${path.replace(/\.[^./]*$/, '')}`.toLowerCase().endsWith(`/${target.toLowerCase()}`),
  )
  return (stems.length > 0 ? stems : symbols.map(({ file }) => file)).map(({ path }) => ({ level: 'file', path }))
}

/** A type leads to its file. Of a function's overloads, the longest is where the work is done. */
function symbolPlaces(all: Definition[]): Place[] {
  const types = all.filter(({ symbol }) => isType(symbol))
  const functions = all.filter((each) => isFunction(each) && !(each.symbol.isConstructor && types.length > 0))
  const overloads = groupBy(functions, ({ symbol }) => `${symbol.path} ${symbol.name}`)
  const longest = [...overloads.values()].flatMap((own) => maxBy(own, ({ symbol }) => lengthOf(symbol)) ?? [])
  return [...types.map(({ file }): Place => ({ level: 'file', path: file.path })), ...longest.map(functionPlace)]
}

async function routePlaces(codebase: Codebase, target: string): Promise<Place[]> {
  if (!/^(?:[A-Za-z]+ )?\//.test(target)) return []
  return (await routesOf(codebase))
    .filter(({ method, url }) =>
      [url, `${method} ${url}`].some((label) => label.toLowerCase() === target.toLowerCase()),
    )
    .map(({ handler, path }) =>
      handler && isFunction(handler) ? functionPlace(handler) : { level: 'file', path: handler?.file.path ?? path },
    )
}

function isInProduct(codebase: Codebase, place: Place): boolean {
  const isOwn = (path: string): boolean => codebase.roleOf(path) === 'source' && !isAside(codebase, path)
  if (place.level === 'repo') return true
  if (place.level !== 'module') return isOwn(place.path)
  return codebase.files.some(
    ({ path }) => path.startsWith(`${place.path}/`) && codebase.workspace.file(path) && isOwn(path),
  )
}

function keyOf(place: Place): unknown {
  if (place.level === 'fn') return place.definition.symbol
  return place.level === 'repo' ? place.level : place.path
}
