import { type Prose, shorten } from '../../base/prose.ts'
import { flatten, type Statement, statementsOf } from '../../code/statements.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { firstSentence } from '../why/doc-comments.ts'
import { excerpt } from './excerpt.ts'
import { settingOf, wordsFor } from './guards.ts'
import { isErrorRelay } from './pair-statements.ts'
import { callIn, isExit, isLocal, type Phrase, phraseOf, present } from './phrases.ts'

const MOST_STEPS = 8
const LONGEST_REMARK = 90

export interface Steps {
  steps: { text: Prose; line: number }[]
  /** How many statements are left untold. */
  more: number
  /** Whether the words say all that the code does. */
  isWhole: boolean
}

/** What a function does, in order. In a long one, the variables that it sets up give way first. */
export function mainSteps(symbol: CodeSymbol): Steps {
  const statements = symbol.nodes.some((node) => node.hasError) ? [] : stepsIn(statementsOf(symbol))
  const told = statements.flatMap((statement) => {
    const phrase = fallibleCall(statement) ?? phraseOf(statement)
    return phrase
      ? {
          statement,
          text:
            present(phrase) +
            (statement.children.length === 0 ? settingOf(statement) : elseOf(statement)) +
            remarkOn(statement),
        }
      : []
  })
  const chosen = new Set(told.toSorted((a, b) => rankOf(b.statement) - rankOf(a.statement)).slice(0, MOST_STEPS))
  const steps = told
    .filter((step) => chosen.has(step))
    .map(({ text, statement }) => ({ text, line: statement.node.line }))
  const more = statements.length - steps.length
  const isSimple = statements.every(({ children }) => flatten(children).length <= 1)
  return { steps, more, isWhole: more === 0 && isSimple && steps.every(({ text }) => !text.includes('…')) }
}

/** Looks inside a `try` or a `switch`, and past relayed errors and variables that only start out empty. */
function stepsIn(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => {
    const { kind, subject, children } = statement
    if (kind === 'try' || kind === 'finally' || (kind === 'switch' && children.length <= MOST_STEPS))
      return stepsIn(children)
    if (children.some(({ branch }) => branch === 'value'))
      return stepsIn(children.filter(({ branch }) => branch === 'value'))
    const isEmptyStart =
      kind === 'assign' && /^(make\(.*|\[\]|\{\}|""|''|0|null|nil|None|false|)$/s.test(subject?.text ?? '')
    if (isEmptyStart || isErrorRelay(subject?.text)) return []
    return [statement, ...stepsIn(children.filter(({ branch }) => branch === 'otherwise'))]
  })
}

/** `err := save()`, with the check that follows it. */
function fallibleCall({ kind, target, subject, node }: Statement): Phrase | undefined {
  if (kind !== 'assign' || !subject || !/^(_, )*err$/.test(target?.text ?? '') || !callIn(subject)) return undefined
  const check = node.parent?.type === 'if_statement' ? node.parent : node.next
  const isRelayed = /\berr != nil \{\s*return .*\berr\b/.test(check?.text ?? '')
  return { verb: 'call', rest: excerpt(subject) + (isRelayed ? ', and fails if that does' : '') }
}

function elseOf({ branch, kind, parent }: Statement): Prose {
  const words = parent && branch === 'otherwise' && kind !== 'if' ? wordsFor({ holder: parent, branch }) : undefined
  return words ? `, ${words}` : ''
}

function rankOf(statement: Statement): number {
  const { kind, subject, target, children } = statement
  if (flatten([statement]).some(isExit) || fallibleCall(statement)) return 3
  if (children.length > 0 || kind !== 'assign' || (target && !isLocal(target))) return 2
  return subject && callIn(subject) ? 1 : 0
}

/** The author's one-line comment above a step. */
function remarkOn({ node }: Statement): Prose {
  const above = node.previous
  const isOwnLine =
    above?.isComment &&
    // A docstring speaks of the whole function.
    !/^\w?["']/.test(above.text) &&
    above.endLine === node.line - 1 &&
    above.previous?.endLine !== above.line &&
    !above.previous?.isComment
  const remark = isOwnLine ? firstSentence(above.text) : undefined
  return remark ? ` (“${shorten(remark.replace(/\.$/, '').replaceAll('`', ''), LONGEST_REMARK)}”)` : ''
}
