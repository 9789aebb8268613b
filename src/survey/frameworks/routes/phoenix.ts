import type { Definition } from '../../../code/catalog.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { UNKNOWN } from '../../facts.ts'
import { snakeCase } from '../reading/inflection.ts'
import { argumentOf, callsOf, type Invocation, isTrue, siteOf } from '../reading/invocations.ts'
import { itemsOf, literalOf, oneLine, unqualified } from '../reading/literals.ts'
import { inEachPass } from '../reading/loops.ts'
import { showing } from '../reading/outline.ts'
import type { Values } from '../reading/values.ts'
import { resourceActions } from './blocks.ts'
import { type FoundRoute, type Framework, joined, VERBS, withoutLastSlash } from './framework.ts'

interface Scope {
  path: string
  /** What stands before the names of its controllers. */
  alias: string[]
  guards: string[]
  /** The routers that forward to this one. */
  within: Definition[]
}

interface Context {
  values: Values
  routers: Definition[]
  /** One entry each time that a router is forwarded to. */
  forwarded: Definition[]
}

/** A route as it is declared. */
interface Declared {
  method: string
  url: string
  /** A controller, a live view or a plug. */
  target: Syntax | undefined
  action: string | undefined
}

const ROUTER = /^ {0,20}use[ (](?:[\w.]+, :router|(?:Phoenix|Plug)\.Router)\b/m
const MOST_FORWARDS = 50

export const phoenix: Framework = {
  name: 'Phoenix',
  family: 'elixir',
  sign: ROUTER,
  handles: /^ {0,8}use[ (](?:[\w.]+, :(?:router|controller|live_view)|(?:Phoenix|Plug)\.Router)\b/m,
  wiring: { words: ['router', 'Router'], text: ROUTER },
  read: (files, values) => {
    const routers = showing(files, ROUTER)
      .flatMap((file) => file.symbols.filter(({ kind }) => kind === 'module').map((symbol) => ({ symbol, file })))
      .filter((module) => bodyOf(module)?.parts.some(({ text }) => text.startsWith('use') && ROUTER.test(text)))
    const forwarded: Definition[] = []
    const found = routers.map((router) => ({
      router,
      routes: inBlock(
        bodyOf(router),
        { path: '', alias: [], guards: [], within: [router] },
        { values, routers, forwarded },
      ),
    }))
    return found.flatMap(({ router, routes }) => (forwarded.includes(router) ? [] : routes))
  },
}

function bodyOf({ symbol }: Definition): Syntax | undefined {
  return symbol.clauses[0]?.node.child('do_block')
}

function inBlock(block: Syntax | undefined, outer: Scope, context: Context): FoundRoute[] {
  const { values } = context
  let scope = outer
  return callsOf(block).flatMap((call) => {
    const { name } = call
    const [first, second, third, fourth] = call.arguments
    const below = (path: Syntax | undefined): string => joined(scope.path, values.text(path))
    const declared = (method: string, path?: Syntax, target?: Syntax, action?: string): FoundRoute =>
      route(call, { method, url: below(path), target, action }, scope, values)
    if (name === 'pipe_through')
      scope = { ...scope, guards: [...scope.guards, ...itemsOf(first).map(({ text }) => oneLine(text))] }
    if (name === 'scope') {
      const alias = argumentOf(call, 'alias') ?? call.arguments.find(({ type }) => type === 'alias')
      const path = argumentOf(call, 'path') ?? (first === alias ? undefined : first)
      const aliases = alias?.text === 'false' ? [] : [...scope.alias, ...(alias ? [alias.text] : [])]
      return inEachPass(call.node, values, () =>
        inBlock(call.block, { ...scope, path: below(path), alias: aliases }, context),
      )
    }
    if (name === 'live_session') return inBlock(call.block, scope, context)
    if (name === 'resources') return resources(call, scope, context)
    if (name === 'forward') return forward(call, { ...scope, path: below(first) }, context)
    if (name === 'live') return declared('GET', first, second, 'mount')
    if (name === 'match' && fourth)
      return declared(literalOf(first)?.replace('*', 'any').toUpperCase() ?? 'ANY', second, third, literalOf(fourth))
    return VERBS.includes(name) && first ? declared(name.toUpperCase(), first, second, literalOf(third)) : []
  })
}

function resources(call: Invocation, scope: Scope, context: Context): FoundRoute[] {
  const [path, controller] = call.arguments
  const isSingular = isTrue(call, 'singleton')
  const collection = joined(scope.path, context.values.text(path))
  const key = literalOf(argumentOf(call, 'param')) ?? 'id'
  const name =
    literalOf(argumentOf(call, 'name')) ??
    snakeCase(unqualified(controller?.text ?? UNKNOWN).replace(/Controller$/, ''))
  const own = resourceActions(call.options, isSingular, 'delete').map(({ action, method, isMember, suffix }) => {
    const url = joined(collection, isMember && !isSingular ? `:${key}` : '', suffix)
    return route(call, { method, url, target: controller, action }, scope, context.values)
  })
  return [
    ...own,
    ...inBlock(call.block, { ...scope, path: joined(collection, isSingular ? '' : `:${name}_${key}`) }, context),
  ]
}

function forward(call: Invocation, scope: Scope, context: Context): FoundRoute[] {
  const target = argumentOf(call, 'to', 1)
  const module = moduleAt(target, scope, context.values)
  const router = context.routers.find(({ symbol }) => symbol === module?.symbol)
  if (!router || context.forwarded.length > MOST_FORWARDS || scope.within.includes(router))
    return [route(call, { method: 'ANY', url: scope.path, target, action: 'call' }, scope, context.values)]
  context.forwarded.push(router)
  return inBlock(bodyOf(router), { ...scope, alias: [], within: [...scope.within, router] }, context)
}

function route(call: Invocation, { method, url, target, action }: Declared, scope: Scope, values: Values): FoundRoute {
  const module = moduleAt(target, scope, values)
  const member = module?.symbol.members.find(({ shortName }) => shortName === action)
  // A plug's route has its body in place.
  const inline = target?.type === 'alias' ? undefined : values.holderOf(call.node)
  const handler =
    module && member ? { symbol: member, file: module.file } : inline?.symbol.kind === 'route' ? inline : undefined
  const guards = [...scope.guards, ...(module && action ? plugsOf(module, action) : [])]
  return { ...siteOf(call.node), method, url: withoutLastSlash(url), guards, handler }
}

function moduleAt(name: Syntax | undefined, { alias }: Scope, values: Values): Definition | undefined {
  const whole = [...alias, name?.text].join('.')
  const found = values.workspace
    .named(whole)
    .find(({ symbol }) => symbol.kind === 'module' && symbol.shortName === whole)
  return found ?? (alias.length === 0 ? values.definitionOf(name) : undefined)
}

/** A controller's plugs, each of which may be limited by `when action in […]`. */
function plugsOf(controller: Definition, action: string): string[] {
  return callsOf(bodyOf(controller)).flatMap(({ name, node, arguments: [first] }) => {
    if (name !== 'plug' || !first) return []
    const [, negation, listed] = /\bwhen (not )?\(?action (?:(?:not )?in|[=!]=) (.{1,400})/s.exec(node.text) ?? []
    const isExcluding = negation !== undefined || /\baction (not in|!=) /.test(node.text)
    const isOn = listed === undefined || (listed.match(/\w+[?!]?/g)?.includes(action) ?? false) !== isExcluding
    const plug = /^[:\w.?!]+/.exec(first.text)?.[0]
    return isOn && plug && !/^:(put_|scrub_params)/.test(plug) ? plug : []
  })
}
