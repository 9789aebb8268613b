import { sum } from '../../../base/collections.ts'
import { capitalized } from '../../../base/prose.ts'
import { isExit, isFailure } from '../../../change/behavior/phrases.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { Reference } from '../../../code/references.ts'
import type { Statement } from '../../../code/statements.ts'
import type { Procedure } from '../../tour.ts'
import { leavesOf, mostNeededFirst } from './needs.ts'
import { type Line, outlineOf } from './outline.ts'
import { bodyOf, isInHandler } from './statements.ts'

const NOTHING = /^(null|None|undefined|[fF]alse)$/
const EXITING = /^((os|sys|process|System)\.|(std::)?process::)?_?[eE]xit\(/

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
  const outline = outlineOf(bodyOf(symbol), leads, file, skipped)
  const leaves = leavesOf(outline).map(({ line }) => line)
  const ranked = mostNeededFirst(definition, outline, leads, weighty)
  // To say that one sentence is left out takes a sentence.
  const chosen = new Set(ranked.slice(0, ranked.length === most + 1 ? undefined : most))
  const isShown = (line: Line): boolean => line.inner?.some(isShown) ?? (line.isLead === true || chosen.has(line))
  // A branch that leaves the function must say so, or what follows would seem to run after it.
  // And a condition that is only a name needs the sentence that gives the name its value.
  const complete = (lines: Line[]): void => {
    for (const { inner, flag, line } of lines.filter(isShown)) {
      const setter = flag && leaves.findLast((each) => each.line <= line && each.statements[0]?.target?.text === flag)
      if (setter) chosen.add(setter)
      const last = inner?.at(-1)
      if (last && !last.inner && leavesBlock(last)) chosen.add(last)
      complete(inner ?? [])
    }
  }
  complete(outline)
  const more = sum(ranked, (line) => (chosen.has(line) ? 0 : line.statements.length))
  return { path: symbol.path, name: symbol.name, steps: listed(outline, isShown, 0, ''), more }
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
