import { cached, maxBy } from '../base/collections.ts'
import { code } from '../base/prose.ts'
import type { Definition } from '../code/catalog.ts'
import type { CodeSymbol } from '../code/symbols.ts'
import { type Entry, entryAt } from './calls/beginnings.ts'
import { type Passing, ProcessGraph } from './calls/process-graph.ts'
import { takerOf } from './calls/callbacks.ts'
import { expressionOf, isCall } from './calls/site.ts'
import { detourOf, isDeprecated } from './calls/way-in.ts'
import { isDoing } from './calls/weight.ts'
import type { Codebase } from './codebase.ts'
import { entryPointsOf } from './entry-points.ts'
import { isPublic } from './standing.ts'
import { firstHop, type Hop, hopOf } from './story.ts'

/** How many functions the search for a way in looks up, and how many callers of each it follows. */
const SEARCH = { functions: 120, callers: 6, between: 4000 }
/** In calls: how much longer a way may be for the sake of where it begins, and what a doubtful call counts for. */
const WORTH: Record<Entry['kind'], number> = { declared: 20, uncalled: 11, untraced: 11, midway: 2 }
const COST = { guess: 1, idleMention: 8 }
const BONUS_FOR_DOING = 0.3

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

function hopsAlong(way: readonly Passing[]): Hop[] {
  return way.map((passing, index) => hopOf(passing, index + 1))
}
