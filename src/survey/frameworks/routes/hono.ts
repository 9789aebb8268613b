import { UNKNOWN } from '../../facts.ts'
import { chainOf, entriesOf, type Invocation, invocationAt } from '../reading/invocations.ts'
import { isString, itemsOf } from '../reading/literals.ts'
import { JAVASCRIPT_VERBS, pathsIn, routeSteps } from './express.ts'
import type { Framework } from './framework.ts'
import { guardName } from './handlers.ts'
import { coveredBy } from './router-graph.ts'
import { routerRoutes, type RouterTable, type Step, type Tools } from './routers.ts'

const REGISTERS = `${JAVASCRIPT_VERBS}|on|use|route|openapi`

const TABLE: RouterTable = {
  make: ({ name, receiver }) =>
    /^(OpenAPI)?Hono$/.test(name) || (name === 'createApp' && /factory$/i.test(receiver?.text ?? ''))
      ? { kind: 'either' }
      : undefined,
  callbacks: /^initApp$/,
  groups: /^basePath$/,
  chains: new RegExp(`^(${REGISTERS}|onError|notFound|doc)$`),
  unseen: /^(OpenAPI)?Hono\b/,
  calls: new RegExp(`^(${REGISTERS})$`),
  serves: /\bserve\(|\.fetch\b|\bhandle\(|\bfire\(/,
  read: (call, tools) => {
    const { values, routers } = tools
    const [first, ...rest] = call.arguments
    if (!first) return []
    if (call.name === 'route') return [{ child: routers.at(rest[0]), prefix: values.text(first), guards: [] }]
    if (call.name === 'on') return routeSteps(pathsIn(first, values), pathsIn(rest[0], values), rest.slice(1), values)
    if (call.name === 'openapi') return described(call, tools)
    const hasPath = isString(first) || (rest.length > 0 && values.text(first) !== UNKNOWN)
    const functions = hasPath ? rest : call.arguments
    if (call.name === 'use') {
      const covers = hasPath ? coveredBy(values.text(first), false) : undefined
      return [{ middleware: { guards: functions.flatMap(guardName), covers, from: call.node } }]
    }
    // With no path, a route in a chain has that of the one before it.
    const earlier = chainOf(call.receiver).findLast(
      ({ name, arguments: [path] }) => name !== 'basePath' && path && isString(path),
    )
    const path = hasPath ? values.text(first) : earlier ? values.text(earlier.arguments[0]) : UNKNOWN
    return routeSteps([call.name], [path], functions, values)
  },
}

export const hono: Framework = {
  name: 'Hono',
  family: 'javascript',
  sign: /["'](hono(\/factory)?|@hono\/zod-openapi)["']/,
  handles: /^(import|\}) .{0,200}["'](hono|hono\/factory|@hono\/zod-openapi)["']/m,
  wiring: {
    words: ['Hono', 'OpenAPIHono', 'route', 'createRoute'],
    text: /new (OpenAPI)?Hono\b|\.route\(|createRoute\(/,
  },
  read: (files, values) => routerRoutes(TABLE, files, values),
}

/** `app.openapi(createRoute({ method, path }), handler)`. */
function described({ arguments: [route, handler] }: Invocation, { values }: Tools): Step[] {
  const origin = route && values.origin(route)
  const entries = invocationAt(origin)?.options ?? entriesOf(origin)
  const [method, path] = [values.text(entries.get('method')), values.text(entries.get('path'))]
  if (!handler || !/^\w+$/.test(method)) return []
  return routeSteps([method], [path || UNKNOWN], [...itemsOf(entries.get('middleware')), handler], values)
}
