import type { Log } from '../base/log.ts'
import { count, plainText, shorten } from '../base/prose.ts'
import { answerer } from '../narration/answer.ts'
import { applyNarration } from '../narration/apply.ts'
import { checkNarration, type Rejection, SUMMARY } from '../narration/check.ts'
import { type Evidence, gatherEvidence } from '../narration/evidence.ts'
import { Memory } from '../narration/memory.ts'
import type { ModelChoice } from '../narration/model-choice.ts'
import { Model } from '../narration/model.ts'
import { assignmentsOf, narrate, type Settled } from '../narration/narrate.ts'
import { type Narration, NO_WORDS } from '../narration/narration.ts'
import { briefFor, type Voice } from '../narration/prompt.ts'
import { withoutSecrets } from '../base/secrets.ts'
import { checkTour } from '../tour/check.ts'
import type { Tour } from '../tour/tour.ts'
import { placesOfWords, wordsFrom } from './remembered-words.ts'
import type { Worded, WordingTask } from './wording.ts'

export async function narrateTours({ tour, walkthrough }: Worded, task: WordingTask, log: Log): Promise<Worded> {
  const { repository, description, model } = task
  const voice = { language: task.language ?? task.settings.language, instructions: task.settings.instructions }
  const diffs = await repository.diff(tour.base ?? tour.head, tour.head)
  const evidence = await gatherEvidence(tour, diffs, repository, description)
  const name = model && `${model.provider}:${model.id}`

  let narration = NO_WORDS
  let wordsIn: Worded['wordsIn']
  if (task.narration) {
    const { accepted, rejections } = checkNarration(task.narration, evidence, voice.language)
    warnOf(rejections, evidence, log)
    log.info(`The narration was checked: ${count(rejections.length, 'part')} rejected.`)
    narration = accepted
  } else if (name && tour.stops.length > 0) {
    const memory = new Memory(evidence, name, voice)
    const known = memory.recall(wordsFrom(task.comment))
    const settled = await completed(known, evidence, { choice: model, voice, ban: task.ban }, log)
    wordsIn = (comment) => placesOfWords(memory.memosOf(settled), comment, memory)
    narration = settled
  }

  const inWords = async (factual: Tour, words: Narration): Promise<Tour> => {
    const worded = applyNarration(factual, words, name)
    const [fault] = worded === factual ? [] : await checkTour(worded, diffs, repository)
    if (fault) log.warn(`The worded tour failed its check, so the factual one is shown: ${fault}`)
    return fault ? factual : worded
  }
  // A walkthrough that is only exported takes the words that fit it, and costs no request.
  const fitting = async (other: Tour): Promise<Narration> =>
    checkNarration(narration, await gatherEvidence(other, diffs, repository, description), voice.language).accepted
  return {
    tour: await inWords(tour, narration),
    walkthrough: walkthrough && (await inWords(walkthrough, await fitting(walkthrough))),
    brief: task.writesBrief ? briefFor(evidence, voice) : undefined,
    answer: model && answerer(evidence, model, voice),
    factual: tour,
    wordsIn,
  }
}

/** `known`, with what the model adds to it. */
async function completed(
  known: Settled,
  evidence: Evidence,
  { choice, voice, ban }: { choice: ModelChoice; voice: Voice; ban?: string },
  log: Log,
): Promise<Settled> {
  if (assignmentsOf(evidence, known).length === 0) log.info('The model is not asked, since no stop has changed.')
  else if (ban) log.info(`The model is not asked, since ${ban}.`)
  else if (!choice.key && !choice.baseUrl)
    log.warn(`The model is not asked, since it has no key: set ${choice.keyPlace}.`)
  else {
    const model = new Model(choice)
    const { settled, rejections, faults } = await narrate(evidence, known, model, voice)
    warnOf(rejections, evidence, log)
    for (const fault of faults) log.warn(`Factual wording is kept where the model gave none: ${fault}.`)
    log.info(`The model used ${model.usage}, and ${count(known.stops.length, 'stop')} needed none.`)
    return settled
  }
  return known
}

function warnOf(rejections: readonly Rejection[], { stops }: Evidence, log: Log): void {
  for (const { id, reason } of rejections) {
    const title = stops.find((stop) => stop.id === id)?.title
    const part = id === SUMMARY ? 'the summary' : `stop ${id}${title ? ` (${shorten(plainText(title), 50)})` : ''}`
    log.warn(`Rejected the words for ${part}: ${withoutSecrets(reason)}.`)
  }
}
