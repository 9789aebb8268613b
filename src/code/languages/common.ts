import { cached } from '../../base/collections.ts'
import {
  type Call,
  type Declaration,
  type Import,
  type Module,
  read,
  type Rules,
  type StatementKind,
  type StatementShape,
} from '../language.ts'
import type { Syntax } from '../syntax.ts'

type Rule<Reading> = (node: Syntax) => Reading

/** One rule for several types of node. */
export function each<Reading>(types: string[], rule: Rule<Reading | undefined>): Rules<Reading> {
  return Object.fromEntries(types.map((type) => [type, rule]))
}

/** A rule that reads fields of the node: `fields({ key: 'name' })` answers with the field `name` as `key`. */
export function fields<Key extends string>(names: Record<Key, string>): Rule<Partial<Record<Key, Syntax>>> {
  const pairs = Object.entries<string>(names)
  return (node) => Object.fromEntries(pairs.map(([key, name]) => [key, node.field(name)])) as Record<Key, Syntax>
}

export function unparenthesized(node: Syntax | undefined): Syntax | undefined {
  const isWrapped = node?.type.startsWith('parenthesized') && node.parts.length === 1
  return isWrapped ? unparenthesized(node?.parts[0]) : node
}

/** A string literal's text, without its quotes. */
export function unquoted(node: Syntax | undefined): string | undefined {
  return node?.text.replace(/^\w{0,3}("""|'''|["'`])(.*)\1$/s, '$2')
}

/** Those of `words` that are children of `node`. */
export function keywordsIn(node: Syntax | undefined, words: string[]): string[] {
  return (
    node?.children.flatMap((child) => (child.end - child.start < 20 && words.includes(child.text) ? child.text : [])) ??
    []
  )
}

/** A semicolon that ends a statement, in a language where a line break would do. */
export function isOptionalSemicolon(token: Syntax): boolean {
  return token.type === ';' && !/^(for|empty)/.test(token.parent?.type ?? '')
}

export function withoutSemicolon(token: Syntax): string {
  return isOptionalSemicolon(token) ? '' : token.text
}

/** Whether no sibling has the node's type, as with the one variable of a declaration. */
export function isAlone(node: Syntax): boolean {
  for (const side of ['previous', 'next'] as const) {
    for (let other = node[side]; other; other = other[side]) if (other.type === node.type) return false
  }
  return true
}

/** Each variable of a declaration is read with the whole of it, so a list of hundreds is passed over. */
export function isTooWide(declaration: Syntax): boolean {
  return declaration.children.length > 200
}

const sections = new WeakMap<Syntax, (string | undefined)[]>()

/** The last heading before `node` among its siblings: `private` in a Ruby or C++ class. */
export function sectionOf(node: Syntax, headings: string[]): string[] {
  if (!node.parent) return []
  let current: string | undefined
  const { children } = node.parent
  const known = cached(sections, node.parent, () =>
    children.map(({ text }) => (current = headings.includes(text) ? text : current)),
  )
  const heading = known[node.index]
  return heading === undefined ? [] : [heading]
}

/** The decorators that stand directly before `node`. */
export function decoratorsBefore(node: Syntax): Syntax[] {
  const found: Syntax[] = []
  for (let other = node.previous; other; other = other.previous) {
    if (node.source.language.isDecorator?.(other)) found.push(other)
    else if (!other.isComment) break
  }
  return found
}

/** A call of `callee`, which may be a name, a member, or anything else. */
export function callTo(callee: Syntax | undefined, given: Syntax[], details: Partial<Call> = {}): Call {
  const member = callee && read(callee.source.language.members, callee)
  const name = member?.name ?? callee
  const isName = name?.source.language.identifiers.includes(name.type)
  return { name: isName ? name : undefined, receiver: member?.receiver, arguments: given, ...details }
}

/** A statement whose subject is its first part, as with `return x`. */
export function simple(kind: StatementKind): Rule<StatementShape> {
  return (node) => ({ kind, subject: unparenthesized(node.parts[0]) })
}

/** A statement with a subject and a body in these fields. */
export function compound(kind: StatementKind, subject = 'condition', body = 'body'): Rule<StatementShape> {
  return (node) => ({ kind, subject: unparenthesized(node.field(subject)), body: node.fields(body) })
}

export function conditional(node: Syntax): StatementShape {
  return { ...compound('if', 'condition', 'consequence')(node), otherwise: node.fields('alternative') }
}

/** An `#if` and its kin. */
export function preprocessed(node: Syntax): StatementShape {
  const [subject, otherwise] = [node.field('condition') ?? node.field('name'), node.field('alternative')]
  const body = node.parts.filter((part) => part !== subject && part !== otherwise)
  return { kind: node.child('#ifndef', '#elifndef') ? 'unless' : 'if', subject, body, otherwise: [otherwise] }
}

export function forEach(target: string, subject: string): Rule<StatementShape> {
  return (node) => ({ ...compound('for', subject)(node), target: node.field(target), type: node.field('type') })
}

/** A statement that is all body, as with `try` and its handlers. */
export function enclosing(kind: StatementKind): Rule<StatementShape> {
  return (node) => ({ kind, body: node.parts })
}

export function assignment(node: Syntax): StatementShape {
  const operator = node.field('operator')?.text
  return {
    kind: 'assign',
    target: node.field('left'),
    subject: node.field('right'),
    operator: operator === '=' ? undefined : operator,
  }
}

/** A statement that is whatever its one expression is. */
export function expression(node: Syntax): StatementShape {
  const subject = node.parts[0]
  if (!subject) return { kind: 'other' }
  const { statements, blocks } = node.source.language
  return (
    read(statements, subject) ??
    (blocks.includes(subject.type) ? { kind: 'other', body: [subject] } : { kind: 'do', subject })
  )
}

export function jump(): StatementShape {
  return { kind: 'jump' }
}

export function other(): StatementShape {
  return { kind: 'other' }
}

/** The parts of `node` that follow its first child of this type, such as the statements after a case's colon. */
export function partsAfter(node: Syntax, type: string): Syntax[] {
  const index = node.child(type)?.index ?? Infinity
  return node.parts.filter((part) => part.index > index)
}

/** Whether a symbol is a function that has to be called, and not a value or a property. */
export function isCallable({ parameters }: Pick<Declaration, 'parameters'>): boolean {
  return parameters !== undefined
}

/** The import of `a.b.C`, which the file calls `alias` or else `C`. */
export function dottedImport(path: string, alias?: string): Import {
  const dot = path.lastIndexOf('.')
  const name = path.slice(dot + 1)
  return { specifier: path.slice(0, Math.max(dot, 0)), name, local: alias ?? name }
}

/** For languages whose imports name a namespace, and not a file. */
export function inNamespace(specifier: string, _from: Module, target: Module): 'file' | undefined {
  return specifier === (target.namespace ?? '') ? 'file' : undefined
}

export function sharesNamespace(from: Module, target: Module): boolean {
  return from.namespace === target.namespace
}
