import { type Statement, statementsOf } from '../../../code/statements.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Passing } from '../../../survey/calls/process-graph.ts'
import { statementsAround } from '../../../survey/calls/site.ts'
import { wrappedStatements } from '../../../survey/steps/steps.ts'

/** Its own statements, or those of the function that it only wraps. */
export function bodyOf(symbol: CodeSymbol): Statement[] {
  return wrappedStatements(symbol) ?? statementsOf(symbol)
}

/** The innermost statement that makes a call. */
export function statementMaking({ from, reference }: Passing): Statement | undefined {
  return statementsAround(reference.node, from.symbol).at(-1)
}

export function isHandler({ kind }: Statement): boolean {
  return kind === 'catch' || kind === 'finally'
}

export function isInHandler({ parent, branch }: Statement): boolean {
  if (!parent) return false
  const isErrorCallback = branch === 'closure' && /\.catch\(|\(['"]error['"]/.test(parent.node.text.slice(0, 80))
  return isErrorCallback || isHandler(parent) || isInHandler(parent)
}
