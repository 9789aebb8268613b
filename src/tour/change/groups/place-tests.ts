import { groupBy, maxBy } from '../../../base/collections.ts'
import type { Analysis } from '../../../change/analysis.ts'
import { stemOf } from '../../../change/strands/kinship.ts'
import type { ParsedFile } from '../../../change/parse-files.ts'
import { type Part, symbolOf } from '../../../change/parts.ts'
import type { Use } from '../../../change/uses.ts'
import { namesIn, vocabularyOf } from '../../../change/vocabulary.ts'
import { wordsOf } from '../../../code/words.ts'
import type { Side } from '../../../repository/diff.ts'
import { comesOrGoes, filesOf, isCase } from '../part-traits.ts'
import { Topic } from '../topic.ts'
import { type Group, groupOf, groupsByPart, mostImportantFirst } from './group.ts'

/** More edited tests than this, with no tie to any stop, are work of their own. */
const MOST_STRAYS = 3
/** A reference is one tie, and a coined name half of one. More than this decide nothing. */
const MOST_TIES = 2

export interface Placing {
  importance: (group: Group) => number
  strandOf: (file: ParsedFile) => number
}

/** How firmly a test is tied to each group, by what it refers to and the names that it has. */
type TiesOf = (test: Part) => (group: Group) => number

/** Puts each test with the code of its strand that it refers to or is named after. Returns groups for the others. */
export function placeTests(
  tests: readonly Part[],
  groups: readonly Group[],
  { uses, odd }: Analysis,
  { importance, strandOf }: Placing,
): Group[] {
  if (tests.length === 0) return []
  const ranked = mostImportantFirst(groups, importance)
  const byStrand = groupBy(ranked, ({ lead }) => strandOf(lead.file))
  const tiesOf = tieFinder(groups, uses)
  const ordinary = tests.filter((part) => !odd.has(part))
  const strays: Part[] = []
  for (const [file, own] of groupBy(ordinary, (part) => part.file)) {
    for (const [part, home] of homesOf(file, own, byStrand.get(strandOf(file)) ?? [], tiesOf)) {
      if (home) home.tests.push(part)
      else strays.push(part)
    }
  }

  const apart = [...groupBy(strays, ({ file }) => strandOf(file))].flatMap(([strand, own]) => {
    // A few new tests, on their own, are for the change's main work.
    const isFew = filesOf(own).length === 1 && own.every((part) => !part.old || !isCase(part))
    const main = byStrand.get(strand)?.[0] ?? (isFew ? ranked[0] : undefined)
    if (!main || own.filter((part) => isCase(part) && part.old).length > MOST_STRAYS) return groupOf(own)
    main.tests.push(...own)
    for (const part of own) if (!comesOrGoes(part) || !isCase(part)) main.strays.add(part)
    return []
  })
  const isAlone = ({ lead, parts }: Group): boolean =>
    !byStrand.has(strandOf(lead.file)) && parts.some(({ file }) => file !== lead.file)
  const merged = [...groupBy(apart, isAlone).values()].map((own) => groupOf(own.flatMap(({ parts }) => parts)))
  return [...tests.filter((part) => odd.has(part)).map((part) => groupOf([part])), ...merged]
}

/** Where each part of one test file goes, among the groups `near` it. Helpers follow most of the file's cases. */
function homesOf(
  file: ParsedFile,
  tests: readonly Part[],
  near: readonly Group[],
  tiesOf: TiesOf,
): Map<Part, Group | undefined> {
  const isNamesake = (part: Part): boolean => stemOf(part.file.path) === stemOf(file.path)
  const namesake = near.find(({ parts }) => parts.some(isNamesake))
  const reached = (part: Part): Group | undefined => {
    const tiesTo = tiesOf(part)
    const tied = near.filter((group) => tiesTo(group) > 0)
    return maxBy(tied, tiesTo)
  }
  const likeNamed = (part: Part): Group | undefined => {
    const title = new Topic([symbolOf(part)?.shortName ?? ''])
    const shared = ({ lead }: Group): number =>
      title.sharedWith(symbolOf(lead)?.shortName ?? '') + Number(isNamesake(lead))
    const alike = near.filter((group) => shared(group) > 1)
    return maxBy(alike, shared)
  }
  // An old test is not about code that is new.
  const fallback = (part: Part): Group | undefined =>
    part.old ? (namesake?.lead.old ? namesake : undefined) : (likeNamed(part) ?? namesake ?? near[0])
  const homes = new Map(tests.filter(isCase).map((part) => [part, reached(part) ?? fallback(part)]))
  const main = maxBy(
    groupBy(homes.values(), (group) => group),
    ([group, hits]) => (group ? hits.length : 0),
  )
  return new Map(tests.map((part) => [part, homes.get(part) ?? (main ? main[0] : (reached(part) ?? namesake))]))
}

function tieFinder(groups: readonly Group[], uses: readonly Use[]): TiesOf {
  const groupAt = groupsByPart(groups)
  const usesFrom = groupBy(uses, ({ from }) => from)
  const sources = filesOf(groups.flatMap(({ parts }) => parts))
  const namesOn = (side: Side): Set<string> => new Set(sources.flatMap(({ text }) => namesIn(text[side] ?? '')))
  const known = { old: namesOn('old'), new: namesOn('new') }
  const coined = new Map(groups.map((group) => [group, coinedBy(group, known)]))
  return (test) => {
    const targets = new Set(usesFrom.get(test)?.map(({ target }) => groupAt.get(target)))
    const { gained, lost } = vocabularyOf(test)
    return (group) => {
      const names = [...gained, ...lost].filter((name) => coined.get(group)?.has(name))
      return Math.min(Number(targets.has(group)) + names.length / 2, MOST_TIES)
    }
  }
}

/** The names that a group brings into the source, or takes out of it. */
function coinedBy({ parts }: Group, known: Record<Side, ReadonlySet<string>>): Set<string> {
  const coined = parts.flatMap((part) => {
    const { gained, lost } = vocabularyOf(part)
    return [...[...gained].filter((name) => !known.old.has(name)), ...[...lost].filter((name) => !known.new.has(name))]
  })
  return new Set(coined.filter((name) => wordsOf(name).length > 1))
}
