import { only } from '../../base/collections.ts'
import { looksSecret } from '../../change/files/secrets.ts'
import { type Call, read } from '../../code/language.ts'
import type { Syntax } from '../../code/syntax.ts'
import { readLiteral } from './read-literal.ts'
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
const BINARY =
  /^(binary(_expression|_operator)?|boolean_operator|comparison_operator|(is|in|instanceof|is_pattern|range|assignment|named)_expression|or_pattern|union_pattern|range(_pattern)?|let_chain|assignment)$/
/** Methods and functions that hand on the value that they are given, in another type or wrapper. */
const PASSING_METHOD =
  /^(unwrap|expect|clone|cloned|copied|to_owned|to_string|toString|ToString|String|to_s|to_sym|to_a|to_vec|into|as_(ref|mut|str|slice|deref|bytes|path)|iter|iter_mut|into_iter|collect|stream|toList|ToList(Async)?|ToArray(Async)?|toArray|ConfigureAwait|map_err|with_context|c_str|borrow|borrow_mut|freeze|dup|AsNoTracking|enumerate|lean|to(Int|Long|Double|Float|Byte|Char)|to_[ifh]|toTypedArray|unwrap_or_default|to_path_buf|to_string_lossy|into_owned|to_str|as_os_str|into_inner|to_mut|getBytes|AsEnumerable|asSequence|presence)$/
const PASSING_FUNCTION =
  /^(str|int|float|list|tuple|String|Number|string|u?int\d+|float\d+|u?int|\w+_cast|move|nameof|enumerate|to_string|double|__?|gettext|gettext_lazy|_l|Boolean|bool|Array|Integer|Itoa|Json|(first|last)ValueFrom)$/
const INFIX = new Map(Object.entries({ and: '&', or: '|', shl: '<<', shr: '>>', until: '..<' }))
const SYNONYMS: Record<string, string> = {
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
}

const terms = new WeakMap<Syntax, Term>()

export function readTerm(node: Syntax): Term {
  const term = terms.get(node) ?? readAnew(node)
  terms.set(node, term)
  return term
}

function readAnew(node: Syntax): Term {
  const { type, parts } = node
  const [first, last] = [parts[0], parts.at(-1)]
  const found = readLiteral(node, readTerm) ?? readFunction(node) ?? readCall(node) ?? readName(node) ?? readEntry(node)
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
    readCollection(node) ??
    readIndex(node) ??
    readChoice(node) ??
    readUnary(node) ??
    readBinary(node) ??
    readComprehension(node) ?? { node, kind: 'unknown', items: parts.map(readTerm) }
  )
}

function bareName({ text }: Syntax): string {
  return text.replace(/^[$@#:]+|:\s*$/g, '')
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

/** Kotlin's grammar binds `!a.b` as `(!a).b`. */
function lifted(receiver: Term, make: (receiver: Term) => Term): Term {
  const isMisbound = receiver.kind === 'not' && receiver.node.parent?.type === 'navigation_expression'
  if (!isMisbound) return make(receiver)
  const of = make(receiver.of)
  return { node: of.node, kind: 'not', of }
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

function readCall(node: Syntax): Term | undefined {
  if (/^jsx_(element|self_closing_element|fragment)$/.test(node.type)) return { node, kind: 'markup' }
  const [left, word, right] = node.type === 'infix_expression' ? node.parts : []
  const operator = INFIX.get(word?.text ?? '')
  if (left && right && operator)
    return { node, kind: 'operation', operator, left: readTerm(left), right: readTerm(right) }
  const call = read(node.source.language.calls, node)
  if (!call) return node.type === 'tuple_struct_pattern' ? readVariant(node) : readHead(node)
  const isPiped = call.arguments[0] !== undefined && call.arguments[0].end <= node.start
  const given = [...call.arguments, ...extraArguments(node, call)].flatMap(readArguments).flatMap(unpacked)
  const callee = call.name ?? node.parts[0]
  // What is called is itself worked out: `handlers[kind](event)`.
  if (
    !call.name &&
    callee &&
    call.kind !== 'new' &&
    /call|subscript|index|element_access|parenthesized|invocation/.test(callee.type)
  )
    return { node, kind: 'call', name: 'call', on: readTerm(callee), given }
  const tested =
    call.name?.text === 'matches' && node.type === 'macro_invocation' ? node.child('token_tree')?.parts[0] : undefined
  if (tested?.next?.type === ',')
    return { node, kind: 'operation', operator: '=~', left: readTerm(tested), right: { node, kind: 'pattern' } }
  const name = call.name ? bareName(call.name) : (/(\w+)[!>]?$/.exec(callee?.text.slice(-80) ?? '')?.[1] ?? 'function')
  const isNew = call.kind === 'new'
  const [first, second] = given
  if (second && name === 'cast' && node.source.language.family === 'python') return second
  if (!call.receiver || isNew) {
    if (first?.kind === 'text' && name === 'format' && node.type === 'macro_invocation')
      return { ...first, items: given.slice(1) }
    if (first && !isNew && given.length === 1 && PASSING_FUNCTION.test(name)) return first
    const term: Term = { node, kind: 'call', name, given, isNew, isPiped }
    return callee?.type === 'unary_expression' || node.parts[0]?.type === 'unary_expression'
      ? { node, kind: 'not', of: term }
      : term
  }
  return lifted(readTerm(call.receiver), (on) => {
    const isPassing =
      (PASSING_METHOD.test(name) ||
        (name === 'context' && first?.kind === 'text') ||
        (name === 'ok' && node.source.language.family === 'rust')) &&
      !isPiped &&
      given.length < 2 &&
      !(name === 'collect' && first?.kind === 'function')
    if (first && /^(Box|Rc|Arc|RefCell|Mutex|Cow|strconv|Atom)$/.test(call.receiver?.text ?? '') && !second)
      return first
    if (/^(orElseThrow|ok_or(_else)?)$/.test(name)) return { ...on, failsIf: 'whenMissing' }
    return isPassing && on.kind !== 'self' && !(first && on.kind === 'name' && /^[A-Z]/.test(on.name))
      ? on
      : { node, kind: 'call', name, on, given, isPiped }
  })
}

/** A Rust macro's arguments are bare tokens, of which a name, a field and a literal can be read. */
function readArguments(node: Syntax): Term[] {
  if (node.type !== 'token_tree' || node.parent?.type !== 'macro_invocation') return [readTerm(node)]
  const runs: Syntax[][] = [[]]
  for (const token of node.children.slice(1, -1)) {
    if (token.type === ',') runs.push([])
    else if (token.type !== '&') runs.at(-1)?.push(token)
  }
  return runs.flatMap((run): Term[] => {
    const last = run.at(-1)
    if (!last) return []
    const isPath = run.every((token, index) => (index % 2 === 1 ? token.type === '.' : token.type !== 'token_tree'))
    return [
      isPath ? readTerm(last) : { node, kind: 'unknown', items: run.filter(({ isNamed }) => isNamed).map(readTerm) },
    ]
  })
}

/** The head of an Elixir clause and its guard, which call nothing when they run. */
function readHead(node: Syntax): Term | undefined {
  const [name, list] = node.type === 'call' && node.source.language.family === 'elixir' ? node.parts : []
  return name?.type === 'identifier' && list?.type === 'arguments' && !node.child('do_block')
    ? { node, kind: 'call', name: name.text, given: list.parts.map(readTerm) }
    : undefined
}

/** Ruby's block and C#'s initializer. */
function extraArguments(node: Syntax, call: Call): Syntax[] {
  const isRuby = node.source.language.family === 'ruby'
  const block = isRuby ? (node.field('block') ?? node.field('arguments')?.child('block_argument')) : undefined
  return [
    ...(block ? [block] : []),
    ...(call.kind === 'new' ? (node.child('initializer_expression')?.parts ?? []) : []),
  ]
}

/** Elixir gathers named arguments and a map's entries in nodes of their own. */
function unpacked(term: Term): Term[] {
  return /^(keywords|map_content)$/.test(term.node.type) && 'items' in term ? term.items.flatMap(unpacked) : [term]
}

function readVariant(node: Syntax): Term {
  const [type, ...given] = withBlanks(node)
  return { node, kind: 'call', name: type?.text.split('::').at(-1) ?? '', given: given.map(readTerm) }
}

/** Rust's `_` holds a place in a pattern, though its grammar takes it for punctuation. */
function withBlanks(node: Syntax): readonly Syntax[] {
  return node.child('_')
    ? node.children.filter((child) => child.type === '_' || node.parts.includes(child))
    : node.parts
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
  if (INDEX.test(type)) return undefined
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

function readChoice(node: Syntax): Term | undefined {
  const isKotlins = node.type === 'if_expression' && node.child('(') && !node.child('block')
  if (!isKotlins && !/^(ternary_expression|conditional(_expression)?)$/.test(node.type)) return undefined
  const [a, b, no] = node.parts.map(readTerm)
  if (!a || !b) return undefined
  if (!no) return isKotlins ? undefined : { node, kind: 'operation', operator: '??', left: a, right: b }
  return node.child('?') || isKotlins
    ? { node, kind: 'choice', test: a, yes: b, no }
    : { node, kind: 'choice', test: b, yes: a, no }
}

function readUnary(node: Syntax): Term | undefined {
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

function readBinary(node: Syntax): Term | undefined {
  const [first, second, third] = node.parts.filter(({ type }) => !/^(test_operator|line_continuation)$/.test(type))
  if (!first || !second) return undefined
  if (node.type === 'let_condition')
    return { node, kind: 'operation', operator: 'fits', left: readTerm(second), right: readTerm(first) }
  if (node.type === 'captured_pattern')
    return { node, kind: 'operation', operator: '=', left: readTerm(first), right: readTerm(second) }
  if (third && node.type === 'comparison_operator') return readComparisons(node)
  if (!BINARY.test(node.type)) return undefined
  const written = node.source.text
    .slice(first.end, second.start)
    .replace(/\/\/.*\n|#.*|\\/g, '')
    .trim()
    .replace(/\s+/g, ' ')
  // The second part has the first as an argument already.
  if (written === '|>') return readTerm(second)
  // Rust's `vec![…]` is parsed as an operation.
  if (written === '!') return readTerm(second)
  const operator = Object.hasOwn(SYNONYMS, written) ? (SYNONYMS[written] ?? written) : written
  const operands = (node.type === 'let_chain' ? node.parts : [first, second]).map(readTerm)
  return operands.reduce((left, right) => ({ node, kind: 'operation', operator, left, right }))
}

/** Python's `a < b < c`. */
function readComparisons(node: Syntax): Term {
  const comparisons = node.parts.slice(1).map((right, index): Term => {
    const left = node.parts[index] ?? right
    const operator = node.source.text.slice(left.end, right.start).trim()
    return { node, kind: 'operation', operator, left: readTerm(left), right: readTerm(right) }
  })
  return comparisons.reduce((left, right) => ({ node, kind: 'operation', operator: '&&', left, right }))
}

function readComprehension(node: Syntax): Term | undefined {
  const [result, source, test] = [
    node.parts[0],
    node.child('for_in_clause')?.parts[1],
    node.child('if_clause')?.parts[0],
  ]
  if (!result || !source) return undefined
  return {
    node,
    kind: 'comprehension',
    variable: node.child('for_in_clause')?.parts[0]?.text,
    result:
      result.type === 'pair' ? { node: result, kind: 'unknown', items: result.parts.map(readTerm) } : readTerm(result),
    of: readTerm(source),
    test: test && readTerm(test),
  }
}
