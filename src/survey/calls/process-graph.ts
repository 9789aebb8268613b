import { cached, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import { read } from '../../code/language.ts'
import type { Reference } from '../../code/references.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { type CodeSymbol, isInTest, isRunnable, isType } from '../../code/symbols.ts'
import { CallIndex, type Use } from '../call-index.ts'
import type { Codebase } from '../codebase.ts'
import { type ModuleGraph, modulesOf } from '../modules.ts'
import { isAside } from '../standing.ts'
import { functionAround, type Link, type Mentions, plainestFirst } from './call-graph.ts'
import { callBack, isOnlyNamed } from './callbacks.ts'
import { type Given, givenBy } from './constants.ts'
import { declarationsOf, type Dispatch, dispatchOf, isAbstract } from './dispatch.ts'
import { eventsSentBy, type Listeners, listenersIn } from './events.ts'
import { hooksRunBy } from './hooks.ts'
import { messagesSentBy, messageTakenBy } from './messages.ts'
import { SIDE_FOLDER } from './off-path.ts'
import { resourceCallsIn } from './resources.ts'
import { isRuledOut, ruledOutBy } from './ruled-out.ts'
import { isCall, isInBranch, statementsAround } from './site.ts'

/** A function as one call reaches it. */
export interface Callee extends Definition {
  given?: Given
}

/** A way in which control passes from one function to another. */
export interface Passing extends Link {
  to: Callee
  /** A guess: matched by name alone, or one of several implementations. */
  inferred: boolean
  /** The abstract method that the code names, where `to` implements it. */
  through?: Definition
  /** The type that is sent, where `to` is its handler. */
  message?: string
  /** The event that is announced, where `to` listens for it. */
  event?: string
  /** Set where the code calls a framework, which runs `to`. */
  isHook?: boolean
  /** Set where `to` is an argument: the call that takes it, and where that call's callee calls it. */
  runBy?: { taking: Passing; reference: Reference }
  /** Set where `from` calls a parameter: the function that passed `to` for it. */
  passedBy?: Definition
}

/** Who runs whom in a whole codebase, through interfaces too. Tests are neither callers nor callees. */
export class ProcessGraph {
  readonly #codebase: Codebase
  readonly #index: CallIndex
  readonly #modules: ModuleGraph
  readonly #onward = new Map<CodeSymbol, Passing[]>()
  readonly #inward = new Map<CodeSymbol, Mentions<Passing>>()
  readonly #dispatches = new Map<CodeSymbol, Dispatch>()
  readonly #onwardGiven = new Map<Given, Passing[]>()
  readonly #listeners: Listeners

  private constructor(codebase: Codebase, index: CallIndex, modules: ModuleGraph, files: readonly SourceFile[]) {
    this.#modules = modules
    this.#codebase = codebase
    this.#index = index
    this.#listeners = listenersIn(codebase.workspace, files)
  }

  static async of(codebase: Codebase): Promise<ProcessGraph> {
    const [index, modules, files] = [await CallIndex.of(codebase), await modulesOf(codebase), await codebase.sources()]
    return codebase.once(ProcessGraph, () => new ProcessGraph(codebase, index, modules, files))
  }

  /**
   * In the order in which the calls are made: an argument's before that of the call which takes it.
   * From a passing's own `to`, only those that its constant arguments allow.
   */
  onwardFrom({ symbol, file, given }: Callee): Passing[] {
    const all = cached(this.#onward, symbol, () => this.#passingsFrom({ symbol, file }))
    if (!given) return all
    return cached(this.#onwardGiven, given, () => {
      const ruledOut = ruledOutBy(given, symbol)
      return all.filter(({ reference }) => !isRuledOut(reference.node, ruledOut)).map((each) => withGiven(each, given))
    })
  }

  #passingsFrom(from: Definition): Passing[] {
    const { workspace } = this.#codebase
    const held = resourceCallsIn(workspace, from).map((call) => ({ ...call, inferred: false }))
    const named = unique([...held, ...this.#index.functionsUsedIn(from)], ({ reference }) => reference.node).flatMap(
      ({ to, reference, inferred }): Passing[] => {
        if (isOnlyNamed(reference)) return []
        if (!isAbstract(to.symbol)) return [{ from, to, reference, inferred }]
        const dispatch = this.dispatchOf(to)
        const { chosen } = dispatch
        return chosen ? [{ from, to: chosen, reference, inferred: inferred || dispatch.inferred, through: to }] : []
      },
    )
    return [
      ...named,
      ...hooksRunBy(workspace, from).map((hook) => ({ from, ...hook, inferred: false, isHook: true })),
      ...messagesSentBy(workspace, from).map((sent) => ({ from, ...sent, inferred: true })),
      ...eventsSentBy(workspace, this.#listeners, from).map((sent) => ({ from, ...sent, inferred: true })),
    ]
      .filter(({ to }) => to.symbol !== from.symbol && isFunction(to.symbol) && this.#isOnPath(to, from))
      .map((passing) => withGiven(passing))
      .map((passing, _, all) => withRunner(passing, all))
      .sort((a, b) => momentOf(a) - momentOf(b))
  }

  mentionsOf(to: Definition): Mentions<Passing> {
    return cached(this.#inward, to.symbol, () => {
      const indirect = declarationsOf(this.#codebase.workspace.names, to).flatMap((through) => {
        const { inferred } = this.dispatchOf(through)
        return this.#index.usesOf(through).map((use) => ({ ...use, inferred: use.inferred || inferred, through }))
      })
      const uses = new Map<Reference, Use & { through?: Definition }>(
        [...this.#index.usesOf(to), ...indirect].map((use) => [use.reference, use]),
      )
      const references = plainestFirst([...uses.keys()])
        .sort((a, b) => Number(!a.call) - Number(!b.call) || conditionsOn(a) - conditionsOn(b))
        .filter(({ holder, file }) => holder !== to.symbol && this.#isOnPath({ symbol: holder, file }, to))
        .filter((reference) => !isOnlyNamed(reference))
      const links = references.flatMap((reference): Passing[] => {
        const from = functionAround(reference)
        const { inferred = false, through } = uses.get(reference) ?? {}
        if (!from) return []
        const handing = reference.call
          ? undefined
          : this.onwardFrom(from).find((each) => each.reference.node === reference.node)
        return [{ from, to, reference, inferred, through, runBy: handing?.runBy }]
      })
      return {
        links: unique([...links, ...this.#sendersTo(to)], ({ from }) => from.symbol),
        loose: references.filter((reference) => !functionAround(reference)),
        // A method may be called on a value whose type the code does not show.
        isDoubtful: to.symbol.owner !== undefined || (references.length === 0 && this.#hasUntracedCall(to)),
      }
    })
  }

  dispatchOf(method: Definition): Dispatch {
    return cached(this.#dispatches, method.symbol, () => dispatchOf(this.#codebase.workspace.names, method))
  }

  /** Whether something of its name is called that could not be resolved. */
  #hasUntracedCall(to: Definition): boolean {
    const { workspace } = this.#codebase
    return workspace
      .referencesTo(new Set([to.symbol.shortName]))
      .some(
        (each) =>
          each.call &&
          this.#isOnPath({ symbol: each.holder, file: each.file }, to) &&
          !workspace.resolver.resolve(each),
      )
  }

  /** The functions that name the type which a handler takes may send it. */
  #sendersTo(handler: Definition): Passing[] {
    const message = messageTakenBy(this.#codebase.workspace, handler)
    return (message ? this.#index.usesOf(message) : [])
      .flatMap(({ reference: { holder, file } }) =>
        holder && isFunction(holder) ? this.onwardFrom({ symbol: holder, file }) : [],
      )
      .filter(({ to, from }) => to.symbol === handler.symbol && this.#isOnPath(from, handler))
  }

  /** An example counts only on the way to or from another. */
  #isOnPath({ symbol, file }: Pick<Definition, 'file'> & Partial<Definition>, other: Definition): boolean {
    return (
      this.#codebase.roleOf(file.path) === 'source' &&
      !isInTest(symbol) &&
      (!this.#isExample(file.path) || SIDE_FOLDER.test(other.file.path))
    )
  }

  /** By its folder's name, unless the product was seen to import it in spite of that. */
  #isExample(path: string): boolean {
    return SIDE_FOLDER.test(path) && !(this.#modules.isProduct(path) && isAside(this.#codebase, path))
  }
}

/** A value that wraps a closure, as `memo(() => …)` does, counts too. */
export function isFunction(symbol: CodeSymbol): boolean {
  const { body, members } = symbol
  if (!body || isType(symbol)) return false
  if (isRunnable(symbol)) return true
  const { calls, closures } = body.source.language
  return members.length === 0 && (read(calls, body)?.arguments.some((each) => read(closures, each)) ?? false)
}

/** A getter: the code reads it as it would a field. */
export function isProperty({ parameters, kind, modifiers, decorators }: CodeSymbol): boolean {
  return (
    (kind === 'method' && !parameters) ||
    (modifiers?.some((word) => word === 'get' || word === 'set') ?? false) ||
    decorators.some(({ text }) => /(property|\.setter)$/.test(text))
  )
}

function withGiven(passing: Passing, outer?: Given): Passing {
  const { to, reference, isHook, message, event } = passing
  const given = reference.call && !isHook && !message && !event && givenBy(reference.call, to.symbol, outer)
  return given ? { ...passing, to: { ...to, given } } : passing
}

function withRunner(passing: Passing, siblings: readonly Passing[]): Passing {
  if (isCall(passing.reference) || isProperty(passing.to.symbol)) return passing
  for (const taking of siblings) {
    const reference = callBack(passing.reference, taking)
    if (reference) return { ...passing, inferred: passing.inferred || taking.inferred, runBy: { taking, reference } }
  }
  return passing
}

/** A callback's calls come after the call that is given it, and every other argument's before. */
export function momentOf({ reference: { node, call }, runBy }: Passing): number {
  if (runBy) return momentOf(runBy.taking) + 0.5
  const { closures } = node.source.language
  const callback = [...(call?.arguments ?? []), ...(call?.node.parts.slice(1) ?? [])].find((each) =>
    read(closures, each),
  )
  return callback?.start ?? call?.node.end ?? node.end
}

/** How many conditions must hold for the call to be made. */
function conditionsOn({ holder, node }: Reference): number {
  return holder ? statementsAround(node, holder).filter(isInBranch).length : 0
}
