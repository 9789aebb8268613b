import { isDefined, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import type { Parameter } from '../../code/language.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { type CodeSymbol, isRunnable, isType } from '../../code/symbols.ts'
import { itemOf } from '../../code/type-text.ts'
import { wordsOf } from '../../code/words.ts'
import type { CallIndex } from '../../survey/call-index.ts'
import type { Dialect, Place } from '../languages/dialect.ts'
import { isLiteral, oneLine } from './piece.ts'
import type { Snippet } from './snippet.ts'

const MOST_CALLS = 2
const MOST_METHODS = 4
const MOST_SNIPPETS = 15
const TEXT_TYPE = /^(string|str)$/
const NUMBER_TYPE = /^(number|int|float)$/
const ANY_TEXT = 'Hello, Wide World'
/** A word that the language keeps for itself, or one too short to say anything. */
const NO_VARIABLE = /^(class|module|function|default|import|in|case|object|set|map|list|type)$|^.?$/

/** By the last word of a parameter's name. */
const TEXTS: [RegExp, string][] = [
  [/^(url|uri|href|link)$/, 'https://example.com/books/42?page=2'],
  [/^(path|route|filename|file)$/, '/books/42/cover.png'],
  [/^e?mail$/, 'ada@example.com'],
  [/^(name|username|key|label|word|slug)$/, 'ada_lovelace'],
  [/^(text|str|string|s|title|message|input|content|sentence)$/, ANY_TEXT],
]
const NUMBER_NAME =
  /^(n|num|number|count|size|length|index|amount|total|price|limit|width|height|x|y|age|quantity|cents)$/

/** Calls of what the module offers, with the values that the project itself passes, or else values of the right type. */
export function typedCalls(file: SourceFile, dialect: Dialect, place: Place, index: CallIndex): Snippet[] {
  const callsOf = (symbol: CodeSymbol, receiver?: string): string[] =>
    argumentsFor({ symbol, file }, index).map((given) => dialect.call({ symbol, file }, given, receiver))
  const offered = file.symbols.filter((symbol) => dialect.importOf({ symbol, file }, place)).slice(0, MOST_SNIPPETS)
  return offered.flatMap((symbol): Snippet[] => {
    const at = { path: file.path, line: symbol.start }
    const snippet = (lines: string[]): Snippet[] =>
      lines.length > 0 ? [{ title: symbol.name, origin: 'types', at, text: lines.join('\n') }] : []
    if (!isType(symbol))
      return isRunnable(symbol) && symbol.parameters?.length && isWorthCalling(symbol) ? snippet(callsOf(symbol)) : []
    const methods = symbol.members.filter((member) => isRunnable(member) && isWorthCalling(member))
    const statics = methods.filter(isStatic).flatMap((method) => callsOf(method, symbol.shortName).slice(0, 1))
    const constructor = symbol.members.find(({ isConstructor }) => isConstructor)
    // An inherited or generated constructor takes who knows what.
    const isKnown =
      symbol.kind === 'class' && (constructor ?? (!symbol.supertypes?.length && symbol.decorators.length === 0))
    const [given] = isKnown ? argumentsFor({ symbol: constructor ?? symbol, file }, index) : []
    const word = wordsOf(symbol.shortName).at(-1) ?? ''
    const name = NO_VARIABLE.test(word) ? 'instance' : word
    // With no way to construct it, the methods that need no state can still be tried.
    const callable = methods.filter(
      (method) => !isStatic(method) && (given ?? (symbol.kind === 'class' && isStateless(method))),
    )
    const calls = callable.flatMap((method) => callsOf(method, name).slice(0, 1))
    const instance = given ? dialect.call({ symbol, file }, given) : dialect.blank(symbol)
    const made = calls.length > 0 ? [dialect.assign(name, instance)] : []
    return [...snippet(statics.slice(0, MOST_METHODS)), ...snippet([...made, ...calls.slice(0, MOST_METHODS)])]
  })
}

function isStateless({ body, parameters = [] }: CodeSymbol): boolean {
  return parameters.length > 0 && !/\b(this|self|super)\b|@\w/.test(body?.text ?? 'this')
}

function isStatic({ modifiers = [], decorators }: CodeSymbol): boolean {
  return (
    modifiers.includes('static') ||
    modifiers.includes('module_function') ||
    decorators.some(({ text }) => /^@(static|class)method$/.test(text))
  )
}

/** Public, with a result to show, and not the program itself. */
function isWorthCalling({ shortName, modifiers = [], decorators, isConstructor, body, type }: CodeSymbol): boolean {
  const isHidden =
    /^[_#]|\W$(?<![?!])/.test(shortName) || modifiers.some((word) => /^(private|protected|get|set)$/.test(word))
  const isProgram = /^(main|run|start|serve|listen|bootstrap|cli|exit|quit|use[A-Z]\w*)$/.test(shortName)
  const hasResult =
    body &&
    (body.source.language.returnsLastValue ||
      body.text.includes('return ') ||
      !body.source.language.blocks.includes(body.type))
  const isPlain = decorators.every(({ text }) => /method$|cache/.test(text))
  return (
    !isHidden &&
    !isProgram &&
    !isConstructor &&
    isPlain &&
    hasResult === true &&
    !/^(void|None)$/.test(type?.text ?? '')
  )
}

function argumentsFor(definition: Definition, index: CallIndex): string[][] {
  const required = (definition.symbol.parameters ?? []).filter(
    (each) => !each.default && !each.isOptional && !each.isRest,
  )
  const real = index
    .usesOf(definition)
    .filter(
      ({ inferred, reference: { call } }) =>
        !inferred &&
        call &&
        !call.isOpen &&
        call.arguments.length >= Math.max(required.length, 1) &&
        call.arguments.every(isLiteral),
    )
    .map(({ reference }) => reference.call?.arguments.map(({ text }) => oneLine(text)) ?? [])
  if (real.length > 0) return unique(real, (given) => given.join()).slice(0, MOST_CALLS)
  const samples = required.map(sampleFor)
  return samples.every(isDefined) ? [samples] : []
}

function sampleFor({ name, type, node }: Parameter, position: number): string | undefined {
  const word = wordsOf(name).at(-1) ?? ''
  if (!/^[\w$]+$/.test(name) || node.type === 'keyword_parameter') return undefined
  const text = TEXTS.find(([pattern]) => pattern.test(word))?.[1]
  const number = String(position === 0 ? 12 : position + 2)
  if (!type) return text ? JSON.stringify(text) : NUMBER_NAME.test(word) ? number : undefined
  const [first = ''] = type.text
    .split('|')
    .map((part) => part.trim())
    .filter(Boolean)
  if (TEXT_TYPE.test(first)) return JSON.stringify(text ?? ANY_TEXT)
  if (NUMBER_TYPE.test(first)) return number
  if (/^bool(ean)?$/.test(first)) return first === 'bool' ? 'True' : 'true'
  if (/^(['"])[\w -]*\1$/.test(first)) return first
  if (first === 'Date') return 'new Date("2024-03-01T12:00:00Z")'
  const item = itemOf(first) ?? ''
  if (TEXT_TYPE.test(item)) return '["pear", "apple", "fig"]'
  return NUMBER_TYPE.test(item) ? '[3, 1, 2]' : undefined
}
