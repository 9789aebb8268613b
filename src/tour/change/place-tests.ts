import { groupBy, maxBy, sum, unique } from '../../base/collections.ts'
import type { Analysis } from '../../change/analysis.ts'
import { stemOf } from '../../change/kinship.ts'
import type { ParsedFile } from '../../change/parse-files.ts'
import { type Part, symbolOf } from '../../change/parts.ts'
import { namesIn, vocabularyOf } from '../../change/vocabulary.ts'
import { isTestCase } from '../../code/symbols.ts'
import { wordsOf } from '../../code/words.ts'
import type { Side } from '../../repository/diff.ts'
import { type Group, groupOf } from './group.ts'
import { Topic } from './weight.ts'

/** More edited tests than this, with no tie to any stop, are work of their own. */
const MOST_STRAYS = 3

export interface Placing {
  importance: (group: Group) => number
  strandOf: (file: ParsedFile) => unknown
}

/** Puts each test with the code of its strand that it refers to or is named after. Returns groups for the others. */
export function placeTests(
  tests: readonly Part[],
  groups: readonly Group[],
  { uses, odd }: Analysis,
  placing: Placing,
): Group[] {
  if (tests.length === 0) return []
  const groupAt = new Map(groups.flatMap((group) => group.parts.map((part) => [part, group] as const)))
  const usesFrom = groupBy(uses, ({ from }) => from)
  const ranked = groups.map((group) => ({ group, score: placing.importance(group) })).sort((a, b) => b.score - a.score)
  const byStrand = groupBy(
    ranked.map(({ group }) => group),
    ({ lead }) => placing.strandOf(lead.file),
  )
  const sources = unique(groups.flatMap(({ parts }) => parts.map(({ file }) => file)))
  const namesOn = (side: Side): Set<string> => new Set(sources.flatMap(({ text }) => namesIn(text[side] ?? '')))
  const known = { old: namesOn('old'), new: namesOn('new') }
  const coined = new Map(groups.map((group) => [group, coinedBy(group, known)]))
  const strays: Part[] = []

  for (const [file, own] of groupBy(
    tests.filter((part) => !odd.has(part)),
    (part) => part.file,
  )) {
    const near = byStrand.get(placing.strandOf(file)) ?? []
    const namesake = near.find(({ parts }) => parts.some((part) => stemOf(part.file.path) === stemOf(file.path)))
    const reached = (part: Part): Group | undefined => {
      const targets = new Set(usesFrom.get(part)?.map(({ target }) => groupAt.get(target)))
      const { gained, lost } = vocabularyOf(part)
      const tie = (group: Group): number =>
        Number(targets.has(group)) +
        sum([...gained, ...lost], (name) => Number(coined.get(group)?.has(name) ?? false)) / 2
      return maxBy(
        near.filter((group) => tie(group) > 0),
        (group) => Math.min(tie(group), 2),
      )
    }
    const likeNamed = (part: Part): Group | undefined => {
      const title = new Topic([symbolOf(part)?.shortName ?? ''])
      const shared = ({ lead }: Group): number =>
        title.sharedWith(symbolOf(lead)?.shortName ?? '') + Number(stemOf(lead.file.path) === stemOf(file.path))
      return maxBy(
        near.filter((group) => shared(group) > 1),
        shared,
      )
    }
    // An old test is not about code that is new.
    const fallback = (part: Part): Group | undefined =>
      part.old ? (namesake?.lead.old ? namesake : undefined) : (likeNamed(part) ?? namesake ?? near[0])
    const homes = new Map(own.filter(isCase).map((part) => [part, reached(part) ?? fallback(part)]))
    const main = maxBy(
      groupBy(homes.values(), (group) => group),
      ([group, hits]) => (group ? hits.length : 0),
    )
    for (const part of own) {
      const home = homes.get(part) ?? (main ? main[0] : (reached(part) ?? namesake))
      ;(home?.tests ?? strays).push(part)
    }
  }

  const apart = [...groupBy(strays, ({ file }) => placing.strandOf(file))].flatMap(([strand, own]) => {
    // A few new tests, on their own, are for the change's main work.
    const isFew = unique(own.map(({ file }) => file)).length === 1 && own.every((part) => !part.old || !isCase(part))
    const main = byStrand.get(strand)?.[0] ?? (isFew ? ranked[0]?.group : undefined)
    if (!main || own.filter((part) => isCase(part) && part.old).length > MOST_STRAYS) return groupOf(own)
    main.tests.push(...own)
    for (const part of own) if ((part.old && part.new) || !isCase(part)) main.strays.add(part)
    return []
  })
  const isAlone = ({ lead, parts }: Group): boolean =>
    !byStrand.has(placing.strandOf(lead.file)) && parts.some(({ file }) => file !== lead.file)
  const merged = [...groupBy(apart, isAlone).values()].map((own) => groupOf(own.flatMap(({ parts }) => parts)))
  return [...tests.filter((part) => odd.has(part)).map((part) => groupOf([part])), ...merged]
}

export function isCase(part: Part): boolean {
  const symbol = symbolOf(part)
  return symbol !== undefined && isTestCase(symbol)
}

/** The names that a group brings into the source, or takes out of it. */
function coinedBy({ parts }: Group, known: Record<Side, ReadonlySet<string>>): Set<string> {
  const coined = parts.flatMap((part) => {
    const { gained, lost } = vocabularyOf(part)
    return [...[...gained].filter((name) => !known.old.has(name)), ...[...lost].filter((name) => !known.new.has(name))]
  })
  return new Set(coined.filter((name) => wordsOf(name).length > 1))
}
