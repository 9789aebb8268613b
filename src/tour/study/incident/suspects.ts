import { only, unique } from '../../../base/collections.ts'
import type { Prose } from '../../../base/prose.ts'
import { isFailure } from '../../../change/behavior/phrases.ts'
import type { Definition } from '../../../code/catalog.ts'
import { read } from '../../../code/language.ts'
import { flatten, statementsOf } from '../../../code/statements.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { fullTextOf, type Header, shortTypeOf } from './log/headers.ts'

/** A kind of fault that a runtime reports by itself, and where in an expression to look for it. */
export interface Fault {
  kind: 'missing' | 'key' | 'range' | 'zero' | 'unwrapped'
  /** What was wrong with the suspect. Reads after its name, and before its key or index where it has one. */
  state: Prose
  /** The values within `node` that could have been at fault. */
  suspectsIn: (node: Syntax) => Syntax[]
}

const INDEXING = /^(index_expression|subscript(_expression)?|array_access|element_(access_expression|reference))$/
const NAMED_MEMBER = [
  /Cannot (?:read|set) properties of (?<value>undefined|null) \((?:reading|setting) '(?<member>[^']+)'\)/,
  /Cannot (?:read|set) property '(?<member>[^']+)' of (?<value>undefined|null)/,
  /'(?<value>None)Type' object has no attribute '(?<member>\w+)'/,
  /undefined method [`'](?<member>[^']+)' for (?<value>nil)/,
  /Cannot (?:invoke|read field|assign field) "(?:[\w.$]+\.)?(?<member>\w+)[^"]*" because .*is (?<value>null)/,
  /Call to a member function (?<member>\w+)\(\) on (?<value>null)/,
]
const NULLS: [RegExp, string][] = [
  [/NullPointer|NullReference/, 'null'],
  [/nil pointer dereference|nil map/, 'nil'],
  [/'NoneType' object/, 'None'],
]

export function faultOf(header: Header): Fault | undefined {
  const text = fullTextOf(header)
  const named = NAMED_MEMBER.map((pattern) => pattern.exec(text)?.groups).find(Boolean)
  if (named) {
    const suspectsIn = (node: Syntax): Syntax[] => {
      const byName = found(node, (each) => receiverOf(each, named.member))
      return byName.length > 0 ? byName : found(node, indexed)
    }
    return { kind: 'missing', state: `was \`${named.value}\``, suspectsIn }
  }
  const [, value] = NULLS.find(([pattern]) => pattern.test(text)) ?? []
  if (value) {
    const suspectsIn = (node: Syntax): Syntax[] =>
      found(node, (each) => receiverOf(each) ?? indexed(each)).filter(isValue)
    return { kind: 'missing', state: `was \`${value}\``, suspectsIn }
  }
  if (/KeyError|KeyNotFound|no entry found for key/.test(text))
    return { kind: 'key', state: 'had no entry for', suspectsIn: (node) => found(node, indexed) }
  if (/IndexError|IndexOutOf|ArgumentOutOfRange.*Index|(index|bounds) out of (range|bounds)/.test(text))
    return { kind: 'range', state: 'was too short for the index', suspectsIn: (node) => found(node, indexed) }
  if (/ZeroDivision|DivideByZero|(\/|divi\w+) by (zero|0)/.test(text))
    return { kind: 'zero', state: 'was zero', suspectsIn: (node) => found(node, divisorOf) }
  const held = /called `\w+::unwrap\(\)` on an? `(None|Err)`/.exec(text)?.[1]
  if (!held) return undefined
  const state = held === 'None' ? 'was `None`' : 'was an `Err`'
  return { kind: 'unwrapped', state, suspectsIn: (node) => found(node, (each) => receiverOf(each, 'unwrap')) }
}

/** The lines of a function on which the error could have come about. */
export function suspectLines({ symbol }: Definition, header: Header): number[] {
  const fault = faultOf(header)
  if (fault) return unique((symbol.body ? fault.suspectsIn(symbol.body) : []).map(({ endLine }) => endLine))
  const raises = flatten(statementsOf(symbol)).filter(isFailure)
  const typed = raises.filter(({ node }) => node.text.includes(shortTypeOf(header) ?? '\0'))
  const raise = only(typed) ?? only(raises)
  return raise ? [raise.node.line] : []
}

export function found(node: Syntax, pick: (node: Syntax) => Syntax | undefined): Syntax[] {
  const picked: Syntax[] = []
  node.walk((inner) => {
    const part = pick(inner)
    if (part) picked.push(part)
  })
  return unique(picked)
}

function receiverOf(node: Syntax, member?: string): Syntax | undefined {
  const { members, calls } = node.source.language
  const access = read(members, node) ?? read(calls, node)
  const isSafe = /^\s*[?&]\./.test(node.source.text.slice(access?.receiver?.end, access?.name?.start))
  return !isSafe && (member === undefined || access?.name?.text === member) ? access?.receiver : undefined
}

function indexed(node: Syntax): Syntax | undefined {
  return INDEXING.test(node.type) ? node.parts[0] : undefined
}

function divisorOf(node: Syntax): Syntax | undefined {
  const [, operator, right] = node.children
  return /^(\/\/?|%)=?$/.test(operator?.type ?? '') && !/^[\d.]+$/.test(right?.text ?? '') ? right : undefined
}

/** `this`, a type and a package are never null. */
function isValue(node: Syntax): boolean {
  const { self, identifiers, family } = node.source.language
  if (self.includes(node.text) || node.source.language.strings.includes(node.type)) return false
  if (!identifiers.includes(node.type)) return true
  return family === 'go' ? !isImported(node) : !/^\p{Lu}/u.test(node.text)
}

function isImported({ text, source }: Syntax): boolean {
  return [`/${text}"`, `\t"${text}"`, `import "${text}"`].some((spelling) => source.text.includes(spelling))
}

/** The key or index with which `container` is read. */
export function keyOf(container: Syntax): Syntax | undefined {
  const key = container.parent && indexed(container.parent) === container ? container.parent.parts.at(-1) : undefined
  return key?.type === 'bracketed_argument_list' ? key.parts[0] : key
}
