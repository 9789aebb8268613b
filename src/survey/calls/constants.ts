import { bare } from '../../change/behavior/excerpt.ts'
import { type Call, read } from '../../code/language.ts'
import { flatten, statementsOf } from '../../code/statements.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import { argumentsOf } from './arguments.ts'

/** A value that the text of a call settles. */
export interface Constant {
  kind: 'nothing' | 'flag' | 'number' | 'text' | 'object'
  /** The same for equal values. */
  text: string
  isTruthy: boolean
  /** Of an object literal: every key, with its value where that is settled too. */
  fields?: ReadonlyMap<string, Constant | undefined>
}

/** The parameters whose values one call settles. */
export type Given = ReadonlyMap<string, Constant>

const UNDEFINED: Constant = { kind: 'nothing', text: 'undefined', isTruthy: false }
const LONGEST_LITERAL = 60
const HARMLESS_DECORATOR = /^@(staticmethod|classmethod|Override)$/
const steadiness = new WeakMap<CodeSymbol, string[]>()

/** `outer` is what the caller was itself given, and may pass on. */
export function givenBy(call: Call, callee: CodeSymbol, outer?: Given): Given | undefined {
  const { parameters = [], clauses, decorators, body } = callee
  // A decorator may supply or change arguments, and each clause names its parameters anew.
  const isPlain = clauses.length === 1 && decorators.every(({ text }) => HARMLESS_DECORATOR.test(text))
  const passed = isPlain && body && parameters.length > 0 ? argumentsOf(call, callee) : undefined
  if (!passed) return undefined
  const leftOut = body?.source.language.family === 'javascript' ? UNDEFINED : undefined
  const settled = parameters.flatMap(({ name, default: fallback, isRest }): [string, Constant][] => {
    const argument = passed.get(name)
    const value = argument ? constantOf(argument, outer) : leftOut
    const isDefaulted = fallback && (!argument || value?.text === UNDEFINED.text)
    const constant = isDefaulted ? constantOf(fallback) : value
    if (!constant || isRest || !steadyParameters(callee).includes(name)) return []
    return [[name, constant.fields && isFilledIn(name, callee) ? { ...constant, fields: undefined } : constant]]
  })
  return settled.length > 0 ? new Map(settled) : undefined
}

/** The value of a literal, of a given parameter, or of a field of one. */
export function constantOf(expression: Syntax, given?: Given): Constant | undefined {
  const node = bare(expression)
  const { family, members } = node.source.language
  if (node.type === 'object' && family === 'javascript') return objectOf(node, given)
  if (node.end - node.start > LONGEST_LITERAL) return undefined
  const { text } = node
  const isAnyValueTruthy = family === 'ruby' || family === 'elixir'
  if (/^(null|NULL|nullptr|nil|None|undefined)$/.test(text)) return { kind: 'nothing', text, isTruthy: false }
  if (/^([tT]rue|[fF]alse)$/.test(text)) return { kind: 'flag', text: text.toLowerCase(), isTruthy: /^t/i.test(text) }
  if (/^(0|-?[1-9]\d*)$/.test(text)) return { kind: 'number', text, isTruthy: isAnyValueTruthy || text !== '0' }
  const words = family === 'c' ? undefined : /^(['"])([a-z][\w ./-]*)?\1$/i.exec(text)
  if (words) return { kind: 'text', text: `"${words[2] ?? ''}"`, isTruthy: isAnyValueTruthy || words[2] !== undefined }
  const member = given && read(members, node)
  if (!member?.receiver || !member.name) return given?.get(text)
  const holder = constantOf(member.receiver, given)
  if (holder?.fields) return holder.fields.has(member.name.text) ? holder.fields.get(member.name.text) : UNDEFINED
  return holder?.kind === 'nothing' && text.includes('?.') && family === 'javascript' ? UNDEFINED : undefined
}

function objectOf(node: Syntax, given: Given | undefined): Constant | undefined {
  const fields = new Map<string, Constant | undefined>()
  for (const part of node.parts) {
    const { key = part, value = part } = read(node.source.language.entries, part) ?? {}
    // A spread, a method or a computed key may supply any field.
    if (!/^[\w$]{1,60}$/.test(key.text)) return undefined
    fields.set(key.text, constantOf(value, given))
  }
  return { kind: 'object', text: '{…}', isTruthy: true, fields }
}

/** A call whose result is dropped may change the object that it is given. */
function isFilledIn(name: string, symbol: CodeSymbol): boolean {
  return flatten(statementsOf(symbol)).some(
    ({ kind, subject }) =>
      kind === 'do' &&
      subject &&
      read(subject.source.language.calls, subject)?.arguments.some(({ text }) => text === name),
  )
}

/** Those that the function never assigns to, hides or lends out. */
function steadyParameters(symbol: CodeSymbol): string[] {
  const known = steadiness.get(symbol)
  if (known) return known
  const written = flatten(statementsOf(symbol)).flatMap(({ kind, target, subject }) =>
    kind === 'case' || kind === 'catch' || kind === 'with' || subject?.text.startsWith('let ')
      ? [subject?.text, target?.text]
      : [target?.text],
  )
  const { body, parameters = [] } = symbol
  body?.walk((node) => {
    written.push(read(node.source.language.closures, node)?.parameters?.text)
  })
  // Python's `name=value` is a keyword argument.
  const assigning = body?.source.language.family === 'python' ? /\w+(?= ?:=)/g : /[\w$]+(?= ?[-+|&?]{0,2}=[^=>~])/g
  const lending = /(?<=[^&]&|&mut |\b(?:ref|out) |\+\+|--|\bassign\()[\w$]+|[\w$]+(?=\+\+|--)/g
  written.push(...(body?.text.match(assigning) ?? []), ...(body?.text.match(lending) ?? []))
  const changed = new Set(written.join(' ').split(/[^\w$]+/))
  const steady = parameters.map(({ name }) => name).filter((name) => /^[\w$]+$/.test(name) && !changed.has(name))
  steadiness.set(symbol, steady)
  return steady
}
