import { mapPair, maxBy, unique } from '../../base/collections.ts'
import { isRunnable } from '../../code/symbols.ts'
import { symbolTokens } from '../../code/tokens.ts'
import { wordsOf } from '../../code/words.ts'
import { type Difference, WEIGHT } from '../behavior/difference.ts'
import { type Part, sizeOf } from '../parts.ts'
import { piecesIn } from '../pieces.ts'

/** In this few lines, one name that goes is the whole edit. */
const SMALL_EDIT = 8

/** The same for two symbols that gain and lose the same words, their own names aside, or make the same substitutions. */
export function editOf(part: Part): string | undefined {
  const { old, new: now } = part
  if (!old || !now) return undefined
  const own = wordsOf(now.shortName)
  const [before, after] = mapPair(
    [old, now],
    (symbol) =>
      new Set(
        symbolTokens(symbol, symbol.members).flatMap(({ kind, text }) =>
          kind !== 'comment' && /[a-z]/i.test(text)
            ? wordsOf(text)
                .filter((word) => !own.includes(word))
                .join()
            : [],
        ),
      ),
  )
  const [lost, gained] = [
    [...before].filter((word) => !after.has(word)),
    [...after].filter((word) => !before.has(word)),
  ]
  const isTelling =
    (gained.length > 1 && gained.length + lost.length > 3) ||
    (sizeOf(part) <= SMALL_EDIT && isRunnable(now) && gained.length === 0 && lost.some((word) => word.includes(',')))
  if (!part.isPartial && isTelling) return JSON.stringify([lost.sort(), gained.sort()])
  const made = piecesIn(part).map(({ substitutions }) =>
    substitutions?.map(({ from, to, key }) =>
      from === to ? 'spacing' : from.toLowerCase() === to.toLowerCase() ? 'letter case' : key,
    ),
  )
  return made.length > 0 && made.every(Boolean) && /\w/.test(made.join())
    ? unique(made.flatMap((keys) => keys ?? []))
        .sort()
        .join('\x03')
    : undefined
}

/** The same for two symbols whose weightiest difference in behavior is the same. */
export function pointOf(differences: readonly Difference[]): string | undefined {
  const main = maxBy(
    differences.filter(({ after }) => after),
    ({ weight }) => weight,
  )
  return main && main.weight >= WEIGHT.result && !main.isSignature ? `${main.before} ${main.after}` : undefined
}
