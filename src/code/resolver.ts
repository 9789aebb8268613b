import { only, unique } from '../base/collections.ts'
import { type Import, read } from './language.ts'
import { accepts, type Reference, referenceAt } from './references.ts'
import { type Binding, bindingsOf } from './scope.ts'
import type { SourceFile } from './source-file.ts'
import { type CodeSymbol, isRunnable, isType } from './symbols.ts'
import type { Syntax } from './syntax.ts'
import { wordsOf } from './words.ts'

export interface Definition {
  symbol: CodeSymbol
  file: SourceFile
}

export interface Resolution extends Definition {
  /** Matched by its name alone. */
  inferred: boolean
}

/** The definitions that a resolver may choose from. */
export interface Catalog {
  named(shortName: string): Definition[]
  /** Whether every file that mentions the name has been read, so that a lone definition is known to be alone. */
  isComplete(shortName: string): boolean
}

/** A type as some file spells it: `pkg.Client` has the qualifier `pkg`. */
interface TypeName {
  name: string
  qualifier?: string
  file: SourceFile
}

/** How many variables, fields and calls may lie between a receiver and its declared type. */
const MOST_HOPS = 5

/** Finds what a reference means, through scopes, imports, receivers and declared types. An ambiguous one means nothing. */
export class Resolver {
  readonly #catalog: Catalog

  constructor(catalog: Catalog) {
    this.#catalog = catalog
  }

  resolve(reference: Reference, hops = 0): Resolution | undefined {
    const found = reference.receiver ? this.#members(reference, reference.receiver, hops) : this.#bare(reference)
    const sure = choose(found ?? [], reference)
    if (sure) return { ...sure, inferred: false }
    const guess = found ? undefined : this.#guess(reference)
    return guess && { ...guess, inferred: true }
  }

  #named(name: string, file: SourceFile): Definition[] {
    return this.#catalog.named(name).filter((found) => found.file.language.family === file.language.family)
  }

  /** An empty list means that it is known to be none of ours; nothing, that it is not known. */
  #bare({ file, name, holder, call }: Reference): Definition[] | undefined {
    const hidesFunctions = !call || !file.language.implicitSelf
    if (holder && hidesFunctions && bindingsOf(holder).has(name)) return []
    if (file.language.implicitSelf) {
      for (let around = holder; around; around = around.parent) {
        const owner = isType(around) ? around.shortName : around.owner
        const members = owner === undefined ? [] : this.#membersOf({ name: owner, file }, name)
        if (members.length > 0) return members
      }
    }
    const visible = this.#visible({ name, file })
    const mayBeInherited = file.language.implicitSelf && call && !importNamed(file, name)
    return visible.length === 0 && mayBeInherited ? undefined : visible
  }

  /** What a name means at the top of a file: its own, an imported one, or one that needs no import. */
  #visible(spelled: TypeName): Definition[] {
    const imported = spelled.qualifier === undefined ? importNamed(spelled.file, spelled.name) : undefined
    const name = imported?.name && imported.name !== 'default' ? imported.name : spelled.name
    const isNameable = ({ symbol, file }: Definition): boolean =>
      symbol.owner === undefined ||
      (isType(symbol) && (file.language.implicitSelf ?? false)) ||
      symbol.parent?.kind === 'module'
    const isOwned = ({ symbol }: Definition): boolean => symbol.owner !== undefined && !isType(symbol)
    const candidates = this.#named(name, spelled.file).filter(isNameable)
    // A module's function needs its module named, by an import or a qualifier.
    const reached = this.#reachable(
      spelled,
      candidates.filter((candidate) => !isOwned(candidate)),
    )
    return reached.length > 0
      ? reached
      : candidates.filter((candidate) => isOwned(candidate) && importsOwner(spelled, candidate))
  }

  /** The candidates whose file `spelled` leads to, by the nearest way that leads to any. */
  #reachable({ name, qualifier, file }: TypeName, candidates: Definition[]): Definition[] {
    const { locates, sees } = file.language
    const others = candidates.filter((candidate) => candidate.file.path !== file.path && !candidate.symbol.isFileLocal)
    const through = (specifiers: string[]): Definition[] => {
      const by = (how: string): Definition[] =>
        others.filter((other) => specifiers.some((specifier) => locates(specifier, file, other.file) === how))
      return firstFound(by('file'), by('package'))
    }
    if (qualifier !== undefined) {
      const imported = importNamed(file, qualifier)
      if (!imported) return through([qualifier])
      return through([
        imported.name && imported.name !== '*' ? `${imported.specifier}.${imported.name}` : imported.specifier,
      ])
    }
    const own = candidates.filter((candidate) => candidate.file.path === file.path)
    const imported = importNamed(file, name)
    if (own.some(({ symbol }) => symbol.body || !isRunnable(symbol))) return own
    if (imported) return through([imported.specifier])
    const wildcards = importsOf(file).filter((each) => each.name === '*')
    const seen = others.filter((other) => sees?.(file, other.file))
    return unique([...own, ...seen, ...through(wildcards.map(({ specifier }) => specifier))])
  }

  #members(reference: Reference, receiver: Syntax, hops: number): Definition[] | undefined {
    const { file, name, holder } = reference
    const type = this.#typeOf(receiver, file, holder, hops)
    if (type) {
      const members = this.#membersOf(type, name)
      return members.length > 0 ? members : this.#mayDispatch(type, name) ? undefined : []
    }
    if (holder && bindingsOf(holder).has(receiver.text)) return undefined
    const inModule = this.#visible({ name, qualifier: receiver.text, file })
    if (inModule.length > 0) return inModule
    const spelled = typeNameOf(receiver.text, file)
    const statics = spelled && /^[\w$.:\\]+$/.test(receiver.text) ? this.#membersOf(spelled, name) : []
    const isForeign = importNamed(file, receiver.text) !== undefined && !importNamed(file, receiver.text)?.name
    return statics.length > 0 || isForeign || /^\p{Lu}\w*$/u.test(receiver.text) ? statics : undefined
  }

  /** The type's own members of that name, or else those that it inherits. */
  #membersOf(type: TypeName, name: string, hops = 0): Definition[] {
    const imported = type.qualifier === undefined ? importNamed(type.file, type.name)?.name : undefined
    const owner = imported && imported !== 'default' ? imported : type.name
    const candidates = this.#named(name, type.file).filter(({ symbol }) => symbol.owner === owner)
    const own = this.#reachable(type, candidates)
    if (own.length > 0 || hops >= MOST_HOPS) return own
    return this.#visible(type).flatMap((found) =>
      supertypesOf(found).flatMap((above) => this.#membersOf(above, name, hops + 1)),
    )
  }

  /** Whether a value of this type could still be of a type that has the member. */
  #mayDispatch(type: TypeName, name: string): boolean {
    return this.#named(name, type.file).some(({ symbol, file }) => {
      const related = symbol.parent ? supertypesOf({ symbol: symbol.parent, file }) : []
      return symbol.owner === type.name || related.some((above) => above.name === type.name)
    })
  }

  #typeOf(node: Syntax, file: SourceFile, holder: CodeSymbol | undefined, hops: number): TypeName | undefined {
    if (hops >= MOST_HOPS) return undefined
    const { language } = file
    const ownType = holder && (isType(holder) ? holder.shortName : holder.owner)
    if (language.self.includes(node.text) || node.text === holder?.receiver) {
      return ownType === undefined ? undefined : { name: ownType, file }
    }
    const ofBinding = ({ type, value }: Binding, home: Definition): TypeName | undefined =>
      type ? typeNameOf(type.text, home.file) : value && this.#typeOf(value, home.file, home.symbol, hops + 1)
    const local = holder && bindingsOf(holder).get(node.text)
    if (holder && local) return ofBinding(local, { symbol: holder, file })
    const call = read(language.calls, node)
    const name = call?.name ?? read(language.members, node)?.name ?? node
    const reference = referenceAt(file, name)
    if (call?.kind === 'new') return { name: name.text, qualifier: call.receiver?.text, file }
    const found = reference && this.resolve(reference, hops + 1)
    if (found && !found.inferred) {
      const { symbol } = found
      if (isType(symbol)) return call ? { name: symbol.shortName, file: found.file } : undefined
      if (symbol.hasMembers) return { name: symbol.shortName, file: found.file }
      return ofBinding({ type: symbol.type, value: isRunnable(symbol) ? undefined : symbol.body }, found)
    }
    const maker = holder?.parent?.members.find((member) => member.isConstructor) ?? holder?.parent
    const isOwnField = !call && (!reference?.receiver || language.self.includes(reference.receiver.text))
    const field =
      maker && isOwnField ? (bindingsOf(maker).get(node.text) ?? bindingsOf(maker).get(name.text)) : undefined
    if (maker && field) return ofBinding(field, { symbol: maker, file })
    // `await x`, `&x`, `(x)` and `x!` are of the type of `x`, as far as its members go.
    const inner = call || reference ? undefined : only(node.parts)
    return inner && /await|paren|unary|non_null|reference|pointer|try|expression_list/.test(node.type)
      ? this.#typeOf(inner, file, holder, hops)
      : undefined
  }

  /** A name of one word is too likely to be a library's. */
  #guess(reference: Reference): Definition | undefined {
    const { name, file } = reference
    if (wordsOf(name).length < 2 || !this.#catalog.isComplete(name)) return undefined
    const chosen = choose(this.#named(name, file), reference)
    if (!chosen || chosen.symbol.isFileLocal) return undefined
    const isCallable = isRunnable(chosen.symbol) && reference.call !== undefined
    return isCallable && chosen.symbol.owner !== undefined ? chosen : undefined
  }
}

/** The one candidate that is meant: a definition before its prototype, and an overload by its number of arguments. */
function choose(candidates: Definition[], { call }: Reference): Definition | undefined {
  const fitting = firstFound(
    candidates.filter(({ symbol }) => !call || accepts(symbol, call)),
    candidates,
  )
  const samePlace = new Set(fitting.map(({ symbol }) => symbol.name)).size === 1
  const defined = samePlace
    ? fitting.filter(({ symbol }) => symbol.body !== undefined || symbol.members.length > 0)
    : []
  return only(firstFound(defined, fitting))
}

function firstFound(...lists: Definition[][]): Definition[] {
  return lists.find((list) => list.length > 0) ?? []
}

function importsOf(file: SourceFile): Import[] {
  return file.imports.flatMap((statement) => statement.imports)
}

function importNamed(file: SourceFile, local: string): Import | undefined {
  return importsOf(file).find((each) => each.local === local)
}

function importsOwner({ name, qualifier, file }: TypeName, { symbol }: Definition): boolean {
  const names = (specifier: string): boolean => specifier === symbol.owner || specifier.endsWith(`.${symbol.owner}`)
  if (qualifier !== undefined) return names(importNamed(file, qualifier)?.specifier ?? qualifier)
  return importsOf(file).some((each) => (each.name === '*' || each.local === name) && names(each.specifier))
}

function supertypesOf({ symbol, file }: Definition): TypeName[] {
  return (symbol.supertypes ?? []).flatMap((above) => typeNameOf(above.text, file) ?? [])
}

/** The type at the heart of a type expression: `Client` for `*api.Client`, `Client?` and `Promise<Client>`. */
function typeNameOf(text: string, file: SourceFile): TypeName | undefined {
  const bare = text
    .replace(
      /\b(const|mut|dyn|impl|struct|readonly|final)\b|'\w+\s|\|\s*(None|null|undefined)\b|["'&*?]|^\s*(:|->)/g,
      '',
    )
    .replace(/^\s*(?:\w+(?:\.|::))*(Promise|Task|Optional|Box|Rc|Arc|Readonly|unique_ptr|shared_ptr)[<[]/, '')
  const match = /^\s*([\w$]+(?:(?:\.|::|\\)[\w$]+)*)\s*(?:$|[<>\]]|\[\w)/.exec(bare)?.[1]
  const [, qualifier, name] = /^(?:(.*)(?:\.|::|\\))?([\w$]+)$/.exec(match ?? '') ?? []
  return name === undefined ? undefined : { name, qualifier, file }
}
