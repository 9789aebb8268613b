import { cached, only } from '../../base/collections.ts'
import { looksSecret } from '../../change/files/secrets.ts'
import { read } from '../../code/language.ts'
import type { Statement } from '../../code/statements.ts'
import type { Syntax } from '../../code/syntax.ts'
import { bareName, lifted, readCall, unpacked, withBlanks } from './read-call.ts'
import { readLiteral } from './read-literal.ts'
import { readInfix, readOperator } from './read-operator.ts'
import type { Term } from './term.ts'

const NAME = /^[$@#]{0,2}[\p{L}_][\p{L}\p{N}_$]*[?!]?$/u
/** Nodes that add nothing to their first part. */
const AROUND_FIRST =
  /^(parenthesized_\w+|await(_expression)?|non_null_expression|as_expression|satisfies_expression|type_cast_expression|type_assertion_expression|literal_element|expression_statement|jsx_expression|interpolation|template_substitution|block_argument|variadic_argument|with_item|as_pattern|as_pattern_target|match_pattern|case_pattern|constant_pattern|pattern|switch_label|command_name|clone_expression|generic_type|generic_function|generic_name|template_function|error_suppression_expression|field_initializer_list|shorthand_field_initializer|variable_declaration)$/
const AROUND_LAST =
  /^(cast_expression|type_conversion_expression|reference_expression|pointer_expression|(mut|ref|reference)_pattern|argument|value_argument|array_element_initializer|declaration_expression|type_assertion|annotated_lambda|lambda|by_ref|type_descriptor|pointer_type)$/
const LIST =
  /^(array|list|set|array_\w+|initializer_list|literal_value|\w+_array|collection_expression|list_literal|element_binding_expression|initializer_expression|list_pattern|slice_pattern)$/
const TUPLE =
  /^(tuple\w*|expression_list|pattern_list|\w+_assignment_list|argument_list|arguments|multi_variable_declaration|match_condition_list|unit_expression|structured_binding_declarator)$/
const RECORD = /^(object|object_pattern|dictionary|hash|map|keywords|anonymous_object_creation_expression)$/
const INDEX =
  /^(subscript(_expression)?|index_expression|element_access_expression|element_reference|array_access|access_call)$/
const SPREAD = /^(spread_\w+|\w*splat\w*|variadic_unpacking|base_field_initializer|rest_pattern)$/

const terms = new WeakMap<Syntax, Term>()

export function readTerm(node: Syntax): Term {
  return cached(terms, node, () => readAnew(node))
}

/** A statement's condition, value or expression. */
export function termOf({ subject }: Statement): Term | undefined {
  return subject && readTerm(subject)
}

function readAnew(node: Syntax): Term {
  const { type, parts } = node
  const [first, last] = [parts[0], parts.at(-1)]
  if (/^jsx_(element|self_closing_element|fragment)$/.test(type)) return { node, kind: 'markup' }
  const found =
    readLiteral(node, readTerm) ??
    readFunction(node) ??
    readInfix(node, readTerm) ??
    readCall(node, readTerm) ??
    readName(node) ??
    readEntry(node)
  if (found) return found
  if (first && type === 'try_expression' && node.text.endsWith('?'))
    return { failsIf: 'whenFailed', ...readTerm(first) }
  if (first && AROUND_FIRST.test(type)) return readTerm(first)
  if (last && AROUND_LAST.test(type)) return readTerm(last)
  if (first && first === last && type === 'block' && node.text.startsWith('(')) return readTerm(first)
  if (first && type === 'class_literal') return { node, kind: 'name', name: `${first.text} class` }
  if (last?.parts[0] && type === 'call' && first?.text === 'unquote') return readTerm(last.parts[0])
  if (last && /^(method|callable)_reference$/.test(type)) return { node, kind: 'function', parameters: [] }
  if (last && SPREAD.test(type)) return { node, kind: 'spread', of: readTerm(last) }
  return (
    // An `array_access` would pass for a list.
    readIndex(node) ??
    readCollection(node) ??
    readOperator(node, readTerm) ??
    readComprehension(node) ?? { node, kind: 'unknown', items: parts.map(readTerm) }
  )
}

/** Go names its receiver, and Python's `cls` may be any variable. */
function isSelf(node: Syntax): boolean {
  const { language } = node.source
  if (language.family === 'go' && node.type === 'identifier') {
    const receiver = node.closest(({ type }) => type === 'method_declaration')?.field('receiver')
    return receiver?.parts[0]?.field('name')?.text === node.text
  }
  if (node.text === 'cls' && node.parent?.type !== 'attribute') return false
  return language.self.includes(node.text) || node.text === 'this'
}

function readName(node: Syntax): Term | undefined {
  const { language } = node.source
  if (isSelf(node)) return { node, kind: 'self' }
  if (node.end - node.start < 200 && NAME.test(node.text)) {
    const name = bareName(node)
    return node.text.startsWith('@')
      ? { node, kind: 'member', of: { node, kind: 'self' }, name }
      : { node, kind: 'name', name }
  }
  if (node.type === 'alias') return { node, kind: 'name', name: node.text.split('.').at(-1) ?? '' }
  const inner = node.type === 'call' && !node.child('arguments') ? node.child('dot') : undefined
  const { receiver, name } = read(language.members, inner ?? node) ?? {}
  if (!name) return undefined
  if (!receiver?.isNamed && receiver?.text !== 'this') return { node, kind: 'name', name: bareName(name) }
  return lifted(readTerm(receiver), (of) => ({ node, kind: 'member', of, name: bareName(name) }))
}

function readFunction(node: Syntax): Term | undefined {
  const closure = node.type === 'call' ? undefined : read(node.source.language.closures, node)
  if (!closure) return undefined
  const { parameters, body } = closure
  const names = parameters?.parts.length ? parameters.parts : parameters ? [parameters] : []
  const isBlock = body && node.source.language.blocks.includes(body.type)
  const single = isBlock ? only(body.parts.filter((part) => part !== parameters)) : body
  const result = single?.type === 'return_statement' ? single.parts[0] : single
  return {
    node,
    kind: 'function',
    parameters: names.flatMap((each) => /\w+/.exec((each.field('name') ?? each).text)?.[0] ?? []),
    result: result && !/statement|declaration/.test(result.type) ? readTerm(result) : undefined,
  }
}

function readEntry(node: Syntax): Term | undefined {
  const isArrow = node.type === 'binary_operator' && node.child('=>')
  const { key, value } = isArrow
    ? { key: node.parts[0], value: node.parts[1] }
    : (read(node.source.language.entries, node) ?? {})
  if (!key) return undefined
  const name = /^\W{0,2}([\w -]{1,60})\W{0,3}$/.exec(key.text)?.[1]
  if (name === undefined || looksSecret(name)) return value && readTerm(value)
  return { node, kind: 'entry', name, of: value ? readTerm(value) : { node, kind: 'name', name } }
}

function readCollection(node: Syntax): Term | undefined {
  const { type } = node
  if (/^(composite_literal|(implicit_)?array_creation_expression)$/.test(type)) {
    const values = node.child('literal_value', 'array_initializer', 'initializer_expression')
    if (!values && node.child('new')) return { node, kind: 'call', name: 'list', given: [], isNew: true }
    const items = (values?.parts ?? node.parts).map(readTerm)
    return { node, kind: node.child('map_type') || items[0]?.kind === 'entry' ? 'record' : 'list', items }
  }
  if (type === 'implicit_object_creation_expression')
    return { node, kind: 'call', name: 'object', given: [], isNew: true }
  const kind = LIST.test(type) ? 'list' : TUPLE.test(type) ? 'tuple' : RECORD.test(type) ? 'record' : undefined
  if (!kind) return undefined
  // Ruby's `%w[a b]`.
  const isWords = /^(string|symbol)_array$/.test(type)
  const items = withBlanks(node)
    .map((part): Term => (isWords ? { node: part, kind: 'symbol', name: part.text } : readTerm(part)))
    .flatMap(unpacked)
  return (kind === 'tuple' && only(items)) || { node, kind, items }
}

function readIndex(node: Syntax): Term | undefined {
  const [of, inside] = node.parts
  if (!of || !(INDEX.test(node.type) || node.type === 'slice_expression')) return undefined
  const key = inside?.type.endsWith('argument_list') ? inside.parts[0] : inside
  if (node.type === 'slice_expression' || /^(slice|range)/.test(key?.type ?? ''))
    return { node, kind: 'slice', of: readTerm(of) }
  return { node, kind: 'index', of: readTerm(of), key: key && readTerm(key) }
}

function readComprehension(node: Syntax): Term | undefined {
  const [result] = node.parts
  const [variable, source] = node.child('for_in_clause')?.parts ?? []
  const test = node.child('if_clause')?.parts[0]
  if (!result || !source) return undefined
  return {
    node,
    kind: 'comprehension',
    variable: variable?.text,
    result:
      result.type === 'pair' ? { node: result, kind: 'unknown', items: result.parts.map(readTerm) } : readTerm(result),
    of: readTerm(source),
    test: test && readTerm(test),
  }
}
