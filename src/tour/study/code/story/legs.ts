import { maxBy } from '../../../../base/collections.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { flatten, type Statement, statementsOf } from '../../../../code/statements.ts'
import { isDoing } from '../../../../survey/calls/weight.ts'
import { wrappedStatements } from '../../../../survey/steps/steps.ts'
import { firstHop, type Hop, hopOf, scalesOf } from '../../../../survey/story.ts'
import type { Ground } from '../ground.ts'
import { BULK, type Course, isOutcome, turnsFrom } from './turns.ts'

/** A function that earns a stop. */
export interface Leg {
  hop: Hop
  /** The functions between `from` and it that get no stop, in order. */
  via: Hop[]
  from?: Leg
}

/** A function that the start leads to. */
interface Place {
  /** From the start to it. */
  way: Hop[]
  hop: Hop
  /** The share of the start's work that passes here, from 0 to 1. */
  standing: number
  substance: number
}

/** How many functions are looked at for each stop, and how many calls of each. */
const LOOKED_AT = { perStop: 3, calls: 6 }
/** A call keeps `level` of its caller's standing, if it holds `work` of its caller's substance and no sibling holds more. */
const KEPT = { level: 0.85, work: 0.9, steepness: 0.45 }
const LEAST = { worth: 1.5, merit: 0.22 }
const STATEMENTS = { wrapper: 2, full: 8 }
const FULL_SUBSTANCE = 20
const LONGEST_MERE_MAIN = 20
const MOST_PASSED = 3

/** The functions that carry the most of the work of `start`, in the order that they run. `keepsStart` stops even at a wrapper. */
export async function legsFrom(
  ground: Ground,
  start: Definition,
  room: number,
  keepsStart: boolean,
  course: Course,
): Promise<Leg[]> {
  const places = await placesFrom(ground, start, room * LOOKED_AT.perStop, course)
  const root = places[0]?.hop ?? firstHop(start)
  let stops = new Set(keepsStart || !isWrapper(start) ? [root] : [])
  const chosen: Place[] = []
  const ranked = places.map((place) => ({ place, merit: meritOf(place) })).sort((a, b) => b.merit - a.merit)
  for (const { place } of ranked.filter(({ merit }) => merit >= LEAST.merit)) {
    const more = new Set([...stops, place.hop, ...chosen.flatMap((other) => forkOf(place, other) ?? [])])
    const passed = place.way.slice(place.way.slice(0, -1).findLastIndex((hop) => more.has(hop)) + 1, -1)
    if (more.size > room || passed.length > MOST_PASSED) continue
    stops = more
    chosen.push(place)
  }
  const below = (hop: Hop, via: Hop[], from: Leg | undefined): Leg[] => {
    const leg = stops.has(hop) || stops.size === 0 ? { hop, via, from } : undefined
    const onward = places
      .filter(({ way }) => way.at(-2) === hop && stops.size > 0)
      .sort((a, b) => momentOf(a.hop) - momentOf(b.hop))
      .flatMap((next) => below(next.hop, leg ? [] : [...via, hop], leg ?? from))
    return leg ? [leg, ...onward] : onward
  }
  return below(root, [], undefined)
}

/** The start, and then always the function with the most standing among those that the found ones call. */
async function placesFrom(ground: Ground, start: Definition, most: number, course: Course): Promise<Place[]> {
  const whole = (await scalesOf(ground.codebase)).substanceOf(start)
  const root = firstHop(start)
  const places: Place[] = []
  let open: Place[] = [{ way: [root], hop: root, standing: 1, substance: whole }]
  for (;;) {
    const best = maxBy(open, ({ standing }) => standing)
    if (!best || best.standing < LEAST.merit) break
    places.push(best)
    if (places.length >= most) break
    const turns = (await turnsFrom(ground, best.way, course))
      .filter(
        ({ passing, worth }) => worth >= LEAST.worth && !places.some(({ hop }) => hop.symbol === passing.to.symbol),
      )
      .slice(0, LOOKED_AT.calls)
    const full = Math.max(turns[0]?.worth ?? 0, KEPT.work * best.substance ** BULK)
    const onward = turns.map(({ passing, worth, substance }) => {
      const hop = hopOf(passing, best.way.length)
      const kept = (isWrapper(best.hop) ? 1 : KEPT.level) * (worth / full) ** KEPT.steepness
      return { way: [...best.way, hop], hop, substance, standing: best.standing * kept }
    })
    open = [...open.filter(({ hop }) => hop.symbol !== best.hop.symbol), ...onward]
  }
  return places
}

/** A short function says little more than its name, unless it is where the work leaves the process. */
function meritOf({ hop, standing, substance }: Place): number {
  if (isOutcome(hop)) return standing
  if (isWrapper(hop)) return 0
  const fullness = isDoing(hop.symbol.shortName) ? 1 : (substance / FULL_SUBSTANCE) ** 0.4
  return standing * Math.min(1, Math.sqrt(bodyOf(hop).length / STATEMENTS.full), fullness)
}

/** The last function that two ways share. It needs a stop, for the story to come back to. */
function forkOf(one: Place, other: Place): Hop | undefined {
  return one.way.findLast((hop) => other.way.includes(hop))
}

function momentOf({ passing }: Hop): number {
  const { call, node } = passing?.runBy?.taking.reference ?? passing?.reference ?? {}
  return (call?.node.end ?? node?.end ?? 0) + (passing?.runBy ? 0.5 : 0)
}

export function isWrapper(definition: Definition): boolean {
  const { shortName, start, end } = definition.symbol
  const isShortMain = /^w?[mM]ain$/.test(shortName) && end - start < LONGEST_MERE_MAIN
  return isShortMain || bodyOf(definition).length <= STATEMENTS.wrapper
}

/** All of its statements, at any depth. */
function bodyOf({ symbol }: Definition): Statement[] {
  return flatten(wrappedStatements(symbol) ?? statementsOf(symbol))
}
