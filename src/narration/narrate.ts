import { sum, unique } from '../base/collections.ts'
import { UserError } from '../base/errors.ts'
import { checkNarration, idsOf, type Rejection, SUMMARY } from './check.ts'
import type { Evidence, StopEvidence } from './evidence.ts'
import type { Model } from './model.ts'
import type { Narration } from './narration.ts'
import { type Assignment, describeStop, requestFor, rulesFor, type Voice } from './prompt.ts'

const BATCH = { stops: 6, characters: 30_000 }
const MOST_AT_ONCE = 4
const PRIORITY: readonly StopEvidence['kind'][] = ['focus', 'context', 'mechanical']

/** Checked words. A stop with an empty entry, or a settled summary that is empty, was asked for in vain. */
export interface Settled extends Narration {
  hasSummary: boolean
}

export interface Outcome {
  settled: Settled
  /** What failed the check twice. */
  rejections: Rejection[]
  faults: string[]
}

/** Asks the model for whatever `known` lacks. A fault costs only the words that were being asked for. */
export async function narrate(evidence: Evidence, known: Settled, model: Model, voice: Voice): Promise<Outcome> {
  const settled = { ...known, stops: [...known.stops] }
  const [rejections, faults]: [Rejection[], string[]] = [[], []]
  const rules = rulesFor(voice, evidence)

  const attempt = async (assignment: Assignment, earlier?: Rejection[]): Promise<void> => {
    const reply = await model.narrate(rules, requestFor(assignment, evidence, earlier))
    const asked = assignment.stops.map(({ id }) => id)
    const stops = reply.stops.filter((words) => idsOf(words).every((id) => asked.includes(id)))
    const overview = assignment.hasSummary ? reply : { summary: '', order: [] }
    const { accepted, rejections: found } = checkNarration({ ...overview, stops }, evidence, voice.language)
    settled.stops.push(...accepted.stops)
    if (accepted.summary) Object.assign(settled, { summary: accepted.summary, order: accepted.order, hasSummary: true })

    const left = { stops: unsettled(assignment.stops, settled), hasSummary: assignment.hasSummary && !accepted.summary }
    const reasons = [...left.stops.map(({ id }) => id), ...(left.hasSummary ? [SUMMARY] : [])].map(
      (id) => found.find((each) => each.id === id) ?? { id, reason: 'the answer has no usable entry for it' },
    )
    if (reasons.length === 0) return
    if (!earlier) return attempt(left, reasons)
    rejections.push(...reasons)
    settled.stops.push(...left.stops.map(({ id }) => ({ id, absorbs: [], title: '', explanation: '', behaviors: [] })))
    settled.hasSummary ||= left.hasSummary
  }

  const queue = assignmentsOf(evidence, known)
  const work = async (): Promise<void> => {
    for (let next = queue.shift(); next; next = queue.shift()) {
      await attempt(next).catch((error: unknown) => {
        if (!(error instanceof UserError)) throw error
        faults.push(error.message)
      })
    }
  }
  await Promise.all(Array.from({ length: MOST_AT_ONCE }, work))
  return { settled, rejections, faults: unique(faults) }
}

/** What is still to ask for, in batches, the most important first. */
export function assignmentsOf(evidence: Evidence, known: Settled): Assignment[] {
  const sizeOf = (stop: StopEvidence): number => JSON.stringify(describeStop(stop)).length
  const wanted = PRIORITY.flatMap((kind) => evidence.stops.filter((stop) => stop.kind === kind && stop.isWordable))
  const batches: Assignment[] = known.hasSummary ? [] : [{ stops: [], hasSummary: true }]
  for (const stop of unsettled(wanted, known)) {
    const last = batches.at(-1)?.stops
    if (last && last.length < BATCH.stops && sum([...last, stop], sizeOf) <= BATCH.characters) last.push(stop)
    else batches.push({ stops: [stop], hasSummary: false })
  }
  return batches
}

function unsettled(stops: readonly StopEvidence[], narration: Narration): StopEvidence[] {
  const done = new Set(narration.stops.flatMap(idsOf))
  return stops.filter(({ id }) => !done.has(id))
}
