import { posix } from 'node:path'
import { maxBy } from '../../base/collections.ts'
import { code } from '../../base/prose.ts'
import type { Statement } from '../../code/statements.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { squeezed } from './excerpt.ts'
import { isDistinctive } from './pair-statements.ts'
import { placeOf } from './presence.ts'

/** Another function of the change, into which statements may have moved. */
export interface Neighbour {
  symbol: CodeSymbol
  /** Its added lines, squeezed. */
  added: string
  /** Whether it is new, and the function at hand has begun to call it. */
  isCalled: boolean
}

/** Shorter code than this may be anywhere by chance. */
const SHORTEST_TELLTALE = { called: 7, other: 20 }

/** Tells which of the statements that are `gone` other functions now have, and takes those out of it. `kept` is its new text. */
export function describeRelocations(
  gone: Set<Statement>,
  neighbours: readonly Neighbour[],
  kept: string,
): Difference[] {
  const heldBy = ({ added, isCalled }: Neighbour): Statement[] =>
    [...gone].filter((statement) => {
      const text = squeezed(statement.subject?.text ?? '')
      return (
        isDistinctive(statement) &&
        statement.kind !== 'catch' &&
        text.length >= SHORTEST_TELLTALE[isCalled ? 'called' : 'other'] &&
        added.includes(text) &&
        !kept.includes(text)
      )
    })
  const best = gone.size > 0 ? maxBy(neighbours, (each) => heldBy(each).length * (each.isCalled ? 1.5 : 1)) : undefined
  const moved = best ? heldBy(best) : []
  const [first] = moved
  // One line in common with an unrelated function is no sign of a move.
  if (!best || !first || (moved.length === 1 && !best.isCalled && !isRelated(best.symbol, first))) return []
  const isWithin = (statement: Statement | undefined): boolean =>
    statement !== undefined && (moved.includes(statement) || isWithin(statement.parent))
  for (const statement of gone)
    if (moved.includes(statement) || (!isDistinctive(statement) && isWithin(statement))) gone.delete(statement)
  const name = code(best.symbol.name)
  return [
    {
      before: `Held code that ${name} now has`,
      headlines: [best.isCalled ? `hands part of its work to ${name}` : `loses code that ${name} gains`],
      ...placeOf('old', first),
      weight: moved.length > 1 ? WEIGHT.result : WEIGHT.value + 0.5,
    },
    ...describeRelocations(
      gone,
      neighbours.filter((each) => each !== best),
      kept,
    ),
  ]
}

function isRelated({ path }: CodeSymbol, { node }: Statement): boolean {
  return posix.dirname(path) === posix.dirname(node.source.path)
}
