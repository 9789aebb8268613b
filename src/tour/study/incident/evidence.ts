import { groupBy, maxBy, sum } from '../../../base/collections.ts'
import { UserError } from '../../../base/errors.ts'
import { onOneLine } from '../../../base/prose.ts'
import { HIDDEN } from '../../../base/secrets.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Header } from './log/headers.ts'
import { plainLines } from './log/lines.ts'
import { logHider, SECRET_NAME } from './log/secrets.ts'
import { type Trace, tracesIn } from './log/traces.ts'
import { type Wording, wordingsIn } from './messages.ts'
import { searchMessage } from './search.ts'
import { placeOf, type Sighting, sightingsOf } from './sightings.ts'
import { type Spot, statementAt } from './spot.ts'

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

export async function gatherEvidence(codebase: Codebase, log: string): Promise<Evidence> {
  const lines = plainLines(log)
  const hide = logHider(lines)
  const repeats = [...groupBy(tracesIn(lines), keyOf).values()].slice(-MOST_TRACES)
  const read: Evidence[] = []
  for (const alike of repeats) {
    const trace = (alike.at(-1) ?? []).map((raised) => ({ ...raised, message: hide(onOneLine(raised.message)) }))
    const sightings = await sightingsOf(codebase, trace)
    const chain = trace.map(({ type, message }) => ({ type, message }))
    const own = sightings.find(({ spot }) => spot)?.spot
    const wording = own && wordingAt(own, firstCauseIn(chain).message)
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

/** The error that came first, which is the one to follow. */
export function firstCauseIn(chain: readonly Header[]): Header {
  return chain.at(-1) ?? { message: '' }
}

function keyOf(trace: Trace): string {
  return JSON.stringify(trace.map(({ type, frames }) => [type, frames.map(placeOf)]))
}

function wordingAt(spot: Spot, message: string): Wording | undefined {
  const { file, symbol } = spot
  const statement = statementAt(spot)
  const own = wordingsIn(file, message).filter(({ node }) => symbol?.body?.contains(node) ?? true)
  return maxBy(own, ({ spelled, node }) => spelled * (statement?.node.contains(node) ? 2 : 1))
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
