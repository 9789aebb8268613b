import { groupBy, maxBy, sum } from '../../../base/collections.ts'
import { UserError } from '../../../base/errors.ts'
import { HIDDEN } from '../../../base/secrets.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Clues } from './frame-lines.ts'
import { locate } from './locate.ts'
import type { Frame } from './log/frames.ts'
import type { Header } from './log/headers.ts'
import { plainLines } from './log/lines.ts'
import { logHider, SECRET_NAME } from './log/secrets.ts'
import { type Raised, type Trace, tracesIn } from './log/traces.ts'
import { bestCover, squeezed, type Wording, wordingsIn } from './messages.ts'
import { searchMessage } from './search.ts'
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

export interface Evidence {
  /** The reported error first, and its first cause last. */
  chain: Header[]
  /** The innermost first. */
  sightings: Sighting[]
  /** Set where no frame names this code, so that the place was found by the message and its callers by their calls. */
  isSearched: boolean
  /** The string that spells the first cause's message. */
  wording?: Wording
  /** Other places that raise the same message. */
  rivals: Spot[]
  /** How often the log has this error, and which others it has. */
  times: number
  others: Header[]
}

const MOST_TRACES = 20
const FEWEST_IN_RECURSION = 4
const MOST_LOCATED_FRAMES = 300

export async function gatherEvidence(codebase: Codebase, log: string): Promise<Evidence> {
  const lines = plainLines(log)
  const hide = logHider(lines)
  const repeats = [...groupBy(tracesIn(lines), keyOf).values()].slice(-MOST_TRACES)
  const read: Evidence[] = []
  for (const alike of repeats) {
    const trace = (alike.at(-1) ?? []).map((raised) => ({ ...raised, message: hide(squeezed(raised.message)) }))
    const sightings = await sightingsOf(codebase, trace)
    const chain = trace.map(({ type, message }) => ({ type, message }))
    const own = sightings.find(({ spot }) => spot)?.spot
    const wording = own && wordingAt(own, chain.at(-1)?.message ?? '')
    read.push({ chain, sightings, isSearched: false, wording, rivals: [], times: alike.length, others: [] })
  }
  // The last of those that recur the most is the likeliest to be the one that the reader came about.
  const isOwn = ({ sightings }: Evidence): boolean => sightings.some(({ spot }) => spot)
  const chosen = maxBy(read.filter(isOwn).toReversed(), ({ times }) => times)
  const others = read.filter((each) => each !== chosen).flatMap(({ chain }) => chain.slice(0, 1))
  if (chosen) return withoutValues({ ...chosen, others })
  const headers = read.length > 0 ? read.flatMap(({ chain }) => chain) : lines.map((message) => ({ message }))
  const found = await searchMessage(codebase, headers, hide)
  if (found) return withoutValues(found)
  const frames = sum(read, ({ sightings }) => sightings.length)
  throw new UserError(
    frames > 0
      ? 'No frame of the trace is in this repository, and no string here spells its message. Name the repository that failed with --repo, and the commit that ran with --ref.'
      : 'The text has no stack trace, and no string in this repository spells its message. It may come from a library: give the whole trace, if there is one.',
  )
}

function keyOf(trace: Trace): string {
  return JSON.stringify(trace.map(({ type, frames }) => [type, frames.map(placeOf)]))
}

function placeOf({ path, line, names }: Frame): string {
  return `${path} ${line} ${names.join('.')}`
}

/** One row of frames for a whole chain: a wrapper's own frames go where it parts from its cause's. */
async function sightingsOf(codebase: Codebase, trace: Trace): Promise<Sighting[]> {
  const row: (Sighting & { frame: Frame })[] = []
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
async function located(
  codebase: Codebase,
  raised: Raised,
  frames: Frame[],
  inside?: Frame,
): Promise<(Sighting & { frame: Frame })[]> {
  const ofError: Clues = {
    raisers(place) {
      const worded = wordingsIn(place.file, raised.message).filter(({ node }) => place.symbol.body?.contains(node))
      return (bestCover(worded).at(-1) ?? []).flatMap(
        ({ node }) => statementAt(spotAt(place.file, node.line))?.node ?? [],
      )
    },
    suspectLines: (place) => suspectLines(place, raised),
  }
  const sightings = []
  const alike = [...groupBy(frames.entries(), ([, frame]) => placeOf(frame)).values()]
  const distinct = alike.flatMap((places) =>
    (places.length < FEWEST_IN_RECURSION ? places : places.slice(0, 1)).map(([index, frame]) => ({
      index,
      frame,
      times: places.length < FEWEST_IN_RECURSION ? (frame.times ?? 1) : places.length,
    })),
  )
  for (const { index, frame, times } of distinct.sort((a, b) => a.index - b.index).slice(0, MOST_LOCATED_FRAMES)) {
    const isFirst: boolean = !inside && !sightings.some(({ spot }) => spot)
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

function wordingAt(spot: Spot, message: string): Wording | undefined {
  const { file, symbol } = spot
  const own = wordingsIn(file, message).filter(({ node }) => symbol?.body?.contains(node) ?? true)
  return maxBy(own, ({ spelled, node }) => spelled * (statementAt(spot)?.node.contains(node) ? 2 : 1))
}

/** The code can show that a plain word in a message is a secret: `Bad token ${token}`. */
function withoutValues(evidence: Evidence): Evidence {
  const { chain, sightings, wording } = evidence
  const secrets = wording?.values.filter(({ name }) => SECRET_NAME.test(name)).map(({ value }) => value) ?? []
  const hide = (text: string): string => secrets.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
  const hidden = <Kind extends Header>(header: Kind): Kind => ({ ...header, message: hide(header.message) })
  return {
    ...evidence,
    chain: chain.map(hidden),
    others: evidence.others.map(hidden),
    sightings: sightings.map((each) => ({ ...each, wraps: each.wraps && hidden(each.wraps) })),
    wording: wording && { ...wording, values: wording.values.map(({ name, value }) => ({ name, value: hide(value) })) },
  }
}
