import { diffArrays } from 'diff'
import { groupBy, mapPair, unique } from '../../base/collections.ts'
import { code, uncapitalized } from '../../base/prose.ts'
import { type Statement, statementsOf } from '../../code/statements.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { keyOf } from '../../code/tokens.ts'
import { describeMergedCatches } from './catches.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { excerpt, squeezed } from './excerpt.ts'
import { compareHeads } from './expression.ts'
import { settingOf } from './guards.ts'
import { StatementPairs } from './pair-statements.ts'
import { callIn, isLocal, labelOf } from './phrases.ts'
import { describePresence, placeOf } from './presence.ts'
import { describeRelocations, type Neighbour } from './relocation.ts'
import { compareSignatures } from './signature.ts'
import { replaced } from './wording.ts'
import { describeWrapping } from './wrapping.ts'

const MOST_REORDERINGS = 4

/** What the rest of the change does, as far as it bears on one symbol. */
export interface Surroundings {
  neighbours: readonly Neighbour[]
  /** The keys of the new constants' values, by name. */
  constants: ReadonlyMap<string, string>
}

/** How a symbol behaves differently, as far as rules can tell. */
export function compareBehavior(
  old: CodeSymbol,
  now: CodeSymbol,
  { neighbours, constants }: Surroundings,
): Difference[] {
  const pairs = new StatementPairs(statementsOf(old), statementsOf(now))
  const merged = describeMergedCatches(pairs)
  const [gone, come] = mapPair(
    [pairs.olds, pairs.news],
    (side) => new Set(side.filter((statement) => !pairs.partner(statement) && !merged.settled.has(statement))),
  )
  const isSame = sameButForNames(pairs, gone, come, constants)
  const edited = pairs.news.flatMap((after) => {
    const before = pairs.partner(after)
    if (!before || pairs.hasSameHead(after) || merged.settled.has(after)) return []
    const own = isSame(before, after) ? compareTargets(before, after, constants) : compareHeads(before, after)
    // Where the old statement still stands elsewhere, the sentence must say which one it is about.
    const setting = pairs.news.some(({ headKey }) => headKey() === before.headKey()) ? settingOf(after) : ''
    return own.map((each) => (each.after ? { ...each, after: each.after + setting } : each))
  })
  const [oldText, newText] = mapPair([old, now], ({ clauses }) => clauses.map(({ node }) => node.text).join('\n'))
  const [oldSqueezed, newSqueezed] = mapPair([oldText, newText], squeezed)
  const differences = [
    ...compareSignatures(old, now),
    ...describeRelocations(gone, neighbours, newSqueezed),
    ...neighbours.filter(({ isCalled }) => isCalled).map(({ symbol }) => newCall(symbol, now)),
    ...edited,
    ...merged.differences,
    ...describeWrapping(pairs),
    ...describePresence('new', come, newText, oldText),
    ...describePresence(
      'old',
      new Set([...gone].filter((statement) => !isDoneAnotherWay(statement, pairs))),
      oldText,
      newText,
    ),
    ...describeReordering(pairs),
  ]
  const sound = differences.flatMap((difference) => verified(difference, oldSqueezed, newSqueezed))
  return unique(sound, ({ before, after, headlines }) => `${before} ${after ?? headlines[0]}`)
}

/** The same value, put into another field. */
function compareTargets(
  { target: was }: Statement,
  now: Statement,
  constants: Surroundings['constants'],
): Difference[] {
  const { target, subject } = now
  if (now.kind !== 'assign' || !was || !target || !subject || isLocal(was) || isLocal(target)) return []
  if (keyOf(target).replace(/\w+/g, (name) => constants.get(name) ?? name) === keyOf(was)) return []
  return replaced(was, target, {
    past: 'Set',
    present: 'Sets',
    tail: ` to ${excerpt(subject, 40)}`,
    weight: WEIGHT.result,
  })
}

function newCall(helper: CodeSymbol, { start, end }: CodeSymbol): Difference {
  return {
    headlines: [`now calls ${code(helper.shortName)}`],
    side: 'new',
    line: start,
    endLine: end,
    weight: WEIGHT.call,
  }
}

/** Holds a claim that code is new or gone against the function's whole text, since a pairing can be wrong. */
function verified(difference: Difference, oldText: string, newText: string): Difference[] {
  const growth = (text: string): number => newText.split(squeezed(text)).length - oldText.split(squeezed(text)).length
  const { gains, loses, before, after } = difference
  const [isGained, isLost] = [gains ? growth(gains) > 0 : undefined, loses ? growth(loses) < 0 : undefined]
  // A condition that only grows, or shrinks, still holds the other's text.
  const isExtended =
    gains &&
    loses &&
    (squeezed(gains).includes(squeezed(loses)) ? isGained : squeezed(loses).includes(squeezed(gains)) && isLost)
  if (isExtended || (isGained !== false && isLost !== false)) return [difference]
  if (gains && loses) {
    if (isGained)
      return [
        {
          ...difference,
          before: undefined,
          headlines: difference.headlines.filter((text) => !text.includes(' instead of ')),
        },
      ]
    return []
  }
  return before && after ? [{ ...difference, headlines: [] }] : []
}

/** Whether a branch that is new or edited does the same, and so may stand for the one that is gone. */
function isDoneAnotherWay({ kind, subject, children, parent }: Statement, pairs: StatementPairs): boolean {
  if (!subject || !parent || children.length > 0) return false
  return pairs.news.some(
    (now) => now.kind === kind && keyOf(now.subject) === keyOf(subject) && now.parent && !pairs.hasSameHead(now.parent),
  )
}

/** Naming an expression, doing without the name, or changing it, is no change in what a statement does. */
function sameButForNames(
  pairs: StatementPairs,
  gone: ReadonlySet<Statement>,
  come: ReadonlySet<Statement>,
  constants: ReadonlyMap<string, string>,
): (old: Statement, now: Statement) => boolean {
  const valuesOf = (statements: Iterable<Statement>): Map<string, string> =>
    new Map(
      [...statements].flatMap(({ kind, target, subject }) =>
        kind === 'assign' && target && subject && isLocal(target) ? [[keyOf(target), keyOf(subject)] as const] : [],
      ),
    )
  const renames = new Map<string, string>()
  for (const now of pairs.news) {
    const [was, is] = [pairs.partner(now)?.target, now.target]
    if (was && is && isLocal(was) && isLocal(is) && keyOf(was) !== keyOf(is)) renames.set(keyOf(is), keyOf(was))
  }
  const [oldValues, newValues] = [valuesOf(gone), new Map([...constants, ...valuesOf(come), ...renames])]
  const expanded = ({ subject }: Statement, values: Map<string, string>): string =>
    // PHP's sigil is a token of its own.
    keyOf(subject).replace(/(\$\W?)?\w+/g, (name) => values.get(name) ?? name)
  return (old, now) =>
    keyOf(old.subject) === expanded(now, renames) ||
    expanded(old, oldValues) === expanded(now, newValues) ||
    expanded(old, oldValues) === expanded(now, oldValues)
}

/** Two calls in one block that have changed places. */
function describeReordering(pairs: StatementPairs): Difference[] {
  const calls = pairs.news.filter((now) => {
    const isInPlace = pairs.hasSameHead(now) && pairs.isInPlace(now)
    return isInPlace && (now.kind === 'do' || now.kind === 'assign') && now.subject && callIn(now.subject)
  })
  const once = [...groupBy(calls, ({ headKey }) => headKey()).values()].flatMap((same) =>
    same.length === 1 ? same : [],
  )
  return [...groupBy(once, ({ parent, branch }) => `${parent?.node.start} ${branch}`).values()].flatMap((block) => {
    const oldStart = (now: Statement): number => pairs.partner(now)?.node.start ?? 0
    const before = block.toSorted((a, b) => oldStart(a) - oldStart(b))
    const moved = diffArrays(before, block, { maxEditLength: MOST_REORDERINGS })?.find(({ added }) => added)?.value[0]
    const passed =
      moved && block.find((other) => other.node.start < moved.node.start !== oldStart(other) < oldStart(moved))
    if (!moved || !passed || labelOf(moved) === labelOf(passed)) return []
    const [first = '', second = ''] = [moved, passed].sort((a, b) => a.node.start - b.node.start).map(labelOf)
    const after = `Calls ${first} before ${second}`
    const weight = moved.kind === 'do' || passed.kind === 'do' ? WEIGHT.call : WEIGHT.detail
    return {
      before: `Called ${second} first`,
      after,
      headlines: [uncapitalized(after)],
      ...placeOf('new', moved),
      weight,
    }
  })
}
