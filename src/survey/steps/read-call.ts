import { only } from '../../base/collections.ts'
import { type Call, read } from '../../code/language.ts'
import type { Syntax } from '../../code/syntax.ts'
import { type CallTerm, familyOf, type Term, type TermReader } from './term.ts'

/** Methods and functions that hand on the value that they are given, in another type or wrapper. */
const PASSING_METHOD =
  /^(unwrap|expect|clone|cloned|copied|to_owned|to_string|toString|ToString|String|to_s|to_sym|to_a|to_vec|into|as_(ref|mut|str|slice|deref|bytes|path)|iter|iter_mut|into_iter|collect|stream|toList|ToList(Async)?|ToArray(Async)?|toArray|ConfigureAwait|map_err|with_context|c_str|borrow|borrow_mut|freeze|dup|AsNoTracking|enumerate|lean|to(Int|Long|Double|Float|Byte|Char)|to_[ifh]|toTypedArray|unwrap_or_default|to_path_buf|to_string_lossy|into_owned|to_str|as_os_str|into_inner|to_mut|getBytes|AsEnumerable|asSequence|presence)$/
const PASSING_FUNCTION =
  /^(str|int|float|list|tuple|String|Number|string|u?int\d+|float\d+|u?int|\w+_cast|move|nameof|enumerate|to_string|double|__?|gettext|gettext_lazy|_l|Boolean|bool|Array|Integer|Itoa|Json|(first|last)ValueFrom)$/
const WRAPPER = /^(Box|Rc|Arc|RefCell|Mutex|Cow|strconv|Atom)$/
/** What is called is itself worked out: `handlers[kind](event)`. */
const COMPUTED_CALLEE = /call|subscript|index|element_access|parenthesized|invocation/

export function readCall(node: Syntax, readTerm: TermReader): Term | undefined {
  const call = read(node.source.language.calls, node)
  if (!call) return readVariant(node, readTerm) ?? readHead(node, readTerm)
  const given = [...call.arguments, ...extraArguments(node, call)]
    .flatMap((each) => readArguments(each, readTerm))
    .flatMap(unpacked)
  const callee = call.name ?? node.parts[0]
  const isNew = call.kind === 'new'
  if (!call.name && callee && !isNew && COMPUTED_CALLEE.test(callee.type))
    return { node, kind: 'call', name: 'call', on: readTerm(callee), given }
  const tested =
    call.name?.text === 'matches' && node.type === 'macro_invocation' ? node.child('token_tree')?.parts[0] : undefined
  if (tested?.next?.type === ',')
    return { node, kind: 'operation', operator: '=~', left: readTerm(tested), right: { node, kind: 'pattern' } }
  const name = call.name ? bareName(call.name) : (/(\w+)[!>]?$/.exec(callee?.text.slice(-80) ?? '')?.[1] ?? 'function')
  if (given[1] && name === 'cast' && node.source.language.family === 'python') return given[1]
  const isPiped = call.arguments[0] !== undefined && call.arguments[0].end <= node.start
  const term: CallTerm = { node, kind: 'call', name, given, isNew, isPiped }
  const { receiver } = call
  if (!receiver || isNew) return functionResult(term)
  return lifted(readTerm(receiver), (on) => (WRAPPER.test(receiver.text) && only(given)) || methodResult(term, on))
}

function functionResult(call: CallTerm): Term {
  const { node, name, given, isNew } = call
  const [first, ...rest] = given
  if (first?.kind === 'text' && name === 'format' && node.type === 'macro_invocation') return { ...first, items: rest }
  if (first && !isNew && rest.length === 0 && PASSING_FUNCTION.test(name)) return first
  return node.parts[0]?.type === 'unary_expression' ? { node, kind: 'not', of: call } : call
}

function methodResult(call: CallTerm, on: Term): Term {
  const { name, isPiped } = call
  const [first, second] = call.given
  if (/^(orElseThrow|ok_or(_else)?)$/.test(name)) return { ...on, failsIf: 'whenMissing' }
  const isPassing =
    (PASSING_METHOD.test(name) && !(name === 'collect' && first?.kind === 'function')) ||
    (name === 'context' && first?.kind === 'text') ||
    (name === 'ok' && familyOf(call) === 'rust')
  const isStatic = first && on.kind === 'name' && /^[A-Z]/.test(on.name)
  return isPassing && !isPiped && !second && !isStatic && on.kind !== 'self' ? on : { ...call, on }
}

/** A Rust macro's arguments are bare tokens, of which a name, a field and a literal can be read. */
function readArguments(node: Syntax, readTerm: TermReader): Term[] {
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
function readHead(node: Syntax, readTerm: TermReader): Term | undefined {
  const [name, list] = node.type === 'call' && node.source.language.family === 'elixir' ? node.parts : []
  return name?.type === 'identifier' && list?.type === 'arguments' && !node.child('do_block')
    ? { node, kind: 'call', name: name.text, given: list.parts.map(readTerm) }
    : undefined
}

function readVariant(node: Syntax, readTerm: TermReader): Term | undefined {
  if (node.type !== 'tuple_struct_pattern') return undefined
  const [type, ...given] = withBlanks(node)
  return { node, kind: 'call', name: type?.text.split('::').at(-1) ?? '', given: given.map(readTerm) }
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

export function bareName({ text }: Syntax): string {
  return text.replace(/^[$@#:]+|:\s*$/g, '')
}

/** Kotlin's grammar binds `!a.b` as `(!a).b`. */
export function lifted(receiver: Term, make: (receiver: Term) => Term): Term {
  const isMisbound = receiver.kind === 'not' && receiver.node.parent?.type === 'navigation_expression'
  if (!isMisbound) return make(receiver)
  const of = make(receiver.of)
  return { node: of.node, kind: 'not', of }
}

/** Elixir gathers named arguments and a map's entries in nodes of their own. */
export function unpacked(term: Term): Term[] {
  return /^(keywords|map_content)$/.test(term.node.type) && 'items' in term ? term.items.flatMap(unpacked) : [term]
}

/** Rust's `_` holds a place in a pattern, though its grammar takes it for punctuation. */
export function withBlanks(node: Syntax): readonly Syntax[] {
  return node.child('_')
    ? node.children.filter((child) => child.type === '_' || node.parts.includes(child))
    : node.parts
}
