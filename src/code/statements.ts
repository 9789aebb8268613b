import { isDefined } from '../base/collections.ts'
import { read, type StatementKind, type StatementShape } from './language.ts'
import { type CodeSymbol, isRunnable } from './symbols.ts'
import type { Syntax } from './syntax.ts'
import { codeKey, tokensOf } from './tokens.ts'

export interface Statement extends Omit<StatementShape, 'body' | 'otherwise'> {
  node: Syntax
  parent?: Statement
  /** Where it stands in its parent. `closure` and `value` lie within the parent's own expression. */
  branch: 'body' | 'otherwise' | 'closure' | 'value'
  children: Statement[]
  /** The nodes within `node` that belong to its children. What is left is its head. */
  holes: Set<Syntax>
  /** Equal for two statements with the same head. */
  key: string
  /** Set for a last expression that is the result with no `return` before it. */
  isImplicit?: boolean
}

const BRANCHING: ReadonlySet<StatementKind> = new Set(['if', 'unless', 'switch', 'try'])
const cache = new WeakMap<CodeSymbol, Statement[]>()

/** The statements at the top of a symbol's body. Each clause of a function that has several is a `case`. */
export function statementsOf(symbol: CodeSymbol): Statement[] {
  const statements = cache.get(symbol) ?? readSymbol(symbol)
  cache.set(symbol, statements)
  return statements
}

/** Each statement before those that it holds. */
export function flatten(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => [statement, ...flatten(statement.children)])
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
          const subject = parameters?.[0]?.node.parent
          return build(node, { kind: 'case', subject, body: [body] }, undefined, 'body')
        })
  if (language.returnsLastValue || !language.blocks.includes(first.body.type)) markResults(statements)
  return statements
}

function readBranch(
  nodes: readonly (Syntax | undefined)[],
  parent: Statement | undefined,
  branch: Statement['branch'],
): Statement[] {
  return nodes.filter(isDefined).flatMap((node) => {
    if (node.isComment) return []
    const { language } = node.source
    const shape = read(language.statements, node)
    if (!shape && language.blocks.includes(node.type)) return readBranch(node.parts, parent, branch)
    return build(node, shape ?? { kind: 'do', subject: node }, parent, branch)
  })
}

function build(
  node: Syntax,
  shape: StatementShape,
  parent: Statement | undefined,
  branch: Statement['branch'],
): Statement {
  const { language } = node.source
  const { body = [], otherwise = [], ...head } = shape
  const holes = new Set([...body, ...otherwise].filter(isDefined))
  const statement: Statement = { ...head, node, parent, branch, children: [], holes, key: '' }
  const adopt = (nodes: (Syntax | undefined)[], where: Statement['branch']): void => {
    for (const child of readBranch(nodes, statement, where)) statement.children.push(child)
  }
  node.walk((inner) => {
    if (holes.has(inner) || inner.isComment) return false
    const closureBody = read(language.closures, inner)?.body
    if (closureBody && language.blocks.includes(closureBody.type)) {
      holes.add(closureBody)
      adopt([closureBody], 'closure')
    }
    // Where a branch is an expression, it may stand anywhere.
    const nested = inner === node ? undefined : read(language.statements, inner)
    if (!nested || !BRANCHING.has(nested.kind) || (nested.subject === head.subject && nested.kind === head.kind))
      return true
    holes.add(inner)
    adopt([inner], 'value')
    return false
  })
  adopt(body, 'body')
  adopt(otherwise, 'otherwise')
  // The punctuation and `else` around the branches say nothing that the children do not.
  const end = Math.min(
    node.end,
    ...[body.find(isDefined), otherwise.find(isDefined)].map((first) =>
      first && first.start >= (head.subject?.end ?? 0) ? first.start : node.end,
    ),
  )
  statement.key = `${head.kind} ${codeKey(tokensOf(node, { without: holes, end }).filter((token) => token.kind !== 'boundary'))}`
  return statement
}

/** Turns the last expression of each way through a function into its `return`. */
function markResults(statements: readonly Statement[]): void {
  for (const statement of statements.filter(({ kind }, index) => kind === 'case' || index === statements.length - 1)) {
    if (statement.kind === 'do' && !statement.node.text.endsWith(';')) {
      Object.assign(statement, { kind: 'return', isImplicit: true })
    } else if (BRANCHING.has(statement.kind) || statement.kind === 'case') {
      for (const branch of ['body', 'otherwise'])
        markResults(statement.children.filter((child) => child.branch === branch))
    }
  }
}
