import { cached } from '../../base/collections.ts'
import { escapePattern } from '../../base/patterns.ts'
import { bare } from '../../change/behavior/excerpt.ts'
import { type Call, read } from '../../code/language.ts'
import { statementsOf } from '../../code/statements.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import { argumentsOf } from './arguments.ts'
import { allStatementsOf } from './site.ts'

/** A value that the text of a call settles. */
export interface Constant {
  kind: 'nothing' | 'flag' | 'number' | 'text' | 'object' | 'empty'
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
const WITH_COLLECTIONS = ['python', 'javascript']
const WALRUS = /\b\w+(?= ?:=)/g
const ASSIGNING = /(?<![\w$])[\w$]+(?= ?[-+|&?]{0,2}=[^=>~])/g
const LENDING = /(?<=[^&]&|&mut |\b(?:ref|out) |\+\+|--)[\w$]+|(?<![\w$])[\w$]+(?=\+\+|--)/g
const writings = new WeakMap<CodeSymbol, Map<string, number>>()

/** `outer` is what the caller was itself given, and may pass on. */
export function givenBy(call: Call, callee: CodeSymbol, outer?: Given): Given | undefined {
  const { parameters = [], clauses, decorators, body } = callee
  // A decorator may supply or change arguments, and each clause names its parameters anew.
  const isPlain = clauses.length === 1 && decorators.every(({ text }) => HARMLESS_DECORATOR.test(text))
  const passed = isPlain && body && parameters.length > 0 ? argumentsOf(call, callee) : undefined
  if (!passed) return undefined
  const leftOut = body?.source.language.family === 'javascript' ? UNDEFINED : undefined
  const settled = new Map<string, Constant>()
  const settle = (name: string, constant: Constant | undefined, declarations: number): void => {
    if (!constant) return
    const written = cached(writings, callee, () => countWritings(callee))
    if ((written.get(name) ?? 0) > declarations) return
    if (constant.kind === 'empty' && mayGrow(name, callee)) return
    settled.set(name, constant.fields && isFilledIn(name, callee) ? { ...constant, fields: undefined } : constant)
  }
  for (const { name, default: fallback, isRest, node } of parameters) {
    const argument = passed.get(name)
    const value = isRest ? undefined : argument ? constantOf(argument, outer) : leftOut
    const constant = fallback && (!argument || value === UNDEFINED) ? constantOf(fallback) : value
    const pattern = node.type === 'object_pattern' ? node : node.child('object_pattern')
    for (const [part, field] of pattern ? partsOf(pattern, constant) : [[name, constant] as const])
      settle(part, field, 0)
  }
  // `const { a, b } = options` gives the same values other names.
  for (const { target, subject, node } of leftOut && settled.size > 0 ? statementsOf(callee) : []) {
    if (target?.type !== 'object_pattern' || !subject || !node.text.startsWith('const ')) continue
    for (const [part, field] of partsOf(target, constantOf(subject, settled))) settle(part, field, 1)
  }
  return settled.size > 0 ? settled : undefined
}

/** The plain names of a JavaScript pattern, each with its field of `whole`. */
function partsOf(pattern: Syntax, whole: Constant | undefined): (readonly [string, Constant | undefined])[] {
  const fields = whole?.fields
  return pattern.parts.flatMap((part) => {
    const [name = part, fallback] = part.type === 'object_assignment_pattern' ? part.parts : []
    if (!fields || name.type !== 'shorthand_property_identifier_pattern') return []
    const value = fields.has(name.text) ? fields.get(name.text) : UNDEFINED
    return [[name.text, fallback && value === UNDEFINED ? constantOf(fallback) : value] as const]
  })
}

/** The value of a literal, of a given parameter, or of a field of one. */
export function constantOf(expression: Syntax, given?: Given): Constant | undefined {
  const node = bare(expression)
  const { family, members } = node.source.language
  if (node.type === 'object' && family === 'javascript') return objectOf(node, given)
  if (node.end - node.start > LONGEST_LITERAL) return undefined
  const { text } = node
  const isAnyValueTruthy = family === 'ruby' || family === 'elixir'
  if (text === UNDEFINED.text && family === 'javascript') return UNDEFINED
  if (/^(null|NULL|nullptr|nil|None)$/.test(text)) return { kind: 'nothing', text, isTruthy: false }
  if (/^([tT]rue|[fF]alse)$/.test(text)) return { kind: 'flag', text: text.toLowerCase(), isTruthy: /^t/i.test(text) }
  if (/^(0|-?[1-9]\d*)$/.test(text)) return { kind: 'number', text, isTruthy: isAnyValueTruthy || text !== '0' }
  if (/^(\[\]|\{\})$/.test(text) && WITH_COLLECTIONS.includes(family))
    return { kind: 'empty', text, isTruthy: family !== 'python' }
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

/** A call whose result is dropped may change the object that it is given, which matters unless the function then ends. */
function isFilledIn(name: string, symbol: CodeSymbol): boolean {
  const all = allStatementsOf(symbol)
  return all.some(({ kind, subject, parent }, index) => {
    const call = kind === 'do' && subject ? read(subject.source.language.calls, subject) : undefined
    const next = all[index + 1]
    const isLast = next ? next.kind === 'return' && !next.subject && next.parent === parent : !parent
    return !isLast && call?.arguments.some(({ text }) => text === name)
  })
}

/** A collection can gain items wherever it is a receiver, an argument or given another name. */
function mayGrow(name: string, { body }: CodeSymbol): boolean {
  const word = escapePattern(name)
  return new RegExp(`(?<![\\w$])${word}\\??\\.|[(,=]\\s{0,40}${word}(?![\\w$[])`).test(body?.text ?? '')
}

/** For each name, how often the function declares it, assigns to it or lends it out. */
function countWritings(symbol: CodeSymbol): Map<string, number> {
  const statements = allStatementsOf(symbol)
  const written = statements.flatMap(({ kind, target, subject }) =>
    kind === 'case' || kind === 'catch' || kind === 'with' || subject?.text.startsWith('let ')
      ? [subject?.text, target?.text]
      : [target?.text],
  )
  const { body } = symbol
  body?.walk((node) => {
    written.push(read(node.source.language.closures, node)?.parameters?.text)
  })
  // Python's `name=value` is a keyword argument.
  const assigning = body?.source.language.family === 'python' ? WALRUS : ASSIGNING
  for (const { 0: name, index } of [assigning, LENDING].flatMap((pattern) => [
    ...(body?.text.matchAll(pattern) ?? []),
  ])) {
    const at = (body?.start ?? 0) + index
    if (!statements.some(({ target }) => target && target.start <= at && at < target.end)) written.push(name)
  }
  const counts = new Map<string, number>()
  for (const name of written.join(' ').split(/[^\w$]+/)) counts.set(name, (counts.get(name) ?? 0) + 1)

  return counts
}
