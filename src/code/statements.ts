import { cached, isDefined } from '../base/collections.ts'
import { read, type StatementKind, type StatementShape } from './language.ts'
import { type CodeSymbol, isRunnable, isTestCase } from './symbols.ts'
import type { Syntax } from './syntax.ts'
import { codeKey, tokensOf } from './tokens.ts'

export interface Statement extends Omit<StatementShape, 'initializer' | 'body' | 'otherwise'> {
  node: Syntax
  parent?: Statement
  /** Where it stands in its parent. `closure` and `value` lie within the parent's own expression. */
  branch: 'body' | 'otherwise' | 'closure' | 'value'
  children: Statement[]
  /** The nodes within `node` that belong to its children. What is left is its head. */
  holes: Set<Syntax>
  /** Equal for two statements with the same head. It is worked out on demand, since only comparisons need it. */
  headKey: () => string
  /** Set for a last expression that is the result with no `return` before it. */
  isImplicit?: boolean
}

const BRANCHING: ReadonlySet<StatementKind> = new Set(['if', 'unless', 'switch', 'try'])
const ALTERNATIVES: ReadonlySet<StatementKind> = new Set(['case', 'catch'])
const cache = new WeakMap<CodeSymbol, Statement[]>()

/** The statements at the top of a symbol's body. Each clause of a function that has several is a `case`. */
export function statementsOf(symbol: CodeSymbol): Statement[] {
  return cached(cache, symbol, () => readSymbol(symbol))
}

/** Each statement before those that it holds. */
export function flatten(statements: readonly Statement[]): Statement[] {
  const all: Statement[] = []
  const add = (statement: Statement): void => {
    all.push(statement)
    statement.children.forEach(add)
  }
  statements.forEach(add)
  return all
}

/** Reads nodes that stand outside any symbol. */
export function readStatements(nodes: readonly (Syntax | undefined)[]): Statement[] {
  return readBranch(nodes, undefined, 'body')
}

function readSymbol(symbol: CodeSymbol): Statement[] {
  const clauses = symbol.clauses.filter((clause) => clause.body)
  const [first] = clauses
  if (!first?.body) return []
  if (!isRunnable(symbol)) {
    if (symbol.members.length > 0) return []
    return [build(first.body, { kind: 'assign', target: symbol.nameNode, subject: first.body }, undefined, 'body')]
  }
  const { language } = first.node.source
  const statements =
    clauses.length === 1
      ? readStatements([first.body])
      : clauses.map(({ node, body, parameters }) => {
          const list = parameters?.[0]?.node.parent
          const subject = list?.parent?.next?.type === 'when' ? list.parent.parent : list
          return build(node, { kind: 'case', subject, body: [body] }, undefined, 'body')
        })
  const hasResult = !isTestCase(symbol) && !symbol.isConstructor && symbol.type?.text !== 'void'
  if (hasResult && (language.returnsLastValue || !language.blocks.includes(first.body.type))) markResults(statements)
  return statements
}

function readBranch(
  nodes: readonly (Syntax | undefined)[],
  parent: Statement | undefined,
  branch: Statement['branch'],
): Statement[] {
  return nodes.filter(isDefined).flatMap((node) => {
    if (node.isComment || node.type === 'empty_statement') return []
    const { language } = node.source
    const shape = read(language.statements, node)
    if (!shape && language.blocks.includes(node.type)) return readBranch(node.parts, parent, branch)
    const first = readBranch([shape?.initializer], parent, branch)
    return [...first, build(node, shape ?? { kind: 'do', subject: node }, parent, branch)]
  })
}

function build(
  node: Syntax,
  shape: StatementShape,
  parent: Statement | undefined,
  branch: Statement['branch'],
): Statement {
  const { language } = node.source
  const { initializer, body = [], otherwise = [], ...head } = shape
  const holes = new Set([initializer, ...body, ...otherwise].filter(isDefined))
  let key: string | undefined
  const headKey = (): string => (key ??= keyOfHead(node, shape, holes))
  const statement: Statement = { ...head, node, parent, branch, children: [], holes, headKey }
  const adopt = (nodes: (Syntax | undefined)[], where: Statement['branch']): void => {
    for (const child of readBranch(nodes, statement, where)) statement.children.push(child)
  }
  node.walk((inner) => {
    if (holes.has(inner) || inner.isComment) return false
    const closure = read(language.closures, inner)
    if (closure?.body && language.blocks.includes(closure.body.type)) {
      // Kotlin's lambda is its own block, parameters and all.
      const inside = closure.body === inner ? inner.parts.filter((part) => part !== closure.parameters) : [closure.body]
      const unread = inside.filter((part) => !holes.has(part))
      for (const part of unread) holes.add(part)
      adopt(unread, 'closure')
    }
    // Where a branch is an expression, it may stand anywhere.
    const nested = inner === node ? undefined : read(language.statements, inner)
    if (!nested || !BRANCHING.has(nested.kind) || (nested.subject === head.subject && nested.kind === head.kind))
      return true
    // Elixir's `receive … after` has a block that reads as a `try`, and holds the statement's own branches.
    if (body.some((branch) => branch && inner.contains(branch))) return true
    holes.add(inner)
    adopt([inner], 'value')
    return false
  })
  adopt(body, 'body')
  adopt(otherwise, 'otherwise')
  return statement
}

function keyOfHead(
  node: Syntax,
  { kind, subject, body = [], otherwise = [] }: StatementShape,
  holes: Set<Syntax>,
): string {
  // The punctuation and `else` around the branches say nothing that the children do not.
  const end = Math.min(
    node.end,
    ...[body.find(isDefined), otherwise.find(isDefined)].map((first) =>
      first && first.start >= (subject?.end ?? 0) ? first.start : node.end,
    ),
  )
  return `${kind} ${codeKey(tokensOf(node, { without: holes, end }).filter((token) => token.kind !== 'boundary'))}`
}

/** Turns the last expression of each way through a function into its `return`. */
function markResults(statements: readonly Statement[]): void {
  const last = statements.findLast(({ kind }) => kind !== 'catch' && kind !== 'finally')
  for (const statement of statements.filter((each) => each === last || ALTERNATIVES.has(each.kind))) {
    if (statement.kind === 'do' && !statement.node.text.endsWith(';')) {
      Object.assign(statement, { kind: 'return', isImplicit: true })
    } else if (BRANCHING.has(statement.kind) || ALTERNATIVES.has(statement.kind)) {
      for (const branch of ['body', 'otherwise'])
        markResults(statement.children.filter((child) => child.branch === branch))
    }
  }
}
