import { unique } from '../../base/collections.ts'
import { list, uncapitalized } from '../../base/prose.ts'
import { flatten, type Statement, statementsOf } from '../../code/statements.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { align, deepKey } from './align.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { excerpt } from './excerpt.ts'
import { compareHeads } from './expression.ts'
import { bodyOf, isExit, past, phraseOf, present, settingOf } from './phrases.ts'
import { compareSignatures } from './signature.ts'

/** How a symbol behaves differently, as far as rules can tell. Code that did not parse cleanly gives no claim. */
export function compareBehavior(old: CodeSymbol, now: CodeSymbol): Difference[] {
  if ([...old.nodes, ...now.nodes].some((node) => node.hasError)) return []
  const { removed, added, edited } = align(statementsOf(old), statementsOf(now))
  // A statement that both sides have was only moved or wrapped, so it is neither gone nor new.
  const [oldKeys, newKeys] = [removed, added].map(
    (side) => new Set(flatten(side).flatMap((each) => [deepKey(each), ...(keepsItsHead(each) ? [each.key] : [])])),
  )
  const differences = [
    ...compareSignatures(old, now),
    ...edited.flatMap(([before, after]) => compareHeads(before, after)),
    ...added.flatMap((statement) => describeAdded(statement, oldKeys)),
    ...removed.flatMap((statement) => describeRemoved(statement, newKeys)),
  ]
  return unique(differences, ({ before, after }) => `${before} ${after}`)
}

function describeAdded(statement: Statement, oldKeys = new Set<string>()): Difference[] {
  if (oldKeys.has(deepKey(statement))) return []
  if (keepsItsHead(statement) && oldKeys.has(statement.key))
    return statement.children.flatMap((child) => describeAdded(child, oldKeys))
  const phrase = phraseOf(statement)
  const at = { side: 'new' as const, line: statement.node.line, weight: weightOf(statement) }
  const wrapped = bodyOf(statement).filter((child) => oldKeys.has(deepKey(child)) && child.subject && !isExit(child))
  if (wrapped.length > 1 && statement.kind === 'if' && statement.subject) {
    const what = list(
      wrapped.flatMap(({ subject }) => (subject ? excerpt(subject, 40) : [])),
      2,
    )
    return [{ ...at, after: `Runs ${what} when ${excerpt(statement.subject)}` }]
  }
  return phrase
    ? [
        {
          ...at,
          after: present(phrase) + settingOf(statement),
          headline: isExit(statement) ? undefined : uncapitalized(present(phrase)),
        },
      ]
    : []
}

function describeRemoved(statement: Statement, newKeys = new Set<string>()): Difference[] {
  if (newKeys.has(deepKey(statement))) return []
  if (keepsItsHead(statement) && newKeys.has(statement.key))
    return statement.children.flatMap((child) => describeRemoved(child, newKeys))
  const phrase = phraseOf(statement)
  if (!phrase) return []
  return [
    {
      before: past(phrase) + settingOf(statement),
      side: 'old',
      line: statement.node.line,
      weight: weightOf(statement) - 0.5,
    },
  ]
}

/** Whether its head alone identifies it, so that it is the same statement when what it holds has changed. */
function keepsItsHead(statement: Statement): boolean {
  return statement.subject !== undefined && statement.children.length > 0
}

function weightOf(statement: Statement): number {
  // Passing an error up, as Go spells out after most calls, is no decision.
  if (/^\w*[eE]rr\w* != nil$/.test(statement.subject?.text ?? '')) return 0
  if (isExit(statement) || statement.kind === 'try' || statement.kind === 'catch') return WEIGHT.exit
  if (statement.kind === 'assign') return /\W/.test(statement.target?.text ?? '') ? WEIGHT.value : WEIGHT.detail
  return bodyOf(statement).length > 0 ? WEIGHT.condition - Number(!isExit(bodyOf(statement).at(-1))) : WEIGHT.call
}

const MOST_STEPS = 7

/** The first things that a function does, and how many statements that leaves untold. */
export function mainSteps(symbol: CodeSymbol): { steps: { text: string; line: number }[]; more: number } {
  const statements = symbol.nodes.some((node) => node.hasError) ? [] : statementsOf(symbol).filter(weightOf)
  const steps = statements.flatMap((statement) => {
    const phrase = phraseOf(statement)
    return phrase ? { text: present(phrase), line: statement.node.line } : []
  })
  return { steps: steps.slice(0, MOST_STEPS), more: statements.length - Math.min(steps.length, MOST_STEPS) }
}
