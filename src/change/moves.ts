import { groupBy, maxBy, only } from '../base/collections.ts'
import { type CodeSymbol, isRunnable } from '../code/symbols.ts'
import { codeKey, symbolTokens } from '../code/tokens.ts'
import { likenessOf } from './match-symbols.ts'
import { isTestPart, type Part } from './parts.ts'

const LEAST_LIKENESS = { sameName: 0.45, otherName: 0.85 }
const MOST_COMPARISONS = 10_000
/** Under another name, only this much code can show that it is the same code. */
const FEWEST_LINES_RENAMED = 5

/** Joins a symbol that one file loses with the one that another file gains, where they are the same code. */
export function withMoves(all: readonly Part[]): Part[] {
  const parts = withBodiesApart(all)
  const gone = new Set(parts.filter((part) => part.old && !part.new))
  const come = new Set(parts.filter((part) => part.new && !part.old))
  if (gone.size === 0 || come.size === 0) return [...parts]
  const prototyped = new Set(all.flatMap((part) => (part.new && !part.new.body ? (part.old ?? []) : [])))
  const origins = new Map<Part, Part>()
  const join = (from: Part | undefined, to: Part | undefined): void => {
    if (!from || !to || from.file === to.file) return
    origins.set(to, from)
    gone.delete(from)
    come.delete(to)
  }
  const joinBy = (keyOf: (symbol: CodeSymbol) => string, fits: (old: CodeSymbol, now: CodeSymbol) => boolean): void => {
    const keyed = (symbol?: CodeSymbol): string | undefined => symbol && `${symbol.body === undefined} ${keyOf(symbol)}`
    const olds = groupBy(gone, ({ old }) => keyed(old))
    for (const [key, news] of groupBy(come, (part) => keyed(part.new))) {
      const [from, to] = [only(olds.get(key) ?? []), only(news)]
      if (from?.old && to?.new && familyOf(from) === familyOf(to) && fits(from.old, to.new)) join(from, to)
    }
  }
  const isAlike = (old: CodeSymbol, now: CodeSymbol): boolean => likenessOf(old, now) >= LEAST_LIKENESS.sameName
  // Any two classes may have a field, or a one-line method, in common.
  const standsAlone = (old: CodeSymbol, now: CodeSymbol): boolean => old.name === now.name || old.end > old.start + 1

  joinBy((symbol) => `${symbol.name} ${codeKey(symbolTokens(symbol))}`, standsAlone)
  joinBy(
    ({ name }) => name,
    (old, now) =>
      isAlike(old, now) ||
      prototyped.has(old) ||
      (old.start === old.end && valueKey(old) !== '' && valueKey(old) === valueKey(now)),
  )
  joinBy(
    ({ shortName }) => shortName,
    (old, now) => standsAlone(old, now) && isAlike(old, now),
  )
  if (gone.size * come.size <= MOST_COMPARISONS) {
    for (const to of come) {
      const now = to.new
      if (!now || !isRunnable(now) || now.end - now.start + 1 < FEWEST_LINES_RENAMED) continue
      const likeness = (from: Part): number =>
        from.old && familyOf(from) === familyOf(to) && isTestPart(from) === isTestPart(to)
          ? likenessOf(from.old, now)
          : 0
      const best = maxBy(gone, likeness)
      if (best && likeness(best) >= LEAST_LIKENESS.otherName) join(best, to)
    }
  }

  const left = new Set(origins.values())
  return parts.flatMap((part) => {
    const origin = origins.get(part)
    if (!origin) return left.has(part) ? [] : part
    return { ...part, old: origin.old, oldFile: origin.file, lines: { old: origin.lines.old, new: part.lines.new } }
  })
}

/** A function that shrinks to a prototype, while another file defines it, has moved there. */
function withBodiesApart(parts: readonly Part[]): Part[] {
  const defined = new Set(parts.flatMap((part) => (!part.old && part.new?.body ? part.new.name : [])))
  return parts.flatMap((part): Part | Part[] => {
    const { old, new: now, lines, ...rest } = part
    if (!old?.body || !now || now.body || !isRunnable(now) || !defined.has(now.name)) return part
    const prototype = { ...rest, new: now, lines: { old: [], new: lines.new } }
    return [{ ...rest, old, lines: { old: lines.old, new: [] } }, ...(lines.new.length > 0 ? [prototype] : [])]
  })
}

function familyOf({ file }: Part): string | undefined {
  return (file.code.new ?? file.code.old)?.language.family
}

function valueKey({ body }: CodeSymbol): string {
  return body?.text ?? ''
}
