import { cached, only } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { UNKNOWN } from '../../facts.ts'
import { singular } from '../reading/inflection.ts'
import {
  chainAround,
  chainedAfter,
  chainOf,
  closureAt,
  type Invocation,
  invocationAt,
  invocationsAmong,
  siteOf,
} from '../reading/invocations.ts'
import { isString, literalOf } from '../reading/literals.ts'
import { quoted } from '../reading/quoting.ts'
import type { Values } from '../reading/values.ts'
import { resourceActions } from './blocks.ts'
import { type FoundRoute, type Framework, joined, VERBS, withoutLastSlash } from './framework.ts'
import { inlineHandler } from './handlers.ts'

/** What the groups around a route give it. */
interface Scope {
  prefix: string
  guards: string[]
  controller?: Syntax
}

/** In both frameworks a chain of calls declares a route, and `group` takes a closure that holds more. */
interface Dialect {
  name: string
  sign: RegExp
  /** Matches what a chain begins on. */
  router: RegExp
  /** What stands around the routes at the top of a file. */
  scopeOf: (node: Syntax, files: SourceFile[]) => Scope | Syntax
}

const OPEN: Scope = { prefix: '', guards: [] }
const UNSEEN: Scope = { prefix: UNKNOWN, guards: [] }
const DECLARES = new Set([...VERBS, 'any', 'match', 'map', 'view', 'resource', 'apiResource'])
const DEEPEST_GROUP = 12
const loaders = new WeakMap<SourceFile[], Map<string, Syntax | undefined>>()

const DIALECTS: Dialect[] = [
  {
    name: 'Laravel',
    sign: /\bRoute::(get|post|group|middleware|prefix|\w*[rR]esource)\(/,
    router: /^\\?Route$/,
    scopeOf: (node, files) => {
      const mention = loaderOf(node.source.path, files)
      const key = mention?.closest(({ type }) => type === 'argument')?.field('name')?.text
      if (key === 'api') return mention?.source.text.includes('apiPrefix') ? UNSEEN : { prefix: 'api', guards: [] }
      return key === 'web' ? OPEN : (mention ?? UNSEEN)
    },
  },
  {
    name: 'Slim',
    sign: /^use Slim\\(App|Factory\\AppFactory)\b/m,
    router: /^\$(app|group)$/,
    scopeOf: (node) => (node.text.startsWith('$app') ? OPEN : UNSEEN),
  },
]

export const phpRouters = DIALECTS.map((dialect): Framework => ({
  name: dialect.name,
  family: 'php',
  sign: dialect.sign,
  handles: dialect.sign,
  wiring: { words: ['withRouting', 'base_path'], text: /\bwithRouting\(|\bbase_path\(.routes/ },
  read: (files, values) =>
    invocationsAmong(files, (name) => DECLARES.has(name))
      .filter(({ node }) => dialect.router.test(chainOf(node)[0]?.receiver?.text ?? ''))
      .flatMap((call) => routesOf(call, within(scopeAround(call.node, dialect, files, values), call, values), values)),
}))

function routesOf(call: Invocation, scope: Scope, values: Values): FoundRoute[] {
  const takesMethods = call.name === 'match' || call.name === 'map'
  const [given, target] = call.arguments.slice(Number(takesMethods))
  if (!given || !target) return []
  const path = values.text(given)
  const route = (method: string, url: string, handler: Definition | undefined): FoundRoute => ({
    ...siteOf(call.node),
    method,
    url: withoutLastSlash(joined(scope.prefix, url)),
    guards: scope.guards,
    handler,
  })
  if (/resource$/i.test(call.name))
    return resourceRoutes(call, path).map(({ method, url, action }) =>
      route(method, url, actionOf(target, action, values)),
    )
  const [type, action] = entriesIn(target)
  const handler = closureAt(target)
    ? inlineHandler(target, `${call.name.toUpperCase()} ${path}`, values)
    : isString(target)
      ? actionOf(scope.controller, literalOf(target), values)
      : actionOf(type, literalOf(action) ?? '__invoke', values)
  const methods = takesMethods ? wordsIn(call.arguments[0]) : [call.name === 'view' ? 'get' : call.name]
  return methods.map((method) => route(method.toUpperCase(), path, handler))
}

/** Laravel's are those of Rails, with `store` for `create` and `create` for `new`. */
function resourceRoutes(call: Invocation, name: string): { method: string; url: string; action: string }[] {
  const settings = chainedAfter(call.node)
  const listed = (key: string): string[] | undefined =>
    settings.find((each) => each.name === key)?.arguments.flatMap(wordsIn)
  // Options in an array, and names of the application's own, are not followed.
  if (call.arguments.length > 2 || settings.some((each) => /^(parameters?|shallow)$/.test(each.name))) return []
  const item = (step: string): string => `${step}/{${singular(step.split('/').at(-1) ?? '').replaceAll('-', '_')}}`
  const steps = name.split('.')
  return resourceActions(new Map(), false, 'destroy')
    .map((each) => ({ ...each, action: { create: 'store', new: 'create' }[each.action] ?? each.action }))
    .filter(
      ({ action, suffix }) =>
        (listed('only')?.includes(action) ?? true) &&
        !listed('except')?.includes(action) &&
        !(suffix && call.name === 'apiResource'),
    )
    .map(({ method, action, isMember, suffix }) => {
      const parts = steps.map((step, index) => (isMember || index < steps.length - 1 ? item(step) : step))
      return { method, action, url: joined(...parts, suffix && action) }
    })
}

function scopeAround(node: Syntax, dialect: Dialect, files: SourceFile[], values: Values, depth = 0): Scope {
  if (depth > DEEPEST_GROUP) return UNSEEN
  const isGroup = (around: Syntax): boolean => {
    const call = invocationAt(around)
    return call?.name === 'group' && call.arguments.some((each) => each.contains(node))
  }
  const group = invocationAt(node.closest(isGroup))
  if (group) return within(scopeAround(group.node, dialect, files, values, depth + 1), group, values)
  // A provider's own groups stand at the top.
  if (values.holderOf(node)?.symbol.owner?.endsWith('ServiceProvider')) return OPEN
  const outer = dialect.scopeOf(node, files)
  return 'prefix' in outer ? outer : scopeAround(outer, dialect, files, values, depth + 1)
}

/** Adds what the chain of `call` sets, and for a group what its first argument does. */
function within(outer: Scope, call: Invocation, values: Values): Scope {
  const chain = chainAround(call.node)
  const options = call.name === 'group' && call.arguments.length > 1 ? call.arguments[0] : undefined
  const isArray = options?.type === 'array_creation_expression'
  const set = (name: string): Syntax[] => [
    ...chain.filter((each) => each.name === name).flatMap((each) => each.arguments),
    ...(isArray ? options.parts : []).flatMap(({ parts: [key, value] }) => (literalOf(key) === name && value) || []),
  ]
  const dropped = set('withoutMiddleware').flatMap(wordsIn)
  return {
    prefix: joined(
      outer.prefix,
      ...[...set('prefix'), ...(options && !isArray ? [options] : [])].map((each) => values.text(each)),
    ),
    guards: [...outer.guards, ...[...set('middleware'), ...set('add')].flatMap(wordsIn)].filter(
      (name) => !dropped.includes(name) && name !== 'web' && name !== 'api',
    ),
    controller: set('controller')[0] ?? outer.controller,
  }
}

/** The one string that names a file of routes. */
function loaderOf(path: string, files: SourceFile[]): Syntax | undefined {
  const known = cached(loaders, files, () => new Map<string, Syntax | undefined>())
  return cached(known, path, () => {
    const ending = `/${path.replace(/^(.*\/)?routes\//, '')}'`
    const holders = files.filter(
      ({ root }) => root.source.text.includes(ending) && /Route|withRouting/.test(root.source.text),
    )
    const { root } = only(holders) ?? {}
    return root?.leafAt(root.source.text.indexOf(ending))
  })
}

/** The method of the class that `Books::class` names, or else the class. */
function actionOf(type: Syntax | undefined, action: string | undefined, values: Values): Definition | undefined {
  const name = type?.text.endsWith('::class') ? type.parts[0] : undefined
  const found = values.definitionOf(name?.parts.at(-1) ?? name)
  const method = found && action ? values.member(found, action) : undefined
  // An inherited `__invoke` is the same for every action.
  return action === '__invoke' && method?.symbol.parent !== found?.symbol ? found : (method ?? found)
}

function entriesIn(node: Syntax | undefined): Syntax[] {
  if (node?.type !== 'array_creation_expression') return node ? [node] : []
  return node.parts.flatMap(({ parts }) => parts.at(-1) ?? [])
}

function wordsIn(node: Syntax | undefined): string[] {
  return entriesIn(node)
    .filter((each) => !closureAt(each))
    .map((each) => literalOf(each) ?? quoted(each, 60).replace(/::class$/, ''))
}
