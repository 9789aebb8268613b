import { groupBy, maxBy, sum } from '../../base/collections.ts'
import { secretsIn } from '../../base/secrets.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { isNamed } from '../../code/symbols.ts'
import { wordsOf } from '../../code/words.ts'
import type { Codebase } from '../../survey/codebase.ts'
import type { Example } from '../script.ts'
import { type KeyModule, stemOf, wordsMet } from './key-modules.ts'
import type { Named } from './reach.ts'

/** An example or a test, as far as choosing it goes. */
export interface Option extends Pick<Example, 'title' | 'origin' | 'at' | 'lines'> {
  named: Named[]
  shows: number
}

const MOST_TEST_FILES = 6
/** A line that prints a value and says what it should be: one that a reader can take in, then. */
const PLAIN_VALUE = /^\s*show\(.*, (b?["'[{:]|-?\d|[tT]rue|[fF]alse)/
const EDGE_CASE =
  /\b(not|no|invalid|errors?|exceptions?|throws?|raises?|fails?|empty|null|nil|none|undefined|missing|without|deprecated|regression|issue|bug|types?)\b/i

/** The test files most likely to be about `file`. */
export function testFilesFor(file: SourceFile, tests: SourceFile[]): SourceFile[] {
  const names = new Set(
    file.symbols
      .filter(isNamed)
      .map(({ shortName }) => shortName)
      .filter(({ length }) => length > 3),
  )
  return tests
    .filter((test) => test.language.family === file.language.family)
    .map((test) => {
      const met = [...wordsIn(test)].filter((word) => names.has(word)).length
      return {
        test,
        score:
          met === 0
            ? 0
            : met / names.size + Number(isNamesake(test.path, file.path)) + sharedFolders(test.path, file.path) / 20,
      }
    })
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_TEST_FILES)
    .map(({ test }) => test)
}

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
    (covered.has(symbol) ? 0.1 : 1) *
    (isGuess ? 0.7 : 1) *
    Math.log2(1 + (namers.get(symbol)?.length ?? 1)) *
    (symbol.shortName.startsWith('_') ? 0.3 : 1)
  const scoreOf = (option: Each): number => {
    const isOwn = option.at !== undefined && (option.at.path === path || isNamesake(option.at.path, path))
    const hits = option.named.filter(({ file }) => file.path === path)
    const worth = sum(hits, weightOf)
    // One name that fits, in a test of something else, is likely chance.
    if (!isOwn && hits.length < 2 && hits.every(({ isGuess }) => isGuess)) return 0
    const isEcho = chosen.some(({ title }) => title.slice(0, 28) === option.title.slice(0, 28))
    const focus = hits.length / (1 + option.named.length)
    const isNamed = hits.some(
      ({ symbol }) =>
        !covered.has(symbol) && wordsMet(option.title, wordsOf(symbol.shortName)) === wordsOf(symbol.shortName).length,
    )
    return (
      Math.sqrt(worth) *
      (0.5 + focus) *
      (isOwn ? 2 : 1) *
      (isNamed ? 1.5 : 1) *
      (isEcho ? 0.4 : 1) *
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
        Math.max(0, ...option.named.filter(({ file }) => file.path === path).map(({ isGuess }) => (isGuess ? 0.5 : 1))),
      )
      // A test's fixtures hide their types, so there a guess counts.
      const paths = modules.filter((_, index) => (weights[index] ?? 0) > (option.origin === 'test' ? 0 : 0.5))
      return {
        option,
        paths: paths.slice(0, 4),
        score:
          Math.min(sum(weights, Number), 4) ** 2 *
          Math.sqrt(appealOf(option, topic)) *
          (1 + wordsMet(option.title, topic)),
      }
    })
    .filter(({ paths }) => paths.length >= 2)
    .sort((a, b) => b.score - a.score)
}

export async function parsedTests(codebase: Codebase): Promise<SourceFile[]> {
  return (await codebase.tests()).filter(({ symbols }) => symbols.some(({ kind, isTest }) => kind === 'test' || isTest))
}

function appealOf({ title, origin, lines, shows, at }: Option, topic: string[]): number {
  const brevity = 1 / (1 + Math.max(0, lines.join('').length - 300) / 200)
  // A file's first tests show the ordinary use, and its last the corner cases.
  const earliness = origin === 'test' ? 1 / (1 + (at?.line ?? 0) / 1500) : 1
  // A value that is hidden as a secret teaches nothing.
  const plainness =
    (EDGE_CASE.test(wordsOf(title).join(' ')) ? 0.6 : 1) * (secretsIn(lines.join('\n')).length > 0 ? 0.7 : 1)
  return (
    (origin === 'docs' ? 1.3 : 1) *
    brevity *
    earliness *
    plainness *
    (shows > 1 ? 1.2 : 1) *
    (origin === 'test' && !lines.some((line) => PLAIN_VALUE.test(line)) ? 0.6 : 1) *
    (1 + wordsMet(title, topic))
  )
}

function isNamesake(test: string, path: string): boolean {
  const plain = (each: string): string =>
    wordsOf(stemOf(each.replace(/[._](test|spec)(?=\.\w+$)/, '')))
      .filter((word) => !/^(tests?|spec)$/.test(word))
      .join('')
      .replace(/s$/, '')
  return plain(test) === plain(path)
}

function sharedFolders(a: string, b: string): number {
  const folders = new Set(b.split('/').slice(0, -1))
  return a.split('/').filter((folder) => folders.has(folder)).length
}

const words = new WeakMap<SourceFile, Set<string>>()

function wordsIn(file: SourceFile): Set<string> {
  const found = words.get(file) ?? new Set(file.root.source.text.match(/[\w$]+/g))
  words.set(file, found)
  return found
}
