import { sum } from '../../base/collections.ts'
import type { Operation } from './operation.ts'
import { formOf, hasForm, type Phrase, say, series, spoken } from './phrase.ts'

const LONGEST_SENTENCE = 170

/** The sub-steps of a step, each one sentence, since steps have two levels. */
export function subSteps({ children }: Operation): Operation[] {
  return untitled(children).map((child) => ({ ...child, phrase: inOneSentence(child), isHead: false, children: [] }))
}

/** A title adds nothing that its operations need, unless a condition has joined it. */
function untitled(operations: readonly Operation[]): Operation[] {
  return operations.flatMap((each) =>
    each.children.length > 0 && !each.isHead && !each.isQualified ? untitled(each.children) : each,
  )
}

/** A block that is too long loses its least telling operations, and says how many. */
function inOneSentence(told: Operation, isInner = false): Phrase {
  if (told.children.length === 0) return told.phrase
  const all = untitled(told.children).map((child) => ({ child, phrase: inOneSentence(child, true) }))
  const room = (isInner ? LONGEST_SENTENCE / 2 : LONGEST_SENTENCE) - spoken(told.phrase).length
  const kept = new Set(all)
  let length = sum(all, ({ phrase }) => spoken(phrase).length)
  // The later go first, so that no "otherwise" outlives its "if".
  for (const each of all.toReversed().toSorted((a, b) => weightOf(a.child) - weightOf(b.child))) {
    const isMinor = kept.size < all.length && weightOf(each.child) <= 1
    if ((length <= room && !isMinor) || kept.size === 1) break
    // A way out is the condition of all that follows it.
    if (isWayOut(each.child) && [...kept].at(-1) !== each) continue
    kept.delete(each)
    length -= spoken(each.phrase).length
  }
  const phrases = [...kept].map(({ phrase }) => phrase)
  const isPlain = [...kept].every(({ child }) => !child.isQualified)
  const body = isPlain ? series(phrases, 'andThen') : phrases.reduce((left, right) => say('andAlso', left, right))
  const left = all.length - kept.size
  const count = say('leftOut', left === 1 ? say('oneStep') : say('stepCount', String(left)))
  const whole = left > 0 ? say('remark', body, count) : body
  if (isPlain && told.isHead && formOf(told.phrase) !== 'attemptSteps') return say('under', told.phrase, whole)
  return isInner ? say('act', told.phrase, say('bracketed', whole)) : say('listed', told.phrase, whole)
}

function isWayOut({ role, phrase, children }: Operation): boolean {
  return (
    /^(shortcut|return|jump)$/.test(role) ||
    hasForm(phrase, /^(skip|leave|return|stop|andStop|andReturn)$/) ||
    children.some(isWayOut)
  )
}

function weightOf({ role, isQualified }: Operation): number {
  if (role === 'guard' || role === 'shortcut') return 3
  if (isQualified) return 2
  if (role === 'log') return 0
  return role === 'set' ? 1 : /^(return|fail|jump|respond|save)$/.test(role) ? 4 : 3
}
