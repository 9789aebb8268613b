import { diffArrays } from 'diff'
import { groupBy, unique } from '../../base/collections.ts'
import { code, count, uncapitalized } from '../../base/prose.ts'
import { flatten, type Statement, statementsOf } from '../../code/statements.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { keyOf } from '../../code/tokens.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { compareHeads } from './expression.ts'
import { isDistinctive, isErrorRelay, StatementPairs } from './pair-statements.ts'
import { callIn, isLocal, labelOf, phraseOf, present } from './phrases.ts'
import { describePresence, placeOf } from './presence.ts'
import { compareSignatures } from './signature.ts'
import { describeWrapping } from './wrapping.ts'

const MOST_REORDERINGS = 4

/**
 * How a symbol behaves differently, as far as rules can tell.
 * `helpers` are the changed functions that it now calls, into which its statements may have moved.
 */
export function compareBehavior(old: CodeSymbol, now: CodeSymbol, helpers: readonly CodeSymbol[] = []): Difference[] {
  const pairs = new StatementPairs(statementsOf(old), statementsOf(now))
  const [gone = new Set<Statement>(), come = new Set<Statement>()] = [pairs.olds, pairs.news].map(
    (side) => new Set(side.filter((statement) => !pairs.partner(statement))),
  )
  const isSame = sameButForLocals(pairs, gone, come)
  const edited = pairs.news.flatMap((after) => {
    const before = pairs.partner(after)
    return before && before.key !== after.key && !isSame(before, after) ? compareHeads(before, after) : []
  })
  const differences = [
    ...compareSignatures(old, now),
    ...helpers.flatMap((helper) => describeExtraction(helper, gone)),
    ...edited,
    ...describeWrapping(pairs),
    ...describePresence('new', come, textOf(old)),
    ...describePresence('old', gone, textOf(now)),
    ...describeReordering(pairs),
  ]
  return unique(differences, ({ before, after }) => `${before} ${after}`)
}

function textOf({ clauses }: CodeSymbol): string {
  return clauses.map(({ node }) => node.text).join('\n')
}

/** Naming an expression, doing without the name, or changing it, is no change in what a statement does. */
function sameButForLocals(
  pairs: StatementPairs,
  gone: ReadonlySet<Statement>,
  come: ReadonlySet<Statement>,
): (old: Statement, now: Statement) => boolean {
  const valuesOf = (statements: Iterable<Statement>): Map<string, string> =>
    new Map(
      [...statements].flatMap(({ kind, target, subject }) =>
        kind === 'assign' && target && subject && isLocal(target) ? [[keyOf(target), keyOf(subject)] as const] : [],
      ),
    )
  const [oldValues, newValues] = [valuesOf(gone), valuesOf(come)]
  for (const now of pairs.news) {
    const [was, is] = [pairs.partner(now)?.target, now.target]
    if (was && is && isLocal(was) && isLocal(is) && keyOf(was) !== keyOf(is)) newValues.set(keyOf(is), keyOf(was))
  }
  const expanded = ({ subject }: Statement, values: Map<string, string>): string =>
    keyOf(subject).replace(/\$\x01\w+|\$?\w+/g, (name) => values.get(name) ?? name)
  return (old, now) => expanded(old, oldValues) === expanded(now, newValues)
}

/** Takes what the helper now holds out of `gone`. */
function describeExtraction(helper: CodeSymbol, gone: Set<Statement>): Difference[] {
  const keyFor = ({ kind, subject }: Statement): string => `${kind === 'return' ? 'do' : kind} ${keyOf(subject)}`
  const held = new Set(flatten(statementsOf(helper)).map(keyFor))
  const moved = [...gone].filter((statement) => held.has(keyFor(statement)))
  const [first, ...others] = moved.filter(isDistinctive)
  if (!first) return []
  for (const statement of moved) gone.delete(statement)
  const before = `Held ${count(others.length + 1, 'statement')} that ${code(helper.name)} now has`
  const headlines = [`hands part of its work to ${code(helper.name)}`]
  return [{ before, headlines, ...placeOf('old', first), weight: others.length > 0 ? WEIGHT.result : WEIGHT.value }]
}

/** Two calls in one block that have changed places. */
function describeReordering(pairs: StatementPairs): Difference[] {
  const calls = pairs.news.filter((now) => {
    const isInPlace = pairs.partner(now)?.key === now.key && pairs.isInPlace(now)
    return isInPlace && (now.kind === 'do' || now.kind === 'assign') && now.subject && callIn(now.subject)
  })
  const once = [...groupBy(calls, ({ key }) => key).values()].flatMap((same) => (same.length === 1 ? same : []))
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

const MOST_STEPS = 7

/** The first things that a function does, and how many statements that leaves untold. */
export function mainSteps(symbol: CodeSymbol): { steps: { text: string; line: number }[]; more: number } {
  const statements = symbol.nodes.some((node) => node.hasError) ? [] : stepsIn(statementsOf(symbol))
  const steps = statements.flatMap((statement) => {
    const phrase = phraseOf(statement)
    return phrase ? { text: present(phrase), line: statement.node.line } : []
  })
  return { steps: steps.slice(0, MOST_STEPS), more: statements.length - Math.min(steps.length, MOST_STEPS) }
}

/** Looks inside a `try` or the like, and past relayed errors and variables that only start out empty. */
function stepsIn(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => {
    const { kind, subject, children } = statement
    if (kind === 'try' || kind === 'finally' || (kind === 'switch' && statements.length === 1)) return stepsIn(children)
    const isEmptyStart =
      kind === 'assign' && /^(make\(.*|\[\]|\{\}|""|''|0|null|nil|None|false|)$/s.test(subject?.text ?? '')
    return isEmptyStart || isErrorRelay(subject?.text) ? [] : statement
  })
}
