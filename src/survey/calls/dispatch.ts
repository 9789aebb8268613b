import { only, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import type { Names, Type } from '../../code/names.ts'
import { statementsOf } from '../../code/statements.ts'
import { type CodeSymbol, isRunnable } from '../../code/symbols.ts'

/** What a call of an abstract method may run. */
export interface Dispatch {
  implementations: Definition[]
  /** The one to follow, where one stands out. */
  chosen?: Definition
  /** Set where `chosen` is one of several, or fits by its methods' names alone. */
  inferred: boolean
}

const PLACEHOLDER = /^(pass|\.\.\.)$|^(raise|throw)\b.{0,40}\b(NotImplemented|Abstract)\w*/
const STAND_IN = /mock|fake|stub|dummy|noop|dry_?run|^null/i
const FULLEST = { among: 3, lines: 20, times: 2 }
const FOR_WINDOWS = /win(32|dows)/i

/** An interface's method, a prototype, or a method whose body only says that a subclass must supply one. */
export function isAbstract(symbol: CodeSymbol): boolean {
  if (!isRunnable(symbol)) return false
  if (!symbol.body) return true
  if (symbol.decorators.some(({ text }) => text.endsWith('abstractmethod'))) return true
  // Most bodies need not be read into statements.
  if (symbol.owner === undefined || !/\bpass\b|\.\.\.|NotImplemented|Abstract/.test(symbol.body.text)) return false
  return PLACEHOLDER.test(only(statementsOf(symbol))?.node.text ?? '')
}

export function dispatchOf(names: Names, method: Definition): Dispatch {
  const implementations = namesakesOf(names, method).filter(
    (found) => !isAbstract(found.symbol) && implementsMethod(names, found, method),
  )
  const real = implementations.filter(({ symbol }) => !STAND_IN.test(symbol.owner ?? ''))
  const contract = method.symbol.owner?.replace(/^I(?=\p{Lu})|Interface$/gu, '')
  const usual = ['', 'Default', 'Standard', 'Real'].map((word) => `${word}${contract}`).concat(`${contract}Impl`)
  // Where one function has a version for each platform, any of them shows the way.
  const chosen =
    only(real) ??
    only(real.filter(({ symbol }) => usual.includes(symbol.owner ?? '') && !FOR_WINDOWS.test(symbol.path))) ??
    fullest(real)
  return { implementations, chosen, inferred: implementations.length > 1 || isStructural(method) }
}

/** Of a few, the one that does far more than the others. */
function fullest(implementations: Definition[]): Definition | undefined {
  const lengthOf = (each: Definition | undefined): number => (each ? each.symbol.end - each.symbol.start : 0)
  const [first, second] = implementations.toSorted((a, b) => lengthOf(b) - lengthOf(a))
  const standsOut = lengthOf(first) >= Math.max(FULLEST.lines, FULLEST.times * lengthOf(second))
  return implementations.length <= FULLEST.among && standsOut ? first : undefined
}

/** The methods of supertypes through which a call can arrive at `method`. */
export function declarationsOf(names: Names, method: Definition): Definition[] {
  return namesakesOf(names, method).filter(
    (found) => isAbstract(found.symbol) && implementsMethod(names, method, found),
  )
}

/** The type's own member of that name, or else the nearest that it inherits. */
export function memberOf(names: Names, type: Type | undefined, name: string): Definition | undefined {
  return type && names.membersOf(type, name).generations.flat()[0]
}

function namesakesOf(names: Names, { symbol, file }: Definition): Definition[] {
  const namesakes = names
    .named(symbol.shortName, file)
    .filter((found) => found.symbol !== symbol && isRunnable(found.symbol))
    .filter((found) => !file.language.overloads || found.symbol.parameters?.length === symbol.parameters?.length)
  return unique(namesakes, (found) => found.symbol)
}

function implementsMethod(names: Names, method: Definition, declared: Definition): boolean {
  if (method.symbol.name === declared.symbol.name && !declared.symbol.body && declared.file.language.family === 'c')
    return true
  const contract = declared.symbol.parent
  const own = method.symbol.owner === undefined ? undefined : names.typeAround(method)
  if (!contract || !own) return false
  if (isStructural(declared)) {
    const wanted = contract.members.filter(isRunnable)
    return (
      method.symbol.parameters?.length === declared.symbol.parameters?.length &&
      wanted.every(({ shortName }) => memberOf(names, own, shortName))
    )
  }
  // Rust names the trait on the method's `impl` block, not on its type.
  const traits = (method.symbol.supertypes ?? []).map(({ text }) => /(\w+)(?:<.*)?$/.exec(text.slice(0, 200))?.[1])
  const supertypes = names.ancestryOf(own).slice(1).flat()
  return (
    traits.includes(contract.shortName) ||
    supertypes.some(({ definitions }) => definitions.some(({ symbol }) => symbol === contract))
  )
}

/** A Go type never says which interfaces it satisfies. */
function isStructural({ file }: Definition): boolean {
  return file.language.family === 'go'
}
