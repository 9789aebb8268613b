import { cached, groupBy, maxBy, only } from '../base/collections.ts'
import type { CodeSymbol } from '../code/symbols.ts'
import { codeKey, symbolTokens } from '../code/tokens.ts'
import type { Side } from '../repository/diff.ts'

/** One symbol across the change. An added or removed one has one side. */
export type SymbolPair = Partial<Record<Side, CodeSymbol>>

const LEAST_RENAME_LIKENESS = 0.8
const IN_PLACE_BONUS = 0.1
/** Any two symbols shorter than this look alike. */
const FEWEST_RENAME_TOKENS = 8
const MOST_COMPARISONS = 2500

/** Pairs a file's symbols by name, namesakes by their code and parameters, and what is left by likeness. */
export function matchSymbols(
  before: readonly CodeSymbol[],
  after: readonly CodeSymbol[],
  isInPlace: (old: CodeSymbol, now: CodeSymbol) => boolean,
): SymbolPair[] {
  const pairs: SymbolPair[] = []
  const left = { old: new Set(before), new: new Set(after) }
  const pair = (old: CodeSymbol | undefined, now: CodeSymbol | undefined): void => {
    if (!old || !now) return
    pairs.push({ old, new: now })
    left.old.delete(old)
    left.new.delete(now)
  }
  const pairBy = (keyOf: (symbol: CodeSymbol) => string, pairsMany: boolean): void => {
    // Every key holds the name, and some are costly.
    const olds = groupBy(withNamesakes(left.old, left.new), keyOf)
    for (const [key, news] of groupBy(withNamesakes(left.new, left.old), keyOf)) {
      const namesakes = olds.get(key) ?? []
      if (pairsMany) news.forEach((now, index) => pair(namesakes[index], now))
      else pair(only(namesakes), only(news))
    }
  }
  pairBy((symbol) => symbol.fullName, false)
  pairBy((symbol) => `${symbol.fullName} ${codeKey(symbolTokens(symbol))}`, true)
  const marked = (symbol: CodeSymbol): string =>
    `${symbol.fullName} ${symbol.decorators.map(({ text }) => text).join()}`
  pairBy((symbol) => `${marked(symbol)} ${symbol.parameters?.map(({ node }) => node.text).join()}`, true)
  pairBy(marked, false)
  pairBy((symbol) => `${symbol.fullName} ${symbol.parameters?.map(({ node }) => node.text).join()}`, true)
  pairBy((symbol) => symbol.fullName, false)
  // Its owner or suite was renamed.
  pairBy((symbol) => `${symbol.kind} ${symbol.shortName} ${codeKey(symbolTokens(symbol))}`, true)
  if (left.old.size * left.new.size <= MOST_COMPARISONS) {
    for (const now of left.new) {
      const likenessTo = (old: CodeSymbol): number =>
        old.kind !== now.kind ? 0 : isInPlace(old, now) ? likenessInPlace(old, now) : likenessOf(old, now)
      const best = maxBy(left.old, likenessTo)
      if (best && likenessTo(best) >= LEAST_RENAME_LIKENESS) pair(best, now)
    }
  }
  return [...pairs, ...[...left.old].map((old) => ({ old })), ...[...left.new].map((now) => ({ new: now }))]
}

function withNamesakes(symbols: Iterable<CodeSymbol>, others: Iterable<CodeSymbol>): CodeSymbol[] {
  const names = new Set([...others].map(({ shortName }) => shortName))
  return [...symbols].filter(({ shortName }) => names.has(shortName))
}

/** From 0 to 1: how much of their code two symbols share, their names aside. */
export function likenessOf(old: CodeSymbol, now: CodeSymbol): number {
  return Math.min(wordsBesideName(old).size, wordsBesideName(now).size) < FEWEST_RENAME_TOKENS ? 0 : overlap(old, now)
}

/** Standing where the other stood counts for something, and is enough for small ones with the same body. */
function likenessInPlace(old: CodeSymbol, now: CodeSymbol): number {
  return old.body && overlap(old, now) === 1 ? 1 + IN_PLACE_BONUS : likenessOf(old, now) + IN_PLACE_BONUS
}

function overlap(old: CodeSymbol, now: CodeSymbol): number {
  const [a, b] = [wordsBesideName(old), wordsBesideName(now)]
  return (2 * [...a].filter((word) => b.has(word)).length) / (a.size + b.size)
}

const cache = new WeakMap<CodeSymbol, Set<string>>()

/** Each token with the one before it, so that order counts. */
function wordsBesideName(symbol: CodeSymbol): Set<string> {
  return cached(cache, symbol, () => {
    const texts = symbolTokens(symbol).flatMap(({ kind, text }) =>
      kind === 'comment' || kind === 'boundary' ? [] : text === symbol.shortName ? '' : text,
    )
    return new Set(texts.map((text, index) => `${texts[index - 1]} ${text}`))
  })
}
