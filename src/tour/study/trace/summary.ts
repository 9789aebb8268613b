import { groupBy, unique } from '../../../base/collections.ts'
import { code, count, list, type Prose } from '../../../base/prose.ts'
import { excerpt } from '../../../change/behavior/excerpt.ts'
import { isFailure } from '../../../change/behavior/phrases.ts'
import type { Definition } from '../../../code/catalog.ts'
import { flatten, type Statement, statementsOf } from '../../../code/statements.ts'
import { failuresIn } from '../../../survey/failures.ts'
import { wrappedStatements } from '../../../survey/steps/steps.ts'
import { deedsOf, QUERIES, WRITES } from './effects.ts'
import type { Path } from './path.ts'
import { requestWords } from './step-words.ts'
import { documentedWords, labelOf } from './titles.ts'

const MOST_NAMED = 3
const LONGEST_RESULT = 60

export function summaryOf(paths: readonly Path[], target: string): Prose {
  const [path] = paths
  if (path && paths.length === 1) return [route(path), outcome(path)].filter(Boolean).join(' ')
  const ways = paths.map((each) => {
    const deeds = unique(
      ownHops(each)
        .flatMap(deedsOf)
        .map(({ deed }) => deed),
    )
    return each.process.name + (deeds.length > 0 ? `, which ${list(deeds)}` : '')
  })
  return `We follow the ${count(paths.length, 'way')} through ${code(target)} that reach the most of it: ${ways.join('; ')}.`
}

function ownHops({ hops, process }: Path): Path['hops'] {
  return hops.slice(hops.findIndex(({ symbol }) => symbol === process.focus.symbol))
}

function route(path: Path): Prose {
  const { hops, entry, process } = path
  const [first = process.focus] = hops
  const { focus } = process
  const next = onwardWords(hops, focus)
  const deeds = [documentedWords(focus), next && `hands the work to ${next}`].filter(Boolean)
  const own = deeds.length > 0 ? ` It ${deeds.join(', and ')}.` : ''
  const start = entry?.route
    ? requestWords(entry.route)
    : entry?.kind === 'command'
      ? `the command ${code(entry.label)}`
      : undefined
  if (first.symbol !== focus.symbol)
    return `We follow ${start ? `${start} ` : 'the calls '}from ${labelOf(first)} down to ${labelOf(focus)}.${own}`
  if (!start) return `We follow ${labelOf(focus)}.${own}`
  return `We follow ${start} into ${focus.symbol.kind === 'route' ? 'its handler' : labelOf(focus)}.${own}`
}

/** A lone callee says little, so the words go on to where the work divides. */
function onwardWords(hops: Path['hops'], from: Definition, left = 2): Prose {
  const callees = hops.filter(({ caller }) => caller?.symbol === from.symbol)
  const further = callees[0] && callees.length === 1 && left > 1 ? onwardWords(hops, callees[0], left - 1) : ''
  return list(unique(callees.map(labelOf)), MOST_NAMED + 1) + (further && `, which leads on to ${further}`)
}

function outcome(path: Path): Prose | undefined {
  const hops = ownHops(path)
  const doers = groupBy(
    hops.flatMap((hop) => deedsOf(hop).map(({ deed }) => ({ deed, hop }))),
    ({ deed }) => deed,
  )
  if (doers.has(WRITES)) doers.delete(QUERIES)
  const deeds = [...doers].map(
    ([deed, own]) =>
      deed +
      (path.hops.length > 1
        ? ` in ${list(
            own.map(({ hop }) => labelOf(hop)),
            2,
          )}`
        : ''),
  )
  // A function that only hands on its callee's result ends as that one does.
  const endOf = ({ symbol }: Definition): Statement | undefined => {
    const own = (wrappedStatements(symbol) ?? statementsOf(symbol)).at(-1)
    const callee = hops.findLast(
      ({ caller, passing }) =>
        caller?.symbol === symbol &&
        passing &&
        own?.kind === 'return' &&
        own.subject?.text.endsWith(passing.reference.call?.node.text ?? '\0'),
    )
    return callee ? endOf(callee) : own
  }
  const last = endOf(path.process.focus)
  const end =
    last?.kind === 'try'
      ? flatten(last.children.filter(({ kind }) => kind !== 'catch' && kind !== 'finally')).at(-1)
      : last
  const value =
    end?.kind === 'return' && !isFailure(end) && /[.({[]/.test(end.subject?.text ?? '') ? end.subject : undefined
  const errors = unique(
    hops
      .filter(({ depth }) => depth <= (hops[0]?.depth ?? 0) + 1)
      .flatMap(failuresIn)
      .map(({ error }) => error),
  ).filter((error) => /^[\w.:]*[A-Z]\w*(Error|Exception)$/.test(error))
  const parts = [
    ...deeds.slice(0, MOST_NAMED),
    ...(value ? [`ends by returning ${excerpt(value, LONGEST_RESULT)}`] : []),
  ]
  const failing =
    errors.length > 0 &&
    `can fail with ${list(
      errors.map((error) => code(error)),
      MOST_NAMED,
    )}`
  const told = [parts.length > 0 && list(parts), failing].filter(Boolean)
  return told.length > 0 ? `The process ${told.join('; it ')}.` : undefined
}
