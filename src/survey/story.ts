import { cached, maxBy, unique } from '../base/collections.ts'
import { code } from '../base/prose.ts'
import type { Definition } from '../code/catalog.ts'
import type { CodeSymbol } from '../code/symbols.ts'
import { type Entry, entryAt } from './calls/beginnings.ts'
import { type Passing, ProcessGraph } from './calls/process-graph.ts'
import { takerOf } from './calls/callbacks.ts'
import { expressionOf, isCall } from './calls/site.ts'
import { detourOf, isDeprecated } from './calls/way-in.ts'
import { isDoing, Scales } from './calls/weight.ts'
import type { Codebase } from './codebase.ts'
import { entryPointsOf } from './entry-points.ts'
import { isPublic } from './standing.ts'

/** A function on a path. The first has no `caller`, `line` or `passing`. */
export interface Hop extends Definition {
  caller?: Definition
  /** Of the call, in the caller's file. */
  line?: number
  /** How many calls lie between the start and it. */
  depth: number
  /** Whether the call is a guess: matched by name alone, or one of several implementations. */
  inferred: boolean
  passing?: Passing
  /** On the first hop of a way: why it begins there. */
  entry?: Entry
}

export interface StoryOptions {
  /** How many hops at most, the start among them. A story is never padded. */
  most?: number
  /** Multiplies the weight of a callee: above 1 draws the story towards it, and 0 keeps it out. */
  favor?: (callee: Definition) => number
}

const MOST_HOPS = 9
/** A lighter call says no more than its name does. */
const LEAST_WEIGHT = 2.5
/** How much of its caller's standing a call keeps: for being a level down, and for each sibling told already. */
const KEPT = { level: 0.85, sibling: 0.9 }
/** How much of a story the chain of the heaviest calls may take, and below what share a call is off that line. */
const MAIN_LINE = { share: 0.55, leastShare: 0.7 }
/** How many functions the search for a way in looks up, and how many callers of each it follows. */
const SEARCH = { functions: 120, callers: 6, between: 4000 }
/** In calls: how much longer a way may be for the sake of where it begins, and what a doubtful call counts for. */
const WORTH: Record<Entry['kind'], number> = { declared: 20, uncalled: 11, untraced: 11, midway: 2 }
const COST = { guess: 1, idleMention: 8 }
const BONUS_FOR_DOING = 0.3

/** The calls that carry the work of `start`, in the order that they run. `start` comes first. */
export async function storyFrom(codebase: Codebase, start: Definition, options: StoryOptions = {}): Promise<Hop[]> {
  const { most = MOST_HOPS, favor = (): number => 1 } = options
  const graph = await ProcessGraph.of(codebase)
  const scales = await scalesOf(codebase)
  const told = new Map<CodeSymbol, Passing | undefined>([[start.symbol, undefined]])
  const offersOf = (caller: Definition, standing: number): { passing: Passing; standing: number }[] => {
    const weighed = graph
      .onwardFrom(caller)
      .map((passing) => ({ passing, weight: scales.weightOf(passing) * favor(passing.to) }))
      .filter(({ passing, weight }) => weight >= LEAST_WEIGHT && !told.has(passing.to.symbol))
      .sort((a, b) => b.weight - a.weight)
    const heaviest = weighed[0]?.weight ?? 1
    return unique(weighed, ({ passing }) => passing.to.symbol).map(({ passing, weight }, rank) => ({
      passing,
      // The heaviest call of a helper is still only a helper's.
      standing:
        Math.min(
          standing * KEPT.level * Math.sqrt((weight / heaviest) * Math.min(scales.shareOf(passing), 1)),
          weight,
        ) *
        KEPT.sibling ** rank,
    }))
  }
  let offers = offersOf(start, scales.substanceOf(start))
  // The main line comes first, so that no wealth of side calls can keep the story from its outcome.
  let onLine = offers[0]
  while (told.size < most) {
    const best = (told.size <= most * MAIN_LINE.share && onLine) || maxBy(offers, ({ standing }) => standing)
    if (!best) break
    const { to } = best.passing
    told.set(to.symbol, best.passing)
    const onward = offersOf(to, best.standing)
    const [next] = onward
    onLine = best === onLine && next && scales.shareOf(next.passing) >= MAIN_LINE.leastShare ? next : undefined
    offers = [...offers.filter(({ passing }) => passing.to.symbol !== to.symbol), ...onward]
  }
  const below = (caller: Definition, depth: number): Hop[] =>
    graph
      .onwardFrom(caller)
      .filter((passing) => told.get(passing.to.symbol) === passing)
      .flatMap((passing) => [hopOf(passing, depth), ...below(passing.to, depth + 1)])
  return [firstHop(start), ...below(start, 1)]
}

/** From the entry point that a newcomer should read first, to `target`. Just `target` where nothing calls it. */
export async function wayTo(codebase: Codebase, target: Definition): Promise<Hop[]> {
  const graph = await ProcessGraph.of(codebase)
  const entries = (await entryPointsOf(codebase)).filter(({ kind, isAside }) => kind !== 'export' && !isAside)
  const declared = new Map(entries.toReversed().map((entry) => [entry.definition?.symbol, entry]))
  const ways = cheapestWays(target, SEARCH.functions, (callee, way) =>
    declared.has(callee.symbol) || entryAt(callee, undefined, way[0]?.reference).kind === 'declared'
      ? []
      : graph
          .mentionsOf(callee)
          .links.toSorted((a, b) => costOf(a) - costOf(b))
          .slice(0, SEARCH.callers)
          .map((passing) => ({ next: passing.from, way: [passing, ...way], cost: costOf(passing) })),
  )
  const begun = [...ways].map(({ end, way, cost }) => {
    const label = declared.get(end.symbol)?.label
    const entry: Entry =
      label === undefined
        ? beginningAt(end, graph, way[0])
        : { kind: 'declared', text: `We start in ${code(end.symbol.name)}, the entry point of ${code(label)}.` }
    const bonuses = Number(isPublic(end) && end.symbol.kind !== 'variable') + 2 * Number(isDoing(end.symbol.shortName))
    return { end, way, entry, worth: WORTH[isDeprecated(end) ? 'midway' : entry.kind] + bonuses - cost }
  })
  const best = maxBy(begun, ({ worth }) => worth)
  return [{ ...firstHop(best?.end ?? target), entry: best?.entry }, ...hopsAlong(best?.way ?? [])]
}

/** The plainest chain of calls from `start` to one of `targets`, if there is any. */
export async function wayBetween(
  codebase: Codebase,
  start: Definition,
  targets: readonly Definition[],
): Promise<Hop[] | undefined> {
  const graph = await ProcessGraph.of(codebase)
  const wanted = new Set(targets.map(({ symbol }) => symbol))
  const ways = cheapestWays(start, SEARCH.between, (caller, way) =>
    graph.onwardFrom(caller).map((passing) => ({ next: passing.to, way: [...way, passing], cost: costOf(passing) })),
  )
  for (const { end, way } of ways) if (wanted.has(end.symbol)) return [firstHop(start), ...hopsAlong(way)]
  return undefined
}

export async function scalesOf(codebase: Codebase): Promise<Scales> {
  const graph = await ProcessGraph.of(codebase)
  return codebase.once(Scales, () => new Scales(graph))
}

interface Way {
  end: Definition
  way: Passing[]
  cost: number
}

/** Dijkstra's search, the cheapest first. */
function* cheapestWays(
  origin: Definition,
  most: number,
  stepsFrom: (end: Definition, way: Passing[]) => { next: Definition; way: Passing[]; cost: number }[],
): Generator<Way> {
  const open = new Map<CodeSymbol, Way>([[origin.symbol, { end: origin, way: [], cost: 0 }]])
  const done = new Set<CodeSymbol>()
  while (done.size < most) {
    const nearest = maxBy(open.values(), ({ cost }) => -cost)
    if (!nearest) return
    open.delete(nearest.end.symbol)
    done.add(nearest.end.symbol)
    yield nearest
    for (const { next, way, cost: step } of stepsFrom(nearest.end, nearest.way)) {
      const cost = nearest.cost + step
      if (!done.has(next.symbol) && cost < (open.get(next.symbol)?.cost ?? Infinity))
        open.set(next.symbol, { end: next, way, cost })
    }
  }
}

const costs = new WeakMap<Passing, number>()

function costOf(passing: Passing): number {
  return cached(costs, passing, () => {
    const { from, reference, inferred } = passing
    // A function that is named, and given to nothing, is not run from there.
    const isIdle = !isCall(reference) && !takerOf(expressionOf(reference))
    return (
      1 +
      detourOf(passing) +
      COST.guess * Number(inferred) +
      COST.idleMention * Number(isIdle) -
      BONUS_FOR_DOING * Number(isDoing(from.symbol.shortName))
    )
  })
}

function beginningAt(start: Definition, graph: ProcessGraph, lead: Passing | undefined): Entry {
  const entry = entryAt(start, graph.mentionsOf(start), lead?.reference)
  const text = `We start in ${code(start.symbol.name)}, which is public, and whose callers could not be traced for sure.`
  return entry.kind === 'untraced' && isPublic(start) ? { ...entry, text } : entry
}

export function firstHop({ symbol, file }: Definition): Hop {
  return { symbol, file, depth: 0, inferred: false }
}

function hopsAlong(way: readonly Passing[]): Hop[] {
  return way.map((passing, index) => hopOf(passing, index + 1))
}

export function hopOf(passing: Passing, depth: number): Hop {
  const { from, to, reference, inferred } = passing
  return { symbol: to.symbol, file: to.file, caller: from, line: reference.node.line, depth, inferred, passing }
}
