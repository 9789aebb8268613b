import { unique } from '../../../base/collections.ts'
import { type Difference, WEIGHT } from '../../../change/behavior/difference.ts'
import { mainSteps } from '../../../change/behavior/steps.ts'
import { isTestPart, type Part, symbolOf } from '../../../change/parts.ts'
import { isRunnable } from '../../../code/symbols.ts'
import type { Behavior, Procedure } from '../../tour.ts'
import { lineAt } from '../spans.ts'

const MOST_BEHAVIORS = 5
/** A new function is told in steps where those say it all, or where it is longer than this. */
const LONGEST_SHOWN_FUNCTION = 26

/** The weightiest differences, in the order of their parts and lines. The first part is the stop's lead. */
export function behaviorsOf(differences: Map<Part, Difference[]>): Behavior[] {
  const [lead] = differences.keys()
  const all = [...differences].flatMap(([part, own]) =>
    own
      .filter(({ before, after }) => before ?? after)
      .sort((a, b) => a.line - b.line)
      .map((difference) => ({ part, ...difference })),
  )
  const least = all.filter(({ weight }) => weight > WEIGHT.value).length > 1 ? WEIGHT.value : WEIGHT.detail
  const telling = unique(
    all.filter(({ weight }) => weight > least),
    ({ gist, before, after }) => gist ?? `${before} ${after}`,
  )
  const rank = ({ part, weight, isSignature }: (typeof all)[number]): number =>
    weight + (part === lead ? 1 + Number(isSignature ?? 0) : 0)
  const chosen = new Set(telling.toSorted((a, b) => rank(b) - rank(a)).slice(0, MOST_BEHAVIORS))
  const isShared = [...chosen].some(({ part }) => part !== lead)
  return telling
    .filter((difference) => chosen.has(difference))
    .map(({ part, before, after, side, line }) => ({
      symbol: isShared ? symbolOf(part)?.name : undefined,
      before,
      after,
      at: lineAt(part, side, line),
    }))
}

export function procedureOf(part: Part): Procedure[] {
  const symbol = part.new
  if (!symbol || part.old || !isRunnable(symbol) || isTestPart(part)) return []
  const length = symbol.end - (symbol.doc && symbol.doc.line > symbol.start ? symbol.doc.endLine : symbol.start) + 1
  const { steps, more, isWhole } = mainSteps(symbol)
  return steps.length > 1 && (isWhole || length > LONGEST_SHOWN_FUNCTION)
    ? [{ path: part.file.path, name: symbol.name, steps, more }]
    : []
}
