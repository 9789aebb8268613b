import { mapPair } from '../../../base/collections.ts'
import { type Guard, guardsOf, isConditional } from '../../../change/behavior/guards.ts'
import { isExit } from '../../../change/behavior/phrases.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { Statement } from '../../../code/statements.ts'
import type { Syntax } from '../../../code/syntax.ts'
import type { Passing } from '../../../survey/calls/process-graph.ts'
import { isHandler, statementMaking } from './statements.ts'

const FALLS_THROUGH = ['c', 'javascript', 'jvm', 'php']

/** Whether no one pass through a function, whose calls are `passings`, reaches both callees. */
export function areAlternatives(a: Definition, b: Definition, passings: readonly Passing[]): boolean {
  const [ofA, ofB] = mapPair([a, b], ({ symbol }) => passings.filter(({ to }) => to.symbol === symbol))
  const isApart = (one: Passing, other: Passing): boolean => {
    const [early, late] = one.reference.node.start <= other.reference.node.start ? [one, other] : [other, one]
    const statement = statementMaking(early)
    return statement !== undefined && excludes(statement, late.reference.node)
  }
  return ofA.length > 0 && ofB.length > 0 && ofA.every((one) => ofB.every((other) => isApart(one, other)))
}

/** Whether the branch that holds `statement` keeps the later node from running. */
function excludes(statement: Statement, late: Syntax): boolean {
  const guards = guardsOf(statement)
  // A loop may take the other branch next time, a callback may run again, and a handler may run after all.
  const isRepeatable = ({ holder: { kind }, branch }: Guard): boolean =>
    kind === 'for' || kind === 'while' || branch === 'closure'
  const isHandled = guards.some(({ holder }) =>
    holder.children.some((each) => isHandler(each) && each.node.contains(late)),
  )
  if (guards.some(isRepeatable) || isHandled) return false
  return guards.some(({ holder, branch }) => {
    const own = holder.children.filter((child) => child.branch === branch)
    if (own.some(({ node }) => node.contains(late)) || !(isConditional(holder) || holder.kind === 'case')) return false
    if (isExit(own.at(-1))) return true
    if (holder.kind !== 'case') return holder.node.contains(late)
    const isClosed = own.at(-1)?.kind === 'jump' || !FALLS_THROUGH.includes(late.source.language.family)
    return isClosed && (holder.parent?.node.contains(late) ?? true)
  })
}
