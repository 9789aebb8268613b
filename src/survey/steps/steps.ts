import { only } from '../../base/collections.ts'
import { capitalized, type Prose } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import { read } from '../../code/language.ts'
import { readStatements, type Statement, statementsOf } from '../../code/statements.ts'
import { type CodeSymbol, isRunnable, isType } from '../../code/symbols.ts'
import { conditionOf } from './conditions.ts'
import { grouped } from './grouping.ts'
import type { Operation } from './operation.ts'
import { operationsOf } from './operations.ts'
import { type Phrase, say, series, spoken, type StepLanguage } from './phrase.ts'
import { readTerm } from './read-term.ts'
import { Scope } from './scope.ts'
import { allTerms } from './term.ts'
import { valueOf } from './values.ts'

const MOST_JOINED = 3
const LONGEST_JOINED = 170

export interface Step {
  /** One sentence in the imperative, with no number and no full stop. It ends in a colon where it needs its sub-steps. */
  text: Prose
  line: number
  endLine: number
  /** None, or two and more. */
  steps: Step[]
}

/** What a function does, in the order of its code. An empty function has no steps. */
export function stepsOf({ symbol }: Pick<Definition, 'symbol'>, language: StepLanguage = 'en'): Step[] {
  return stepsIn(wrappedStatements(symbol) ?? statementsOf(symbol), language, symbol)
}

/** The body of the one function that a constant wraps, as in `const show = handler(async () => { … })`. */
export function wrappedStatements(symbol: CodeSymbol): Statement[] | undefined {
  const value = !isRunnable(symbol) && !isType(symbol) && symbol.body ? readTerm(symbol.body) : undefined
  const wrapped = only(allTerms(value).filter(({ kind }) => kind === 'function'))
  const body = value?.kind === 'call' && wrapped && read(wrapped.node.source.language.closures, wrapped.node)?.body
  return body && body.source.language.blocks.includes(body.type) ? readStatements([body]) : undefined
}

/** The same for statements that may stand in no function. */
export function stepsIn(statements: readonly Statement[], language: StepLanguage, symbol?: CodeSymbol): Step[] {
  const scope = new Scope({ value: valueOf, condition: conditionOf, operations: operationsOf }, symbol)
  return grouped(scope.operations(statements), scope).map((each) => stepOf(each, language, false))
}

function stepOf(told: Operation, language: StepLanguage, isSubStep: boolean): Step {
  const { phrase, line, endLine, children, isHead } = told
  const joined = isSubStep ? inOneSentence(told) : undefined
  const text = capitalized(spoken(joined ?? phrase, language)) + (isHead && !joined ? ':' : '')
  return { text, line, endLine, steps: joined ? [] : children.map((child) => stepOf(child, language, true)) }
}

/** A short block within a step needs no third level. */
function inOneSentence({ phrase, children, isHead }: Operation): Phrase | undefined {
  if (
    !isHead ||
    children.length > MOST_JOINED ||
    children.some((child) => child.isQualified || child.children.length > 0)
  )
    return undefined
  const joined = say(
    'under',
    phrase,
    series(
      children.map((child) => child.phrase),
      'andThen',
    ),
  )
  return spoken(joined).length <= LONGEST_JOINED ? joined : undefined
}
