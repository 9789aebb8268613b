import { maxBy, only, unique } from '../../../base/collections.ts'
import type { Prose } from '../../../base/prose.ts'
import { bare, excerpt } from '../../../change/behavior/excerpt.ts'
import { guardsOf, isConditional, settingOf } from '../../../change/behavior/guards.ts'
import { isErrorRelay } from '../../../change/behavior/pair-statements.ts'
import { isFailure } from '../../../change/behavior/phrases.ts'
import { read } from '../../../code/language.ts'
import { referencesIn } from '../../../code/references.ts'
import { bindingOf } from '../../../code/scope.ts'
import type { Statement } from '../../../code/statements.ts'
import type { Syntax } from '../../../code/syntax.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { type Evidence, firstCauseIn } from './evidence.ts'
import { libraryReading } from './library-errors.ts'
import type { Frame } from './log/frames.ts'
import { fullTextOf, type Header } from './log/headers.ts'
import { type Origin, originsOf } from './origins.ts'
import { callsOf, nameOf, type Spot, type Stack, statementAt, statementsIn } from './spot.ts'
import { type Fault, faultOf, found, keyOf } from './suspects.ts'

/** A reading of the failing line. All of it is a guess. */
export interface Diagnosis {
  /** One sentence. */
  cause: Prose
  /** How the value at fault came to the line, the nearest step first. */
  origins: Origin[]
  /** What to do about it, and where. */
  remedies: { text: Prose; spot: Spot }[]
}

/** Follows a value of the failing line back. */
type Follow = (value: Syntax | undefined, isMissing?: boolean) => Origin[]

const MOST_SUSPECTS = 3
const RECURSION = /recursion|stack ?overflow|call stack|too deep/i
const CHECKS: Record<Fault['kind'], (value: Prose) => Prose> = {
  missing: (value) => `handle a missing ${value} before it is used`,
  key: (value) => `check that ${value} has the key, or give a default`,
  range: (value) => `check the length of ${value} first`,
  zero: (value) => `check ${value} for zero before dividing`,
  unwrapped: (value) => `match on ${value}, or pass its failure up, in place of the \`unwrap\``,
}

export function diagnose(codebase: Codebase, evidence: Evidence, spots: Stack): Diagnosis {
  const [spot] = spots
  const { chain, sightings, isSearched, wording } = evidence
  const at = sightings.findIndex((each) => each.spot === spot)
  const header = firstCauseIn(chain)
  const statement = statementAt(spot)
  const follow: Follow = (value, isMissing = false) => (value ? originsOf(codebase, value, spots, isMissing) : [])

  const looping = sightings.find((each) => each.spot && each.times > 1)?.spot
  if (looping && RECURSION.test(fullTextOf(header))) return recursion(looping)
  if (!statement) {
    const cause = `The fault is in ${nameOf(spot)} or in what it was given; the trace does not tell on which of today's lines.`
    return { cause, origins: [], remedies: [] }
  }
  const isWorded = wording !== undefined && statement.node.contains(wording.node) && at === 0
  if (isSearched || isWorded || isFailure(statement) || statement.kind === 'assert') {
    const tested = testedValue(statement, spot)
    return refusal(statement, spot, follow(tested, isTestedForNothing(statement, tested)))
  }
  const fault = faultOf(header)
  const onLine = (node: Syntax): boolean =>
    node.line <= spot.line && spot.line <= node.endLine + 1 && isOwnText(statement, node)
  const suspects = unique(fault?.suspectsIn(statement.node).filter(onLine) ?? [], ({ text }) => text)
  if (fault && suspects.length > 0) return runtimeFault(fault, suspects, spot, follow)
  return failedCall(statement, spot, sightings[at - 1]?.frame, header, follow)
}

function recursion(spot: Spot): Diagnosis {
  return {
    cause: `${nameOf(spot)} is called again and again, and nothing ends the recursion.`,
    origins: [],
    remedies: [{ text: `Give ${nameOf(spot)} a case that ends the recursion, or a limit on its depth.`, spot }],
  }
}

/** `inner` is the frame outside the repository that the statement called. */
function failedCall(
  statement: Statement,
  spot: Spot,
  inner: Frame | undefined,
  header: Header,
  follow: Follow,
): Diagnosis {
  const named = inner && callsOf(spot, inner.names).find(({ node }) => statement.node.contains(node))?.call?.node
  const call = named ?? maxBy(callsOn(statement, spot), ({ text }) => text.length)
  const given = (call && read(spot.file.language.calls, call)?.arguments) ?? []
  const origins = given.map((each) => follow(each)).find(({ length }) => length > 0) ?? []
  const what = excerpt(call ?? statement.subject ?? statement.node)
  const reading = libraryReading(header)
  const remedy = { text: `${reading?.remedy ?? `Check what goes into ${what}, or handle the error there`}.`, spot }
  const otherwise = inner
    ? 'fails outside this repository: either what it was given is wrong, or what it depends on failed'
    : 'failed on the values that it had'
  return {
    cause: `${what} ${reading?.cause ?? otherwise}.`,
    origins,
    remedies: [remedy, ...atSource(origins, 'If the value is wrong')],
  }
}

function runtimeFault({ kind, state }: Fault, suspects: Syntax[], spot: Spot, follow: Follow): Diagnosis {
  const isLookUp = kind === 'key' || kind === 'range'
  const trailOf = (suspect: Syntax): Origin[] => {
    const ofKey = isLookUp ? follow(keyOf(suspect)) : []
    return ofKey.length > 0 ? ofKey : follow(suspect, kind === 'missing' || kind === 'unwrapped')
  }
  const trails = suspects.map((suspect) => ({ suspect, origins: trailOf(suspect) }))
  // Of several values on the line, one that a function can return empty is the likeliest.
  const proven = trails.find(({ origins }) => origins.at(-1)?.kind === 'empty')
  const likeliest = proven ? [proven] : trails.slice(0, MOST_SUSPECTS)
  const origins = likeliest[0]?.origins ?? []
  const named = likeliest.map(({ suspect }) => excerpt(suspect)).join(' or ')
  const sole = only(suspects)
  const key = sole && keyOf(sole)
  const what = isLookUp ? ` ${key ? excerpt(key) : 'that was asked for'}` : ''
  const remedy = { text: `If that can rightly happen, ${CHECKS[kind](named)}.`, spot }
  return {
    cause: `${named} ${state}${kind === 'key' && !key ? ' the key' : ''}${what}.`,
    origins,
    remedies: [remedy, ...atSource(origins, 'If it should never happen')],
  }
}

function refusal(statement: Statement, spot: Spot, origins: Origin[]): Diagnosis {
  const { kind, subject } = statement
  const [unwrapped] = found(statement.node, (node) => {
    const call = read(node.source.language.calls, node)
    return /^(orElseThrow|ok_or(_else)?|expect)$/.test(call?.name?.text ?? '') ? call?.receiver : undefined
  })
  const setting = unwrapped
    ? ` when ${excerpt(unwrapped)} has no value`
    : kind === 'assert' && subject
      ? ` unless ${excerpt(subject)}`
      : settingOf(statement)
  const guards = guardsOf(statement).map(({ holder }) => holder)
  const isRelay = guards.some((holder) => holder.kind === 'catch' || isErrorRelay(holder.subject?.text))
  const verb =
    isFailure(statement) || kind === 'assert' || /[tT]hrow|expect\(|Err\b/.test(statement.node.text)
      ? 'fails on purpose'
      : 'gives this message'
  const isLastResort = statementsIn(spot).some(
    (each) => each.kind === 'return' && !isFailure(each) && each.node.end <= statement.node.start,
  )
  const occasion = setting || (isLastResort ? ' when none of its earlier returns is taken' : '')
  const remedies = atSource(origins, isRelay ? 'To stop the earlier error' : 'If the check is right')
  const check = isRelay || unwrapped ? undefined : guards.find(isConditional)
  if (check?.subject) {
    const text = `If this case should be allowed, change the check ${excerpt(bare(check.subject))}.`
    remedies.push({ text, spot: { ...spot, line: check.node.line } })
  }
  return { cause: `${nameOf(spot)} ${isRelay ? 'passes on an earlier error' : verb}${occasion}.`, origins, remedies }
}

function atSource(origins: Origin[], condition: Prose): Diagnosis['remedies'] {
  const source = origins.at(-1)
  if (!source) return []
  const { kind, spot } = source
  const place = {
    empty: `find out why ${nameOf(spot)} has nothing to return`,
    assigned: `start where ${nameOf(spot)} gets the value`,
    received: `start in the code that calls ${nameOf(spot)}`,
    passed: `start where ${nameOf(spot)} passes the value in`,
  }[kind]
  return [{ text: `${condition}, ${place}.`, spot }]
}

/** The first variable in the condition that guards a statement. */
function testedValue(statement: Statement, { file, symbol }: Spot): Syntax | undefined {
  const guard = guardsOf(statement).find(({ holder }) => isConditional(holder) || holder.kind === 'switch')?.holder
  const condition = statement.kind === 'assert' ? statement.subject : guard?.subject
  const names = condition ? referencesIn(file, bare(condition)) : []
  return names.find(({ node, receiver }) => !receiver && bindingOf(node, symbol))?.node
}

function isTestedForNothing(statement: Statement, tested: Syntax | undefined): boolean {
  const condition = guardsOf(statement).find(({ holder }) => isConditional(holder))?.holder.subject
  const rest = condition && tested && bare(condition).text.replace(tested.text, '')
  return /^(!|not |\.nil\?| (===?|is) (null|nil|None|undefined)|)$/.test(rest ?? '?')
}

function isOwnText({ holes }: Statement, node: Syntax): boolean {
  return ![...holes].some((hole) => hole.contains(node))
}

/** The outermost calls on the line. */
function callsOn(statement: Statement, { file, line }: Spot): Syntax[] {
  const calls = found(statement.node, (node) =>
    read(file.language.calls, node)?.name?.line === line ? node : undefined,
  )
  return calls.filter(
    (call) => isOwnText(statement, call) && !calls.some((other) => other !== call && other.contains(call)),
  )
}
