import { append, only, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import type { Call } from '../../code/language.ts'
import { accepts, type Reference, referencesIn } from '../../code/references.ts'
import { closureAround } from '../../code/scope.ts'
import { type CodeSymbol, isRunnable, isType } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import type { Workspace } from '../../code/workspace.ts'
import { isOnlyNamed } from './callbacks.ts'

/** A sure reference from one function to another: a call, or a mention that hands it on. */
export interface Link {
  from: Definition
  to: Definition
  reference: Reference
}

/** What refers to one function, off-path code aside. */
export interface Mentions<Kind extends Link = Link> {
  /** One for each function that does. */
  links: Kind[]
  /** Those outside any function, such as a table of handlers. */
  loose: Reference[]
  /** Whether some mention of its name could not be resolved, or was not read. */
  isDoubtful: boolean
}

const MOST_CALLEE_NAMES = 40

/** Follows sure references, reading no more of the repository than it is asked about. */
export class CallGraph {
  readonly #workspace: Workspace
  readonly #isOnPath: (path: string, symbol?: CodeSymbol) => boolean
  readonly #mentions = new Map<CodeSymbol, Mentions>()

  /** Code that `isOnPath` refuses, such as a test, is neither caller nor callee. */
  constructor(workspace: Workspace, isOnPath: (path: string, symbol?: CodeSymbol) => boolean) {
    this.#workspace = workspace
    this.#isOnPath = isOnPath
  }

  /** Nothing until `findMentions` has been asked about it. */
  mentionsOf({ symbol }: Definition): Mentions | undefined {
    return this.#mentions.get(symbol)
  }

  async findMentions(targets: readonly Definition[]): Promise<void> {
    const names = unique(targets.map(({ symbol }) => calledName(symbol))).filter(isSearchable)
    await this.#workspace.search(names)
    const found = new Map<CodeSymbol, Reference[]>()
    const unsure = new Set<string>()
    for (const reference of this.#workspace.referencesTo(new Set(names))) {
      if (reference.isImport || isOnlyNamed(reference) || !this.#isOnPath(reference.file.path, reference.holder))
        continue
      const meant = this.#meaningOf(reference)
      if (meant) append(found, meant.symbol, reference)
      // A call of a bodiless declaration may reach any namesake that implements it.
      if (!meant?.symbol.body) unsure.add(reference.name)
    }
    for (const to of targets) {
      const name = calledName(to.symbol)
      const references = plainestFirst(found.get(to.symbol) ?? []).filter(({ holder }) => holder !== to.symbol)
      const links = references.flatMap((reference) => {
        const from = functionAround(reference)
        return from ? { from, to, reference } : []
      })
      this.#mentions.set(to.symbol, {
        links: unique(links, ({ from }) => from.symbol),
        loose: references.filter((reference) => !functionAround(reference)),
        isDoubtful: unsure.has(name) || (isSearchable(name) && !this.#workspace.isComplete(name)),
      })
    }
  }

  /** The calls in `callers` that `isWanted` accepts, where they lead to a function of the repository. */
  async findCallees(callers: readonly Definition[], isWanted: (call: Reference) => boolean): Promise<Link[]> {
    const calls = callers.flatMap((from) =>
      from.symbol.nodes
        .flatMap((node) => referencesIn(from.file, node))
        .filter((reference) => reference.call && isSearchable(reference.name) && isWanted(reference))
        .map((reference) => ({ from, reference })),
    )
    await this.#workspace.search(unique(calls.map(({ reference }) => reference.name)).slice(0, MOST_CALLEE_NAMES))
    return calls.flatMap(({ from, reference }) => {
      const to = this.#meaningOf(reference)
      return to?.symbol.body && isRunnable(to.symbol) && this.#isOnPath(to.file.path, to.symbol)
        ? { from, to, reference }
        : []
    })
  }

  #meaningOf(reference: Reference): Definition | undefined {
    const found = this.#workspace.resolver.resolve(reference)
    if (!found || found.inferred) return undefined
    const { symbol, file } = found
    const { call } = reference
    if (!call || !isType(symbol)) return { symbol, file }
    const constructor = constructorFor(call, symbol)
    return constructor && { symbol: constructor, file }
  }
}

/** Calling a type runs the one constructor that takes the arguments. */
export function constructorFor(call: Call, type: CodeSymbol): CodeSymbol | undefined {
  return only(type.members.filter((member) => member.isConstructor && accepts(member, call)))
}

/** A constructor is called by its type's name. */
export function calledName({ isConstructor, owner, shortName }: CodeSymbol): string {
  return (isConstructor && owner) || shortName
}

/** A route's title, or an operator, is no word. */
function isSearchable(name: string): boolean {
  return /^[#\w$?!]+$/.test(name)
}

/** Calls come before mere mentions, and those in fewer branches before the rest. */
export function plainestFirst(references: readonly Reference[]): Reference[] {
  return references.toSorted((a, b) => Number(!a.call) - Number(!b.call) || blocksAround(a.node) - blocksAround(b.node))
}

function blocksAround(node: Syntax): number {
  const block = node.closest(({ type }) => node.source.language.blocks.includes(type))
  return block ? 1 + blocksAround(block) : 0
}

/** A value that wraps a closure, as `memo(() => …)` does, counts as that function. A signature is not run. */
export function functionAround({ holder, node, file }: Reference): Definition | undefined {
  if (!holder || isType(holder) || !holder.clauses.some(({ body }) => body?.contains(node))) return undefined
  const closure = closureAround(node)
  const wrapsClosure = closure !== undefined && holder.body?.contains(closure) && holder.members.length === 0
  return isRunnable(holder) || wrapsClosure ? { symbol: holder, file } : undefined
}
