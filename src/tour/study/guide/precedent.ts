import { groupBy, largestGroups, mapPair, maxBy, sum, unique } from '../../../base/collections.ts'
import { wordsOf } from '../../../code/words.ts'
import { linesOf } from '../../../repository/diff.ts'
import type { Commit } from '../../../repository/repository.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { singular } from '../../../survey/steps/names.ts'
import type { Example, Kind } from './examples.ts'

/** A larger commit did more than add one thing. */
const MOST_FILES = 24
const MOST_COMMITS = 30
const MOST_SEARCHED_FILES = 200
const MOST_SEARCHED_LINES = 8
const FEWEST_TOGETHER = 3
/** A commit of no more files is taken to be about what it adds, whatever its subject. */
const FEW_FILES = 6
const INCIDENTAL = /(^|\/)\.git\w+$|[.-]lock(\.\w+)?$|(^|\/)go\.sum$|\.(png|jpe?g|gif|ico|svg)$/

export interface Precedent {
  example: Example
  /** Whether the topic's other words chose it. */
  isNearest: boolean
  /** The commit that added it and little else. */
  commit?: Commit
  /** The other files that the commit changed, or else those that often change with its file. */
  companions: string[]
}

/** The example that `words` describe best; among equals, the latest that a commit of its own added. */
export async function precedentOf(
  codebase: Codebase,
  kind: Kind,
  words: readonly string[],
): Promise<Precedent | undefined> {
  const scoreOf = ({ label, path, definition }: Example): number => {
    const [own, around] = mapPair([label, `${path} ${definition?.symbol.name ?? ''}`], (text) =>
      wordsOf(text).map(singular),
    )
    return sum(words, (word) => 2 * Number(own.includes(word)) + Number(around.includes(word)))
  }
  const [best = 0, nearest = []] = maxBy(groupBy(kind.examples, scoreOf), ([score]) => score) ?? []
  const ranked = kind.name === 'migration' ? nearest : typicalFirst(codebase, nearest)
  const added = (await addedAsFile(codebase, ranked, kind)) ?? (await addedAsLine(codebase, ranked))
  const example = added?.example ?? ranked[0]
  if (!example) return undefined
  const siblings = new Set(kind.examples.flatMap(({ path, isFile }) => (isFile ? path : [])))
  const paths = added?.commit.paths ?? (await oftenWith(codebase, example.path))
  return {
    example,
    isNearest: best > 0,
    commit: added?.commit,
    companions: paths.filter(
      (path) => path !== example.path && !siblings.has(path) && !INCIDENTAL.test(path) && codebase.roleOf(path),
    ),
  }
}

/** Neither a stub nor a giant. */
function typicalFirst({ files }: Codebase, examples: readonly Example[]): Example[] {
  const bytes = new Map(files.map((file) => [file.path, file.bytes]))
  const sizeOf = ({ definition, path }: Example): number =>
    definition ? definition.symbol.end - definition.symbol.start : (bytes.get(path) ?? 0) / 40
  const middle = examples.map(sizeOf).sort((a, b) => a - b)[examples.length >> 1] ?? 0
  // Most new routes read or create.
  const isRare = ({ route }: Example): number => Number(/^(DELETE|PATCH|PUT)$/.test(route?.method ?? ''))
  return examples.toSorted(
    (a, b) => isRare(a) - isRare(b) || Math.abs(sizeOf(a) - middle) - Math.abs(sizeOf(b) - middle),
  )
}

type Added = { example: Example; commit: Commit } | undefined

async function addedAsFile(
  { repository, commit: head }: Codebase,
  examples: readonly Example[],
  kind: Kind,
): Promise<Added> {
  const files = examples.filter(({ isFile }) => isFile).slice(0, MOST_SEARCHED_FILES)
  const paths = files.map(({ path }) => path)
  const commits = await repository.commitsChanging(head, paths, MOST_COMMITS, { adds: true })
  for (const commit of commits) {
    const example = files.find(({ path }) => commit.paths.includes(path))
    const isFocused =
      commit.paths.length <= MOST_FILES && kind.examples.filter(({ path }) => commit.paths.includes(path)).length <= 2
    if (example && isFocused && isAbout(commit, example)) return { example, commit }
  }
  return undefined
}

/** Whether a commit is there to add the example, and not to move it, mend it or do some other thing. */
function isAbout({ message, paths }: Commit, { label, definition }: Example): boolean {
  const subject = message.split('\n')[0] ?? ''
  if (/\b(move[ds]?|renam|refactor|split|extract|merge|revert|fix)/i.test(subject)) return false
  const own = wordsOf(`${label} ${definition?.symbol.shortName ?? ''}`).map(singular)
  const isNamed = wordsOf(subject).some(
    (word) => word.length > 3 && !/^(create|update|with|table)$/.test(word) && own.includes(singular(word)),
  )
  return paths.length <= FEW_FILES || isNamed
}

async function addedAsLine(codebase: Codebase, examples: readonly Example[]): Promise<Added> {
  for (const example of examples.filter(({ isFile }) => !isFile).slice(0, MOST_SEARCHED_LINES)) {
    const line = linesOf((await codebase.text(example.path)) ?? '')[example.line - 1] ?? ''
    // A route's path or a symbol's name outlasts a change of style in its line.
    const text =
      /["'`][^"'`]{4,}["'`]/.exec(line)?.[0] ?? (example.route ? line.trim() : example.label.split('.').at(-1))
    const commit = text
      ? (await codebase.repository.commitsChanging(codebase.commit, [example.path], MOST_COMMITS, { text })).at(-1)
      : undefined
    if (commit && commit.paths.length > 0 && commit.paths.length <= MOST_FILES && isAbout(commit, example))
      return { example, commit }
  }
  return undefined
}

async function oftenWith({ repository, commit }: Codebase, path: string): Promise<string[]> {
  const commits = (await repository.commitsChanging(commit, [path], MOST_COMMITS)).filter(
    ({ paths }) => paths.length <= MOST_FILES,
  )
  const changed = commits.flatMap(({ paths }) => unique(paths))
  return largestGroups(changed, (each) => each)
    .filter(([, { length }]) => length >= Math.max(FEWEST_TOGETHER, commits.length / 3))
    .map(([each]) => each)
}
