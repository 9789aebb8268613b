import { mapPair, maxBy, unique } from '../../../base/collections.ts'
import { AmbiguousError, UserError } from '../../../base/errors.ts'
import { nearest } from '../../../base/nearest.ts'
import { code } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isType } from '../../../code/symbols.ts'
import { inheritedAnswerOf } from '../../../survey/calls/hooks.ts'
import { isFunction } from '../../../survey/calls/process-graph.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { type Route, routeLabel, UNKNOWN } from '../../../survey/facts.ts'
import { routesOf } from '../../../survey/routes.ts'
import { isAside } from '../../../survey/standing.ts'
import type { Process } from './process.ts'

const ROUTE =
  /^(?:(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|ANY) +)?(?:https?:\/\/[^/\s]+|…|\.{3})?(\/[^\s?#]*)(?:[?#]\S*)?(?: in (.+))?$/i
export const PARAMETER = /[:{<*(]/
export const API_PREFIX = /^(api|v\d+)$/

export function isRoute(target: string): boolean {
  return ROUTE.test(target)
}

/** A route may be named as it is declared, in another framework's spelling, by a real address, or without its prefix. */
export async function routeNamed(codebase: Codebase, target: string): Promise<Process> {
  const [, method, url = '', place] = ROUTE.exec(target) ?? []
  const routes = await routesOf(codebase)
  const scored = routes
    .filter((route) => !method || route.method === 'ANY' || route.method === method.toUpperCase())
    .filter(({ path, line }) => place === undefined || place === path || place === `${path}:${line}`)
    .map((route) => ({ route, score: fitOf(route.url, url) * (isAside(codebase, route.path) ? 1 : 2) }))
    .sort((a, b) => Number(a.route.method === 'GET') - Number(b.route.method === 'GET'))
    .filter(({ score }) => score > 0)
  const best = maxBy(scored, ({ score }) => score)?.score
  const found = unique(
    scored.filter(({ score }) => score === best).map(({ route }) => route),
    ({ handler, path, line }) => handler?.symbol ?? `${path}:${line}`,
  )
  if (found.length > 1) throw new AmbiguousError(target, routeNames(found))
  if (found[0]) return routeProcess(codebase, found[0])
  if (routes.length === 0)
    throw new UserError('No route was found in this repository: name the function that handles the request.')
  const others = routes.filter((route) => fitOf(route.url, url) > 0).map(routeLabel)
  const guess = others[0] ?? nearest(`${method ?? 'GET'} ${url}`, routes.map(routeLabel))
  const remedy =
    guess === undefined
      ? `It has such routes as "${routes.slice(0, 3).map(routeLabel).join('", "')}".`
      : `Did you mean "${guess}"?`
  throw new UserError(`No route "${target}" was found. ${remedy} Or name the function that handles it.`)
}

/** Each as a target that means only it. */
function routeNames(routes: readonly Route[]): string[] {
  const isShared = (route: Route): boolean =>
    routes.some((other) => other !== route && routeLabel(other) === routeLabel(route))
  return routes.map((route) => routeLabel(route) + (isShared(route) ? ` in ${route.path}:${route.line}` : ''))
}

export function routeProcess(codebase: Codebase, route: Route): Process {
  const label = routeLabel(route)
  const focus = answererOf(codebase, route)
  if (!focus) {
    throw new UserError(
      `${label} is declared at ${route.path}:${route.line}, but no function of this repository was found that answers it. If you know one, name it.`,
    )
  }
  return { name: code(label), focus, entry: { kind: 'route', label, site: route, definition: focus, route } }
}

/** The class that a request goes to, where `focus` is only a method that its inherited handler runs. */
export function inheritorOf({ handler, method }: Route, { symbol }: Definition): Definition | undefined {
  const isOwn = handler?.symbol === symbol || symbol.shortName.toUpperCase() === method
  return handler && isType(handler.symbol) && !isOwn ? handler : undefined
}

/** A class answers with the method for the verb, or else with what it inherits. */
function answererOf({ workspace }: Codebase, { handler, method, path, line }: Route): Definition | undefined {
  if (handler) {
    if (!isType(handler.symbol)) return handler
    const own = handler.symbol.members.find((member) => isFunction(member) && member.shortName.toUpperCase() === method)
    return own ? { ...handler, symbol: own } : (inheritedAnswerOf(workspace, handler, method) ?? handler)
  }
  const file = workspace.file(path)
  const symbol = file?.symbols.find((each) => each.kind === 'route' && each.start <= line && line <= each.end)
  return file && symbol && { file, symbol }
}

/** Zero where the address is not the route's. A whole match beats an ending, and a word beats a parameter. */
function fitOf(route: string, url: string): number {
  const [declared, given] = mapPair([route, url], (each) => each.toLowerCase().split('/').filter(Boolean))
  if (declared[0] === UNKNOWN && declared.length > 1) {
    const known = declared.slice(1)
    return fitOf(known.join('/'), given.slice(-known.length).join('/')) / (given.length > known.length ? 100 : 1)
  }
  // A proxy, or a setting that was not found, may add a prefix.
  if (given.length > declared.length && API_PREFIX.test(given[0] ?? ''))
    return fitOf(route, given.slice(1).join('/')) / 100
  if (given.length > declared.length || (given.length === 0 && declared.length > 0)) return 0
  const fits = given.map((step, index) => {
    const own = declared[declared.length - given.length + index] ?? ''
    return own === step || (PARAMETER.test(own) && PARAMETER.test(step)) ? 1 : PARAMETER.test(own) ? 0.01 : 0
  })
  const isWhole = given.length === declared.length
  if (!isWhole && !fits.some((fit, index) => fit === 1 && !PARAMETER.test(given[index] ?? ''))) return 0
  return fits.reduce((product: number, fit) => product * fit, isWhole ? 10 : 1)
}
