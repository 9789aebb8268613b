import { posix } from 'node:path'
import { isDefined, sum, unique } from '../../../base/collections.ts'
import { code, codeList, list, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { read } from '../../../code/language.ts'
import { closureAround } from '../../../code/scope.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { type CodeSymbol, type ImportStatement, isRunnable, isTestCase, isType } from '../../../code/symbols.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { unqualified } from '../../../survey/frameworks/reading/literals.ts'
import type { ModuleGraph } from '../../../survey/modules.ts'
import { isPublic } from '../../../survey/standing.ts'

const NARROWING = /^(?:private|protected|internal|pub\(.*)$/

/** A value that wraps a closure, as `memo(() => …)` does, counts too. */
export function isFunction({ symbol, file }: Definition): boolean {
  if (isRunnable(symbol)) return true
  if (isType(symbol) || symbol.members.length > 0 || !symbol.body) return false
  const wrapped = read(file.language.calls, symbol.body)?.arguments ?? []
  return wrapped.some((argument) =>
    file.language.blocks.includes(read(file.language.closures, argument)?.body?.type ?? ''),
  )
}

/** The words that narrow who may use it, as its source has them. */
export function visibilityOf({ symbol: { modifiers = [], isFileLocal } }: Definition): Prose | undefined {
  const words = modifiers.filter((word) => NARROWING.test(word))
  return words.length > 0 ? code(words.join(' ')) : isFileLocal ? 'local to the file' : undefined
}

/** Whether the project's other files may name it, which is more than its users may. */
export function isExported(definition: Definition): boolean {
  const { symbol, file } = definition
  const { modifiers = [], shortName, parent } = symbol
  if (file.language.grammar === 'go') return /^\p{Lu}/u.test(shortName)
  if (modifiers.some((word) => /^(?:private|protected|pub\(self\))$/.test(word))) return false
  if (parent && !isExported({ symbol: parent, file })) return false
  if (modifiers.some((word) => word === 'pub' || NARROWING.test(word))) return true
  const isOpenByDefault =
    /^(?:java|kotlin)$/.test(file.language.grammar) || (file.language.grammar === 'c-sharp' && isType(symbol))
  return isOpenByDefault || modifiers.includes('public') || isPublic(definition)
}

/** Unlike an interface or an alias, it can be made and thrown. */
export function isErrorType({ symbol, file }: Definition): boolean {
  const { kind, shortName, supertypes = [] } = symbol

  if (!/(?:^e|E)(?:rror|xception)$/.test(shortName) || !isType(symbol) || kind === 'interface') return false
  switch (file.language.grammar) {
    case 'go':
      return file.symbols.some((each) => each.owner === shortName && each.shortName === 'Error' && isRunnable(each))
    case 'rust':
      return kind === 'struct' || kind === 'enum'
    case 'elixir':
      return symbol.nodes.some(({ text }) => text.includes('defexception'))
    default:
      return kind === 'class' && supertypes.some(({ text }) => /error|exception|throwable/i.test(text))
  }
}

export function lengthOf({ start, end }: CodeSymbol): number {
  return end - start + 1
}

/** In source, a function whose name merely begins with `test` is no test. */
export function isInlineTest(symbol: CodeSymbol): boolean {
  return (
    symbol.kind === 'test' ||
    (isTestCase(symbol) && symbol.decorators.some(({ text }) => /^\W{1,2}[\w:.]{0,40}test\b/i.test(text)))
  )
}

/** Tests that a source file holds are left out, and so are the variables of a callback. */
export function definitionsIn(file: SourceFile): Definition[] {
  const isTesting = (symbol: CodeSymbol): boolean =>
    isInlineTest(symbol) || symbol.kind === 'suite' || (symbol.parent !== undefined && isTesting(symbol.parent))
  const isLocal = ({ kind, nameNode }: CodeSymbol): boolean =>
    /^(?:constant|variable)$/.test(kind) && nameNode !== undefined && closureAround(nameNode) !== undefined
  return file.symbols
    .filter((symbol) => symbol.kind !== 'namespace' && !isTesting(symbol) && !isLocal(symbol))
    .map((symbol) => ({ symbol, file }))
}

/** Without those of the tests that the file holds. */
export function productImports({ imports, symbols }: SourceFile): ImportStatement[] {
  const tests = symbols.filter((symbol) => symbol.kind === 'suite' || isInlineTest(symbol))
  return imports.filter(({ node }) => !tests.some(({ start, end }) => start <= node.line && node.line <= end))
}

export function functionsIn(file: SourceFile): Definition[] {
  return definitionsIn(file).filter((definition) => isFunction(definition) && definition.symbol.body)
}

/** The types, functions and values that are no part of another. A module that mostly wraps types does not count. */
export function outermostIn(file: SourceFile): Definition[] {
  const isWrapper = (symbol: CodeSymbol): boolean =>
    symbol.kind === 'namespace' ||
    (symbol.kind === 'module' &&
      sum(symbol.members.filter(isType), lengthOf) > sum(symbol.members.filter(isRunnable), lengthOf))
  return definitionsIn(file).filter(
    ({ symbol }) => !isWrapper(symbol) && (symbol.parent ? isWrapper(symbol.parent) : !symbol.owner),
  )
}

/** The type or function that a file is named after, or else its only one. */
export function mainSymbolOf(file: SourceFile): Definition | undefined {
  const letters = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '')
  const stem = letters(posix.parse(file.path).name)
  const named = definitionsIn(file).find(
    ({ symbol }) => !symbol.isConstructor && symbol.kind !== 'field' && letters(unqualified(symbol.shortName)) === stem,
  )
  const outermost = outermostIn(file).filter((each) => isType(each.symbol) || isFunction(each))
  return named ?? (outermost.length === 1 ? outermost[0] : undefined)
}

/** The `most` that other files use and that are the longest, still in their order. */
export function mostTelling(definitions: readonly Definition[], graph: ModuleGraph, most: number): Definition[] {
  const weightOf = (each: Definition): number =>
    Math.sqrt(lengthOf(each.symbol)) * (1 + Math.sqrt(graph.usersOf(each).length)) * (isExported(each) ? 2 : 1)
  const kept = new Set(heaviestFirst(definitions, weightOf).slice(0, most))
  return definitions.filter((each) => kept.has(each))
}

/** Each is weighed once. */
export function heaviestFirst<Item>(items: readonly Item[], weightOf: (item: Item) => number): Item[] {
  return items
    .map((item) => ({ item, weight: weightOf(item) }))
    .sort((a, b) => b.weight - a.weight)
    .map(({ item }) => item)
}

export function parsedAmong(codebase: Codebase, paths: readonly string[]): SourceFile[] {
  return paths.map((path) => codebase.workspace.file(path)).filter(isDefined)
}

export function namesOf(definitions: readonly Definition[], most: number): Prose {
  return list(unique(definitions.map(({ symbol }) => code(symbol.name))), most)
}

/** With the names of its parameters. */
export function callOf({ symbol }: Definition, name = symbol.name): Prose {
  const { parameters, kind } = symbol
  if (!parameters || kind === 'route' || isType(symbol)) return code(name)
  const names = parameters.map((each) => (/^\S{1,30}$/.test(each.name) ? each.name : '…'))
  return code(`${name}(${(names.length > 4 ? [...names.slice(0, 3), '…'] : names).join(', ')})`, 120)
}

export function fieldsOf({ symbol }: Definition): Prose | undefined {
  const names = (isType(symbol) ? symbol.members : [])
    .filter(({ kind, shortName }) => kind === 'field' && !shortName.startsWith('__'))
    .map(({ shortName }) => shortName)
  return names.length > 0 ? `Has ${codeList(names, 6)}` : undefined
}

/** A type's longest public methods, or else its fields. */
export function membersOf(definition: Definition): Prose | undefined {
  const methods = functionsIn(definition.file)
    .filter(
      (each) => each.symbol.owner === definition.symbol.shortName && !each.symbol.isConstructor && isExported(each),
    )
    .sort((a, b) => lengthOf(b.symbol) - lengthOf(a.symbol))
  const names = unique(methods.map(({ symbol }) => code(symbol.shortName)))
  return names.length > 1
    ? `Has the ${definition.symbol.kind === 'module' ? 'functions' : 'methods'} ${list(names, 4)}`
    : fieldsOf(definition)
}
