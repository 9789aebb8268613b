import { cached, unique } from '../../base/collections.ts'
import { flatten, type Statement, statementsOf } from '../../code/statements.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { inWords, isCryptic, spelling, splitName, typeInWords } from './names.ts'
import type { Operation } from './operation.ts'
import { type Phrase, say, series, spoken } from './phrase.ts'
import { readTerm } from './read-term.ts'
import { allTerms, type Term } from './term.ts'
import { isAlsoNoun, verbOf } from './verbs.ts'

export const MOST_LISTED = 3

/** What becomes of the last expression of a branch, where the branch stands for a value. */
export type Outlet = (statement: Statement, value: Term) => Operation[]

/** Values, conditions and statements hold one another, so their tellers reach each other through the scope. */
interface Tellers {
  value(term: Term, scope: Scope): Phrase
  condition(term: Term, holds: boolean, scope: Scope): Phrase
  operations(statements: readonly Statement[], scope: Scope, outlet?: Outlet): Operation[]
}

/** What the variables of one function are called in plain words, and what is known of them so far. */
export class Scope {
  readonly symbol?: CodeSymbol
  readonly #meanings = new Map<string, string>()
  /** Variables that hold what was looked up. */
  readonly fetched = new Set<string>()
  /** What each variable was last given. */
  readonly assigned = new Map<string, Term>()
  /** The functions that it defines. */
  readonly helpers = new Set<string>()
  /** Variables that hold a part of a parameter. */
  readonly inputs = new Set<string>()
  /** What a flag such as Go's `ok` says, and its opposite. */
  readonly flags = new Map<string, [Phrase, Phrase]>()

  readonly #tellers: Tellers
  // A teller tries several readings of a term, which would multiply with each level of nesting.
  readonly #values = new Map<Term, Phrase>()
  readonly #truths = new Map<Term, Phrase>()
  readonly #denials = new Map<Term, Phrase>()
  #declared?: Set<string>
  #variables?: Set<string>

  /** Those of a closure that is told as the function. */
  readonly #parameters = new Set<string>()

  constructor(tellers: Tellers, symbol?: CodeSymbol) {
    this.#tellers = tellers
    this.symbol = symbol
    for (const { name, type } of symbol?.parameters ?? []) this.learnType(name.replace(/^\W+/, ''), type?.text)
  }

  value(term: Term): Phrase {
    return cached(this.#values, term, () => this.#tellers.value(term, this))
  }

  values(terms: readonly Term[], most = MOST_LISTED): Phrase {
    const phrases = terms.map((term) => this.value(term))
    return series(
      unique(phrases, (phrase) => spoken(phrase)),
      'and',
      most,
    )
  }

  condition(term: Term, holds: boolean): Phrase {
    return cached(holds ? this.#truths : this.#denials, term, () => this.#tellers.condition(term, holds, this))
  }

  operations(statements: readonly Statement[], outlet?: Outlet): Operation[] {
    return this.#tellers.operations(statements, this, outlet)
  }

  /** Whether the name is a module's or a singleton's, in a language where it cannot be a field's. */
  isGlobal(term: Term): boolean {
    return (
      term.kind === 'name' &&
      !term.node.source.language.implicitSelf &&
      term.name !== 'result' &&
      !this.isLocal(term.name)
    )
  }

  /** Outside a function, every name may be. */
  isLocal(name: string): boolean {
    if (!this.symbol?.body) return true
    this.#declared ??= new Set(
      flatten(statementsOf(this.symbol)).flatMap(
        ({ kind, target, subject }) =>
          (kind === 'with' || kind === 'case' ? subject : target)?.text.match(/\w+/g) ?? [],
      ),
    )
    return this.#declared.has(name) || this.isParameter(name) || name === this.symbol.receiver
  }

  /** In Ruby, a name that is no variable and begins with a verb is a call. */
  resolved(term: Term): Term {
    if (term.kind !== 'name' || !term.node.source.language.callsWithoutParentheses || this.isLocal(term.name))
      return term
    const [first = '', second] = splitName(term.name)
    const isCall =
      second !== undefined &&
      verbOf(first) &&
      !isAlsoNoun(first) &&
      /^[a-z]/.test(term.name) &&
      !/(params|path|url)$/.test(term.name)
    return isCall ? { node: term.node, kind: 'call', name: term.name, given: [] } : term
  }

  isParameter(name: string | undefined): boolean {
    if (this.#parameters.has(name ?? '')) return true
    return this.symbol?.parameters?.some((each) => each.name.match(/\w+/g)?.some((word) => word === name)) ?? false
  }

  enter(parameters: readonly string[]): void {
    for (const name of parameters) this.#parameters.add(name)
  }

  /** A name of one or two letters says nothing, and takes the words of what it holds. */
  learn(name: string, words: string | undefined): void {
    if (!words || !isCryptic(name)) return
    const isTaken = [...this.#meanings].some(([other, meaning]) => other !== name && meaning === words)
    this.#meanings.set(name, isTaken ? `${words} ${name}` : words)
  }

  /** A variable keeps the words that it has. */
  learnOnce(name: string, words: string | undefined): void {
    if (!this.#meanings.has(name)) this.learn(name, words)
  }

  /** `existing` for a customer that was looked up is the existing customer. */
  learnFetched(name: string, entity: string): void {
    this.fetched.add(name)
    if (/^(existing|found|current)$/.test(name)) this.#meanings.set(name, `${name} ${entity}`)
    else if (/^(row|record|res|result)$/.test(name)) this.#meanings.set(name, entity)
  }

  learnType(name: string, type: string | undefined): void {
    this.learn(name, type && typeInWords(type))
  }

  /** Whether the function has a variable or a parameter of just this name. */
  hasVariable(name: string): boolean {
    return this.#allVariables().has(name)
  }

  #allVariables(): Set<string> {
    this.#variables ??= new Set([
      ...(this.symbol?.parameters ?? []).map(({ name }) => name.replace(/^\W+/, '')),
      ...flatten(this.symbol?.body ? statementsOf(this.symbol) : [])
        .flatMap(({ target }) => allTerms(target && readTerm(target)))
        .flatMap((term) => (term.kind === 'name' && !/^[A-Z]/.test(term.name) ? term.name : [])),
    ])
    return this.#variables
  }

  /** No two variables get the same words: one that would borrow another's keeps its own spelling. */
  words(name: string): string {
    const [words, own] = [this.#likeliestWords(name), spelling(name)]
    const isShared =
      words !== own &&
      [...this.#allVariables(), ...this.#parameters].some(
        (other) => spelling(other) !== own && this.#likeliestWords(other) === words,
      )
    if (!isShared) return words
    return this.#meanings.has(name) ? `${words} ${own}` : own
  }

  #likeliestWords(name: string): string {
    const meaning = this.#meanings.get(name)
    if (meaning) return meaning
    if (name === 'res' && !this.isParameter(name)) return 'result'
    if (name === 'e' && this.isParameter(name)) return name
    return inWords(name)
  }

  noun(name: string): Phrase {
    const words = this.words(name)
    if (this.helpers.has(name)) return say('helper', say('quoted', words))
    if (words !== this.#likeliestWords(name) && !this.#meanings.has(name)) return say('quoted', words)
    return words.length === 1 ? words : named(words)
  }

  self(): Phrase {
    const owner = this.symbol?.owner?.split('.').at(-1)
    return owner && owner !== '_' ? say('this', inWords(owner)) : say('itself')
  }
}

/** Words that are no noun are quoted, and take no article. */
export function named(words: string): Phrase {
  const isNoun =
    !/^(is|has|can|should|was|to|from|with|as|and|or|on|use)( |$)|^(get|set|the) | (to|from|with|as|by|for|of|if|in)$/.test(
      words,
    )
  return say(isNoun ? 'the' : 'quoted', words)
}
