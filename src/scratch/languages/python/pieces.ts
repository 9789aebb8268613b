import { unparenthesized } from '../../../code/languages/common.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { isLiteral, type Piece, pieceOf, type Rule, type Writer } from '../../examples/piece.ts'
import { shown } from '../literals.ts'

const PATTERN = /^(pattern_list|(tuple|list|list_splat|dictionary_splat)_pattern)$/
const RAISES = /^(pytest\.raises|raises|self\.assertRaises(Regex)?)$/

export function testPiece(nodes: Syntax[], first?: Rule): Piece {
  return pieceOf(nodes, roleOf, (node, write) => first?.(node, write) ?? assertion(node, write) ?? plain(node, write))
}

export function snippetPiece(statement: Syntax): Piece {
  return testPiece([statement], (node, write) => {
    const value = node.type === 'expression_statement' ? node.parts[0] : undefined
    const [callee, given] = [value?.field('function')?.text, value?.field('arguments')?.parts]
    if (callee === 'print') return given?.length === 1 ? shown(write.line(given[0])) : undefined
    const isValue = node === statement && value && callee !== 'show' && !value.type.endsWith('assignment')
    return isValue ? shown(write.line(value)) : undefined
  })
}

function plain(node: Syntax, write: Writer): string | undefined {
  if (node.type === 'global_statement' || node.type === 'relative_import') return write.refuse()
  if (node.type === 'typed_parameter') return write.text(node.parts[0])
  if (
    node.type === 'assignment' &&
    node.field('type') &&
    node.field('right') &&
    !node.closest(({ type }) => type === 'class_definition')
  )
    return `${write.text(node.field('left'))} = ${write.text(node.field('right'))}`
  if (node.type !== 'identifier') return undefined
  // As a label it does no harm, but a script is another module than the test's.
  const callee = node.parent?.parent?.field('function')?.text ?? ''
  return node.text === '__name__' && node.parent?.type !== 'attribute' && !/(^|\.)[A-Z]\w*$/.test(callee)
    ? write.refuse()
    : undefined
}

function assertion(node: Syntax, write: Writer): string | undefined {
  if (node.type === 'assert_statement') return claimed(node.parts[0], write)
  const [callee = '', given = []] = [node.field('function')?.text, node.field('arguments')?.parts]
  if (node.type !== 'call') return undefined
  if (RAISES.test(callee)) return node.closest(({ type }) => type === 'with_item') ? 'show_error()' : write.refuse()
  const word = /^self\.assert(\w+)$/.exec(callee)?.[1]
  if (word === undefined || node.parent?.type !== 'expression_statement') return undefined
  const [first, second] = given
  if (/^(Not)?In$/.test(word)) return shown(write.line(second))
  return word.endsWith('Equal') && !/Not|Almost|Count|Greater|Less/.test(word)
    ? compared(first, second, write)
    : shown(write.line(first))
}

function claimed(test: Syntax | undefined, write: Writer): string {
  const claim = unparenthesized(test)
  if (!claim || isLiteral(claim)) return write.refuse()
  if (claim.type === 'not_operator') return claimed(claim.parts[0], write)
  const [left, right, more] = claim.type === 'comparison_operator' ? claim.parts : []
  const operator = more ? undefined : left?.next?.text
  if (operator === '==' || (operator === 'is' && isLiteral(right))) return compared(left, right, write)
  return shown(write.line(claim))
}

function compared(left: Syntax | undefined, right: Syntax | undefined, write: Writer): string {
  const [value, expected] = isLiteral(left) || left?.text.startsWith('expect') ? [right, left] : [left, right]
  return shown(write.line(value), isLiteral(expected) ? write.line(expected) : undefined)
}

function roleOf(node: Syntax): 'use' | 'declaration' | undefined {
  if (node.type !== 'identifier' || node.parent?.field('attribute') === node) return undefined
  if (node.parent?.type === 'keyword_argument' && node.index === 0) return undefined
  const statement = node.closest(({ type }) => /^import(_from)?_statement$/.test(type))
  if (statement) return statement.field('module_name')?.contains(node) ? undefined : 'declaration'
  let pattern = node
  while (pattern.parent && PATTERN.test(pattern.parent.type)) pattern = pattern.parent
  const { parent } = pattern
  const declares =
    /^((lambda_)?parameters|as_pattern_target|typed_parameter)$/.test(parent?.type ?? '') ||
    parent?.field('name') === pattern ||
    (/^(assignment|for_statement|for_in_clause)$/.test(parent?.type ?? '') && parent?.field('left') === pattern)
  return declares ? 'declaration' : 'use'
}
