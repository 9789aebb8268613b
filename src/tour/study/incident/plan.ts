import { isDefined, unique } from '../../../base/collections.ts'
import { UserError } from '../../../base/errors.ts'
import { capitalized, code, count, INFERENCE, list, plainText, type Prose, shorten } from '../../../base/prose.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { stopId } from '../../assemble.ts'
import type { Passage } from '../../passage.ts'
import type { Flow, Tour } from '../../tour.ts'
import { assembleStudy, type StudyStop } from '../assemble.ts'
import type { StudyRequest } from '../request.ts'
import { diagnose, type Diagnosis } from './diagnosis.ts'
import { type Evidence, firstCauseIn, gatherEvidence } from './evidence.ts'
import { fixStop } from './fix-stop.ts'
import { frameItems, frameStop, headline, type OwnSighting, quoted, typeOf } from './frame-stops.ts'
import { historyOf } from './history.ts'
import type { Header } from './log/headers.ts'
import { locationOf, nameOf, spanOf, type Spot, type Stack, statementAt } from './spot.ts'

const MOST = { frameStops: 6, rivals: 6, others: 3, title: 48, message: 600 }

export async function planIncident(codebase: Codebase, { input, target, id }: StudyRequest): Promise<Tour> {
  const log = [target, input].filter(isDefined).join('\n')
  if (!log.trim()) throw new UserError('There is nothing to follow: give a stack trace or an error message.')
  await codebase.sources()
  const evidence = await gatherEvidence(codebase, log)
  const { chain, sightings } = evidence
  const own = sightings.filter((each): each is OwnSighting => each.spot !== undefined)
  const [failing, ...outer] = own.map(({ spot }) => spot)
  if (!failing) throw new Error('Evidence has a place in the repository.')
  const spots: Stack = [failing, ...outer]
  const diagnosis = diagnose(codebase, evidence, spots)
  const history = await historyOf(codebase, linesInvolved(diagnosis, spots))

  // A caller whose line is not known has nothing to show.
  const placed = own.filter(({ spot }) => spot === failing || spot.certainty !== 'lost')
  const distinct = unique(placed, ({ spot }) => `${spot.file.path} ${spot.line}`)
  // The outermost frame says what the program was doing.
  const told = distinct.filter((_, index) => index < MOST.frameStops - 1 || index === distinct.length - 1)
  const frames = told.map((each, index) =>
    frameStop(each, sightings[sightings.indexOf(each) - 1], index === 0, evidence),
  )
  const stops = [
    symptomStop(evidence, failing),
    ...(sightings.length + evidence.rivals.length > 1 ? [whereStop(evidence, failing)] : []),
    ...frames,
    causeStop(diagnosis, typeof history === 'string' ? undefined : history, spots),
    await fixStop(codebase, diagnosis, spots),
  ]
  const source = diagnosis.origins.find(({ kind }) => kind === 'empty')
  return assembleStudy(codebase, {
    title: `Incident${id ? ` ${id}` : ''} — ${symptomOf(firstCauseIn(chain))} in ${plainText(nameOf(failing))}`,
    summary: `${openingOf(evidence, spots)} ${INFERENCE} ${capitalized(diagnosis.cause)}${source ? ` ${source.text}.` : ''}`,
    subject: {
      command: 'incident',
      focus: `incident-${id ?? failing.symbol?.shortName ?? 'trace'}`,
      persona: 'rca-investigator',
      ...(id && { id }),
    },
    stops: stops.map((stop) => ({ ...stop, theme: 'Incident' })),
    start: frames[0] && stopId(frames[0].key),
    flow: flowOf(evidence, told, frames),
    notes: [typeof history === 'string' && history, ...lineNotes(spots)].filter((note) => typeof note === 'string'),
  })
}

function symptomOf(header: Header): string {
  if (header.type !== undefined) return plainText(typeOf(header))
  return header.message ? `“${shorten(header.message, MOST.title)}”` : 'an error'
}

function openingOf({ chain, isSearched }: Evidence, spots: Stack): Prose {
  const [spot] = spots
  const outermost = spots.findLast(({ symbol }) => symbol)
  const way =
    outermost && outermost.symbol !== spot.symbol
      ? `, ${isSearched ? 'which can be ' : ''}reached from ${nameOf(outermost)}`
      : ''
  return `${quoted(firstCauseIn(chain))} ${chain.length > 1 ? 'is the first error of its chain, and ' : ''}comes from ${nameOf(spot)}${way}.`
}

function symptomStop({ chain, times, others }: Evidence, { file }: Spot): StudyStop {
  const lines = chain.map(
    (header, index) => `${index > 0 ? 'Caused by: ' : ''}${shorten(headline(header), MOST.message)}`,
  )
  const rest = unique(others.map(quoted))
  const explanation = [
    times > 1 && `The log has this trace ${count(times, 'time')}.`,
    chain.length > 1 && 'The last error came first, so that is the one we follow.',
    rest.length > 0 && `We pass over ${count(rest.length, 'other error')} in the log: ${list(rest, MOST.others)}.`,
  ].filter(Boolean)
  return {
    key: 'symptom',
    title: 'The symptom',
    locations: [{ path: file.path }],
    ...(explanation.length > 0 && { explanation: explanation.join(' ') }),
    passages: [{ kind: 'verbatim', language: 'text', lines }],
  }
}

function whereStop(evidence: Evidence, { file }: Spot): StudyStop {
  const { isSearched, rivals } = evidence
  const shown = rivals.slice(0, MOST.rivals).map((spot) => ({ text: capitalized(nameOf(spot)), at: spanOf(spot) }))
  const more = rivals.length > shown.length ? [{ text: count(rivals.length - shown.length, 'more place') }] : []
  return {
    key: 'where',
    title: 'Where to look',
    locations: [{ path: file.path }],
    explanation: isSearched
      ? `No frame names this code, so we found it by the words of the message. ${INFERENCE} This is the plainest way there, not a record of what ran:`
      : 'The frames, in the order of the calls:',
    passages: [
      { kind: 'list', ordered: true, items: frameItems(evidence) },
      { kind: 'list', title: 'The same message is also given in', items: [...shown, ...more] },
    ],
  }
}

function causeStop({ cause, origins }: Diagnosis, history: Passage | undefined, spots: Stack): StudyStop {
  const source = origins.at(-1)?.spot
  // Code that a frame's stop has shown is not shown again.
  const isNew = source && !spots.some(({ file, line }) => file === source.file && Math.abs(line - source.line) <= 5)
  const items = origins.map(({ text, spot }) => ({ text: capitalized(text), at: spanOf(spot) }))
  return {
    key: 'cause',
    title: 'The likely cause',
    locations: [isNew ? locationOf(source) : { path: spots[0].file.path }],
    explanation: `${INFERENCE} ${capitalized(cause)}`,
    passages: [
      { kind: 'list', ordered: true, title: 'Following the value back', items },
      ...(history ? [history] : []),
    ],
  }
}

/** The failing line, the condition over it, the value's way there, and the calls. */
function linesInvolved({ origins }: Diagnosis, spots: Stack): Spot[] {
  const [spot, ...outer] = spots
  const guard = statementAt(spot)?.parent
  return [
    spot,
    ...(guard ? [{ ...spot, line: guard.node.line }] : []),
    ...origins.map((each) => each.spot),
    ...outer.slice(0, 1),
  ].filter((each) => each.certainty !== 'lost' || each === spot)
}

function lineNotes(spots: readonly Spot[]): (Prose | false)[] {
  const amount = (kind: Spot['mismatch']): number => spots.filter(({ mismatch }) => mismatch === kind).length
  return [
    amount('changed') > 0 &&
      `The lines of ${count(amount('changed'), 'frame')} do not fit this commit, so another one ran; name it with ${code('--ref')} for exact lines`,
    amount('compiled') > 0 &&
      'The trace is of compiled code, so its lines were matched to the source by what they call',
    amount('absent') > 0 && 'Where the trace gives no line, we looked for the one that makes the call',
  ]
}

function flowOf({ sightings }: Evidence, told: OwnSighting[], stops: StudyStop[]): Flow {
  const ids = stops.map(({ key }) => stopId(key))
  const nodes = told.map(({ spot }, index) => ({
    id: ids[index] ?? '',
    label: plainText(nameOf(spot)),
    stop: ids[index],
  }))
  const links = told.slice(1).map((caller, index) => {
    const isDirect = sightings[sightings.indexOf(caller) - 1] === told[index]
    return {
      from: ids[index + 1] ?? '',
      to: ids[index] ?? '',
      inferred: caller.inferred ?? false,
      ...(!isDirect && { verb: 'leads to' }),
    }
  })
  return links.length > 0 ? { nodes: nodes.toReversed(), links: links.toReversed() } : { nodes: [], links: [] }
}
