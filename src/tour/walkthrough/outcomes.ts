import type { Definition } from '../../code/catalog.ts'
import type { Reference } from '../../code/references.ts'
import { flatten, statementsOf } from '../../code/statements.ts'
import { wordsOf } from '../../code/words.ts'
import type { CallGraph, Link } from '../../survey/calls/call-graph.ts'
import { isEffect, isFailure } from '../../survey/calls/off-path.ts'

/** The first words of names that say all that a reader needs. */
const ACCESSORS = /^(get|set|is|has|to|as|new)$/
/** A shorter function says no more than its name does. */
const FEWEST_STATEMENTS = 3
const CLOSING_STATEMENTS = 3

/**
 * The callees that a reader of `focuses` needs, the most needed first: those that a changed line calls, and those that
 * deliver the result.
 */
export async function findOutcomes(
  graph: CallGraph,
  focuses: readonly Definition[],
  isOnChangedLine: (call: Reference) => boolean,
): Promise<Link[]> {
  const needOf = (call: Reference): number => {
    const isChanged = isOnChangedLine(call)
    return (
      Number(isChanged && !ACCESSORS.test(wordsOf(call.name)[0] ?? '')) +
      2 * Number(isEffect(call) && (isChanged || isNearTheEnd(call)))
    )
  }
  const links = await graph.findCallees(focuses, (call) => needOf(call) > 0 && !isFailure(call))
  return links
    .filter(({ to }) => flatten(statementsOf(to.symbol)).length >= FEWEST_STATEMENTS)
    .sort((a, b) => needOf(b.reference) - needOf(a.reference))
}

function isNearTheEnd({ holder, node }: Reference): boolean {
  const last = holder ? statementsOf(holder).slice(-CLOSING_STATEMENTS) : []
  return last.some((statement) => statement.node.contains(node))
}
