import { posix } from 'node:path'
import { groupBy, unique } from '../../base/collections.ts'
import { code, list, type Prose } from '../../base/prose.ts'
import { type Analysis, isCode } from '../../change/analysis.ts'
import { Differences } from '../../change/behavior/differences.ts'
import { relocationsOf } from '../../change/mechanical/moved-files.ts'
import type { ParsedFile } from '../../change/parse-files.ts'
import { fileOn, isTestPart, type Part } from '../../change/parts.ts'
import type { Saying } from '../../change/why.ts'
import { SIDES } from '../../repository/diff.ts'
import type { Commit } from '../../repository/repository.ts'
import { finishStop, stopId, tourFileOf } from '../assemble.ts'
import { ChangedLines } from '../changed-lines.ts'
import type { StopDraft } from '../draft.ts'
import { MOST_STOPS, type Tour } from '../tour.ts'
import { concernsOf } from './concerns.ts'
import { edgesOf, flowOf } from './flow.ts'
import { type Context, planFocusStop } from './focus/focus-stop.ts'
import { Reasons } from './focus/reasons.ts'
import { thinOut } from './groups/crowding.ts'
import { type Group, importanceOf, mostImportantFirst } from './groups/group.ts'
import { Grouping } from './groups/grouping.ts'
import { callersFirst, type GroupLink, linksBetween } from './groups/order.ts'
import { placeTests } from './groups/place-tests.ts'
import { Themes } from './groups/themes.ts'
import { sortOutChores } from './mechanical/chores.ts'
import { changesOf } from './spans.ts'
import { summaryOf } from './summary.ts'
import { planSupportingStops } from './supporting/supporting-stops.ts'
import { Topic } from './topic.ts'

const MOST_TEST_STOPS = 2
/** How important a caller must be, beside its callee, to be the place to start. */
const NEARLY = 0.75

export const UNTITLED = 'Code Tour'

export type About = Pick<Tour, 'title' | 'base' | 'head' | 'notes'>

export interface Background {
  /** The best first. */
  sayings: readonly Saying[]
  commits: readonly Commit[]
  order: 'flow' | 'foundations'
}

export function planChangeTour(analysis: Analysis, about: About, { sayings, commits, order }: Background): Tour {
  const { files, uses } = analysis
  const topic = new Topic([
    about.title,
    ...sayings.filter(({ origin }) => origin === 'changelog').map(({ text }) => text),
  ])
  const themes = new Themes(analysis, commits)
  const { chores, work, crumbs, moved } = sortOutChores(analysis, themes.strandOf)
  const differences = new Differences(analysis.working)
  const ranked = rankedGroups(work, MOST_STOPS - chores.length, { analysis, topic, differences }, themes)
  const links = linksBetween(ranked, uses)
  const start = startAmong(ranked, links, topic)
  const startFirst = unique([...(start ? [start] : []), ...ranked])
  const byTheme = groupBy(startFirst, (group) => themes.nameOfGroup(group))
  const groups = [...byTheme.values()].flatMap((theme) => inReadingOrder(theme, links, order))

  const reasons = new Reasons(sayings, about.title === UNTITLED ? undefined : about.title)
  const why = reasons.forChange(start, commits.length, groups.length + chores.length > 1)
  const context: Context = { analysis, topic, reasons, start, differences, groups }
  const focus = new Map(
    groups.map((group) => [group, { ...planFocusStop(group, context), theme: themes.nameOfGroup(group) }]),
  )
  sweepUp(crumbs, focus)
  for (const { draft, parts } of chores) draft.theme = themes.nameOfChore(parts)
  const others = files.filter((file) => !isCode(file.role) && !moved.has(file))
  const supporting = planSupportingStops(others, relocationsOf(files)).map((draft) => ({
    theme: 'Supporting files',
    ...draft,
  }))
  const drafts = [...focus.values(), ...chores.map(({ draft }) => draft), ...supporting]
  makeKeysUnique(drafts)

  const ids = new Map([...focus].map(([group, draft]) => [group, stopId(draft.key)]))
  const changedLines = new ChangedLines(files)
  return {
    version: 1,
    ...about,
    summary: summaryOf({
      groups: startFirst,
      chores,
      crumbs,
      supporting,
      files,
      topic: about.title === UNTITLED ? undefined : topic,
    }),
    why,
    files: files.map(tourFileOf),
    stops: drafts.map((draft) => finishStop(draft, changedLines)),
    edges: edgesOf(uses),
    start: start && ids.get(start),
    concerns: concernsOf(analysis, differences.known, drafts),
    flow: flowOf(ids, links, uses),
    notes: [...about.notes, ...unparsedNotes(files)],
  }
}

/** The groups of the focus stops, at most `most`, the most important first. */
function rankedGroups(
  work: readonly Part[],
  most: number,
  { analysis, topic, differences }: Pick<Context, 'analysis' | 'topic' | 'differences'>,
  { strandOf }: Themes,
): Group[] {
  const importance = (group: Group): number => importanceOf(group, topic)
  const sources = work.filter((part) => !isTestPart(part))
  const code = new Grouping(analysis, sources, topic, differences).groups
  const tests = placeTests(work.filter(isTestPart), code, analysis, { importance, strandOf })
  const crowd = {
    importance,
    strand: ({ lead }: Group) => strandOf(lead.file),
    links: linksBetween(code, analysis.uses),
  }
  const fewTests = thinOut(tests, Math.min(MOST_TEST_STOPS + analysis.odd.size, most / 2), crowd)
  return [thinOut(code, most - fewTests.length, crowd), fewTests].flatMap((own) => mostImportantFirst(own, importance))
}

/** The most important group, or a caller of it that matters nearly as much. */
function startAmong([top]: readonly Group[], links: readonly GroupLink[], topic: Topic): Group | undefined {
  if (!top) return undefined
  const least = NEARLY * importanceOf(top, topic)
  return links.find(({ from, to }) => to === top && importanceOf(from, topic) >= least)?.from ?? top
}

/** The groups of one theme. Tests come last. */
function inReadingOrder(groups: readonly Group[], links: readonly GroupLink[], order: Background['order']): Group[] {
  const tests = groups.filter(({ lead }) => isTestPart(lead))
  const sources = groups.filter(({ lead }) => !isTestPart(lead))
  const flow = callersFirst(sources, links)
  return [...(order === 'flow' ? flow : flow.reverse()), ...tests]
}

/** Gives each crumb to the first stop that holds its file. */
function sweepUp(crumbs: readonly Part[], focus: ReadonlyMap<Group, StopDraft>): void {
  const holders = [...focus].flatMap(([{ parts, tests }, draft]) =>
    [...parts, ...tests].flatMap((part) => SIDES.map((side) => [fileOn(side, part), draft] as const)),
  )
  const holderOf = new Map(holders.reverse())
  for (const [draft, own] of groupBy(crumbs, ({ file }) => holderOf.get(file))) draft?.changes.push(...changesOf(own))
}

/** Overloads share a name, so a key may come twice. */
function makeKeysUnique(drafts: readonly StopDraft[]): void {
  for (const namesakes of groupBy(drafts, (draft) => draft.key).values()) {
    for (const [index, draft] of namesakes.entries()) if (index > 0) draft.key += ` ${index}`
  }
}

function unparsedNotes(files: readonly ParsedFile[]): Prose[] {
  return [...groupBy(files, (file) => file.unparsed)].flatMap(([reason, own]) => {
    const names = unique(own.map((file) => code(posix.basename(file.path))))
    return reason ? `Shown by hunks, not parsed (${reason}): ${list(names, 3)}.` : []
  })
}
