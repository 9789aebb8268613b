import { isDefined, unique } from '../../../base/collections.ts'
import { capitalized, code, count, INFERENCE, list, type Prose, uncapitalized } from '../../../base/prose.ts'
import { excerpt } from '../../../change/behavior/excerpt.ts'
import { settingOf } from '../../../change/behavior/guards.ts'
import { headOf, isFailure, present } from '../../../change/behavior/phrases.ts'
import { purposeOf } from '../../../survey/purpose.ts'
import type { Item } from '../../passage.ts'
import { onSymbol, type StudyStop } from '../assemble.ts'
import type { Evidence } from './evidence.ts'
import { packageOf } from './frame-files.ts'
import type { Frame } from './log/frames.ts'
import { type Header, shortTypeOf } from './log/headers.ts'
import type { Sighting } from './sightings.ts'
import { callsOf, locationOf, nameOf, spanOf, type Spot, statementAt, textOn } from './spot.ts'

export type OwnSighting = Sighting & { spot: Spot }

const LONGEST_MESSAGE = 160
const MOST_LISTED_ROWS = 24

export function headline({ type, message }: Header): string {
  return [type, message].filter(Boolean).join(': ') || 'an error with no message'
}

export function typeOf(header: Header): Prose {
  const type = shortTypeOf(header)
  return type === undefined ? 'another' : code(type)
}

export function quoted(header: Header): Prose {
  return code(headline(header), LONGEST_MESSAGE)
}

/** The frames in the order of their calls. Those of other projects are counted, a row at a time. */
export function frameItems({ sightings }: Evidence): Item[] {
  const rows: Sighting[][] = []
  for (const sighting of sightings.toReversed()) {
    const last = rows.at(-1)
    if (last && !last[0]?.spot && !sighting.spot) last.push(sighting)
    else rows.push([sighting])
  }
  const items = rows.map((row, index): Item => {
    const [{ spot, times, wraps } = { times: 1 }] = row
    if (!spot) return { text: foreignWords(row.map(({ frame }) => frame).filter(isDefined), index === rows.length - 1) }
    const remarks = [times > 1 && count(times, 'time'), wraps && `which wraps the error in ${typeOf(wraps)}`]
    return { text: [capitalized(nameOf(spot)), ...remarks].filter(Boolean).join(', '), at: spanOf(spot) }
  })
  const cut = items.length - MOST_LISTED_ROWS
  return cut > 1 ? [...items.slice(0, 2), { text: count(cut, 'more row') }, ...items.slice(cut + 2)] : items
}

function foreignWords(frames: Frame[], isInnermost: boolean): Prose {
  const homes = unique(frames.map(homeOf).filter(Boolean)).map((home) => code(home))
  const name = shortNameOf(frames.at(-1))
  const rest = frames.every(homeOf) ? [] : ['other code']
  const where = homes.length > 0 ? `in ${list([...homes, ...rest], 3)}` : 'outside this repository'
  return `${count(frames.length, 'frame')} ${where}${isInnermost && name ? `, ending in ${code(name)}` : ''}`
}

function shortNameOf(frame: Frame | undefined): string | undefined {
  return frame?.names.slice(-2).join('.')
}

function homeOf(frame: Frame): string {
  const { runtime, names } = frame
  return packageOf(frame) || (runtime === 'jvm' || runtime === 'dotnet' ? names.slice(0, -2).slice(0, 2).join('.') : '')
}

/** `inner` is the sighting that this one called. */
export function frameStop(
  sighting: OwnSighting,
  inner: Sighting | undefined,
  isFailing: boolean,
  evidence: Evidence,
): StudyStop {
  const { spot, wraps, times } = sighting
  const { file, symbol, line } = spot
  const purpose = symbol && purposeOf({ symbol })
  const isOnlyWrapper = wraps?.spot?.line === line
  const deeds = [
    !isOnlyWrapper && (isFailing ? failureWords(inner, evidence) : callWords(sighting, inner, evidence)),
    wraps && `wraps the error in ${typeOf(wraps)}`,
  ]
  const values = isFailing ? (evidence.wording?.values ?? []) : []
  const sentences = [
    lineWords(spot),
    values.length > 0 &&
      `By the message, ${list(values.map(({ name, value }) => `${code(name)} was ${code(value)}`))}.`,
    !isOnlyWrapper && wraps?.spot && lineWords(wraps.spot),
    times > 1 && `This frame stands ${count(times, 'time')} in the trace.`,
    doubtWords(sighting),
  ]
  return {
    ...(symbol && onSymbol({ file, symbol })),
    key: `frame ${file.path} ${line}`,
    kind: isFailing || wraps ? 'focus' : 'context',
    title: `${capitalized(nameOf(spot))} ${deeds.filter(Boolean).join(', and ')}`,
    locations: unique([spot, wraps?.spot ?? spot], (each) => each.line).map(locationOf),
    ...(purpose && { why: { text: purpose, source: 'its doc comment' } }),
    explanation: sentences.filter(Boolean).join(' '),
  }
}

function failureWords(inner: Sighting | undefined, { isSearched }: Evidence): Prose {
  if (!inner) return isSearched ? 'gives the message' : 'fails'
  const home = inner.frame && homeOf(inner.frame)
  return `fails in a call into ${home ? code(home) : 'a library'}`
}

function callWords({ spot, frame }: OwnSighting, inner: Sighting | undefined, { isSearched }: Evidence): Prose {
  const isDirect = isSearched || callsOf(spot, inner?.frame?.names ?? []).length > 0
  const verbs = { await: 'awaits', goroutine: 'starts a goroutine for', call: isDirect ? 'calls' : 'leads to' }
  const verb = verbs[frame?.handoff ?? 'call']
  if (inner?.spot)
    return `${verb} ${inner.spot.symbol?.name === spot.symbol?.name ? 'its namesake' : nameOf(inner.spot)}`
  const name = shortNameOf(inner?.frame)
  return `${verb} ${name ? code(name) : 'a library'}`
}

function lineWords(spot: Spot): Prose | undefined {
  const statement = statementAt(spot)
  if (!statement) return undefined
  // In a long statement, such as an object that is returned, the line says more than the whole.
  const own = textOn(spot.file, spot.line).replace(/[,;]$/, '')
  if (statement.node.line < spot.line && !isFailure(statement))
    return `Line ${spot.line} has ${code(own, LONGEST_MESSAGE)}, in the statement that begins on line ${statement.node.line}.`
  const phrase = headOf(statement)
  const told = phrase
    ? uncapitalized(present(phrase))
    : `runs ${excerpt(statement.kind === 'with' ? (statement.subject ?? statement.node) : statement.node)}`
  return `Line ${spot.line} ${told}${settingOf(statement)}.`
}

function doubtWords({ spot: { certainty, mismatch }, frame }: OwnSighting): Prose | undefined {
  if (certainty === 'lost') return 'No one line of today’s code fits the frame, so we show the function.'
  if (certainty === 'printed') return undefined
  return mismatch === 'changed'
    ? `${INFERENCE} This was line ${frame?.line} in the code that ran.`
    : `${INFERENCE} We chose this line because it fits the frame.`
}
