import { groupBy, unique } from '../../../base/collections.ts'
import { code, count, list, type Prose } from '../../../base/prose.ts'
import { excerpt } from '../../../change/behavior/excerpt.ts'
import { isFailure } from '../../../change/behavior/phrases.ts'
import { flatten, statementsOf } from '../../../code/statements.ts'
import { failuresIn } from '../../../survey/failures.ts'
import { purposeOf } from '../../../survey/purpose.ts'
import { deedsOf } from './effects.ts'
import type { Path } from './path.ts'
import { labelOf } from './steps.ts'

const MOST_NAMED = 3
const LONGEST_RESULT = 60

export function summaryOf(paths: readonly Path[], target: string): Prose {
  const [path] = paths
  if (path && paths.length === 1) return [route(path), purpose(path), outcome(path)].filter(Boolean).join(' ')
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
  const next = hops.filter(({ caller }) => caller?.symbol === focus.symbol).map(labelOf)
  const onward = next.length > 0 ? `, which hands the work to ${list(unique(next), MOST_NAMED)}` : ''
  const start = entry?.route
    ? `a ${code(entry.label)} request`
    : entry?.kind === 'command'
      ? `the command ${code(entry.label)}`
      : undefined
  if (first.symbol !== focus.symbol)
    return `We follow ${start ? `${start} ` : 'the calls '}from ${labelOf(first)} down to ${labelOf(focus)}${onward}.`
  if (!start) return `We follow ${labelOf(focus)}${onward}.`
  return `We follow ${start} into ${focus.symbol.kind === 'route' ? 'its handler' : labelOf(focus)}${onward}.`
}

function purpose({ process: { focus } }: Path): Prose | undefined {
  const text = purposeOf(focus)
  return text && `Its authors say: “${text.replace(/\.$/, '')}”.`
}

function outcome(path: Path): Prose | undefined {
  const hops = ownHops(path)
  const doers = groupBy(
    hops.flatMap((hop) => deedsOf(hop).map(({ deed }) => ({ deed, hop }))),
    ({ deed }) => deed,
  )
  const deeds = [...doers].map(
    ([deed, own]) =>
      deed +
      (hops.length > 1
        ? ` in ${list(
            own.map(({ hop }) => labelOf(hop)),
            2,
          )}`
        : ''),
  )
  const last = statementsOf(path.process.focus.symbol).at(-1)
  const end =
    last?.kind === 'try'
      ? flatten(last.children.filter(({ kind }) => kind !== 'catch' && kind !== 'finally')).at(-1)
      : last
  const value =
    end?.kind === 'return' && !isFailure(end) && /[.({[]/.test(end.subject?.text ?? '') ? end.subject : undefined
  const errors = unique(hops.flatMap(failuresIn).map(({ error }) => error)).filter((error) =>
    /^[\w.:]*[A-Z]\w*(Error|Exception)$/.test(error),
  )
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
