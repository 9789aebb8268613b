import { groupBy, maxBy, sum } from '../../base/collections.ts'
import type { Commit } from '../../repository/repository.ts'
import type { Analysis } from '../analysis.ts'
import { type Clues, kinshipAmong } from './kinship.ts'
import { type Part, symbolOf } from '../parts.ts'
import { namesIn, vocabularyOf } from '../vocabulary.ts'

/** The average kinship at which two sets of files are one strand. A lone file is seldom work of its own. */
const LEAST_KINSHIP = { sets: 0.4, loneFile: 0.28 }
/** Every pair of files is compared, so a larger change is one strand. */
const MOST_FILES_IN_STRANDS = 150

/** Parts the paths of the changed source and test files into unrelated pieces of work. */
export function strandsOf(analysis: Analysis, commits: readonly Commit[]): string[][] {
  const { working, inert, ignored, repeats, uses } = analysis
  const parts = [...working, ...inert, ...ignored, ...repeats.flatMap((repeat) => repeat.parts)]
  const byFile = groupBy(parts, ({ file }) => file.path)
  if (byFile.size < 2 || byFile.size > MOST_FILES_IN_STRANDS) return [[...byFile.keys()]]

  const files = [...byFile].map(([path, own]) => cluesOf(path, own, analysis, commits.length > 1 ? commits : []))
  const kinship = kinshipAmong(files)
  const between = files.map((a, row) => files.slice(0, row).map((b) => kinship(a, b)))
  const strands = files.map((_, index) => [index])
  const join = (a: number[] | undefined, b: number[] | undefined): void => {
    if (a && b && a !== b) a.push(...strands.splice(strands.indexOf(b), 1).flat())
  }

  // Code that moves, and a sure use of code that is new, leave no doubt.
  const bonds = [
    ...parts.flatMap(({ file, oldFile }) => (oldFile ? [[file, oldFile]] : [])),
    ...uses.flatMap(({ from, target, inferred }) =>
      from && !target.old && !inferred ? [[from.file, target.file]] : [],
    ),
  ]
  const indexOf = new Map(files.map(({ path }, index) => [path, index]))
  for (const bond of bonds) {
    const [a, b] = bond.map(({ path }) => strands.find((strand) => strand.includes(indexOf.get(path) ?? -1)))
    join(a, b)
  }
  for (;;) {
    const pairs = strands.flatMap((a, index) =>
      strands.slice(index + 1).map((b) => {
        const total = sum(a, (i) => sum(b, (j) => between[Math.max(i, j)]?.[Math.min(i, j)] ?? 0))
        return { a, b, average: total / (a.length * b.length) }
      }),
    )
    const near = pairs.filter(
      ({ a, b, average }) => average >= LEAST_KINSHIP[Math.min(a.length, b.length) > 1 ? 'sets' : 'loneFile'],
    )
    const nearest = maxBy(near, ({ average }) => average)
    if (!nearest) return strands.map((strand) => strand.flatMap((index) => files[index]?.path ?? []))
    join(nearest.a, nearest.b)
  }
}

function cluesOf(path: string, parts: readonly Part[], { uses, repeats }: Analysis, commits: readonly Commit[]): Clues {
  const names = (which: 'all' | 'gained' | 'lost'): Set<string> =>
    new Set(parts.flatMap((part) => [...vocabularyOf(part)[which]]))
  const [gained, lost] = [names('gained'), names('lost')]
  const used = uses.filter(({ from, isUpdated, inferred }) => from?.file.path === path && (isUpdated || !inferred))
  const repeated = repeats
    .filter((repeat) => repeat.parts.some(({ file }) => file.path === path))
    .flatMap((repeat) => repeat.parts)
  return {
    path,
    isTest: parts[0]?.file.role === 'test',
    fresh: new Set([...gained, ...lost].filter((name) => gained.has(name) !== lost.has(name))),
    touched: names('all'),
    defined: new Set(parts.flatMap((part) => symbolOf(part)?.shortName ?? [])),
    familiar: new Set(namesIn(parts[0]?.file.text.old ?? '')),
    linked: new Set([...used.map(({ target }) => target), ...repeated].map(({ file }) => file.path)),
    commits: new Set(commits.flatMap(({ sha, paths }) => (paths.includes(path) ? sha : []))),
  }
}
