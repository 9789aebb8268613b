import { cached } from '../base/collections.ts'
import type { Definition } from '../code/catalog.ts'
import { type Reference, referencesIn } from '../code/references.ts'
import { type CodeSymbol, isRunnable, isType } from '../code/symbols.ts'
import { calledName, constructorFor } from './calls/call-graph.ts'
import { referencesInBody } from './calls/site.ts'
import type { Codebase } from './codebase.ts'

/** A mention of one of the repository's own symbols: a call where `reference.call` is set. */
export interface Use {
  to: Definition
  reference: Reference
  /** Matched by name alone. */
  inferred: boolean
}

/** Who uses what, among the files that the codebase has parsed. It resolves only what it is asked about. */
export class CallIndex {
  readonly #codebase: Codebase
  readonly #outward = new Map<CodeSymbol, Use[]>()
  readonly #inward = new Map<CodeSymbol, Use[]>()

  private constructor(codebase: Codebase) {
    this.#codebase = codebase
  }

  static async of(codebase: Codebase): Promise<CallIndex> {
    await codebase.sources()
    return codebase.once(CallIndex, () => new CallIndex(codebase))
  }

  /** In the order of the text. */
  usesIn(definition: Definition): Use[] {
    return cached(this.#outward, definition.symbol, () => this.someUsesIn(definition, () => true))
  }

  /** Those of `usesIn` that pass `isWanted`, where to resolve them all would cost too much. */
  someUsesIn({ symbol, file }: Definition, isWanted: (reference: Reference) => boolean): Use[] {
    return symbol.nodes
      .flatMap((node) => referencesIn(file, node))
      .filter(isWanted)
      .flatMap((reference) => this.#resolve(reference))
  }

  /** The uses in a function's body that may be of a function. Most names are no function's, and are not resolved. */
  functionsUsedIn({ symbol, file }: Definition): Use[] {
    const { workspace } = this.#codebase
    const mayRun = ({ name, call, receiver }: Reference): boolean =>
      (call !== undefined && !receiver) ||
      workspace.importing(name).length > 0 ||
      workspace
        .named(name)
        .some(({ symbol: each }) => (isType(each) ? call : isRunnable(each) || each.body?.text.includes('(')))
    return symbol.clauses
      .flatMap(({ body }) => (body ? referencesInBody({ symbol, file }, body) : []))
      .filter(mayRun)
      .flatMap((reference) => this.#resolve(reference))
  }

  /** Imports aside. Tests count once `Codebase.tests` has been called. */
  usesOf({ symbol }: Definition): Use[] {
    return cached(this.#inward, symbol, () =>
      this.#codebase.workspace
        .referencesTo(new Set([calledName(symbol)]))
        .flatMap((reference) => this.#resolve(reference))
        .filter(({ to }) => to.symbol === symbol || (to.symbol.isConstructor && to.symbol.parent === symbol)),
    )
  }

  #resolve(reference: Reference): Use[] {
    const found = reference.isImport ? undefined : this.#codebase.workspace.resolver.resolve(reference)
    if (!found) return []
    const { symbol, file, inferred } = found
    const { call } = reference
    const constructor = call && isType(symbol) && constructorFor(call, symbol)
    return [{ to: { symbol: constructor || symbol, file }, reference, inferred }]
  }
}
