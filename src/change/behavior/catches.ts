import { codeList, count } from '../../base/prose.ts'
import type { Statement } from '../../code/statements.ts'
import { type Difference, WEIGHT } from './difference.ts'
import type { StatementPairs } from './pair-statements.ts'
import { placeOf } from './presence.ts'

/** Handlers that became one, which catches nothing new. `settled` holds the statements that need no other words. */
export function describeMergedCatches(pairs: StatementPairs): { differences: Difference[]; settled: Set<Statement> } {
  const settled = new Set<Statement>()
  const differences = pairs.news.flatMap((now): Difference[] => {
    const partner = pairs.partner(now)
    if (now.kind !== 'catch' || !partner || pairs.hasSameHead(now)) return []
    const types = typesOf(now)
    const formers = pairs.olds.filter(
      (old) =>
        old.kind === 'catch' &&
        old.parent === partner.parent &&
        (old === partner || !pairs.partner(old)) &&
        typesOf(old).some((type) => types.includes(type)),
    )
    const caught = formers.flatMap(typesOf)
    if (formers.length < 2 || caught.length !== types.length || !types.every((type) => caught.includes(type))) return []
    for (const statement of [now, ...formers]) settled.add(statement)
    const named = codeList(types)
    return [
      {
        before: `Caught ${named} in ${count(formers.length, 'clause')}`,
        after: `Catches ${named} in one clause`,
        headlines: [`merges the clauses that catch ${named}`, `merges ${count(formers.length, 'catch clause')}`],
        ...placeOf('new', now),
        weight: WEIGHT.call,
      },
    ]
  })
  return { differences, settled }
}

function typesOf({ subject }: Statement): string[] {
  return subject?.text.match(/[\w.:\\]+/g) ?? []
}
