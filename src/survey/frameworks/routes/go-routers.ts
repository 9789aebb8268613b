import { chainedAfter, chainOf, type Invocation } from '../reading/invocations.ts'
import { stringsWithin } from '../reading/literals.ts'
import type { Values } from '../reading/values.ts'
import { type Framework, VERBS } from './framework.ts'
import { guardName, handlingOf, titleOf } from './handlers.ts'
import type { RouterKind } from './router-graph.ts'
import { routerRoutes, type RouterTable, type Step } from './routers.ts'

/** Go's routers differ from each other in little but their names. */
interface Dialect {
  name: string
  /** Matches its import path. */
  sign: RegExp
  /** Matches the call that makes a router. */
  maker: RegExp
  kind: RouterKind
  groups: RegExp
  /** Matches the types of its routers. */
  types: RegExp
  /** Set where a route's middleware follows its handler. */
  isHandlerFirst?: boolean
  /** Set where `Use` also covers the routes before it. */
  isUseUnordered?: boolean
}

const DIALECTS: Dialect[] = [
  {
    name: 'Gin',
    sign: /"github\.com\/gin-gonic\/gin"/,
    maker: /^gin\.(New|Default)$/,
    kind: 'application',
    groups: /^Group$/,
    types: /^\*?gin\.(Engine|RouterGroup|IRouter)$/,
  },
  {
    name: 'Echo',
    sign: /"github\.com\/labstack\/echo\b/,
    maker: /^echo\.New$/,
    kind: 'application',
    groups: /^Group$/,
    types: /^\*?echo\.(Echo|Group)$/,
    isHandlerFirst: true,
  },
  {
    name: 'chi',
    sign: /"github\.com\/go-chi\/chi\b/,
    maker: /^chi\.New(Router|Mux)$/,
    kind: 'either',
    groups: /^(Route|Group|With)$/,
    types: /^\*?chi\.(Router|Mux)$/,
  },
  {
    name: 'gorilla/mux',
    sign: /"github\.com\/gorilla\/mux"/,
    maker: /^mux\.NewRouter$/,
    kind: 'either',
    groups: /^Path(Prefix)?$/,
    types: /^\*?mux\.Router$/,
    isUseUnordered: true,
  },
]

export const goRouters = DIALECTS.map((dialect): Framework => {
  const table = tableOf(dialect)
  return {
    name: dialect.name,
    family: 'go',
    sign: dialect.sign,
    handles: dialect.sign,
    wiring: {
      words: ['Group', 'Route', 'Mount', 'PathPrefix', 'StripPrefix', 'GET', 'POST', 'NewRouter', 'Default'],
      text: new RegExp(`${dialect.sign.source}|StripPrefix`),
    },
    read: (files, values) => routerRoutes(table, files, values),
  }
})

function tableOf(dialect: Dialect): RouterTable {
  return {
    make: ({ name, receiver }) =>
      dialect.maker.test(`${receiver?.text.slice(0, 10)}.${name}`) ? { kind: dialect.kind } : undefined,
    groups: dialect.groups,
    chains: /^(Use|Subrouter|StrictSlash|Methods|Name)$/,
    unseen: dialect.types,
    calls: new RegExp(`^(${VERBS.join('|')}|Any|Match|Handler?(Func)?|Use|Mount)$`, 'i'),
    isPlausible: ({ name, arguments: given }) => name === 'Use' || given.length > (isOnPath(name) ? 0 : 1),
    keepsLastSlash: dialect.name !== 'chi',
    read: (call, { values, routers }) => {
      const [first, second] = call.arguments
      if (call.name === 'Use') {
        const coversAll = dialect.isUseUnordered && !call.node.closest(({ type }) => type === 'if_statement')
        return [{ middleware: { guards: call.arguments.flatMap(guardName), from: coversAll ? undefined : call.node } }]
      }
      // A router that is given as a handler matches the whole path by itself.
      if (isOnPath(call.name) && routers.at(first)) return []
      return call.name === 'Mount'
        ? [{ child: routers.at(second), prefix: values.text(first), guards: [] }]
        : routeOf(call, dialect.isHandlerFirst, values)
    },
  }
}

/** gorilla's `Path("/a").Handler(h)`. */
function isOnPath(name: string): boolean {
  return name === 'Handler' || name === 'HandlerFunc'
}

function routeOf(call: Invocation, isHandlerFirst: boolean | undefined, values: Values): Step[] {
  const first = isOnPath(call.name) ? undefined : call.arguments[0]
  const functions = call.arguments.slice(first ? 1 : 0)
  const path = values.text(first)
  // Gin's `Match` takes the methods first, and its `Handle` one.
  if (call.name === 'Match')
    return (first ? stringsWithin(first) : []).flatMap((method) =>
      routeOf({ ...call, name: values.text(method), arguments: functions }, isHandlerFirst, values),
    )
  if (/^[A-Z]+$/.test(path)) return routeOf({ ...call, name: path, arguments: functions }, isHandlerFirst, values)
  const listed =
    [...chainOf(call.receiver), ...chainedAfter(call.node)].find(({ name }) => name === 'Methods')?.arguments ?? []
  const named = listed.map((each) => /^http\.Method(\w+)$/.exec(each.text)?.[1] ?? values.text(each))
  const methods = [...named, call.name]
    .filter((name) => VERBS.includes(name.toLowerCase()))
    .map((name) => name.toUpperCase())
  const answering = isHandlerFirst ? functions[0] : functions.at(-1)
  if (methods.length === 0) methods.push('ANY')
  const { handler, guards } = handlingOf(answering, titleOf(methods, path), values)
  const middleware = functions.filter((each) => each !== answering).flatMap(guardName)
  return [{ methods, path, handler, guards: [...middleware, ...guards] }]
}
