import { only } from '../base/collections.ts'
import type { Definition } from './catalog.ts'
import { read } from './language.ts'
import { type Names, type Place, spelledAt, type Type } from './names.ts'
import { type Reference, referenceAt } from './references.ts'
import { type Binding, bindingIn, bindingOf } from './scope.ts'
import { type Statement, statementsOf } from './statements.ts'
import { type CodeSymbol, isRunnable, isType } from './symbols.ts'
import type { Syntax } from './syntax.ts'
import { firstResultOf, itemOf, pathOfType, unwrapped } from './type-text.ts'

/** A type that is known by its definition, or by the text that declares it. */
type Inferred = { type: Type } | { text: string; place: Place }
type Resolve = (reference: Reference, hops: number) => Definition | undefined

/** How many variables, fields and calls may lie between a value and its declared type. */
const MOST_HOPS = 10
const UNWRAPPING = /^(await|await_expression|try_expression)$/
const TRANSPARENT = /^(parenthesized_\w+|(unary|non_null|reference|pointer)_expression|(value_)?argument)$/
const INDEXING = /^(index_expression|subscript(_expression)?|array_access|element_access_expression)$/
const CASTING = /^(as_expression|cast_expression|type_assertion_expression)$/

/** Works out the type of an expression from declarations. It never guesses. */
export class Inference {
  readonly #names: Names
  readonly #resolve: Resolve

  /** `resolve` answers only where it is sure. */
  constructor(names: Names, resolve: Resolve) {
    this.#names = names
    this.#resolve = resolve
  }

  typeOf(node: Syntax, place: Place, hops: number): Type | undefined {
    const inferred = this.#infer(node, place, hops)
    if (!inferred || 'type' in inferred) return inferred?.type
    const path = pathOfType(inferred.text)
    if (/^(Self|self|static|this)$/.test(path?.at(-1) ?? '')) return this.selfAt(inferred.place)
    if (path)
      return /^(any|Any|unknown|dynamic)$/.test(path.at(-1) ?? '')
        ? undefined
        : this.#names.typeSpelled(spelledAt(inferred.place, path))
    return itemOf(inferred.text) === undefined
      ? undefined
      : { spelling: spelledAt(inferred.place, ['[]']), definitions: [] }
  }

  /** Nothing inside an anonymous class, or a function that has a `this` of its own. */
  selfAt({ file, holder, node }: Place): Type | undefined {
    if (!holder || (node && hasOtherSelf(node, holder))) return undefined
    const path = holder.extended && !holder.takesReceiver ? pathOfType(holder.extended.text) : undefined
    return path
      ? this.#names.typeSpelled({ path, file, holder: holder.parent })
      : this.#names.typeAround({ symbol: holder, file })
  }

  #infer(node: Syntax | undefined, around: Place, hops: number): Inferred | undefined {
    if (!node || hops >= MOST_HOPS) return undefined
    const { file, holder } = around
    const place = { file, holder, node }
    const { language } = file
    const inner = (part: Syntax | undefined): Inferred | undefined => this.#infer(part, place, hops + 1)
    if (language.strings.includes(node.type)) return { text: 'String', place }
    if (node.text.endsWith('.this')) return { text: node.text.slice(0, -'.this'.length), place }
    if (node.type === 'class_literal') return { text: 'Class', place }
    if (TRANSPARENT.test(node.type)) return node.text.startsWith('<-') ? undefined : inner(only(node.parts))
    if (UNWRAPPING.test(node.type)) return changed(inner(only(node.parts)), unwrapped)
    if (INDEXING.test(node.type)) return node.text.includes('..') ? undefined : changed(inner(node.parts[0]), itemOf)
    if (CASTING.test(node.type)) return { text: (node.field('type') ?? node.parts.at(-1))?.text ?? '', place }
    const call = read(language.calls, node)
    const member = read(language.members, node)
    const isOwn = language.self.includes(node.text)
    const local = isOwn || call || member || node.children.length > 2 ? undefined : bindingOf(node, holder)
    if (local && !local.imported) return this.#ofBinding(local, place, hops)
    if (node.text === holder?.receiver && holder.extended) return { text: holder.extended.text, place }
    if (isOwn || node.text === holder?.receiver) return known(this.selfAt(isOwn ? place : around))
    if (call?.receiver && /^(unwrap|expect|orElseThrow)$/.test(call.name?.text ?? ''))
      return changed(inner(call.receiver), unwrapped)
    const name = call?.name ?? member?.name ?? node
    const reference = referenceAt(file, name)
    const found = reference && this.#resolve(reference, hops + 1)
    if (found) return this.#ofDefinition(found, call !== undefined, place, hops)
    if (call?.kind === 'new') return { text: [call.receiver?.text, name.text].filter(Boolean).join('.'), place }
    if (call && !language.callsWithoutParentheses) return undefined
    const owner = reference?.receiver ? this.typeOf(reference.receiver, place, hops + 1) : this.selfAt(place)
    const isField = reference?.receiver !== undefined || language.implicitSelf
    return owner && isField ? this.#ofUndeclaredField(owner, name.text.replace(/^@/, ''), hops) : undefined
  }

  #ofDefinition(found: Definition, isCalled: boolean, caller: Place, hops: number): Inferred | undefined {
    const { symbol, file } = found
    const place = { file, holder: symbol }
    if (isType(symbol) || symbol.hasMembers) return { type: this.#names.typeDefined(found) }
    if (!isRunnable(symbol)) {
      const declared =
        isCalled && !file.language.callsWithoutParentheses
          ? undefined
          : this.#ofBinding({ type: symbol.type, value: symbol.body }, place, hops)
      const owner =
        declared || isCalled !== Boolean(file.language.callsWithoutParentheses)
          ? undefined
          : this.#names.typeAround(found)
      return declared ?? (owner && this.#ofUndeclaredField(owner, symbol.shortName, hops))
    }
    const isProperty =
      !symbol.parameters ||
      symbol.modifiers?.includes('get') ||
      symbol.decorators.some(({ text }) => text.endsWith('property'))
    if (!isCalled && !isProperty) return undefined
    if (!symbol.type) return this.#names.isWhole ? this.#infer(soleResultOf(symbol), place, hops + 1) : undefined
    // `T get<T>()` gives what the caller asks for.
    const given = /^T\w?$/.test(symbol.type.text)
      ? /<([\w.]{1,99})>\(\)$/.exec(caller.node?.text.slice(-200) ?? '')?.[1]
      : undefined
    return given ? { text: given, place: caller } : { text: firstResultOf(symbol.type.text), place }
  }

  #ofBinding({ type, value, isItem }: Binding, place: Place, hops: number): Inferred | undefined {
    if (type && !/^(var|auto)$/.test(type.text)) return { text: type.text, place }
    const inferred = this.#infer(value, place, hops + 1)
    return isItem ? changed(inferred, itemOf) : inferred
  }

  /** A field that only a constructor tells of: by assigning to it, or as a parameter that is also a field. */
  #ofUndeclaredField(owner: Type, name: string, hops: number): Inferred | undefined {
    for (const { symbol, file } of this.#names
      .ancestryOf(owner)
      .flat()
      .flatMap(({ definitions }) => definitions)) {
      for (const maker of symbol.members.filter(isSetUp)) {
        const targets = [`this.${name}`, `self.${name}`, `$this->${name}`, `@${name}`]
        const parameter = maker.parameters?.find(
          (each) =>
            each.name.replace('$', '') === name &&
            (!maker.body || /^(private|protected|public|readonly)\b/.test(each.node.text)),
        )
        const binding = parameter
          ? { type: parameter.type }
          : targets.map((target) => bindingIn(maker, target)).find(Boolean)
        if (binding) return this.#ofBinding(binding, { file, holder: maker }, hops)
      }
    }
    return undefined
  }
}

export function hasOtherSelf(node: Syntax, holder: CodeSymbol): boolean {
  const owner = node.closest(({ type }) => node.source.language.rebindsSelf?.includes(type))
  return owner !== undefined && owner !== holder.body && holder.body?.contains(owner) === true && !holder.hasMembers
}

/** What a function with no declared type returns, where it returns one thing or else nothing. */
function soleResultOf(symbol: CodeSymbol): Syntax | undefined {
  const own = (statements: Statement[]): Statement[] =>
    statements.flatMap((each) => (each.branch === 'closure' ? [] : [each, ...own(each.children)]))
  const results = own(statementsOf(symbol)).flatMap(({ kind, subject }) =>
    kind === 'return' && subject && !/^(null|undefined|None|nil)$/.test(subject.text) ? subject : [],
  )
  return only(results)
}

function isSetUp(member: CodeSymbol): boolean {
  return member.isConstructor === true || /^set[uU]p$/.test(member.shortName)
}

function known(type: Type | undefined): Inferred | undefined {
  return type && { type }
}

function changed(inferred: Inferred | undefined, change: (text: string) => string | undefined): Inferred | undefined {
  if (!inferred || 'type' in inferred) return change === unwrapped ? inferred : undefined
  const text = change(inferred.text)
  return text === undefined ? undefined : { ...inferred, text }
}
