import { isClosure } from '../../../code/scope.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { isLiteral, type Piece, pieceOf, type Writer } from '../../examples/piece.ts'
import { quoted, shown } from '../literals.ts'

const TYPE_ONLY = /^(type_(annotation|arguments|parameters|alias_declaration)|interface_declaration)$/
const WITH_TYPE = /^(as|satisfies|non_null)_expression$/
const PATTERN = /^(object|array|rest|pair|assignment|object_assignment)_pattern$|^(required|optional)_parameter$/
const EQUALS =
  /^(toBe|to(Strict)?Equal|(to\.|should\.)?(be\.)?(deep\.)?(equals?|eql|eq)|is|same|(deep)?([sS]trict)?[eE]qual)$/
const BARE_ASSERTION = /^(assert(Equals)?|ok|(deep)?([sS]trict)?[eE]qual|throws|rejects)$/

export function testPiece(statement: Syntax): Piece {
  const piece = pieceOf([statement], roleOf, (node, write) => assertion(node, write) ?? plain(node, write))
  return { ...piece, touches: touchedBy(statement) }
}

export function snippetPiece(statement: Syntax): Piece {
  return pieceOf([statement], roleOf, (node, write) => {
    const value = node.type === 'expression_statement' ? node.parts[0] : undefined
    const logged = value?.field('function')?.text === 'console.log' ? value.field('arguments')?.parts : undefined
    if (logged?.length === 1) return shown(write.line(logged[0]))
    const isValue = node === statement && value && !logged && !/assignment/.test(value.type) && !passesFunction(value)
    const isShown = isValue && !/^(await )?show(Error)?\(/.test(node.text)
    return assertion(node, write) ?? (isShown ? shown(write.line(value)) : plain(node, write))
  })
}

function passesFunction(call: Syntax): boolean {
  return call.field('arguments')?.parts.some(isClosure) ?? false
}

/** Without types, which would need imports of their own. */
function plain(node: Syntax, write: Writer): string | undefined {
  if (TYPE_ONLY.test(node.type)) return ''
  if (WITH_TYPE.test(node.type)) return write.text(node.parts[0])
  if (node.type === 'export_statement') return write.text(node.field('declaration'))
  if (node.type.startsWith('jsx_') || node.type === 'meta_property' || node.type === 'import') return write.refuse()
  if (node.type === 'this' && !node.closest(({ type }) => type === 'class_body' || type === 'object'))
    return write.refuse()
  return undefined
}

function assertion(node: Syntax, write: Writer): string | undefined {
  if (node.type !== 'expression_statement') return undefined
  const [first] = node.parts
  const chain = first?.type === 'await_expression' ? first.parts[0] : first
  const [given = [], words] = [chain?.field('arguments')?.parts, [] as string[]]
  for (let link = chain; link; link = link.field('function') ?? link.field('object')) {
    const [callee, property] = [link.field('function')?.text, link.field('property')?.text]
    if (callee === 'expectTypeOf' || callee === 'expect.assertions' || callee === 't.plan') return ''
    if (callee === 'expect') return stated(link.field('arguments')?.parts[0], words, given[0], write)
    if (property === 'should') return stated(link.field('object'), words, given[0], write)
    if (link === chain && callee && (BARE_ASSERTION.test(callee) || /^(assert|t)(\.\w+){1,2}$/.test(callee)))
      return stated(given[0], callee.split('.').slice(-1), given[1], write)
    if (property) words.unshift(property)
  }
  return undefined
}

function stated(subject: Syntax | undefined, words: string[], expected: Syntax | undefined, write: Writer): string {
  if (!subject || words.includes('fail')) return write.refuse()
  if (words.some((word) => /throw|rejects/i.test(word))) {
    const body = isClosure(subject) ? subject.field('body') : undefined
    const [only, ...others] = body?.type === 'statement_block' ? body.parts : [body]
    if (others.length > 0 || (body && only?.type.endsWith('declaration'))) return write.refuse()
    const inner = only?.type.endsWith('_statement') ? only.parts[0] : only
    const isCallback = !body && (!words.includes('rejects') || subject.type === 'identifier')
    const value = write.line(inner ?? subject) + (isCallback && !words.includes('rejects') ? '()' : '')
    return `await showError(${quoted(value)}, ${value.includes('await ') ? 'async ' : ''}() => ${value})`
  }
  const isThere =
    subject.type === 'identifier' && /^(not\.toBe(Null|Undefined)|toBe(Defined|InstanceOf))$/.test(words.join('.'))
  if (isThere || isLiteral(subject)) return ''
  const value = `${words[0] === 'resolves' ? 'await ' : ''}${write.line(subject)}`
  const isEquality = EQUALS.test(words.filter((word) => word !== 'resolves').join('.'))
  return shown(value, isEquality && isLiteral(expected) ? write.line(expected) : undefined)
}

function roleOf(node: Syntax): 'use' | 'declaration' | undefined {
  const isClassName = node.type === 'type_identifier' && node.parent?.type === 'class_declaration'
  if (isClassName) return 'declaration'
  if (!/^(identifier|shorthand_property_identifier(_pattern)?)$/.test(node.type)) return undefined
  let pattern = node
  while (pattern.parent && PATTERN.test(pattern.parent.type)) {
    const { parent } = pattern
    if (parent.type !== 'pair_pattern' && pattern === (parent.field('right') ?? parent.field('value'))) return 'use'
    pattern = parent
  }
  const { parent } = pattern
  const declares =
    parent?.type === 'formal_parameters' ||
    [parent?.field('name'), parent?.field('parameter')].includes(pattern) ||
    (parent?.type === 'for_in_statement' && parent.field('left') === pattern)
  return declares ? 'declaration' : 'use'
}

/** The variable that a statement begins with, and those that it hands to a call. */
function touchedBy(statement: Syntax): string[] {
  if (statement.type.endsWith('declaration')) return []
  if (statement.type !== 'expression_statement')
    return [...statement.text.matchAll(/([\w$]+)\.\w+\(/g)].map(([, name = '']) => name)
  const handed = statement.parts[0]?.field('arguments')?.parts.slice(0, 1) ?? []
  const first = /^[(;[{ ]*(?:await )?([\w$]+)/.exec(statement.text)?.[1] ?? ''
  return [first, ...(/^(Object\.|[\w$]+\()/.test(statement.text) ? handed.map(({ text }) => text) : [])]
}
