import { maxBy, sum, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import { type CodeSymbol, isType } from '../../code/symbols.ts'
import { isFunction, type Passing } from '../../survey/calls/process-graph.ts'
import type { EntryPoint } from '../../survey/entry-points.ts'
import { purposeOf } from '../../survey/purpose.ts'
import { isPublic } from '../../survey/standing.ts'
import { type Hop, scalesOf, storyFrom } from '../../survey/story.ts'
import { MIGRATION } from '../discover/section.ts'
import { isRun } from './call-list.ts'
import { functionsOf, isOwn, sectionOf, type Setting } from './setting.ts'

/** One way through a section's code. */
export interface Flow {
  start: Definition
  /** What begins it, unless `caller` does. */
  entry?: EntryPoint
  /** The calls to it from other sections. */
  callers: Passing[]
  hops: Hop[]
}

const FLOWS = { least: 3, most: 6, manyHandlers: 16, mostOfMany: 10, filesToEach: 6, weighed: 16 }
const MOST_HOPS = 12
const LEAST_SUBSTANCE = 4
/** What a function is worth as a start, beside its substance. */
const WORTH = {
  program: 100,
  invoked: 6,
  entry: 3,
  offered: 1.5,
  called: 1,
  uncalled: 0.5,
  uncalledInProgram: 0.15,
  inner: 0.25,
  ceremony: 0.4,
  forTests: 0.2,
}
/** How far a story is drawn to a callee, by the section that has it. */
const FAVOR = { own: 1.5, shared: 0.8, other: 0.5, told: 0.3 }
const FOR_TESTS = /(?:^|[/_.-])(?:test|testing|debug\w*)[/_.-]/
/** Python and PHP run these when an object is called. */
const INVOKED = /^__(?:call__|invoke)$/

/** The ways that between them show the most of the section, the most important first. */
export async function flowsOf(setting: Setting): Promise<Flow[]> {
  const { codebase, section } = setting
  const scales = await scalesOf(codebase)
  const told = new Set<CodeSymbol>()
  const seen = new Set<string>()
  // A command that registers others does not run them.
  const commands = new Set(
    setting.plan.entries.flatMap(({ kind, definition }) => (kind === 'command' && definition?.symbol) || []),
  )
  const favor = (callee: Definition): number => {
    if (commands.has(callee.symbol)) return 0
    if (told.has(callee.symbol)) return FAVOR.told
    if (isOwn(setting, callee)) return FAVOR.own
    return sectionOf(setting, callee)?.standing === 'shared' ? FAVOR.shared : FAVOR.other
  }
  // The way of a program through the whole codebase is the reader's map, whichever sections it crosses.
  const isOverview = ({ entry }: Pick<Flow, 'entry'>): boolean => entry?.kind === 'main' && told.size === 0
  const starts = startsOf(setting)
    .map((start) => ({ ...start, weight: start.worth * (1 + scales.substanceOf(start.start)) }))
    .sort((a, b) => b.weight - a.weight)
  const handlers = section.entries.filter(({ kind }) => kind !== 'export').length
  const wanted = Math.min(
    handlers > FLOWS.manyHandlers ? FLOWS.mostOfMany : FLOWS.most,
    Math.max(handlers, FLOWS.least + Math.floor(section.files.length / FLOWS.filesToEach)),
  )

  const flows: Flow[] = []
  while (flows.length < wanted) {
    const open = starts.filter(({ start }) => !told.has(start.symbol))
    const weighed = unique([
      ...open.slice(0, FLOWS.weighed),
      ...unique(open, ({ start }) => start.file).slice(0, FLOWS.weighed),
    ])
    const stories = await Promise.all(
      weighed.map(async (each) => ({
        ...each,
        hops: pruned(
          await storyFrom(codebase, each.start, { most: MOST_HOPS, favor: isOverview(each) ? undefined : favor }),
          told,
        ),
      })),
    )
    const scored = stories.map((story) => {
      const news = story.hops.filter((hop) => isOwn(setting, hop) && !told.has(hop.symbol))
      const own = sum(news, (hop) => (1 + scales.substanceOf(hop, 0)) * (seen.has(hop.file.path) ? 0.5 : 1))
      return { ...story, score: story.worth * own ** 0.7 }
    })
    const isWorthTelling = ({ entry, start, hops }: Flow): boolean =>
      flows.length === 0 ||
      entry !== undefined ||
      scales.substanceOf(start) >= LEAST_SUBSTANCE * (hops.length > 1 ? 1 : 2)
    const best = maxBy(scored.filter(isWorthTelling), ({ score }) => score)
    if (!best) break
    flows.push(best)
    for (const { symbol, file } of best.hops) {
      told.add(symbol)
      seen.add(file.path)
    }
  }
  return flows
}

/** Without what is only named, and without the calls of what an earlier flow has told. */
function pruned(hops: readonly Hop[], told: ReadonlySet<CodeSymbol>): Hop[] {
  const open = new Set<CodeSymbol>()
  return hops.filter(({ symbol, caller, passing }) => {
    const isKept = !caller || !passing || (open.has(caller.symbol) && isRun(passing))
    if (isKept && !told.has(symbol)) open.add(symbol)
    return isKept
  })
}

function startsOf(setting: Setting): (Omit<Flow, 'hops'> & { worth: number })[] {
  const { graph, plan, section } = setting
  const entries = new Map(section.entries.toReversed().map((entry) => [entry.definition?.symbol, entry]))
  const handlers = section.entries.flatMap(({ definition }) =>
    definition?.symbol.body && !isType(definition.symbol) && !isFunction(definition.symbol) ? definition : [],
  )
  const usersOf = (path: string): number => unique(graph.usesOf(path), ({ from }) => from).length
  const mostUsers = Math.max(...section.files.map(({ path }) => usersOf(path)))
  const standingOf = (path: string): number =>
    FOR_TESTS.test(path) ? WORTH.forTests : Math.sqrt((1 + usersOf(path)) / (1 + mostUsers))
  return [...functionsOf(setting), ...handlers]
    .filter(({ file }) => !MIGRATION.test(file.path) || section.standing !== 'aside')
    .map((start) => {
      const { symbol } = start
      const calls = graph.callsTo(start)
      const callers = calls.filter(
        ({ from }) => !isOwn(setting, from) && sectionOf(setting, from)?.standing !== 'aside',
      )
      const entry = entries.get(symbol)
      const isOffered = entries.get(symbol.parent)?.kind === 'export' && isPublic(start)
      const isCeremony = symbol.isConstructor || (symbol.shortName.startsWith('__') && !INVOKED.test(symbol.shortName))
      const worthOf = (): number => {
        if (entry) return entry.kind === 'main' ? WORTH.program : entry.kind === 'export' ? WORTH.offered : WORTH.entry
        if (isOffered && (INVOKED.test(symbol.shortName) || /\bentry.?point\b/i.test(purposeOf(start) ?? '')))
          return WORTH.invoked
        const users = unique(callers, ({ from }) => from.file).length
        if (users > 0) return (isOffered ? WORTH.offered : WORTH.called) + Math.log2(users) / 4
        if (calls.length > 0) return WORTH.inner
        return isOffered ? WORTH.offered : plan.isLibrary && isPublic(start) ? WORTH.uncalled : WORTH.uncalledInProgram
      }
      return {
        start,
        entry,
        callers,
        worth:
          worthOf() *
          (isCeremony ? WORTH.ceremony : 1) *
          (entry && entry.kind !== 'export' ? 1 : standingOf(start.file.path)),
      }
    })
}
