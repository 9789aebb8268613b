import { groupBy, only, unique } from '../../../base/collections.ts'
import { code, codeList, count, list, type Prose } from '../../../base/prose.ts'
import { excerpt } from '../../../change/behavior/excerpt.ts'
import { isErrorRelay } from '../../../change/behavior/pair-statements.ts'
import { isFailure } from '../../../change/behavior/phrases.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { Statement } from '../../../code/statements.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { failuresIn } from '../../../survey/failures.ts'
import { tellingPurposeOf } from '../../../survey/purpose.ts'
import type { Hop } from '../../../survey/story.ts'
import { deedsOf, QUERIES, WRITES } from './effects.ts'
import { calleesOf, focusIndexOf, type Path } from './path.ts'
import { bodyOf } from './statements.ts'
import { requestWords } from './step-words.ts'
import { calleeWords, labelOf } from './titles.ts'

const MOST_NAMED = 3
const LONGEST_RESULT = 60
/** In calls. What is done further down is seldom what the process is for. */
const DEEPEST_DEED = 3
const ERROR_TYPE = /^[\w.:]*[A-Z]\w*(Error|Exception)$/
const SAYS_NOTHING = /=>|^`(Ok\(\(\)\)|\W*)`$/

export function summaryOf(paths: readonly Path[], target: string): Prose {
  const [path] = paths
  if (path && paths.length === 1) return [courseSentence(path), outcomeSentence(path)].filter(Boolean).join(' ')
  const ways = paths.map((each) => {
    const deeds = unique(ownHops(each).flatMap(deedsOf))
    return each.process.name + (deeds.length > 0 ? `, which ${list(deeds)}` : '')
  })
  return `We follow the ${count(paths.length, 'way')} through ${code(target)} that reach the most of it: ${ways.join('; ')}.`
}

/** The focus and the hops after it. */
function ownHops(path: Path): Hop[] {
  return path.hops.slice(focusIndexOf(path))
}

function courseSentence(path: Path): Prose {
  const { hops, entry, process } = path
  const [first = process.focus] = hops
  const { focus } = process
  const next = onwardWords(path, focus)
  const purpose = tellingPurposeOf(focus)
  const own = (next && ` It leads to ${next}.`) + (purpose ? ` Its doc comment says: “${purpose}”` : '')
  const start = entry?.route
    ? requestWords(entry.route)
    : entry?.kind === 'command' && `the command ${code(entry.label)}`
  if (first.symbol !== focus.symbol && labelOf(first) !== labelOf(focus))
    return `We follow ${start ? `${start} ` : 'the calls '}from ${labelOf(first)} down to ${labelOf(focus)}.${own}`
  if (!start) return `We follow ${labelOf(focus)}.${own}`
  return `We follow ${start} into ${focus.symbol.kind === 'route' ? 'its handler' : labelOf(focus)}.${own}`
}

/** A lone callee says little, so the words go on to where the work divides. */
function onwardWords(path: Path, from: Definition, left = 2): Prose {
  const callee = only(calleesOf(path, from))
  const further = callee && left > 1 ? onwardWords(path, callee, left - 1) : ''
  return calleeWords(path, from, MOST_NAMED) + (further && `, which leads on to ${further}`)
}

function outcomeSentence(path: Path): Prose | undefined {
  const hops = ownHops(path)
  const end = endOf(path.process.focus, hops)
  const result = end && /[.({[]/.test(end.text) && excerpt(end, LONGEST_RESULT)
  const parts = deedWords(path).slice(0, MOST_NAMED)
  if (result && !SAYS_NOTHING.test(result)) parts.push(`ends by returning ${result}`)
  const failures = hops.filter(({ depth }) => depth <= (hops[0]?.depth ?? 0) + 1).flatMap(failuresIn)
  const errors = unique(failures.map(({ error }) => error)).filter((error) => ERROR_TYPE.test(error))
  const told = [list(parts), errors.length > 0 && `can fail with ${codeList(errors, MOST_NAMED)}`].filter(Boolean)
  return told.length > 0 ? `The process ${told.join('; it ')}.` : undefined
}

/** What the process does to the world outside, and in which functions. */
function deedWords(path: Path): Prose[] {
  const hops = ownHops(path)
  const done = hops
    .flatMap((hop) => deedsOf(hop).map((deed) => ({ deed, hop })))
    .filter(({ deed, hop }) => deed === WRITES || hop.depth <= (hops[0]?.depth ?? 0) + DEEPEST_DEED)
  const doers = groupBy(done, ({ deed }) => deed)
  // Not every write is recognized, so to name only the queries could pass a change off as a reading.
  if (doers.has(WRITES) || path.entry?.route?.method !== 'GET') doers.delete(QUERIES)
  return [...doers].map(([deed, own]) => {
    const labels = own.map(({ hop }) => labelOf(hop))
    return path.hops.length > 1 ? `${deed} in ${list(labels, 2)}` : deed
  })
}

/** A function that only hands on its callee's result ends as that one does. */
function endOf({ symbol }: Definition, hops: readonly Hop[]): Syntax | undefined {
  const result = soleResultOf(symbol)
  const callee = hops.findLast(
    ({ caller, passing }) =>
      caller?.symbol === symbol && result?.text.endsWith(passing?.reference.call?.node.text ?? '\0'),
  )
  return callee ? endOf(callee, hops) : result
}

/** Nothing where the function can succeed in several ways, since the last of them need not be the usual one. */
function soleResultOf(symbol: CodeSymbol): Syntax | undefined {
  const own = (row: readonly Statement[]): Statement[] =>
    row.flatMap((each) => (each.branch === 'closure' || each.kind === 'catch' ? [] : [each, ...own(each.children)]))
  const isRelayed = ({ parent }: Statement): boolean => isErrorRelay(parent?.subject?.text)
  const results = own(bodyOf(symbol)).filter((each) => each.kind === 'return' && !isFailure(each) && !isRelayed(each))
  const last = results.at(-1)
  const isAlike = results.every(({ subject }) => subject?.text === last?.subject?.text)
  return isAlike && last && (!last.parent || last.parent.kind === 'try') ? last.subject : undefined
}
