import { groupBy } from '../../base/collections.ts'
import type { Statement } from '../../code/statements.ts'
import { keyOf } from '../../code/tokens.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { bare, excerpt, squeezed } from './excerpt.ts'
import { guardsOf, isConditional, wordsFor } from './guards.ts'
import { headOf, past, present } from './phrases.ts'

const FEWEST_COPIES = 3

/**
 * Tells once the `statements` that are one call, or one whole branch, over and over. `otherText` must have none of it,
 * so that the count is sure. `describe` tells one statement.
 */
export function describeWithCopies(
  statements: readonly Statement[],
  lone: ReadonlySet<Statement>,
  otherText: string,
  describe: (statement: Statement) => Difference[],
): Difference[] {
  const other = squeezed(otherText)
  const groups = groupBy(statements, (statement) => {
    const whole = branchAround(statement, lone) ?? (statement.kind === 'do' ? statement : undefined)
    return whole?.subject && !other.includes(squeezed(whole.subject.text))
      ? `${statement.headKey()} ${keyOf(whole.node)}`
      : statement
  })
  const copiesOf = new Map([...groups.values()].flatMap((own) => own.map((statement) => [statement, own] as const)))
  return statements.flatMap((statement) => {
    const copies = copiesOf.get(statement) ?? []
    if (copies.length < FEWEST_COPIES) return describe(statement)
    return statement === copies[0] ? describe(statement).map((one) => times(one, statement, copies.length, lone)) : []
  })
}

function branchAround({ parent, branch }: Statement, lone: ReadonlySet<Statement>): Statement | undefined {
  return parent && branch === 'body' && lone.has(parent) && isConditional(parent) ? parent : undefined
}

/** The copies stand under different conditions, so only their own is named. */
function times(one: Difference, statement: Statement, count: number, lone: ReadonlySet<Statement>): Difference {
  const phrase = headOf(statement)
  if (!phrase) return one
  const [guard] = guardsOf(statement)
  const condition = branchAround(statement, lone)?.subject
  const setting = `${condition && guard ? ` ${wordsFor(guard)}` : ''}, in ${count} places`
  const isNew = one.side === 'new'
  const branches = `${isNew ? `has ${count} new` : `drops ${count}`} branches on`
  return {
    ...one,
    ...(isNew ? { after: present(phrase) + setting } : { before: past(phrase) + setting }),
    headlines: [...(condition ? [`${branches} ${excerpt(bare(condition))}`] : []), ...one.headlines],
    // What is done many times over is likely the point of the change.
    weight: one.weight > WEIGHT.value ? Math.max(one.weight, condition ? WEIGHT.condition : WEIGHT.result) : one.weight,
  }
}
