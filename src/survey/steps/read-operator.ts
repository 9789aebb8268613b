import { only } from '../../base/collections.ts'
import type { Syntax } from '../../code/syntax.ts'
import type { Term, TermReader } from './term.ts'

const BINARY =
  /^(binary(_expression|_operator)?|boolean_operator|comparison_operator|(is|in|instanceof|is_pattern|range|assignment|named)_expression|or_pattern|union_pattern|range(_pattern)?|let_chain|assignment)$/
const INFIX = new Map(Object.entries({ and: '&', or: '|', shl: '<<', shr: '>>', until: '..<' }))
const SYNONYMS = new Map(
  Object.entries({
    '===': '==',
    '!==': '!=',
    '<>': '+',
    '.': '+',
    '++': '+',
    and: '&&',
    or: '||',
    '?:': '??',
    '-eq': '==',
    '-ne': '!=',
    '-lt': '<',
    '-le': '<=',
    '-gt': '>',
    '-ge': '>=',
    '-a': '&&',
    '-o': '||',
    ':=': '=',
    '!in': 'not in',
    '!is': 'is not',
    instanceof: 'is',
  }),
)

export function readOperator(node: Syntax, readTerm: TermReader): Term | undefined {
  return readChoice(node, readTerm) ?? readUnary(node, readTerm) ?? readBinary(node, readTerm)
}

/** Kotlin's `a shl b`, which would otherwise be read as a call. */
export function readInfix(node: Syntax, readTerm: TermReader): Term | undefined {
  const [left, word, right] = node.type === 'infix_expression' ? node.parts : []
  const operator = INFIX.get(word?.text ?? '')
  return left && right && operator
    ? { node, kind: 'operation', operator, left: readTerm(left), right: readTerm(right) }
    : undefined
}

function readChoice(node: Syntax, readTerm: TermReader): Term | undefined {
  const isKotlins = node.type === 'if_expression' && node.child('(') && !node.child('block')
  if (!isKotlins && !/^(ternary_expression|conditional(_expression)?)$/.test(node.type)) return undefined
  const [a, b, no] = node.parts.map(readTerm)
  if (!a || !b) return undefined
  if (!no) return isKotlins ? undefined : { node, kind: 'operation', operator: '??', left: a, right: b }
  return node.child('?') || isKotlins
    ? { node, kind: 'choice', test: a, yes: b, no }
    : { node, kind: 'choice', test: b, yes: a, no }
}

function readUnary(node: Syntax, readTerm: TermReader): Term | undefined {
  if (/^(throw|return)_expression$/.test(node.type)) return { node, kind: 'exit' }
  const operand = only(node.parts.filter(({ type }) => type !== 'line_continuation'))
  if (operand && node.type === 'sizeof_expression')
    return { node, kind: 'member', name: 'byte size', of: readTerm(operand) }
  if (!operand || !/unary|^not_operator$|^negated_/.test(node.type)) return undefined
  const operator = node.children[0]?.isNamed ? '' : node.children[0]?.text
  const of = readTerm(operand)
  if (operator === '!' || operator === 'not') return { node, kind: 'not', of }
  if (operator === '-') return { node, kind: 'negative', of }
  if (operator === 'typeof') return { node, kind: 'type', of }
  if (operator === '<-') return { node, kind: 'received', of }
  if (operator === '&' && node.source.language.family === 'elixir') return { node, kind: 'function', parameters: [] }
  if (operator === 'delete' || operator === 'defined?') return { node, kind: 'call', name: operator, given: [of] }
  return /~|\+\+|--/.test(node.children.find((child) => !child.isNamed)?.text ?? '') ? undefined : of
}

function readBinary(node: Syntax, readTerm: TermReader): Term | undefined {
  const [first, second, third] = node.parts.filter(({ type }) => !/^(test_operator|line_continuation)$/.test(type))
  if (!first || !second) return undefined
  if (node.type === 'let_condition')
    return { node, kind: 'operation', operator: 'fits', left: readTerm(second), right: readTerm(first) }
  if (node.type === 'captured_pattern')
    return { node, kind: 'operation', operator: '=', left: readTerm(first), right: readTerm(second) }
  if (third && node.type === 'comparison_operator') return readComparisons(node, readTerm)
  if (!BINARY.test(node.type)) return undefined
  const written = node.source.text
    .slice(first.end, second.start)
    .replace(/\/\/.*\n|#.*|\\/g, '')
    .trim()
    .replace(/\s+/g, ' ')
  // After a pipe, the second part has the first as an argument already. Rust's `vec![…]` is parsed as an operation.
  if (written === '|>' || written === '!') return readTerm(second)
  const operator = SYNONYMS.get(written) ?? written
  const operands = (node.type === 'let_chain' ? node.parts : [first, second]).map(readTerm)
  return operands.reduce((left, right) => ({ node, kind: 'operation', operator, left, right }))
}

/** Python's `a < b < c`. */
function readComparisons(node: Syntax, readTerm: TermReader): Term {
  const comparisons = node.parts.slice(1).map((right, index): Term => {
    const left = node.parts[index] ?? right
    const operator = node.source.text.slice(left.end, right.start).trim()
    return { node, kind: 'operation', operator, left: readTerm(left), right: readTerm(right) }
  })
  return comparisons.reduce((left, right) => ({ node, kind: 'operation', operator: '&&', left, right }))
}
