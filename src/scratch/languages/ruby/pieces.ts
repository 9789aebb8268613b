import type { Syntax } from '../../../code/syntax.ts'
import { isLiteral, type NameRole, type Piece, pieceOf, type Rule, type Writer } from '../../examples/piece.ts'

const DOUBLE =
  /^(allow|double|instance_double|spy|stub|stubs|expects|mock|skip|pending|flunk|expect|is_expected|should\w*|(assert|refute|must|wont)(_\w+|$))$/

export function rubyString(text: string): string {
  return `'${text.replace(/[\\']/g, '\\$&')}'`
}

export function testPiece(nodes: Syntax[], first?: Rule): Piece {
  return pieceOf(nodes, roleOf, (node, write) => first?.(node, write) ?? assertion(node, write) ?? plain(node, write))
}

export function snippetPiece(statement: Syntax): Piece {
  let isWrapped = false
  return testPiece([statement], (node, write) => {
    if (isWrapped || node !== statement || !/^(call|identifier|element_reference|binary)$/.test(node.type))
      return undefined
    isWrapped = true
    const [command, given] = [commandOf(node), argumentsOf(node)]
    if (/^(puts|pp?)$/.test(command) && given.length === 1) return shown(write.line(given[0]))
    return /^(show|show_error|puts|require|include)$/.test(command) || node.line !== node.endLine
      ? undefined
      : shown(write.line(node))
  })
}

export function commandOf(node: Syntax | undefined): string {
  return (node?.type === 'call' && !node.field('receiver') && node.field('method')?.text) || ''
}

export function argumentsOf(node: Syntax | undefined): Syntax[] {
  return node?.field('arguments')?.parts ?? []
}

function shown(value: string, expected?: string): string {
  // A call with no parentheses would take what follows for its own.
  const enclosed = /^[\w.:@?!]+ [^=<>!&|+*/%-]/.test(value) ? `(${value})` : value
  return `show(${[rubyString(value), enclosed, expected].filter(Boolean).join(', ')})`
}

function plain(node: Syntax, write: Writer): string | undefined {
  const name = node.type === 'call' ? node.field('method')?.text : node.type === 'identifier' ? node.text : undefined
  const isUnfit =
    /^(heredoc_\w+|subshell|return)$/.test(node.type) || DOUBLE.test(name ?? '') || /^__(FILE|dir)__$/.test(name ?? '')
  return isUnfit ? write.refuse() : undefined
}

function assertion(node: Syntax, write: Writer): string | undefined {
  if (node.type !== 'call') return undefined
  const [method = '', receiver, [first, second]] = [
    node.field('method')?.text,
    node.field('receiver'),
    argumentsOf(node),
  ]
  const expecting = (value: Syntax | undefined): string | undefined =>
    isLiteral(value) && value?.type !== 'pair' ? write.line(value) : undefined
  if (/^(to|not_to|to_not)$/.test(method) && commandOf(receiver) === 'expect') {
    if (receiver?.field('block')) return first?.text.startsWith('raise_') ? raised(receiver, write) : write.refuse()
    if (/^(have_)?receive/.test(first?.text ?? '')) return write.refuse()
    const isEquality = method === 'to' && /^(eql?|be)$/.test(commandOf(first))
    return shown(write.line(argumentsOf(receiver)[0]), isEquality ? expecting(argumentsOf(first)[0]) : undefined)
  }
  if (/^(must|wont)_/.test(method) && !/raise|output/.test(method)) {
    const subject = /^(_|value|expect)$/.test(commandOf(receiver)) ? argumentsOf(receiver)[0] : receiver
    return shown(write.line(subject), method === 'must_equal' ? expecting(first) : undefined)
  }
  if (receiver || !/^(assert|refute)/.test(method)) return undefined
  if (/^assert_raises?$/.test(method)) return raised(node, write)
  if (method === 'assert_equal')
    return isLiteral(second) ? shown(write.line(first), expecting(second)) : shown(write.line(second), expecting(first))
  if (/_(equal|same|match|kind_of|instance_of|in_delta)$/.test(method)) return shown(write.line(second))
  return /^(assert|refute)(_(not_)?(nil|empty|includes?|true|false))?$/.test(method)
    ? shown(write.line(first))
    : undefined
}

function raised(call: Syntax, write: Writer): string {
  const [only, ...others] = call.field('block')?.field('body')?.parts ?? []
  const value = only && others.length === 0 ? write.line(only) : write.refuse()
  return `show_error(${rubyString(value)}) { ${value} }`
}

function roleOf(node: Syntax): ReturnType<NameRole> {
  const { parent } = node
  if (!/^(identifier|constant|instance_variable)$/.test(node.type) || !parent) return undefined
  if (parent.type === 'scope_resolution' && node.index > 0) return undefined
  if (parent.field('method') === node) {
    // In a block or a class, `self` may be any object.
    const isInner = (around: Syntax): boolean =>
      around.type === 'class' || (around.field('block')?.contains(node) === true && !isOfTests(around))
    if (parent.field('receiver')) return undefined
    return node.closest(isInner) && !isTestClass(node.closest(isInner)) ? 'possible use' : 'use'
  }
  const declares =
    /parameters?$|^(left_assignment_list|exception_variable)$/.test(parent.type) ||
    parent.field('name') === node ||
    (parent.type === 'assignment' && node.index === 0)
  return declares ? 'declaration' : 'use'
}

function isOfTests(call: Syntax): boolean {
  return /^(it|test|specify|describe|context|before|setup|let!?|subject)$/.test(call.field('method')?.text ?? '')
}

function isTestClass(node: Syntax | undefined): boolean {
  return node?.type === 'class' && /Test|Spec/.test(node.field('superclass')?.text ?? '')
}
