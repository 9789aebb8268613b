import { maxBy, unique } from '../base/collections.ts'
import type { Definition } from '../code/catalog.ts'
import type { CodeSymbol } from '../code/symbols.ts'
import type { Entry } from './calls/beginnings.ts'
import { type Passing, ProcessGraph } from './calls/process-graph.ts'
import { Scales } from './calls/weight.ts'
import type { Codebase } from './codebase.ts'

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

export async function scalesOf(codebase: Codebase): Promise<Scales> {
  const graph = await ProcessGraph.of(codebase)
  return codebase.once(Scales, () => new Scales(graph))
}

export function firstHop({ symbol, file }: Definition): Hop {
  return { symbol, file, depth: 0, inferred: false }
}

export function hopOf(passing: Passing, depth: number): Hop {
  const { from, to, reference, inferred } = passing
  return { symbol: to.symbol, file: to.file, caller: from, line: reference.node.line, depth, inferred, passing }
}
