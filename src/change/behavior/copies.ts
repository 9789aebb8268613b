import { groupBy, mapPair } from '../../base/collections.ts'
import type { Statement } from '../../code/statements.ts'
import { keyOf } from '../../code/tokens.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { bare, excerpt, squeezed } from './excerpt.ts'
import { guardsOf, isConditional, wordsFor } from './guards.ts'
import { headOf, past, present } from './phrases.ts'

const FEWEST_COPIES = 3

/**
 * Tells once the `statements` that are one call, or one whole branch, over and over. The function's own text must
 * have just as many, and its other side none, so that the count is sure. `describe` tells one statement.
 */
export function describeWithCopies(
  statements: readonly Statement[],
  lone: ReadonlySet<Statement>,
  texts: { own: string; other: string },
  describe: (statement: Statement) => Difference[],
): Difference[] {
  if (statements.length < FEWEST_COPIES) return statements.flatMap(describe)
  const [own, other] = mapPair([texts.own, texts.other], squeezed)
  const wholeOf = (statement: Statement): Statement | undefined =>
    branchAround(statement, lone) ?? (statement.kind === 'do' ? statement : undefined)
  const groups = groupBy(statements, (statement) => {
    const whole = wholeOf(statement)
    return whole?.subject && !other.includes(squeezed(whole.subject.text))
      ? `${statement.headKey()} ${keyOf(whole.node)}`
      : statement
  })
  const areAll = (copies: Statement[]): boolean => {
    const whole = copies[0] && wholeOf(copies[0])
    return whole !== undefined && own.split(squeezed(whole.node.text)).length - 1 === copies.length
  }
  const counted = [...groups.values()].filter((copies) => copies.length >= FEWEST_COPIES && areAll(copies))
  const copiesOf = new Map(counted.flatMap((copies) => copies.map((statement) => [statement, copies] as const)))
  return statements.flatMap((statement) => {
    const copies = copiesOf.get(statement)
    if (!copies) return describe(statement)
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
