import { sum } from '../../../base/collections.ts'
import { capitalized } from '../../../base/prose.ts'
import { isExit, isFailure } from '../../../change/behavior/phrases.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { Reference } from '../../../code/references.ts'
import { type Statement, statementsOf } from '../../../code/statements.ts'
import { failuresIn } from '../../../survey/failures.ts'
import { sideEffectsIn } from '../../../survey/side-effects.ts'
import { wrappedStatements } from '../../../survey/steps/steps.ts'
import type { Procedure } from '../../tour.ts'
import { closureOf } from '../../walkthrough/hop-steps.ts'
import { type Line, outlineOf } from './outline.ts'

/** Why a reader needs a sentence, from most to least. */
const NEED = { result: 7, effect: 6, weighty: 5.5, failure: 5, exit: 4.5, tied: 4, call: 3, fetch: 2, plain: 1 }
/** What each condition around a sentence takes from that. */
const COST_OF_DEPTH = 0.7
const FEWEST_IN_CALLBACK = 4
const NOTHING = /^(null|None|undefined|[fF]alse)$/
const EXITING = /^((os|sys|process|System)\.|(std::)?process::)?_?[eE]xit\(/

/** And what each earlier sentence of the same sort does. */
const COST_OF_REPEATING = 1.2

export interface Telling {
  /** The calls that lead to other steps, which are always told. */
  leads: readonly Reference[]
  /** Other calls of functions that do much. */
  weighty: readonly Reference[]
  /** How many other sentences. */
  most: number
  /** Statements that cannot run on this path. */
  skipped: ReadonlySet<Statement>
}

/** What a function does, in order and under its conditions. */
export function behaviorOf(definition: Definition, { leads, weighty, most, skipped }: Telling): Procedure {
  const { symbol, file } = definition
  const statements = wrappedStatements(symbol) ?? statementsOf(symbol)
  const outline = outlineOf(statements, leads, file, skipped)
  const leaves = leavesOf(outline, 0)
  const needOf = needsIn(definition, outline, weighty)
  const said = new Map<unknown, number>()
  const repeats = ({ statements: [first] }: Line): number => {
    const sort = first?.parent?.kind === 'case' ? first.parent.parent : (first?.subject?.text.split('(', 1)[0] ?? first)
    said.set(sort, (said.get(sort) ?? 0) + 1)
    return (said.get(sort) ?? 1) - 1
  }
  const ranked = leaves
    .filter(({ line }) => !line.isLead)
    .map(({ line, depth }) => ({
      line,
      need: needOf(line) - COST_OF_DEPTH * depth - COST_OF_REPEATING * repeats(line),
    }))
    .map((each) =>
      each.line.statements.some((own) => isInHandler(own) || isOnlyDefined(own, leads))
        ? { ...each, need: each.need / 2 }
        : each,
    )
    .sort((a, b) => b.need - a.need)
  // To say that one sentence is left out takes a sentence.
  const chosen = new Set(ranked.slice(0, ranked.length === most + 1 ? undefined : most).map(({ line }) => line))
  const isShown = (line: Line): boolean => line.inner?.some(isShown) ?? (line.isLead === true || chosen.has(line))
  // A branch that leaves the function must say so, or what follows would seem to run after it.
  // And a condition that is only a name needs the sentence that gives the name its value.
  const complete = (lines: Line[]): void => {
    for (const { inner, flag, line } of lines.filter(isShown)) {
      const setter = leaves.findLast(
        (each) => each.line.line <= line && flag && each.line.statements[0]?.target?.text === flag,
      )
      if (setter) chosen.add(setter.line)
      const last = inner?.at(-1)
      if (last && !last.inner && leavesBlock(last)) chosen.add(last)
      complete(inner ?? [])
    }
  }
  complete(outline)
  const more = sum(ranked, ({ line }) => (chosen.has(line) ? 0 : line.statements.length))
  return { path: symbol.path, name: symbol.name, steps: listed(outline, isShown, 0, ''), more }
}

function leavesOf(lines: readonly Line[], depth: number): { line: Line; depth: number }[] {
  return lines.flatMap((line) =>
    line.inner ? leavesOf(line.inner, depth + Number(lines.length > 1 && !line.isCallback)) : [{ line, depth }],
  )
}

function needsIn(definition: Definition, outline: Line[], weighty: readonly Reference[]): (line: Line) => number {
  const effects = sideEffectsIn(definition).filter(({ kind }) => kind !== 'log' && kind !== 'state')
  const failures = failuresIn(definition)
  const holds = ({ node }: Statement, sites: { line: number }[]): boolean =>
    sites.some(({ line }) => node.line <= line && line <= node.endLine)
  const leaves = leavesOf(outline, 0).map(({ line }) => line)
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
    if (
      kind === 'assign' &&
      wordsIn(target?.text).some((word) => word !== 'err' && used.has(word)) &&
      !target?.text.includes('.')
    )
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
  const usual = lines.map((line) =>
    line.inner
      ? resultOf(line.inner, isFailing)
      : isFailing(line) || line.statements.some(isInHandler)
        ? undefined
        : line,
  )
  return usual.findLast((line, index) => line && (lines[index]?.alone === undefined || !usual[index - 1]))
}

function isInHandler({ parent, branch }: Statement): boolean {
  if (!parent) return false
  const isErrorCallback = branch === 'closure' && /\.catch\(|\(['"]error['"]/.test(parent.node.text.slice(0, 80))
  return isErrorCallback || parent.kind === 'catch' || parent.kind === 'finally' || isInHandler(parent)
}

/** In an inner function that leads to no step, and that nothing here is known to run. */
function isOnlyDefined(statement: Statement, leads: readonly Reference[]): boolean {
  const closure = closureOf(statement)
  if (closure?.field('name')) return !leads.some(({ node }) => closure.contains(node))
  return statement.parent !== undefined && isOnlyDefined(statement.parent, leads)
}

function leavesBlock({ statements: [statement] }: Line): boolean {
  if (statement?.kind === 'jump') return !(statement.parent?.kind === 'case' && statement.node.text.startsWith('break'))
  return isExit(statement) || (statement?.kind === 'do' && EXITING.test(statement.node.text.slice(0, 20)))
}

/** Whether `line` holds a way out that is not told. Failures are taken for granted. */
function hidesExit(line: Line, isShown: (line: Line) => boolean): boolean {
  if (line.inner) return !line.isCallback && line.inner.some((each) => hidesExit(each, isShown))
  const [statement] = line.statements
  return (
    statement !== undefined && !isFailure(statement) && !isInHandler(statement) && leavesBlock(line) && !isShown(line)
  )
}

/** A function's own last `return` of a result needs no warning that others come before it. */
function isPlainResult({ statements: [statement] }: Line): boolean {
  const isResult = statement?.kind === 'return' && !isFailure(statement) && !NOTHING.test(statement.subject?.text ?? '')
  return isResult && !statement.parent
}

/** A condition with one sentence under it shares that sentence, and so does one with a sentence and an exit. */
function listed(
  lines: readonly Line[],
  isShown: (line: Line) => boolean,
  depth: number,
  before: string,
): Procedure['steps'] {
  let isChainWhole = true
  return lines.flatMap((each, index) => {
    const { alone, inner, line } = each
    // The last word of a block would seem sure, where the ways out before it are left out.
    const isLast = !inner && isShown(each) && !lines.slice(index + 1).some(isShown)
    const isDoubtful =
      isLast && !isPlainResult(each) && lines.slice(0, index).some((earlier) => hidesExit(earlier, isShown))
    const proviso = isDoubtful ? 'if we get this far, ' : ''
    const text = before + proviso + (alone !== undefined && !isChainWhole ? alone : each.text)
    isChainWhole = isShown(each) && (alone === undefined || isChainWhole)
    if (!isShown(each)) return []
    if (!inner) return { text: capitalized(text), line, depth }
    const [first, second, third] = inner.filter(isShown)
    // In "when a, when b", an "otherwise" that follows could belong to either.
    const next = lines[index + 1]
    const dangles = first?.inner !== undefined && next?.alone !== undefined && isShown(next)
    if (!second && !dangles) return listed(inner, isShown, depth, `${text}, `)
    if (first && !first.inner && !third && second?.text === 'we return early')
      return { text: capitalized(`${text}, ${first.text} and return`), line: first.line, depth }
    return [{ text: capitalized(text), line, depth }, ...listed(inner, isShown, depth + 1, '')]
  })
}
