import { maxBy, sum, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { type Hop, scalesOf, storyFrom } from '../../survey/story.ts'
import type { Section } from '../discover/section.ts'
import { isRun } from './call-list.ts'
import { isOwn, sectionOf, type Setting } from './setting.ts'
import { type Start, startsOf } from './starts.ts'

/** One way through a section's code. */
export interface Flow extends Start {
  hops: Hop[]
}

const FLOWS = { least: 3, most: 6, manyHandlers: 16, mostOfMany: 10, filesToEach: 6, weighed: 16 }
const MOST_HOPS = 12
const LEAST_SUBSTANCE = 4
/** How far a story is drawn to a callee, by the section that has it. */
const FAVOR = { own: 1.5, shared: 0.8, other: 0.5, told: 0.3 }
/** New code counts less in a file that a flow has passed, and twice as much of it is not twice as good. */
const NEWS = { inSeenFile: 0.5, exponent: 0.7 }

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
  const wanted = flowsWantedIn(section)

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
      const own = sum(news, (hop) => (1 + scales.substanceOf(hop, 0)) * (seen.has(hop.file.path) ? NEWS.inSeenFile : 1))
      return { ...story, score: story.worth * own ** NEWS.exponent }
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

/** One for each handler, or more where the files are many. */
function flowsWantedIn({ entries, files }: Section): number {
  const handlers = entries.filter(({ kind }) => kind !== 'export').length
  const most = handlers > FLOWS.manyHandlers ? FLOWS.mostOfMany : FLOWS.most
  return Math.min(most, Math.max(handlers, FLOWS.least + Math.floor(files.length / FLOWS.filesToEach)))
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
