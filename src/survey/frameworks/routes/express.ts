import type { Syntax } from '../../../code/syntax.ts'
import { UNKNOWN } from '../../facts.ts'
import { chainOf, type Invocation, invocationAt } from '../reading/invocations.ts'
import { isList, isString, itemsOf } from '../reading/literals.ts'
import { importsFrom, someShow } from '../reading/outline.ts'
import type { Values } from '../reading/values.ts'
import { type Framework, VERBS } from './framework.ts'
import { guardName, handlingOf, titleOf } from './handlers.ts'
import { coveredBy } from './router-graph.ts'
import { routerRoutes, type RouterTable, type Step, type Tools } from './routers.ts'

export const JAVASCRIPT_VERBS = [...VERBS, 'all'].join('|')

const TABLE: RouterTable = {
  make: ({ name, node }, values) => {
    const file = values.fileOf(node)
    const isExpress =
      file && (importsFrom(file, /^express(-promise-router)?$/) || someShow([file], /require\(.express.\)/))
    if (!isExpress) return undefined
    return name === 'express' ? { kind: 'application' } : name === 'Router' ? { kind: 'part' } : undefined
  },
  groups: /^route$/,
  chains: new RegExp(`^(${JAVASCRIPT_VERBS}|use|set|disable|enable|param)$`),
  unseen: /^(this\.)?(app|router)$|^(express\.)?(Express|Application|Router)$/,
  calls: new RegExp(`^(${JAVASCRIPT_VERBS}|use)$`),
  isPlausible: (call) => call.name === 'use' || call.arguments.length > 1 || isOnRoute(call),
  read: (call, tools) => {
    if (call.name === 'use') return used(call, tools)
    const [first, ...rest] = call.arguments
    return isOnRoute(call)
      ? routeSteps([call.name], [''], call.arguments, tools.values)
      : routeSteps([call.name], pathsIn(first, tools.values), rest, tools.values)
  },
}

export const express: Framework = {
  name: 'Express',
  family: 'javascript',
  sign: /["']express["']/,
  handles: /^(?! \*).{0,200}["']express["']|\(req\b[^()\n]{0,60}, res\b/m,
  wiring: { words: ['express', 'Router', 'use'], text: /["']express["']|\b(app|router)\.use\(/ },
  read: (files, values) => routerRoutes(TABLE, files, values),
}

/** `router.route('/a').get(handler)`. */
function isOnRoute({ receiver }: Invocation): boolean {
  return chainOf(receiver).some(({ name }) => name === 'route')
}

export function pathsIn(node: Syntax | undefined, values: Values): string[] {
  return itemsOf(node).map((item) => values.text(item))
}

/** The last of `functions` answers, and those before it guard. */
export function routeSteps(verbs: string[], paths: string[], functions: Syntax[], values: Values): Step[] {
  const all = functions.flatMap(itemsOf)
  const last = all.at(-1)
  if (!last || last.type === 'object' || isString(last)) return []
  const methods = verbs.map((verb) => (verb === 'all' ? 'ANY' : verb.toUpperCase()))
  return paths.map((path) => {
    const { handler, guards } = handlingOf(last, titleOf(methods, path), values)
    return { methods, path, handler, guards: [...all.slice(0, -1).flatMap(guardName), ...guards] }
  })
}

function used({ node, arguments: given }: Invocation, { values, routers }: Tools): Step[] {
  const [first] = given
  const hasPath = first !== undefined && given.length > 1 && isPath(first, values)
  const functions = given.slice(Number(hasPath)).flatMap(itemsOf)
  const guards = functions.filter((each) => !routers.at(each)).flatMap(guardName)
  const children = functions.flatMap((each) => routers.at(each) ?? [])
  return (hasPath ? pathsIn(first, values) : ['']).flatMap((prefix): Step[] =>
    children.length > 0
      ? children.map((child) => ({ child, prefix, guards }))
      : [{ middleware: { guards, covers: coveredBy(prefix, true), from: node } }],
  )
}

/** Something unknown before a router may be its prefix, so only what is surely a function is taken for none. */
function isPath(node: Syntax, values: Values): boolean {
  if (isList(node)) return node.parts.some(isString)
  if (isString(node) || node.type === 'regex' || values.text(node) !== UNKNOWN) return true
  const origin = values.origin(node)
  if (/function/.test(origin.type) || values.definitionOf(node)?.symbol.parameters) return false
  return (invocationAt(origin) ? /path|prefix|url/i : /path|prefix|base|url|root|route\b|api|env/i).test(node.text)
}
