import type { Reference } from '../../code/references.ts'
import { wordsOf } from '../../code/words.ts'

/** Such code calls the product, but is no part of what it does. */
export const SIDE_FOLDER =
  /(^|\/)(examples?|samples?|demos?|bench(es|marks?)?|fuzz\w*)(\/|-)|(benchmark|perftest)s?\.\w+$/i
/** The first words of names that say that something leaves the function: a write, a response, an event. */
const EFFECTS =
  /^(save|store|persist|insert|write|commit|flush|send|respond|reply|render|emit|publish|dispatch|notify|enqueue|upload)$/

export function isEffect({ name }: Reference): boolean {
  return EFFECTS.test(wordsOf(name)[0] ?? '')
}

/** The path leads to the successful outcome, so past errors and logging. */
export function isFailure({ name, receiver }: Reference): boolean {
  return wordsOf(`${receiver?.text ?? ''} ${name}`).some((word) =>
    /^(err|errors?|errorf|exception|fail|fatal|invalid|warn|warning|log|logger|trace|debug|assert|free)$/.test(word),
  )
}
