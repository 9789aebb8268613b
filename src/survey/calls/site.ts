import { cached } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import { type Reference, referencesIn } from '../../code/references.ts'
import { flatten, type Statement, statementsOf } from '../../code/statements.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'

const flattened = new WeakMap<CodeSymbol, Statement[]>()
const mentioned = new WeakMap<Syntax, Reference[]>()

/** A function's statements at any depth, each before those that it holds. */
export function allStatementsOf(symbol: CodeSymbol): readonly Statement[] {
  return cached(flattened, symbol, () => flatten(statementsOf(symbol)))
}

/** Of the last clause, unless another's `body` is given. */
export function referencesInBody({ symbol, file }: Definition, body = symbol.body): readonly Reference[] {
  return body ? cached(mentioned, body, () => referencesIn(file, body)) : []
}

/** The outermost first. */
export function statementsAround(node: Syntax, holder: CodeSymbol): Statement[] {
  return allStatementsOf(holder).filter((statement) => statement.node.contains(node))
}

/** Whether it runs only under its parent's condition. The last `else` is the usual way. */
export function isInBranch({ parent, branch }: Statement): boolean {
  return branch === 'body' && parent !== undefined && isBranching(parent)
}

/** What a function does when no special case applies is its main line. */
export function isBranching({ kind, subject }: Statement): boolean {
  return kind === 'if' || kind === 'unless' || (kind === 'case' && subject !== undefined && subject.text !== '_')
}

/** Whether the mention runs the function on the spot, as a bare name does in Ruby. */
export function isCall({ call, file }: Reference): boolean {
  return call !== undefined || file.language.callsWithoutParentheses === true
}

/** The name with its receiver: all of `this.save`. */
export function expressionOf({ node, receiver }: Reference): Syntax {
  return receiver?.parent ?? node
}
