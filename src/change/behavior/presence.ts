import { groupBy, maxBy } from '../../base/collections.ts'
import { code, list, type Prose, uncapitalized } from '../../base/prose.ts'
import type { Statement } from '../../code/statements.ts'
import { wordsOf } from '../../code/words.ts'
import type { Side } from '../../repository/diff.ts'
import { describeWithCopies } from './copies.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { bare, excerpt } from './excerpt.ts'
import { CUT_SHORT, guardsOf, isConditional, settingOf, wordsFor } from './guards.ts'
import { isDistinctive, isErrorRelay } from './pair-statements.ts'
import {
  callIn,
  headOf,
  isExit,
  isFailure,
  isLocal,
  isLogging,
  labelOf,
  past,
  type Phrase,
  present,
} from './phrases.ts'

/** Tells the statements that only one side has. The texts are the symbol on that side, and on the other. */
export function describePresence(
  side: Side,
  lone: ReadonlySet<Statement>,
  ownText: string,
  otherText: string,
): Difference[] {
  // A new call says what its callback is for.
  const outside = [...lone].filter(
    (statement) =>
      !guardsOf(statement).some(
        ({ holder, branch }) =>
          branch === 'closure' && (lone.has(holder) || holder.children.every((child) => lone.has(child))),
      ),
  )
  const acts = outside.filter((statement) => isAct(statement, lone) && headOf(statement))
  // A new branch is told by the one thing in it that matters most.
  const branches = groupBy(acts, (statement) =>
    statement.parent && lone.has(statement.parent) && statement.kind !== 'catch'
      ? `${statement.parent.node.start} ${statement.parent.node.end} ${statement.branch}`
      : statement,
  )
  const told = [...branches.values()].flatMap((own) => maxBy(own, (statement) => weightOf(statement, lone)) ?? [])
  const describe = side === 'old' ? removed : added
  const differences = describeWithCopies(told, lone, { own: ownText, other: otherText }, (statement) =>
    describe(statement, lone, otherText),
  )
  if (side === 'old') return differences
  const cases = outside.filter(({ kind, parent }) => kind === 'case' && !(parent && lone.has(parent)))
  const outermost = groupBy(told, (statement) => guardsOf(statement).findLast(({ holder }) => lone.has(holder))?.holder)
  return [
    ...differences,
    ...[...outermost].flatMap(([holder, own]) =>
      holder?.kind === 'if' && own.some(({ parent }) => parent !== holder) ? newBranches([holder]) : [],
    ),
    ...newBranches(cases, told.some(isFailure) && cases.length === 1),
  ]
}

/** A case, or a branch with branches of its own, is not summed up by any one thing in it. */
function newBranches(holders: readonly Statement[], isToldBetter = false): Difference[] {
  const [first] = holders
  const gains = first?.kind === 'if' && first.subject ? bare(first.subject).text : undefined
  const conditions = holders.flatMap(({ subject }) =>
    subject && !subject.text.startsWith('_') ? excerpt(bare(subject)) : [],
  )
  if (!first || conditions.length === 0) return []
  if (first.children.some(({ branch }) => branch === 'otherwise'))
    return [
      { headlines: [`now branches on ${list(conditions)}`], gains, ...placeOf('new', first), weight: WEIGHT.condition },
    ]
  const headlines = [4, 2, 1].map(
    (most) => `has ${conditions.length > 1 ? 'new branches' : 'a new branch'} for ${list(conditions, most)}`,
  )
  return [{ headlines, gains, ...placeOf('new', first), weight: isToldBetter ? WEIGHT.condition : WEIGHT.exit }]
}

/** A statement that holds others is told through them. */
function isAct(statement: Statement, lone: ReadonlySet<Statement>): boolean {
  const held = statement.children.filter(({ branch }) => branch !== 'closure')
  if (statement.kind === 'catch' || held.length === 0) return true
  return statement.kind === 'case' && held.every((child) => lone.has(child) && !headOf(child))
}

function added(statement: Statement, lone: ReadonlySet<Statement>, oldText: string): Difference[] {
  const phrase = headOf(statement)
  if (!phrase) return []
  const { kind, node } = statement
  const after = present(phrase) + settingOf(statement)

  return [
    {
      after,
      headlines: headlinesOfAdded(statement, phrase, lone, oldText).map(uncapitalized),
      // With its arguments left out, the sentence claims one more call to that function.
      ...((kind === 'do' || kind === 'assign') && {
        gains: node.text.replace(kind === 'do' && after.endsWith('(…)`') ? /(?<=\()[^]*/ : /;$/, ''),
      }),
      ...placeOf('new', statement),
      weight: isOldNews(statement, oldText) ? WEIGHT.value + 0.5 : weightBeside(oldText, statement, lone),
    },
  ]
}

/** A result that the function could already give, in no more places than before. */
function isOldNews(statement: Statement, oldText: string): boolean {
  const root = guardsOf(statement).at(-1)?.holder.node.parent
  const times = (text: string): number => text.split(statement.node.text).length
  return (
    statement.kind === 'return' && isDistinctive(statement) && root !== undefined && times(root.text) <= times(oldText)
  )
}

function headlinesOfAdded(
  statement: Statement,
  phrase: Phrase,
  lone: ReadonlySet<Statement>,
  oldText: string,
): Prose[] {
  const { kind, subject, target } = statement
  const [guard, ...outer] = guardsOf(statement)
  // The nearest condition may stand alone, unless another that is new, or a callback, lies around it.
  const isDeep =
    [guard, ...outer].some((each) => each?.branch === 'closure') ||
    outer.some(({ holder, branch }) => branch === 'body' && lone.has(holder) && isConditional(holder))
  const setting = isDeep ? settingOf(statement) : ` ${(guard && wordsFor(guard)) ?? ''}`.trimEnd()
  // By its name alone, a call that the function made already would pass for a new one.
  const brief =
    kind === 'do' && !newCallOf(statement, oldText) && !isFailure(statement) ? undefined : briefOf(statement)
  const failing = isFailure(statement) && subject ? [`can fail with ${excerpt(subject)}`] : []
  const call = newCallOf(statement, oldText)
  // The function's name says more than that of the variable that it fills.
  if (call && kind === 'assign' && target && isLocal(target)) return [`now calls ${call}`]
  return [
    // A message says more than the pattern of a case.
    ...(guard?.holder.kind === 'case' ? failing : []),
    ...(setting.includes(CUT_SHORT) ? [] : [present(phrase) + setting, ...(brief && setting ? [brief + setting] : [])]),
    ...failing,
    ...(call ? [`now calls ${call}`] : []),
    ...(kind === 'do' && subject
      ? [`has a new call, ${excerpt(subject, 60)}`, `has a new call to ${labelOf(statement)}`]
      : []),
    ...(kind === 'assign' && target && !isLocal(target) ? [`has a new write to ${excerpt(target, 50)}`] : []),
    ...(isExit(statement) && guard && isConditional(guard.holder) && !statement.isImplicit
      ? ['has a new early exit']
      : []),
  ]
}

function removed(statement: Statement, lone: ReadonlySet<Statement>, newText: string): Difference[] {
  const phrase = headOf(statement)
  if (!phrase) return []
  const [guard] = guardsOf(statement)
  const condition = guard && lone.has(guard.holder) && isConditional(guard.holder) ? guard.holder.subject : undefined
  const isGone = (text: string | undefined): boolean => text !== undefined && !newText.includes(text)
  const call = newCallOf(statement, newText)
  const headlines = [
    ...(condition && guard && isExit(statement) && isGone(bare(condition).text)
      ? [`drops the branch that ${isFailure(statement) ? 'failed' : 'returned'} ${wordsFor(guard)}`]
      : []),
    ...(statement.kind === 'catch' && isGone(statement.subject?.text)
      ? [`drops the clause that caught ${phrase.rest}`]
      : []),
    ...(call ? [`no longer calls ${call}`] : []),
    ...(statement.kind === 'assign' && statement.target && !isLocal(statement.target) && isGone(statement.target.text)
      ? [`no longer sets ${excerpt(statement.target)}`]
      : []),
  ]
  const check = statement.kind === 'assert' ? statement.subject : isFailure(statement) ? condition : undefined
  return [
    {
      before: past(phrase) + settingOf(statement),
      // What a callback did says little of the function.
      headlines: guardsOf(statement).some((each) => each.branch === 'closure' && wordsFor(each)) ? [] : headlines,
      ...placeOf('old', statement),
      ...(!isExit(statement) && { loses: statement.subject?.text }),
      weight: weightBeside(newText, statement, lone) - 0.8,
      ...(check && { lostCheck: bare(check).text }),
    },
  ]
}

/** A variable is a detail, unless it comes from a function with a telling name that the other side never calls. */
function weightBeside(otherText: string, statement: Statement, lone: ReadonlySet<Statement>): number {
  const name = statement.kind === 'assign' ? newCallOf(statement, otherText)?.split('.').at(-1) : undefined
  return Math.max(weightOf(statement, lone), wordsOf(name ?? '').length > 2 ? WEIGHT.call : 0)
}

/** What it does in a few words, for where its condition needs the room. */
function briefOf(statement: Statement): Prose | undefined {
  if (isFailure(statement)) return 'fails'
  if (statement.kind === 'return') return statement.isImplicit ? undefined : 'returns early'
  if (statement.kind === 'do') return `calls ${labelOf(statement)}`
  return statement.kind === 'assign' && statement.target ? `sets ${excerpt(statement.target, 40)}` : undefined
}

/** What it calls, if the other side never names that. */
function newCallOf(statement: Statement, otherText: string): Prose | undefined {
  const name = statement.subject && callIn(statement.subject)?.name?.text
  if (!name || otherText.includes(name) || isFailure(statement)) return undefined
  return statement.kind === 'do' || statement.kind === 'assign' ? labelOf(statement) : code(name)
}

export function placeOf(side: Side, { node }: Statement): Pick<Difference, 'side' | 'line' | 'endLine'> {
  return { side, line: node.line, endLine: node.endLine }
}

function weightOf(statement: Statement, lone: ReadonlySet<Statement>): number {
  const { parent, kind, subject, target } = statement
  if (isErrorRelay(parent?.subject?.text)) return 0
  const isDecided = parent !== undefined && lone.has(parent) && (isConditional(parent) || parent.kind === 'case')
  // Its author holds that it never runs.
  if (statement.node.text.startsWith('unreachable!')) return WEIGHT.detail
  if (isFailure(statement) || kind === 'assert') return WEIGHT.exit
  if (kind === 'catch') return WEIGHT.condition
  if (kind === 'jump' && statement.node.text.startsWith('break') && headOf(statement)?.verb !== 'leave') return 0
  if (kind === 'jump') return isDecided ? WEIGHT.result : WEIGHT.value
  // `if (found) return found` says nothing without what it found.
  if (kind === 'return' && subject && subject.text === (parent?.subject && bare(parent.subject).text))
    return WEIGHT.value
  if (kind === 'return') return isDecided ? WEIGHT.exit - 0.2 : WEIGHT.result - 0.3
  if (subject && isLogging(subject)) return WEIGHT.value - 0.5
  const isMinor = kind === 'assign' && target && isLocal(target)
  const own = isMinor ? (subject && callIn(subject) ? WEIGHT.value : WEIGHT.detail) : WEIGHT.call
  return own + (isDecided ? 1 : 0)
}
