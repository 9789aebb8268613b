import { cached, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import { type Reference, referencesIn } from '../../code/references.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { type CodeSymbol, isRunnable, isType } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import type { CallIndex } from '../../survey/call-index.ts'
import type { Codebase } from '../../survey/codebase.ts'
import type { SideEffect } from '../../survey/facts.ts'
import { effectOfCall } from '../../survey/frameworks/effect-calls.ts'
import { invocationAt, siteOf } from '../../survey/frameworks/reading/invocations.ts'
import { possibleEffectsIn } from '../../survey/side-effects.ts'
import { isProductByPath } from '../../survey/standing.ts'

export interface Named extends Definition {
  /** Set where only the name speaks for it. */
  isGuess: boolean
}

const OUTWARD: ReadonlySet<SideEffect['kind']> = new Set(['database', 'network', 'file', 'process'])
/** A name that more symbols share than this says nothing of which is meant. */
const MOST_NAMESAKES = 3
const COMMON =
  /^(new|call|get|set|has|add|each|map|size|length|count|name|value|type|data|keys|values|items|read|write|close|open|join|split|push|pop|append|update|delete|clear|first|last|next|empty|include|respond_to|to_\w+|toString|format|replace|error|string|body|status|headers)[?!]?$/i

/** What some code names in the project, and what running it may do outside the process. */
export class Reach {
  readonly #codebase: Codebase
  readonly #index: CallIndex
  readonly #named = new Map<Syntax, Named[]>()
  readonly #effects = new Map<CodeSymbol, SideEffect | undefined>()
  readonly #hazards = new Map<CodeSymbol, SideEffect | undefined>()

  constructor(codebase: Codebase, index: CallIndex) {
    this.#codebase = codebase
    this.#index = index
  }

  /** `file` holds those of `nodes` that the codebase does not. */
  namedIn(nodes: readonly Syntax[], file: SourceFile): Named[] {
    const all = nodes.flatMap((node) =>
      cached(this.#named, node, () => {
        const home = node.source === file.root.source ? file : (this.#codebase.workspace.file(node.source.path) ?? file)
        return referencesIn(home, node).flatMap((reference) => this.#meanings(reference))
      }),
    )
    return unique(
      all.toSorted((a, b) => Number(a.isGuess) - Number(b.isGuess)),
      ({ symbol }) => symbol,
    )
  }

  /** The same, less the tests' own symbols and the guesses that any object's method would fit. */
  exercisedBy(nodes: readonly Syntax[], file: SourceFile): Named[] {
    const named = this.namedIn(nodes, file).filter(
      ({ symbol }) => this.#codebase.roleOf(symbol.path) === 'source' && !symbol.isTest,
    )
    const types = new Set(named.filter(({ isGuess }) => !isGuess).map(({ symbol }) => symbol))
    // A method of a class that the code also names is no guess.
    return named
      .map((each) => (each.symbol.parent && types.has(each.symbol.parent) ? { ...each, isGuess: false } : each))
      .filter(({ symbol, isGuess }) => !(isGuess && COMMON.test(symbol.shortName)))
  }

  /** `named`, and what they are sure to lead to. */
  through(named: readonly Named[]): Named[] {
    const met = new Map(named.map((each) => [each.symbol, each]))
    for (const each of met.values()) {
      if (each.isGuess) continue
      for (const { to, inferred, reference } of runBy(each).flatMap((run) => this.#index.usesIn(run)))
        if (reference.call && !inferred && !met.has(to.symbol)) met.set(to.symbol, { ...to, isGuess: false })
    }
    return [...met.values()]
  }

  /** The first write, deletion or call out that `nodes` make, themselves or through what they call. */
  hazardIn(nodes: readonly Syntax[], file: SourceFile): SideEffect | undefined {
    let own: SideEffect | undefined
    for (const node of nodes) {
      node.walk((inner) => {
        const call = invocationAt(inner)
        const kind = call && effectOfCall(call)
        const effect = kind && { ...siteOf(inner), kind, text: inner.text }
        if (effect && isHarmful(effect)) own ??= effect
      })
    }
    return (
      own ??
      this.namedIn(nodes, file)
        .map((each) => this.hazardOf(each))
        .find(Boolean)
    )
  }

  hazardOf(start: Definition): SideEffect | undefined {
    return cached(this.#hazards, start.symbol, () => {
      const met = new Map(runBy(start).map((each) => [each.symbol, each]))
      for (const each of met.values()) {
        const effect = cached(this.#effects, each.symbol, () => possibleEffectsIn(each).find(isHarmful))
        if (effect) return effect
        for (const { to, reference } of this.#index.usesIn(each))
          if (reference.call ?? isRunnable(to.symbol)) for (const callee of runBy(to)) met.set(callee.symbol, callee)
      }
      return undefined
    })
  }

  #meanings(reference: Reference): Named[] {
    const codebase = this.#codebase
    if (reference.isImport) return []
    const found = codebase.workspace.resolver.resolve(reference)
    // `Time.parse` is no method of the project's, whatever it names its own.
    if (
      (!found || found.inferred) &&
      /^[A-Z]\w*$/.test(reference.receiver?.text ?? '') &&
      codebase.workspace.named(reference.receiver?.text ?? '').length === 0
    )
      return []
    if (found)
      return codebase.workspace.file(found.file.path) === found.file ? [{ ...found, isGuess: found.inferred }] : []
    if (!reference.call && !reference.receiver) return []
    const namesakes = codebase.workspace
      .named(reference.name)
      .filter(
        ({ file }) => file.language.family === reference.file.language.family && isProductByPath(codebase, file.path),
      )
    return namesakes.length > MOST_NAMESAKES ? [] : namesakes.map((each) => ({ ...each, isGuess: true }))
  }
}

/** To call a type is to run its constructors. */
function runBy({ symbol, file }: Definition): Definition[] {
  const symbols = isType(symbol) ? symbol.members.filter(({ isConstructor }) => isConstructor) : [symbol]
  return symbols.map((each) => ({ symbol: each, file }))
}

/** Reading a file changes nothing. */
function isHarmful({ kind, text }: SideEffect): boolean {
  if (kind !== 'file') return OUTWARD.has(kind)
  const callee = text.split('(', 1)[0] ?? ''
  const opensToRead = /\b(f?open|Open)$/.test(callee) && !/["'][rbt]?[wax+][bt+]?["']|O_(WR|RDWR|CREAT)/.test(text)
  return !opensToRead && !/(\b|_)([rR]ead|binread|listdir|getItem)\w*$|get_contents|File(Input|Read)/.test(callee)
}
