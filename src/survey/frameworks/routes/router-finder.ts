import { cached, isDefined, only, unique } from '../../../base/collections.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { argumentsFor } from '../reading/callers.ts'
import { closureAt, type Invocation, invocationAt } from '../reading/invocations.ts'
import { storedIn } from '../reading/stores.ts'
import type { Values } from '../reading/values.ts'
import { guardName } from './handlers.ts'
import { localPrefix, newRouter, type Router, type RouterKind, topOf } from './router-graph.ts'

/** How a framework's routers come to be. */
export interface RouterMaking {
  /** The router that a call makes, if it makes one. */
  make: (
    call: Invocation,
    values: Values,
    routers: RouterFinder,
  ) => (Partial<Router> & { kind: RouterKind }) | undefined
  /** The calls that give a view of a router under the prefix that is their first argument. */
  groups?: RegExp
  /** The calls that return the router that they are made on. */
  chains?: RegExp
  /** Matches the name or the type of something that is surely a router, though where it comes from is not seen. */
  unseen: RegExp
  unseenKind?: RouterKind
  /** The functions and options whose callback is handed the application. */
  callbacks?: RegExp
}

const MOST_HOPS = 40
const MOST_RESULTS = 4

/** Tells which router an expression stands for, through variables, imports, factories and parameters. */
export class RouterFinder {
  readonly all = new Set<Router>()
  readonly #making: RouterMaking
  readonly #values: Values
  readonly #found = new Map<Syntax, Router | undefined>()
  readonly #views = new Map<Syntax, Router>()
  #hops = 0

  constructor(making: RouterMaking, values: Values) {
    this.#making = making
    this.#values = values
  }

  at(expression: Syntax | undefined): Router | undefined {
    if (!expression || this.#hops > MOST_HOPS) return undefined
    let node = this.#values.origin(expression)
    // A long chain of routes is walked, since recursion would soon reach its limit.
    for (
      let call = invocationAt(node);
      call?.receiver && this.#making.chains?.test(call.name);
      call = invocationAt(node)
    ) {
      const next = this.#values.origin(call.receiver)
      if (next !== call.receiver && !node.contains(next)) return this.#hop(() => this.at(next))
      node = next
    }
    if (!this.#found.has(node)) {
      this.#found.set(node, undefined)
      const router = this.#hop(() => this.#find(node))
      this.#found.set(node, router)
      if (router) this.all.add(router)
    }
    return this.#found.get(node)
  }

  /** The router that a route is registered on. One that only looks like a router has an unknown prefix. */
  receiverOf({ receiver }: Invocation): Router | undefined {
    const found = this.at(receiver)
    if (found || !receiver) return found
    const isOpaque = !invocationAt(this.#values.origin(receiver))
    const type =
      this.#values.typeOf(receiver) ?? (isOpaque ? this.#values.definitionOf(receiver)?.symbol.type : undefined)
    const words = [receiver.text, type?.text ?? '']
    return isOpaque && words.some((text) => this.#making.unseen.test(text))
      ? newRouter(receiver, this.#making.unseenKind ?? 'part')
      : undefined
  }

  #hop(find: () => Router | undefined): Router | undefined {
    this.#hops++
    const router = find()
    this.#hops--
    return router
  }

  #find(node: Syntax): Router | undefined {
    const call = invocationAt(node)
    if (!call) {
      const passed = node.source.language.identifiers.includes(node.type) ? this.#passedAs(node) : undefined
      return passed ?? this.#soleAmong(storedIn(node, this.#values))
    }
    const made = this.#making.make(call, this.#values, this)
    if (made) return newRouter(node, made.kind, made)
    const group = this.#groupMadeBy(call)
    if (group) return group
    const model = this.#soleAmong(this.#values.resultsOf(node))
    if (!model) return undefined
    // A function that is handed a router may give it back.
    if (!this.#values.definitionOf(node)?.symbol.body?.contains(topOf(model).node)) return model
    // Each call of a factory makes a router of its own.
    const outer = newRouter(node, topOf(model).kind, { model: topOf(model) })
    this.all.add(outer)
    topOf(model).mounts.push({ parent: outer, at: node, prefix: '', guards: [] })
    const prefix = localPrefix(model)
    return /[^/]/.test(prefix) ? newRouter(node, 'part', { base: outer, prefix, isView: true }) : outer
  }

  #soleAmong(expressions: Syntax[]): Router | undefined {
    const routers = expressions.slice(0, MOST_RESULTS).map((each) => this.at(each))
    return only(unique(routers.filter(isDefined)))
  }

  /** Its arguments are a prefix, middleware and a callback, any of which may be missing. */
  #groupMadeBy(call: Invocation): Router | undefined {
    const base = this.#making.groups?.test(call.name) ? this.receiverOf(call) : undefined
    const given = call.arguments.filter((each) => !closureAt(each))
    const prefix = call.name === 'With' ? '' : this.#values.text(given.shift())
    const middleware = [{ guards: given.flatMap(guardName) }]
    return base && newRouter(call.node, 'part', { base, prefix, middleware, isView: call.name === 'basePath' })
  }

  #passedAs(name: Syntax): Router | undefined {
    const closure = name.closest((around) => closureAt(around)?.parameters?.text.match(/\w+/)?.[0] === name.text)
    const call = invocationAt(closure?.closest(invocationAt))
    const taker = closure?.field('name')?.text ?? closure?.parent?.field('key')?.text ?? call?.name
    if (call && this.#making.groups?.test(taker ?? '')) return this.at(call.node)
    if (closure && this.#making.callbacks?.test(taker ?? ''))
      return cached(this.#found, closure, () => newRouter(closure, 'application'))
    const given = argumentsFor(name, this.#values).flatMap((argument) => {
      const parent = this.at(argument)
      return parent ? { parent, at: argument, prefix: '', guards: [] } : []
    })
    const [first, ...others] = unique(given, ({ parent }) => parent)
    // Where the router is handed over decides which middleware it has by then.
    const details = others.length > 0 ? { mounts: given } : { base: first?.parent, isView: true }
    return first && cached(this.#views, first.at, () => newRouter(first.at, 'part', details))
  }
}
