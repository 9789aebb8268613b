import { groupBy, maxBy, sum } from '../../base/collections.ts'
import { secretsIn } from '../../base/secrets.ts'
import { wordsOf } from '../../code/words.ts'
import type { Example } from '../script.ts'
import type { KeyModule } from './key-modules.ts'
import type { Named } from './reach.ts'
import { isNamesake } from './test-files.ts'
import { wordsMet } from './topic.ts'

/** An example or a test, as far as choosing it goes. */
export interface Option extends Pick<Example, 'title' | 'origin' | 'at' | 'lines'> {
  named: Named[]
  shows: number
}

export const MOST_COMPOSED = 4
/** What a name of the module counts for, where it is not sure, public and new. */
const NAME = { shownAlready: 0.1, guessed: 0.7, private: 0.3 }
/** What raises or lowers an option's score. */
const FACTOR = {
  ofTheModule: 2,
  nameInTitle: 1.5,
  echo: 0.4,
  documented: 1.3,
  severalValues: 1.2,
  edgeCase: 0.6,
  noPlainValue: 0.6,
  secret: 0.7,
}
/** An option's appeal is halved at this many characters past `BRIEF`, and a test's at this line of its file. */
const HALVED_AT = { characters: 200, line: 1500 }
const BRIEF = 300
/** Titles that begin with as many of the same characters are about the same thing. */
const ECHO_LENGTH = 28
/** What a module counts for in a workflow where only a name speaks for it. */
const GUESSED_MODULE = 0.5
/** A line that prints a value and says what it should be, which is then short enough to take in. */
const PLAIN_VALUE = /^\s*show\(.*, (b?["'[{:]|-?\d|[tT]rue|[fF]alse)/
const EDGE_CASE =
  /\b(not|no|invalid|errors?|exceptions?|throws?|raises?|fails?|empty|null|nil|none|undefined|missing|without|deprecated|regression|issue|bug|types?)\b/i

/** Short ones first, and each for the parts of the module that those before it leave out. */
export function chooseFor<Each extends Option>(
  module: KeyModule,
  options: Each[],
  most: number,
  topic: string[],
  accepts: (option: Each, chosen: Each[]) => boolean,
): Each[] {
  const { path } = module.file
  const chosen: Each[] = []
  const covered = new Set<unknown>()
  // What many tests name is what users call.
  const namers = groupBy(
    options.flatMap(({ named }) => named),
    ({ symbol }) => symbol,
  )
  const weightOf = ({ symbol, isGuess }: Named): number =>
    (covered.has(symbol) ? NAME.shownAlready : 1) *
    (isGuess ? NAME.guessed : 1) *
    Math.log2(1 + (namers.get(symbol)?.length ?? 1)) *
    (symbol.shortName.startsWith('_') ? NAME.private : 1)
  const scoreOf = (option: Each): number => {
    const isOwn = option.at !== undefined && (option.at.path === path || isNamesake(option.at.path, path))
    const hits = option.named.filter(({ file }) => file.path === path)
    const worth = sum(hits, weightOf)
    // One name that fits, in a test of something else, is likely chance.
    if (!isOwn && hits.length < 2 && hits.every(({ isGuess }) => isGuess)) return 0
    const isEcho = chosen.some(({ title }) => title.slice(0, ECHO_LENGTH) === option.title.slice(0, ECHO_LENGTH))
    const focus = hits.length / (1 + option.named.length)
    const isNamed = hits.some(
      ({ symbol }) =>
        !covered.has(symbol) && wordsMet(option.title, wordsOf(symbol.shortName)) === wordsOf(symbol.shortName).length,
    )
    return (
      Math.sqrt(worth) *
      (0.5 + focus) *
      (isOwn ? FACTOR.ofTheModule : 1) *
      (isNamed ? FACTOR.nameInTitle : 1) *
      (isEcho ? FACTOR.echo : 1) *
      appealOf(option, topic)
    )
  }
  const left = new Set(options)
  while (chosen.length < most) {
    const best = maxBy(left, scoreOf)
    if (!best || scoreOf(best) === 0) break
    left.delete(best)
    if (!accepts(best, chosen)) continue
    chosen.push(best)
    for (const { symbol } of best.named) covered.add(symbol)
  }
  return chosen
}

/** Those that name the most key modules come first. Each names at least two. */
export function spanning<Each extends Option>(
  modules: string[],
  options: Each[],
  topic: string[],
): { option: Each; paths: string[] }[] {
  return options
    .map((option) => {
      const weights = modules.map((path) =>
        Math.max(
          0,
          ...option.named.filter(({ file }) => file.path === path).map(({ isGuess }) => (isGuess ? GUESSED_MODULE : 1)),
        ),
      )
      // A test's fixtures hide their types, so there a guess counts.
      const paths = modules.filter(
        (_, index) => (weights[index] ?? 0) > (option.origin === 'test' ? 0 : GUESSED_MODULE),
      )
      return {
        option,
        paths: paths.slice(0, MOST_COMPOSED),
        score:
          Math.min(sum(weights, Number), MOST_COMPOSED) ** 2 *
          Math.sqrt(appealOf(option, topic)) *
          (1 + wordsMet(option.title, topic)),
      }
    })
    .filter(({ paths }) => paths.length >= 2)
    .sort((a, b) => b.score - a.score)
}

function appealOf({ title, origin, lines, shows, at }: Option, topic: string[]): number {
  const brevity = 1 / (1 + Math.max(0, lines.join('').length - BRIEF) / HALVED_AT.characters)
  // A file's first tests show the ordinary use, and its last the corner cases.
  const earliness = origin === 'test' ? 1 / (1 + (at?.line ?? 0) / HALVED_AT.line) : 1
  // A value that is hidden as a secret teaches nothing.
  const plainness =
    (EDGE_CASE.test(wordsOf(title).join(' ')) ? FACTOR.edgeCase : 1) *
    (secretsIn(lines.join('\n')).length > 0 ? FACTOR.secret : 1)
  return (
    (origin === 'docs' ? FACTOR.documented : 1) *
    brevity *
    earliness *
    plainness *
    (shows > 1 ? FACTOR.severalValues : 1) *
    (origin === 'test' && !lines.some((line) => PLAIN_VALUE.test(line)) ? FACTOR.noPlainValue : 1) *
    (1 + wordsMet(title, topic))
  )
}
