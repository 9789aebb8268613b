import { isExit } from '../../../change/behavior/phrases.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { Reference } from '../../../code/references.ts'
import type { Statement } from '../../../code/statements.ts'
import { failuresIn } from '../../../survey/failures.ts'
import { sideEffectsIn } from '../../../survey/side-effects.ts'
import { closureOf } from '../../walkthrough/hop-steps.ts'
import type { Line } from './outline.ts'
import { isInHandler } from './statements.ts'

/** Why a reader needs a sentence, from most to least. */
const NEED = { result: 7, effect: 6, weighty: 5.5, failure: 5, exit: 4.5, tied: 4, call: 3, fetch: 2, plain: 1 }
/** What each condition around a sentence takes from that. */
const COST_OF_DEPTH = 0.7
/** And what each earlier sentence of the same sort does. */
const COST_OF_REPEATING = 1.2
const FEWEST_IN_CALLBACK = 4

/** The sentences of an outline that lead to no step. */
export function mostNeededFirst(
  definition: Definition,
  outline: Line[],
  leads: readonly Reference[],
  weighty: readonly Reference[],
): Line[] {
  const needOf = needsIn(definition, outline, weighty)
  const said = new Map<unknown, number>()
  return leavesOf(outline)
    .filter(({ line }) => !line.isLead)
    .map(({ line, depth }) => {
      const [first] = line.statements
      const sort =
        first?.parent?.kind === 'case' ? first.parent.parent : (first?.subject?.text.split('(', 1)[0] ?? first)
      const repeats = said.get(sort) ?? 0
      said.set(sort, repeats + 1)
      const need = needOf(line) - COST_OF_DEPTH * depth - COST_OF_REPEATING * repeats
      const isAside = line.statements.some((own) => isInHandler(own) || isOnlyDefined(own, leads))
      return { line, need: isAside ? need / 2 : need }
    })
    .sort((a, b) => b.need - a.need)
    .map(({ line }) => line)
}

/** The sentences, each with the number of conditions around it. */
export function leavesOf(lines: readonly Line[], depth = 0): { line: Line; depth: number }[] {
  return lines.flatMap((line) =>
    line.inner ? leavesOf(line.inner, depth + Number(lines.length > 1 && !line.isCallback)) : [{ line, depth }],
  )
}

function needsIn(definition: Definition, outline: Line[], weighty: readonly Reference[]): (line: Line) => number {
  const effects = sideEffectsIn(definition).filter(({ kind }) => kind !== 'log' && kind !== 'state')
  const failures = failuresIn(definition)
  const holds = ({ node }: Statement, sites: { line: number }[]): boolean =>
    sites.some(({ line }) => node.line <= line && line <= node.endLine)
  const leaves = leavesOf(outline).map(({ line }) => line)
  const isFailing = ({ statements: [first] }: Line): boolean => first !== undefined && holds(first, failures)
  const results = new Set([outline, ...callbacksIn(outline)].map((lines) => resultOf(lines, isFailing)))
  const key = leaves
    .filter((line) => line.isLead || results.has(line) || line.statements.some((each) => holds(each, effects)))
    .flatMap(({ statements }) => statements)
  const wordsIn = (text = ''): string[] => text.slice(0, 2000).match(/[\p{L}_$@][\p{L}\p{N}_$]+/gu) ?? []
  const used = new Set(key.flatMap(({ subject }) => wordsIn(subject?.text)))
  return (line) => {
    const [statement] = line.statements
    if (!statement) return NEED.plain
    const { kind, target, subject } = statement
    const calls = subject?.text.includes('(') ?? false
    if (results.has(line)) return NEED.result
    if (holds(statement, effects)) return NEED.effect
    if (weighty.some(({ node }) => statement.node.contains(node))) return NEED.weighty
    if (/^await |\.await\b/.test(subject?.text.slice(0, 400) ?? '')) return NEED.weighty
    if (holds(statement, failures)) return NEED.failure
    if (isExit(statement)) return NEED.exit
    const isTied = kind === 'assign' && wordsIn(target?.text).some((word) => word !== 'err' && used.has(word))
    if (isTied && !target?.text.includes('.'))
      return calls && !/\.get_?[A-Za-z_]*\(\w*\)$/.test(subject?.text.slice(-80) ?? '') ? NEED.tied : NEED.call
    return kind === 'do' || line.statements.length > 1 ? NEED.call : calls ? NEED.fetch : NEED.plain
  }
}

/** The bodies of the callbacks that are long enough to have an outcome of their own. */
function callbacksIn(lines: readonly Line[]): Line[][] {
  return lines.flatMap(({ inner = [], isCallback }) => [
    ...(isCallback && inner.length >= FEWEST_IN_CALLBACK ? [inner] : []),
    ...callbacksIn(inner),
  ])
}

/** The last thing that happens where all goes well. Of a choice at the end, the first branch is the usual one. */
function resultOf(lines: readonly Line[], isFailing: (line: Line) => boolean): Line | undefined {
  const usual = lines.map((line) => {
    if (line.inner) return resultOf(line.inner, isFailing)
    return isFailing(line) || line.statements.some(isInHandler) ? undefined : line
  })
  return usual.findLast((line, index) => line && (lines[index]?.alone === undefined || !usual[index - 1]))
}

/** In an inner function that leads to no step, and that nothing here is known to run. */
function isOnlyDefined(statement: Statement, leads: readonly Reference[]): boolean {
  const closure = closureOf(statement)
  if (closure?.field('name')) return !leads.some(({ node }) => closure.contains(node))
  return statement.parent !== undefined && isOnlyDefined(statement.parent, leads)
}
