import { groupBy } from '../../../base/collections.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Clues } from './frame-lines.ts'
import { locate } from './locate.ts'
import type { Frame } from './log/frames.ts'
import type { Header } from './log/headers.ts'
import type { Raised, Trace } from './log/traces.ts'
import { bestCover, wordingsIn } from './messages.ts'
import { callsOf, type Spot, spotAt, statementAt } from './spot.ts'
import { suspectLines } from './suspects.ts'

/** One frame, and its place in the repository where it has one. */
export interface Sighting {
  frame?: Frame
  spot?: Spot
  /** The error that it raised in place of the one inside it, and where. */
  wraps?: Header & { spot?: Spot }
  /** Set where even its call of the next function is a guess. */
  inferred?: boolean
  /** How many times it stands in the trace, as it does in a recursion. */
  times: number
}

type Framed = Sighting & { frame: Frame }

const FEWEST_IN_RECURSION = 4
const MOST_LOCATED_FRAMES = 300

export function placeOf({ path, line, names }: Frame): string {
  return `${path} ${line} ${names.join('.')}`
}

/** One row of frames for a whole chain: a wrapper's own frames go where it parts from its cause's. */
export async function sightingsOf(codebase: Codebase, trace: Trace): Promise<Sighting[]> {
  const row: Framed[] = []
  for (const [depth, raised] of trace.toReversed().entries()) {
    const known = new Map(row.map(({ frame }, index) => [placeOf(frame), index]))
    const shared = raised.frames.findIndex((frame) => known.has(placeOf(frame)))
    const own = await located(codebase, raised, shared < 0 ? raised.frames : raised.frames.slice(0, shared))
    const rest = shared < 0 ? [] : raised.frames.slice(shared).filter((frame) => !known.has(placeOf(frame)))
    const inside = rest[0] && raised.frames[raised.frames.indexOf(rest[0]) - 1]
    const join = raised.frames[shared]
    const at = (join && known.get(placeOf(join))) ?? row.length
    const wrapper = depth > 0 ? (own[0] ?? row[at]) : undefined
    if (wrapper) wrapper.wraps = { type: raised.type, message: raised.message, spot: own[0]?.spot }
    row.splice(at, 0, ...own)
    row.push(...(await located(codebase, raised, rest, inside)))
  }
  return withoutMaker(merged(row), trace.at(-1))
}

/** A function that only builds the error for its caller to throw did not fail. */
function withoutMaker(row: Sighting[], raised: Header | undefined): Sighting[] {
  const [made, thrown] = row.slice(0, 2).map(({ spot }) => spot && statementAt(spot))
  const type = raised?.type?.split(/[.:\\$]/).at(-1)
  const isMade = type && made && made.kind !== 'throw' && made.subject?.text.startsWith(`new ${type}(`)
  return isMade && thrown?.kind === 'throw' ? row.slice(1) : row
}

/** A function, its callbacks and its handler for errors have a frame each, and are one place to a reader. */
function merged(row: Sighting[]): Sighting[] {
  const kept: Sighting[] = []
  for (const sighting of row) {
    const at = kept.findLastIndex(({ spot }) => spot)
    const [inner, { spot, wraps }] = [kept[at], sighting]
    const symbol = spot?.symbol
    const recurs =
      symbol &&
      spot.certainty !== 'lost' &&
      callsOf(spot, [symbol.shortName]).some(({ node }) => node.line === spot.line)
    if (!inner || !symbol || inner.spot?.symbol !== symbol || recurs) kept.push(sighting)
    else kept.splice(at, Infinity, { ...inner, wraps: wraps ?? inner.wraps })
  }
  return kept
}

/** `inside` is the frame that the first of `frames` called, where that one did not raise the error. */
async function located(codebase: Codebase, raised: Raised, frames: Frame[], inside?: Frame): Promise<Framed[]> {
  const ofError: Clues = {
    raisers(place) {
      const worded = wordingsIn(place.file, raised.message).filter(({ node }) => place.symbol.body?.contains(node))
      return (bestCover(worded).at(-1) ?? []).flatMap(
        ({ node }) => statementAt(spotAt(place.file, node.line))?.node ?? [],
      )
    },
    suspectLines: (place) => suspectLines(place, raised),
  }
  const sightings: Framed[] = []
  for (const { index, frame, times } of withoutRecursion(frames).slice(0, MOST_LOCATED_FRAMES)) {
    const isFirst = !inside && !sightings.some(({ spot }) => spot)
    const spot = await locate(codebase, frame, { inner: frames[index - 1] ?? inside, ...(isFirst && ofError) })
    // Java's compiler adds a method that only calls its generic namesake, and gives it the line of its class.
    const isBridge =
      frame.runtime === 'jvm' &&
      spot &&
      spot.certainty !== 'printed' &&
      frames[index - 1]?.names.join() === frame.names.join()
    if ((!frame.isBuiltIn || isFirst) && !isBridge) sightings.push({ frame, spot, times })
  }
  return sightings
}

/** A frame that recurs is kept once, and counted. `index` is its place among `frames`. */
function withoutRecursion(frames: Frame[]): { index: number; frame: Frame; times: number }[] {
  const numbered = frames.map((frame, index) => ({ index, frame, times: frame.times ?? 1 }))
  return [...groupBy(numbered, ({ frame }) => placeOf(frame)).values()]
    .flatMap((alike) =>
      alike[0] && alike.length >= FEWEST_IN_RECURSION ? { ...alike[0], times: alike.length } : alike,
    )
    .sort((a, b) => a.index - b.index)
}
