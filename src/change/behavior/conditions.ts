import { mapPair } from '../../base/collections.ts'
import { list } from '../../base/prose.ts'
import type { Syntax } from '../../code/syntax.ts'
import { keyOf } from '../../code/tokens.ts'
import { type Difference } from './difference.ts'
import { bare, excerpt, LOGICAL } from './excerpt.ts'
import { CHECK, replaced, told } from './wording.ts'

/** A title names the clause that a condition gains or loses. */
export function compareConditions(a: Syntax, b: Syntax): Difference[] {
  const [olds, news] = mapPair([a, b], clausesOf)
  const missing = (own: Syntax[], other: Syntax[]): Syntax[] =>
    own.filter((clause) => !other.some((each) => keyOf(each) === keyOf(clause)))
  const [lost, gained] = [missing(olds, news), missing(news, olds)]
  const [was, is] = [lost, gained].map((clauses) =>
    list(
      clauses.map((clause) => excerpt(clause)),
      2,
    ),
  )
  const isPartly = gained.length < news.length
  const [oldClause, newClause] = isPartly && lost.length === 1 && gained.length === 1 ? [lost[0], gained[0]] : []
  if (oldClause && newClause) return replaced(oldClause, newClause, CHECK)
  const [whole] = replaced(a, b, CHECK)
  const [clause] = [...gained, ...lost]
  if (isPartly && was && is && (!whole || `${whole.before} ${whole.after}`.includes('…'))) {
    const swap = told(b, CHECK.weight, `Had ${was} in a condition`, `Has ${is} there`)
    return [{ ...swap, headlines: [`swaps ${was} in a condition for ${is}`, `rewrites a condition that had ${was}`] }]
  }
  if (!isPartly || !was === !is || !clause) return whole ? [whole] : []
  const joint = clause.closest((around) => LOGICAL.has(around.children[1]?.type ?? ''))?.children[1]?.type
  const isAlternative = joint === '||' || joint === 'or'
  const [headline, partial] = is
    ? isAlternative
      ? [
          `adds the alternative ${is} to a condition`,
          told(b, CHECK.weight, undefined, `Adds the alternative ${is} to a condition`),
        ]
      : [`also checks ${is}`, told(b, CHECK.weight, undefined, `Also checks ${is}`)]
    : [
        `drops ${isAlternative ? 'the alternative ' : ''}${was} from a condition`,
        {
          ...told(a, CHECK.weight, isAlternative ? `Had the alternative ${was} in a condition` : `Also checked ${was}`),
          side: 'old' as const,
        },
      ]
  const isLegible = whole && !`${whole.before} ${whole.after}`.includes('…')
  return [
    {
      ...(isLegible ? whole : partial),
      headlines: [headline],
      gains: is ? clause.text : undefined,
      loses: is ? undefined : clause.text,
    },
  ]
}

/** A value made of `&&` and `||` that gains or loses a clause. */
export function compareClauses(a: Syntax, b: Syntax): Difference[] | undefined {
  const [olds, news] = mapPair([a, b], (node) => clausesOf(node).map(keyOf))
  const isResized =
    olds.length !== news.length && Math.max(olds.length, news.length) > 2 && olds.some((key) => news.includes(key))
  return isResized ? compareConditions(a, b) : undefined
}

function clausesOf(node: Syntax): Syntax[] {
  const inner = bare(node)
  return LOGICAL.has(inner.children[1]?.type ?? '') && inner.parts.length > 1 ? inner.parts.flatMap(clausesOf) : [inner]
}
