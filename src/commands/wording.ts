import { messageOf, UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import type { Answerer } from '../narration/answer.ts'
import type { ModelChoice } from '../narration/model-choice.ts'
import type { Narration } from '../narration/narration.ts'
import type { Voice } from '../narration/prompt.ts'
import type { Repository } from '../repository/repository.ts'
import type { Tour } from '../tour/tour.ts'
import type { State } from './comment-state.ts'
import { readText } from './read-text.ts'

const MOST_NARRATION_BYTES = 200_000

/** What the user asked for. With none of it, a tour keeps its factual wording. */
export interface Wording {
  model?: ModelChoice
  narration?: Narration
  /** It outranks the settings. */
  language?: string
  writesBrief?: boolean
  /** Why this run may spend no tokens. It still keeps the words that the comment has. */
  ban?: string
}

export interface WordingTask extends Wording {
  repository: Repository
  settings: Voice
  description?: string
  /** The comment as the last run left it. */
  comment?: string
}

export interface Worded {
  tour: Tour
  walkthrough?: Tour
  brief?: string
  /** Set where there is a model to ask about a stop. */
  answer?: Answerer
  /** The tour before it was worded. */
  factual?: Tour
  /** Where a comment that prints `tour` has the model's words, for the next run to read back. */
  wordsIn?: (comment: string) => State['words']
}

/** Loads nothing where nothing is asked for. */
export async function wordTours(tours: Worded, task: WordingTask, log: Log): Promise<Worded> {
  if (!task.model && !task.narration && !task.writesBrief) return tours
  if (tours.tour.subject?.command === 'explain' && !task.writesBrief) {
    log.info('The same code always gives the same steps, so explain uses no model and no narration.')
    return tours
  }
  return (await import('./narrated-tours.ts')).narrateTours(tours, task, log)
}

export async function readNarration(path: string, option: string): Promise<Narration> {
  const text = await readText(path, option, MOST_NARRATION_BYTES)
  const { parseNarration } = await import('../narration/narration.ts')
  try {
    return parseNarration(text, path)
  } catch (error) {
    throw new UserError(`${messageOf(error)}. The format "brief" prints the schema of a narration.`)
  }
}
