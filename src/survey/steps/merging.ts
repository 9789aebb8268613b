import { unique } from '../../base/collections.ts'
import type { Operation } from './operation.ts'
import { act, formOf, partsOf, type Phrase, say, series, spoken } from './phrase.ts'

const MOST_NAMED = 5
const LONGEST_THING = 36
const FEWEST_FIELDS = 3
const CUMULATIVE = /^(add|subtract|multiply|divide|adjust|by)$/

/** A sentence with a gap for the one thing in which it differs from its like. */
interface Pattern {
  key: string
  thing: Phrase
  fill: (things: Phrase) => Phrase
}

/** Neighbours that say the same of different things become one sentence. */
export function merged(operations: readonly Operation[]): Operation[] {
  return mergedBy(mergedBy(operations, fieldPattern, FEWEST_FIELDS), objectPattern, 2).flatMap(withoutEcho)
}

/** To log or set the same thing twice is told once, unless each time builds on the last, as `i++` does. */
function withoutEcho(told: Operation, index: number, all: readonly Operation[]): Operation[] {
  const next = all[index + 1]
  const isEchoed =
    next &&
    /^(log|set)$/.test(told.role) &&
    next.role === told.role &&
    !CUMULATIVE.test(formOf(told.phrase) ?? '') &&
    spoken(told.phrase) === spoken(next.phrase)
  return isEchoed ? [] : [told]
}

function mergedBy(
  operations: readonly Operation[],
  patternOf: (phrase: Phrase) => Pattern | undefined,
  fewest: number,
): Operation[] {
  const runs: { told: Operation; pattern?: Pattern }[][] = []
  for (const told of operations) {
    const isAlone =
      told.isQualified || told.children.length > 0 || /^(return|fail|guard)$/.test(told.role) || told.yields
    const pattern = isAlone ? undefined : patternOf(told.phrase)
    const run = runs.at(-1)
    if (pattern && run?.[0]?.pattern?.key === pattern.key) run.push({ told, pattern })
    else runs.push([{ told, pattern }])
  }
  return runs.flatMap((run) => {
    const [first] = run
    const all = run.map(({ told }) => told)
    const things = unique(
      run.flatMap(({ pattern }) => pattern?.thing ?? []),
      (thing) => spoken(thing),
    )
    if (!first?.pattern || things.length < fewest) return all
    return {
      ...first.told,
      phrase: first.pattern.fill(series(things, 'and', MOST_NAMED)),
      endLine: all.at(-1)?.endLine ?? first.told.endLine,
      entity: all.every(({ entity }) => entity === first.told.entity) ? first.told.entity : undefined,
      uses: all.flatMap(({ uses }) => uses),
    }
  })
}

/** "Set the user's name, email and age", whatever each is set to. */
function fieldPattern(phrase: Phrase): Pattern | undefined {
  const [first = '', second = ''] = partsOf(phrase)
  const [owner, thing] =
    formOf(phrase) === 'keepIn'
      ? [second, partsOf(first)[0]]
      : formOf(phrase) === 'assign' && formOf(first) === 'owned' && !/“|^(\d+|true|false)$/.test(spoken(second))
        ? partsOf(first)
        : []
  if (!owner || !thing) return undefined
  return { key: spoken(owner), thing, fill: (things) => act('set', say('owned', owner, things)) }
}

/** "Remove the image and the archive", "Take the name and the email from the form". */
function objectPattern(phrase: Phrase): Pattern | undefined {
  const form = formOf(phrase)
  const parts = partsOf(phrase)
  const at = form === 'act' || form === 'add' || form === 'with' ? 1 : 0
  // Two variables are alike only where they get the same constant.
  if (form === 'assign' && !/^(\d+|true|false|nothing|an empty \w+)$/.test(spoken(parts[1] ?? ''))) return undefined
  const thing = parts[at]
  if (!form || !thing || !/^(act|add|keep|keepIn|take|assign|define|state|to|from|with)$/.test(form)) return undefined
  const around = (inner: Phrase): Phrase => say(form, ...parts.with(at, inner))
  if (form === 'from' && spoken(phrase).startsWith('work out')) return undefined
  const inner = /^(act|to|from)$/.test(formOf(thing) ?? '') ? objectPattern(thing) : undefined
  if (!inner && !/^(the|quoted|owned)$/.test(formOf(thing) ?? '')) return undefined
  const fill = (things: Phrase): Phrase => around(inner ? inner.fill(things) : things)
  const found = inner?.thing ?? thing
  return spoken(found).length > LONGEST_THING ? undefined : { key: spoken(fill('…')), thing: found, fill }
}
