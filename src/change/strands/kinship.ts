import { posix } from 'node:path'
import { cached, sum } from '../../base/collections.ts'
import { wordsOf } from '../../code/words.ts'

/** What one file brings to the question of which work it belongs to. */
export interface Clues {
  path: string
  isTest: boolean
  /** Names that only its added lines have, or only its removed lines. */
  fresh: ReadonlySet<string>
  /** Every name on its changed lines. */
  touched: ReadonlySet<string>
  /** The names of its changed symbols. */
  defined: ReadonlySet<string>
  /** Every name that it had before. */
  familiar: ReadonlySet<string>
  /** The files whose changed code it refers to, or whose edit it repeats. */
  linked: ReadonlySet<string>
  /** The commits that touch it, where the change has several. */
  commits: ReadonlySet<string>
}

/** Log-odds that two files belong to one piece of work. All but `commits` are fitted, as docs/accuracy.md tells. */
const ODDS = {
  prior: -1.5,
  linked: 1.8,
  namesakes: 2.5,
  defined: 2.3,
  coined: 1,
  fresh: 2.3,
  touched: 4,
  words: 3.1,
  paths: 0.9,
  bothTests: -1.1,
  commits: 1,
}

/** Each word with how much it tells. */
type Weighted = Map<string, number>

/** The chance that two of `files` belong together. A name or word counts for less the more of them had it already. */
export function kinshipAmong(files: readonly Clues[]): (a: Clues, b: Clues) => number {
  const rarityIn = (known: ReadonlySet<string>[], slack: number): ((word: string) => number) => {
    const cache = new Map<string, number>()
    return (word) => cached(cache, word, () => 1 - sum(known, (own) => Number(own.has(word))) / (files.length + slack))
  }
  const pathWords = ({ path }: Clues): string[] => wordsOf(path.replace(/\.\w+$/, ''))
  const ofName = rarityIn(
    files.map(({ familiar }) => familiar),
    1,
  )
  const ofWord = rarityIn(
    files.map(({ familiar }) => new Set([...familiar].flatMap(wordsOf))),
    0.5,
  )
  const ofPathWord = rarityIn(
    files.map((file) => new Set(pathWords(file))),
    0,
  )
  const weighted = (words: Iterable<string>, weight: (word: string) => number): Weighted =>
    new Map([...words].map((word) => [word, weight(word)]))
  const nameWeight = (name: string): number => ofName(name) * (isCompound(name) ? 1 : 0.3)
  const profiles = new Map<Clues, Record<'fresh' | 'touched' | 'words' | 'paths', Weighted>>()
  const profileOf = (file: Clues): Record<'fresh' | 'touched' | 'words' | 'paths', Weighted> =>
    cached(profiles, file, () => ({
      fresh: weighted(file.fresh, nameWeight),
      touched: weighted(file.touched, nameWeight),
      words: weighted(
        [...file.fresh, stemOf(file.path)].flatMap(wordsOf).filter(({ length }) => length > 2),
        ofWord,
      ),
      paths: weighted(pathWords(file), ofPathWord),
    }))

  return (a, b) => {
    const [x, y] = [profileOf(a), profileOf(b)]
    const coined = [...a.fresh].filter(
      (name) => b.fresh.has(name) && !a.familiar.has(name) && !b.familiar.has(name) && isCompound(name),
    )
    const names = (definer: Clues, user: Clues): boolean =>
      [...definer.defined].some((name) => user.touched.has(name) && isCompound(name))
    const sharedCommits = [...a.commits].filter((sha) => b.commits.has(sha)).length
    const odds =
      ODDS.prior +
      ODDS.linked * Number(a.linked.has(b.path) || b.linked.has(a.path)) +
      ODDS.namesakes * Number(stemOf(a.path) === stemOf(b.path)) +
      ODDS.defined * Number(names(a, b) || names(b, a)) +
      (ODDS.coined * Math.min(coined.length, 2)) / 2 +
      ODDS.fresh * overlap(x.fresh, y.fresh) +
      ODDS.touched * overlap(x.touched, y.touched) +
      ODDS.words * cosine(x.words, y.words) +
      ODDS.paths * cosine(x.paths, y.paths) +
      ODDS.bothTests * Number(a.isTest && b.isTest) +
      (ODDS.commits * sharedCommits) / (Math.max(a.commits.size, b.commits.size) || 1)
    return 1 / (1 + Math.exp(-odds))
  }
}

/** `cart` for `Cart.java`, `cart_test.go`, `test_cart.py` and `cart/index.spec.ts`. */
export function stemOf(path: string): string {
  const name = posix
    .basename(path)
    .replace(/\..*/s, '')
    .replace(/^test_|[_-]?(tests?|spec|L\d)$/gi, '')
  return (/^(index|mod|__init__|)$/.test(name) ? posix.basename(posix.dirname(path)) : name).toLowerCase()
}

function isCompound(name: string): boolean {
  return /[a-z\d][A-Z]|[A-Z]{2}[a-z]|[^_]_+[^_\d]/.test(name)
}

/** The share of the smaller that the larger has too. */
function overlap(a: Weighted, b: Weighted): number {
  const total = (own: Weighted): number => sum(own.values(), (weight) => weight)
  return sum(a, ([word, weight]) => (b.has(word) ? weight : 0)) / (Math.min(total(a), total(b)) + 0.5)
}

function cosine(a: Weighted, b: Weighted): number {
  const length = (own: Weighted): number => Math.sqrt(sum(own.values(), (weight) => weight ** 2))
  return sum(a, ([word, weight]) => (b.has(word) ? weight ** 2 : 0)) / (length(a) * length(b) || 1)
}
