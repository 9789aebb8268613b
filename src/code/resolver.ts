import { only, unique } from '../base/collections.ts'
import type { Catalog, Definition } from './catalog.ts'
import { hasOtherSelf, Inference } from './inference.ts'
import { importFor, isAt, isSameDefinition, Names, type Place, spelledAt, type Type } from './names.ts'
import { accepts, type Reference } from './references.ts'
import { bindingOf } from './scope.ts'
import { type CodeSymbol, isRunnable, isType } from './symbols.ts'
import type { Syntax } from './syntax.ts'
import { pathIn, pathOfType, stepsOf } from './type-text.ts'
import { wordsOf } from './words.ts'

export type { Catalog, Definition }

export interface Resolution extends Definition {
  /** Matched by its name alone. */
  inferred: boolean
}

/** What a reference may mean. With no candidates, it is known to be none of ours unless `mayBe` admits a guess. */
interface Finding {
  candidates: Definition[]
  isDoubtful?: boolean
  mayBe?: (symbol: CodeSymbol) => boolean
}

const COMMON_VERBS = ['get', 'set', 'is', 'has', 'to', 'try']
const NOTHING: Finding = { candidates: [] }
const UNKNOWN: Finding = { candidates: [], mayBe: () => true }

/** Finds what a reference means, through scopes, imports, receivers and declared types. An ambiguous one means nothing. */
export class Resolver {
  readonly #catalog: Catalog
  readonly #names: Names
  readonly #inference: Inference
  /** The references on the way to the one being resolved, each worked out once. */
  readonly #steps = new Map<Syntax, Resolution | undefined>()

  constructor(catalog: Catalog, names = new Names(catalog)) {
    this.#catalog = catalog
    this.#names = names
    this.#inference = new Inference(this.#names, (reference, hops) => {
      if (!this.#steps.has(reference.node)) {
        this.#steps.set(reference.node, undefined)
        this.#steps.set(reference.node, this.#resolve(reference, hops))
      }
      const found = this.#steps.get(reference.node)
      return found?.inferred ? undefined : found
    })
  }

  resolve(reference: Reference): Resolution | undefined {
    this.#steps.clear()
    this.#names.misses = []
    return this.#resolve(reference, 0)
  }

  /** The type of a value, where declarations tell it. */
  typeOf(node: Syntax, place: Place): Type | undefined {
    this.#steps.clear()
    return this.#inference.typeOf(node, place, 0)
  }

  /** The names on the way to what the reference means whose definitions the catalog lacks. */
  missingFor(reference: Reference): string[] {
    const isSure = this.resolve(reference)?.inferred === false
    return isSure
      ? []
      : this.#names.misses.filter(
          (name) => name !== reference.name && /^\w+$/.test(name) && !this.#catalog.isComplete(name),
        )
  }

  #resolve(reference: Reference, hops: number): Resolution | undefined {
    const finding = reference.receiver ? this.#member(reference, reference.receiver, hops) : this.#bare(reference)
    const chosen = this.#choose(finding.candidates, reference, hops)
    if (chosen) return { ...chosen, inferred: finding.isDoubtful ?? false }
    const guess = finding.mayBe && this.#guess(reference)
    return guess && finding.mayBe?.(guess.symbol) ? { ...guess, inferred: true } : undefined
  }

  #bare(reference: Reference): Finding {
    const { file, name, holder, node, call } = reference
    const { language } = file

    const isVariable = !(call && language.callsSkipVariables) && isLocal(node, holder)
    if (isVariable) return NOTHING
    const spelling = spelledAt(reference, stepsOf(name))
    const isDoubtful =
      holder !== undefined && language.implicitSelf && hasOtherSelf(node, holder) && this.#hasLocalNamesake(reference)
    const inherited = this.#inherited(reference)
    const fits = ({ symbol }: Definition): boolean => !language.overloads || takes(symbol, reference)
    if (inherited.candidates.some(fits)) return { ...inherited, isDoubtful }
    const fitting = this.#names.lookup(spelling, (found) => canMean(reference, found) && fits(found))
    if (fitting.some(({ symbol }) => symbol.extended)) {
      // An extension needs a receiver, and inside a lambda that may be one that the code does not show.
      const self = this.#inference.selfAt(reference)
      const extensions = self ? this.#extensions(self, reference).filter(fits) : []
      const plain = fitting.filter(({ symbol }) => !symbol.extended)
      return {
        candidates: firstFound(extensions, plain, fitting),
        isDoubtful: extensions.length + plain.length === 0 && !reference.isImport,
      }
    }
    if (fitting.length > 0) return { candidates: fitting, isDoubtful }
    // Where nothing takes the arguments, an import or C++'s `::name` points to a library's function of that name.
    const imported = importFor(spelling)
    if (inherited.candidates.length > 0 && !imported) return inherited
    const candidates =
      node.previous?.type === '::'
        ? []
        : this.#names.lookup(spelling, (found) => canMean(reference, found) && !found.symbol.extended)
    if (candidates.length > 0) return { candidates, isDoubtful }
    if (imported?.rest[0] !== 'default') return imported ? NOTHING : language.hasUnseenNames ? UNKNOWN : inherited
    // `export default wrap(Thing)` is mostly imported as `Thing`.
    const wrapped = this.#names
      .named(name, file)
      .filter((found) => !found.symbol.parent && language.locates(imported.from, file, found.file) === 'file')
    return { candidates: wrapped, isDoubtful: true }
  }

  /** Whether an anonymous class around the reference may have a member of this name itself. */
  #hasLocalNamesake({ node, name, file }: Reference): boolean {
    const body = node.closest(({ type }) => file.language.rebindsSelf?.includes(type))
    return body?.parts.some((part) => part.field('name')?.text === name) ?? false
  }

  /** The members that a bare name means in a type, or in one around it, where the language allows that. */
  #inherited(reference: Reference): Finding {
    const { file, holder } = reference
    if (!file.language.implicitSelf || !holder) return NOTHING
    const types = [this.#inference.selfAt({ file, holder })]
    for (let around: CodeSymbol | undefined = holder; around; around = around.parent) {
      if (isType(around) && around.kind !== 'module') types.push(this.#names.typeDefined({ symbol: around, file }))
    }
    let fallback = NOTHING
    for (const type of types) {
      const finding = type ? this.#inType(type, reference, isStatic(holder) || !isRunnable(holder)) : NOTHING
      if (finding.candidates.length > 0) return finding
      if (finding.mayBe) fallback = UNKNOWN
    }
    return fallback
  }

  #member(reference: Reference, receiver: Syntax, hops: number): Finding {
    const { file, holder } = reference
    const { language } = file
    if (language.superword?.test(receiver.text)) {
      const own = this.#inference.selfAt(reference)
      const finding = own ? this.#inType(own, reference, false, 1) : NOTHING
      return { ...finding, mayBe: finding.mayBe && ((symbol) => symbol.owner !== holder?.owner) }
    }
    const type = this.#inference.typeOf(receiver, reference, hops)
    const qualifier = pathIn(receiver.text)
    const isNamed = qualifier !== undefined && type?.definitions[0]?.symbol.shortName === qualifier.at(-1)
    const isSelf = language.self.includes(receiver.text)
    if (type) {
      const finding = this.#inType(
        type,
        reference,
        isSelf ? holder !== undefined && (isStatic(holder) || isType(holder)) : isNamed,
      )
      if (finding.candidates.length > 0) return finding
      const extensions = this.#extensions(type, reference)
      return extensions.length > 0 ? { candidates: extensions } : isSelf && finding.mayBe ? UNKNOWN : finding
    }
    if (!qualifier || isSelf || isLocal(receiver.leafAt(receiver.start), holder) || receiver.text.startsWith('$'))
      return UNKNOWN
    const spelling = spelledAt(reference, [...qualifier, ...stepsOf(reference.name)])
    const candidates = this.#names.lookup(spelling, (found) => canMean(reference, found))
    if (candidates.length > 0) return { candidates }
    const isModule = importFor(spelledAt(reference, qualifier))?.rest.length === 0
    const isTypeName = /^\p{Lu}/u.test(qualifier[0] ?? '') && !language.capitalizesMembers
    return isModule || isTypeName || receiver.next?.type === '::' ? NOTHING : UNKNOWN
  }

  /** The members that the reference may mean, from the nearest generation that has any that fit. */
  #inType(type: Type, reference: Reference, wantsStatic: boolean, skipped = 0): Finding {
    const { language } = reference.file
    const { generations, isClosed } = this.#names.membersOf(type, reference.name)
    const levels = generations.slice(skipped).map((level) => level.filter((found) => canMean(reference, found)))
    if (levels.every((level) => level.length === 0)) {
      if (type.definitions.length > 0)
        return isClosed && language.implicitSelf && !language.callsWithoutParentheses ? NOTHING : UNKNOWN
      return {
        candidates: [],
        mayBe: (symbol) =>
          symbol.extended !== undefined || (symbol.owner === type.spelling.path.at(-1) && !importFor(type.spelling)),
      }
    }
    if (!language.overloads) {
      const alike = levels.map((level) => level.filter(({ symbol }) => isStatic(symbol) === wantsStatic))
      return {
        candidates: firstFound(
          ...(language.callsWithoutParentheses ? alike : []),
          ...levels.flatMap((level, index) => [alike[index] ?? [], level]),
        ),
      }
    }
    // An override hides only what has the same parameters.
    const nearest = new Map<string, number>()
    const visible = levels.flatMap((level, index) =>
      level.filter(({ symbol }) => {
        const signature = signatureOf(symbol)
        if (!nearest.has(signature)) nearest.set(signature, index)
        return nearest.get(signature) === index
      }),
    )
    // A call that none of them takes may be of an overload that has not been seen.
    const fitsNone = !visible.some(({ symbol }) => takes(symbol, reference))
    const isTaken =
      fitsNone &&
      this.#names
        .named(reference.name, reference.file)
        .some(({ symbol }) => symbol.extended && takes(symbol, reference))
    return isTaken ? UNKNOWN : { candidates: visible, isDoubtful: fitsNone && !isClosed }
  }

  /** The extension functions of a type that the place of the reference can see. */
  #extensions(type: Type, reference: Reference): Definition[] {
    const { file } = reference
    const extensions = this.#names
      .named(reference.name, file)
      .filter((found) => found.symbol.extended && canMean(reference, found))
    const isVisible = ({ symbol }: Definition): boolean => {
      const path =
        symbol.takesReceiver && symbol.parent ? [symbol.parent.shortName, symbol.shortName] : [symbol.shortName]
      return this.#names.lookup(spelledAt(reference, path), (found) => found.symbol === symbol).length > 0
    }
    if (extensions.length === 0) return []
    const generations = this.#names.ancestryOf(type).map((types) => {
      const names = types.map(({ spelling }) => spelling.path.at(-1)?.toLowerCase())
      return extensions.filter((found) => names.includes(typeNameOf(found.symbol.extended)) && isVisible(found))
    })
    return firstFound(
      ...generations.map((level) => level.filter(({ symbol }) => takes(symbol, reference))),
      ...generations,
    )
  }

  /** The one candidate that is meant: an overload by its arguments, and a definition before its prototype. */
  #choose(candidates: Definition[], reference: Reference, hops: number): Definition | undefined {
    if (candidates.length < 2) return candidates[0]
    const { file, call } = reference
    let left = candidates
    const prefer = (test: (found: Definition) => unknown): void => {
      left = firstFound(left.filter(test), left)
    }
    prefer(({ symbol }) => takes(symbol, reference))
    if (!call)
      prefer(({ symbol }) => !isRunnable(symbol) || symbol.modifiers?.includes('get') || reference.arity !== undefined)
    else if (file.language.overloads) {
      for (const [index, argument] of call.arguments.entries()) {
        const declared = ({ symbol }: Definition): string | undefined => typeNameOf(symbol.parameters?.[index]?.type)
        if (unique(left.map(declared)).length < 2) continue
        const given = this.#inference
          .typeOf(argument, reference, hops + 1)
          ?.spelling.path.at(-1)
          ?.toLowerCase()
        if (given !== undefined) prefer((found) => declared(found) === given)
      }
      // Of those that differ only in what is left out, the one with nothing left out is called.
      const given = call.arguments.length
      if (unique(left.map(({ symbol }) => signatureOf(symbol, given))).length === 1)
        prefer(({ symbol }) => symbol.parameters?.length === given && !symbol.parameters.at(-1)?.isRest)
    }
    if (file.language.overloads && unique(left.map(({ symbol }) => signatureOf(symbol))).length > 1) return undefined
    if (unique(left.map(({ symbol }) => symbol.name)).length > 1) return undefined
    const defined = left.filter(({ symbol }) => symbol.body !== undefined || symbol.members.length > 0)
    const [first] = left
    // The parts of a type are one type. A function's versions for each platform share a prototype, or else a file.
    const isOneType =
      first &&
      left.every(
        ({ symbol, file: home }) =>
          isType(symbol) &&
          ((home.namespace === first.file.namespace && home.language.sees !== undefined) ||
            isSameDefinition(first, { symbol, file: home })),
      )
    return (
      only(defined) ??
      only(defined.filter((found) => isAt(found, file))) ??
      only(left.filter((found) => !defined.includes(found) && !found.symbol.modifiers?.includes('actual'))) ??
      (unique(defined.map(({ symbol }) => `${symbol.path} ${symbol.fullName}`)).length === 1
        ? defined.at(-1)
        : undefined) ??
      (isOneType ? first : undefined)
    )
  }

  /** A name of one word, or of `get` and one word, is too likely to be a library's. */
  #guess(reference: Reference): Definition | undefined {
    const { name, file, call } = reference
    const isCall = call !== undefined || file.language.callsWithoutParentheses
    const words = wordsOf(name).filter((word, index) => index > 0 || !COMMON_VERBS.includes(word))
    if (!isCall || words.length < 2 || !this.#catalog.isComplete(name)) return undefined
    const members = this.#names
      .named(name, file)
      .filter(({ symbol }) => symbol.owner !== undefined && isRunnable(symbol) && takes(symbol, reference))
    const chosen =
      only(members) ??
      (unique(members.map(({ symbol }) => symbol.name)).length === 1
        ? only(members.filter(({ symbol }) => symbol.body))
        : undefined)
    const isPrivate = chosen?.symbol.isFileLocal || chosen?.symbol.modifiers?.includes('private')
    return chosen && canMean(reference, chosen) && (!isPrivate || isAt(chosen, file)) ? chosen : undefined
  }
}

function isLocal(node: Syntax, holder: CodeSymbol | undefined): boolean {
  const binding = bindingOf(node, holder)
  return binding !== undefined && !binding.imported
}

function canMean(reference: Reference, { symbol }: Definition): boolean {
  if (reference.call?.kind === 'new' && reference.file.language.implicitSelf)
    return isType(symbol) || symbol.kind === 'constant'
  return reference.isImport || (reference.file.language.canMean?.(reference, symbol) ?? true)
}

function takes(symbol: CodeSymbol, { call, arity }: Reference): boolean {
  if (call) return accepts(symbol, call)
  const { parameters } = symbol
  return (
    arity === undefined ||
    !parameters ||
    (arity <= parameters.length && arity >= parameters.filter((each) => !each.default).length)
  )
}

function isStatic(symbol: CodeSymbol): boolean {
  return symbol.modifiers?.includes('static') ?? false
}

function typeNameOf(type: Syntax | undefined): string | undefined {
  return type && (pathOfType(type.text)?.at(-1) ?? type.text).toLowerCase()
}

function signatureOf({ parameters }: CodeSymbol, most?: number): string {
  return (
    parameters
      ?.slice(0, most)
      .map(({ type }) => typeNameOf(type) ?? '_')
      .join() ?? '-'
  )
}

function firstFound(...lists: Definition[][]): Definition[] {
  return lists.find((list) => list.length > 0) ?? []
}
