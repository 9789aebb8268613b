import type { Definition } from '../../../code/catalog.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { type Invocation, invocationsAmong, marksOf } from '../reading/invocations.ts'
import { inEachPass } from '../reading/loops.ts'
import type { Values } from '../reading/values.ts'
import { type FoundRoute, MOST_MIDDLEWARE, withoutLastSlash } from './framework.ts'
import { RouterFinder, type RouterMaking } from './router-finder.ts'
import { type Middleware, type Mount, placements, type Router, topOf } from './router-graph.ts'

/** What one call does to the router that it is made on. */
export type Step =
  | { methods: string[]; path: string; guards: string[]; handler?: Definition }
  /** With no `child`, something is mounted that could not be followed. */
  | (Omit<Mount, 'parent' | 'at'> & { child: Router | undefined })
  | { middleware: Middleware }

export interface Tools {
  values: Values
  routers: RouterFinder
}

/** A framework in which calls on router objects declare routes, mount other routers and add middleware. */
export interface RouterTable extends RouterMaking {
  /** The names of the calls that `read` is shown. */
  calls: RegExp
  /** A quick look, before the receiver is followed: `cache.get(key)` registers nothing. */
  isPlausible?: (call: Invocation) => boolean
  read: (call: Invocation, tools: Tools) => Step[]
  /** A decorator with no arguments that makes a function middleware: `@app.before_request`. */
  hooks?: { names: string[]; read: (hook: Definition, mark: string) => Middleware }
  /** Matches the text of a file that hands its router to a server. With none, a router that nothing mounts is served. */
  serves?: RegExp
  /** Whether `/a/` is another path than `/a`. */
  keepsLastSlash?: boolean
}

export function routerRoutes(table: RouterTable, files: SourceFile[], values: Values): FoundRoute[] {
  const routers = new RouterFinder(table, values)
  const declared: { router: Router; call: Invocation; step: Extract<Step, { methods: string[] }> }[] = []
  const [parents, withLostChild] = [new Set<Router>(), new Set<Router>()]
  for (const call of invocationsAmong(files, table.calls)) {
    const router = call.receiver && (table.isPlausible?.(call) ?? true) && routers.receiverOf(call)
    if (!router) continue
    for (const step of inEachPass(call.node, values, () => table.read(call, { values, routers }))) {
      if ('methods' in step) declared.push({ router, call, step })
      else if ('middleware' in step) addMiddleware(router, step.middleware)
      else if (step.child) {
        parents.add(topOf(router))
        topOf(step.child).mounts.push({ ...step, parent: router, at: call.node })
      } else if (/[^/]/.test(step.prefix)) withLostChild.add(topOf(router))
    }
  }
  addHooks(table, files, routers)
  const tops = [...routers.all].filter(({ base, mounts }) => !base && mounts.length === 0)
  const isServed = (router: Router): boolean => {
    if (router.kind !== 'either') return router.kind === 'application'
    if (withLostChild.has(router) || table.serves?.test(router.node.source.text)) return true
    return withLostChild.size === 0 && (!table.serves || parents.has(router) || tops.length === 1)
  }
  return declared.flatMap(({ router, call, step: { methods, path, guards, handler } }) =>
    placements(router, call.node, { url: path, guards }, isServed).flatMap((place) =>
      methods.map((method) => ({
        path: call.node.source.path,
        line: lineOf(call),
        method,
        url: table.keepsLastSlash ? place.url : withoutLastSlash(place.url),
        guards: place.guards,
        handler,
      })),
    ),
  )
}

function addHooks({ hooks }: RouterTable, files: SourceFile[], routers: RouterFinder): void {
  if (!hooks) return
  for (const file of files.filter(({ root }) => hooks.names.some((name) => root.source.text.includes(name)))) {
    for (const symbol of file.symbols) {
      const mark = marksOf(symbol).find(({ name }) => hooks.names.includes(name))
      if (mark) routers.at(mark.receiver)?.middleware.push(hooks.read({ symbol, file }, mark.name))
    }
  }
}

function addMiddleware({ middleware }: Router, added: Middleware): void {
  if (middleware.length < MOST_MIDDLEWARE) middleware.push(added)
}

/** In a chain, each call begins where the first does. */
function lineOf({ node, receiver }: Invocation): number {
  return (receiver?.parent?.children.at(-1) ?? node).line
}
