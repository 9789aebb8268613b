import type { Reference } from '../../code/references.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { wordsOf } from '../../code/words.ts'

/** Such code calls the product, but is no part of what it does. */
export const SIDE_FOLDER =
  /(^|\/)(examples?|samples?|demos?|bench(es|marks?)?|fuzz\w*)(\/|-)|(benchmark|perftest)s?\.\w+$/i
/** The first words of names that say that something leaves the function: a write, a response, an event. */
const EFFECTS =
  /^(save|store|persist|insert|write|commit|flush|send|respond|reply|render|emit|publish|dispatch|notify|enqueue|upload)$/

/** A function that is a test only by its name, as Python's are, may be the product's own: `test_client`. */
export function isInTest(symbol: CodeSymbol | undefined): boolean {
  if (!symbol) return false
  const isMarked = symbol.isTest && symbol.decorators.some(({ text }) => /test/i.test(text))
  return isMarked || symbol.kind === 'test' || symbol.kind === 'suite' || isInTest(symbol.parent)
}

export function isEffect({ name }: Reference): boolean {
  return EFFECTS.test(wordsOf(name)[0] ?? '')
}

/** The path leads to the successful outcome, so past errors and logging. */
export function isFailure({ name, receiver }: Reference): boolean {
  return wordsOf(`${receiver?.text ?? ''} ${name}`).some((word) =>
    /^(err|errors?|errorf|exception|fail|fatal|invalid|warn|warning|log|logger|trace|debug|assert|free)$/.test(word),
  )
}
