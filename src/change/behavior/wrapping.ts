import { groupBy, mapPair, only, unique } from '../../base/collections.ts'
import { list, type Prose, uncapitalized } from '../../base/prose.ts'
import { flatten, type Statement } from '../../code/statements.ts'
import { namesIn } from '../vocabulary.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { type Guard, guardsOf, isConditional, LAST_ELSE, wordsFor } from './guards.ts'
import { isDistinctive, isErrorRelay, type StatementPairs } from './pair-statements.ts'
import { callIn, headOf, isLocal, labelOf, past, type Phrase, present } from './phrases.ts'
import { placeOf } from './presence.ts'

interface Shift {
  statement: Statement
  partner: Statement
  guard: Guard
  words: Prose
  /** The words for a condition that held the partner, and is gone. */
  replaces?: Prose
  /** Whether a lock or a resource now holds all that the function does. */
  isWholeBody: boolean
}

const WHOLE_BODY: Phrase = { verb: 'run', rest: 'its whole body' }
const BLOCK: Phrase = { verb: 'run', rest: 'a block' }

/** Tells the statements that stay, but that a condition, loop, lock or the like now holds or no longer holds. */
export function describeWrapping(pairs: StatementPairs): Difference[] {
  const [freed, wrapped] = mapPair([pairs.olds, pairs.news], (side) => side.flatMap((each) => shiftOf(each, pairs)))
  const formerWords = new Map(freed.map(({ statement, words }) => [pairs.partner(statement), words]))
  const rewrapped = new Set(wrapped.map(({ statement }) => pairs.partner(statement)))
  const fresh = pairs.news.filter((now) => isConditional(now) || !pairs.hasSameHead(now))
  const newNames = new Set(fresh.flatMap(({ subject }) => namesIn(subject?.text ?? '')))
  // A condition that is turned round into an early return is still checked.
  const isStillChecked = ({ guard: { holder } }: Shift): boolean =>
    isConditional(holder) &&
    !pairs.hasSameHead(holder) &&
    namesIn(holder.subject?.text ?? '').every((name) => newNames.has(name) || /^[A-Z]/.test(name))
  const formerNames = pairs.olds
    .filter((old) => isConditional(old) && !pairs.hasSameHead(old))
    .map(({ subject }) => namesIn(subject?.text ?? ''))
  // And one that was an early return was checked already.
  const wasChecked = ({ guard: { holder } }: Shift): boolean => {
    const names = namesIn(holder.subject?.text ?? '').join()
    return (
      isConditional(holder) &&
      names !== '' &&
      !pairs.hasSameHead(holder) &&
      formerNames.some((former) => former.join() === names)
    )
  }
  const byWords = (shifts: Shift[]): Shift[][] => [...groupBy(shifts, ({ words }) => words).values()]
  return [
    ...byWords(wrapped.filter((shift) => !wasChecked(shift))).flatMap((own) =>
      gained(own, formerWords, isOnly(own, pairs.news)),
    ),
    ...byWords(freed.filter((shift) => !rewrapped.has(shift.statement) && !isStillChecked(shift))).flatMap((own) =>
      lost(own, isOnly(own, pairs.olds)),
    ),
  ]
}

/** The nearest guard of a statement that its partner lacks. What it holds itself goes along, and is not told again. */
function shiftOf(statement: Statement, pairs: StatementPairs): Shift[] {
  const partner = pairs.partner(statement)
  if (
    !partner ||
    pairs.isInPlace(statement) ||
    !isDistinctive(statement) ||
    statement.children.some(({ branch }) => branch === 'otherwise')
  )
    return []
  // Of statements that are written twice, either may be the other's partner.
  const own = pairs.news.includes(statement) ? pairs.news : pairs.olds
  if (
    [pairs.olds, pairs.news].some(
      (side) => side.filter(({ headKey }) => headKey() === statement.headKey()).length > 1,
    ) &&
    isConditionalAround(statement, partner)
  )
    return []
  const others = guardsOf(partner)
  // A callback may have been a loop, a lock or a condition by another name.
  if (others.some(({ holder, branch }) => branch === 'closure' && !pairs.partner(holder))) return []
  const otherWords = new Set(others.map(wordsFor))
  return guardsOf(statement)
    .filter(
      ({ holder, branch }) => !others.some((each) => each.holder === pairs.partner(holder) && each.branch === branch),
    )
    .filter(
      ({ holder, branch }) =>
        branch !== 'closure' &&
        holder.kind !== 'case' &&
        holder.kind !== 'catch' &&
        !isErrorRelay(holder.subject?.text),
    )
    .filter(
      ({ holder, branch }) => !(branch === 'otherwise' && (isConditional(statement) || holder.branch === 'otherwise')),
    )
    .slice(0, 1)
    .flatMap((guard) => {
      const words = wordsFor(guard)
      const roots = own.filter(({ parent }) => !parent)
      const isWholeBody =
        only(roots) === guard.holder &&
        /^(lock|with)$/.test(guard.holder.kind) &&
        flatten(guard.holder.children).length > 1
      const [nearest] = others
      const replaces =
        nearest && isConditional(nearest.holder) && !pairs.partner(nearest.holder) ? wordsFor(nearest) : undefined
      return words && !otherWords.has(words) ? { statement, partner, guard, words, replaces, isWholeBody } : []
    })
}

function isConditionalAround(...statements: Statement[]): boolean {
  return statements.every((statement) => guardsOf(statement).some(({ holder }) => isConditional(holder)))
}

function gained(shifts: Shift[], formerWords: Map<Statement | undefined, Prose>, isSole: boolean): Difference[] {
  const [first] = shifts
  if (!first) return []
  const { guard, words } = first
  // Neither names a condition that could be said to guard it.
  if ((words.startsWith('unless') || words === LAST_ELSE) && !isSole) return []
  const [phrase, brief] = phrasesOf(shifts)
  const isCheck = isConditional(guard.holder)
  const say = (what: Phrase): Prose => {
    if (words.startsWith('unless')) return `Skips ${brief.rest} ${words.replace('unless', 'when')}`
    if (isCheck)
      return isSole ? `${present(what)} only ${words}` : `Guards ${brief.rest} with ${words.replace(/^when /, '')}`
    return words.startsWith('within ')
      ? `Wraps ${brief.rest} in ${words.slice('within '.length)}`
      : `Puts ${brief.rest} ${words.replace(/^while it holds/, 'under the lock')}`
  }
  const [oldPhrase] = phrasesOf(shifts.map((shift) => ({ ...shift, statement: shift.partner })))
  const former = unique(shifts.map(({ statement }) => formerWords.get(statement)))
  const before =
    former.length > 1 ? undefined : (former[0] ?? (isCheck ? (first.replaces ?? 'without that check') : 'outside it'))
  // A condition that takes another's place may only have been reworded.
  const isReworded = isCheck && /^(when|unless) /.test(before ?? '')
  const closure = guardsOf(guard.holder).find(({ branch }) => branch === 'closure')
  const place = closure && wordsFor(closure)
  const placed = (text: Prose): Prose => (place ? `${text}, ${place}` : text)
  return [
    {
      ...(before && { before: `${past(oldPhrase)} ${before}` }),
      after: placed(say(phrase)),
      headlines: isReworded
        ? [`changes the condition for ${brief.rest}`]
        : [
            placed(say(phrase)),
            placed(say(brief)),
            ...(isCheck ? [`puts ${brief.rest} under a new condition`] : []),
          ].map(uncapitalized),
      ...placeOf('new', guard.holder),
      weight:
        words.startsWith('unless') || (former[0]?.startsWith('in a loop') && words.startsWith('in a loop'))
          ? WEIGHT.value
          : isReworded
            ? WEIGHT.result
            : WEIGHT.condition,
    },
  ]
}

function lost(shifts: Shift[], isSole: boolean): Difference[] {
  const [first] = shifts
  if (!first) return []
  const { guard, words } = first
  const [phrase] = phrasesOf(shifts)
  const [, newBrief] = phrasesOf(shifts.map((shift) => ({ ...shift, statement: shift.partner })))
  const isCheck = isConditional(guard.holder)
  return [
    {
      before: `${past(phrase)} ${isCheck && isSole && words.startsWith('when') ? 'only ' : ''}${words}`,
      headlines: [`${uncapitalized(present(newBrief))}, no longer ${isCheck ? 'only ' : ''}${words}`].filter(
        () => isSole && !words.startsWith('unless'),
      ),
      ...placeOf('old', guard.holder),
      weight: shifts.every(({ statement: { target } }) => target && isLocal(target))
        ? WEIGHT.value
        : guard.holder.kind === 'finally'
          ? WEIGHT.call
          : WEIGHT.result,
    },
  ]
}

/** Whether the function does these things nowhere else, so that "only" is true. */
function isOnly(shifts: readonly Shift[], all: readonly Statement[]): boolean {
  const own = new Set(
    flatten(shifts.flatMap(({ guard }) => guard.holder.children.filter(({ branch }) => branch === guard.branch))),
  )
  const labels = new Set(shifts.map(({ statement }) => labelOf(statement)))
  return !all.some((other) => !own.has(other) && other.subject && labels.has(labelOf(other)))
}

/** In full where there is one statement, and by name. */
function phrasesOf(shifts: Shift[]): [Phrase, Phrase] {
  // A line for the preprocessor only chooses between the statements under it.
  const statements = shifts.flatMap(({ statement }) => (/^#\s*if/.test(statement.node.text) ? [] : statement))
  if (shifts.some(({ isWholeBody }) => isWholeBody)) return [WHOLE_BODY, WHOLE_BODY]
  if (statements.length === 0) return [BLOCK, BLOCK]
  const calls = statements.filter(
    ({ kind, subject }) => /^(do|assign|return)$/.test(kind) && subject && callIn(subject),
  )
  const named = calls.length > 0 ? calls : statements
  const brief: Phrase = {
    verb: calls.length > 0 ? 'call' : statements.every(({ kind }) => kind === 'throw') ? 'throw' : 'run',
    rest: list(unique(named.map(labelOf)), 2),
  }
  const [single, second] = statements
  return [(single && !second && headOf(single)) || brief, brief]
}
