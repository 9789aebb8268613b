import { only } from '../../base/collections.ts'
import { capitalized, type Prose } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import { read } from '../../code/language.ts'
import { readStatements, type Statement, statementsOf } from '../../code/statements.ts'
import { type CodeSymbol, isRunnable, isType } from '../../code/symbols.ts'
import { conditionOf } from './conditions.ts'
import { grouped } from './grouping.ts'
import { subSteps } from './levels.ts'
import { ACRONYM, inWords } from './names.ts'
import type { Operation } from './operation.ts'
import { operationsOf } from './operations.ts'
import { act, formOf, partsOf, type Phrase, say, series, spoken, type StepLanguage } from './phrase.ts'
import { readTerm } from './read-term.ts'
import { Scope } from './scope.ts'
import { allTerms, type Term, type TermOf } from './term.ts'
import { valueOf } from './values.ts'

const MOST_FIELDS = 5
const QUOTE_OR_ACRONYM = new RegExp(`“[^”]*”|${ACRONYM.source}`, 'g')

export interface Step {
  /** One sentence in the imperative, with no number and no full stop. It ends in a colon where it needs its sub-steps. */
  text: Prose
  line: number
  endLine: number
  /** None, or two and more, which have none of their own. */
  steps: Step[]
}

/** What a function does, in the order of its code. An empty function has no steps. */
export function stepsOf({ symbol }: Pick<Definition, 'symbol'>, language: StepLanguage = 'en'): Step[] {
  const scope = newScope(symbol)
  const wrapped = wrappedFunction(symbol)
  if (wrapped) scope.enter(wrapped.parameters)
  const statements = (wrapped && bodyOf(wrapped)) ?? statementsOf(symbol)
  return [...initializerSteps(symbol, language), ...toldThrough(statements, scope, language)]
}

/** A function that only returns another, as a decorator or a middleware does, has no work but that one's. */
function toldThrough(statements: readonly Statement[], scope: Scope, language: StepLanguage): Step[] {
  const last = statements.at(-1)
  const returned = last?.kind === 'return' && last.subject && returnedFunction(readTerm(last.subject), statements)
  const inner = returned && bodyOf(returned.term)
  if (!last || !returned || !inner) return told(statements, scope, language)
  const own = statements.slice(0, -1).filter((each) => each !== returned.definition)
  const isPromise = last.subject?.text.startsWith('new Promise')
  if (own.length > 0 && !isPromise) return told(statements, scope, language)
  const before = told(own, scope, language)
  scope.enter(returned.term.parameters)
  const text = sentenceOf(say(isPromise ? 'returnsPromise' : 'returnsFunction'), language)
  const after = toldThrough(inner, scope, language)
  const opening = after[0]?.text === text ? [] : [{ text, line: last.node.line, endLine: last.node.line, steps: [] }]
  return [...before, ...opening, ...after]
}

/** The body of the one function that a constant wraps, as in `const show = handler(async () => { … })`. */
export function wrappedStatements(symbol: CodeSymbol): Statement[] | undefined {
  const wrapped = wrappedFunction(symbol)
  return wrapped && bodyOf(wrapped)
}

/** The same for statements that may stand in no function. */
export function stepsIn(statements: readonly Statement[], language: StepLanguage): Step[] {
  return told(statements, newScope(), language)
}

/** What a C++ constructor does before its body. */
function initializerSteps({ body }: CodeSymbol, language: StepLanguage): Step[] {
  const list = body?.parent?.child('field_initializer_list')
  if (!list) return []
  const fields = list.parts.map(({ parts: [name] }) => say('the', inWords(name?.text ?? '')))
  const text = sentenceOf(act('initialize', series(fields, 'and', MOST_FIELDS)), language)
  return [{ text, line: list.line, endLine: list.endLine, steps: [] }]
}

function newScope(symbol?: CodeSymbol): Scope {
  return new Scope({ value: valueOf, condition: conditionOf, operations: operationsOf }, symbol)
}

function wrappedFunction(symbol: CodeSymbol): TermOf<'function'> | undefined {
  const value = !isRunnable(symbol) && !isType(symbol) && symbol.body ? readTerm(symbol.body) : undefined
  return value?.kind === 'call' ? only(allTerms(value).filter((term) => term.kind === 'function')) : undefined
}

function bodyOf({ node }: Term): Statement[] | undefined {
  const body = read(node.source.language.closures, node)?.body ?? node.field('body')
  return body && body.source.language.blocks.includes(body.type) ? readStatements([body]) : undefined
}

/** A function that is written in the `return`, perhaps in a type's conversion, or defined before it. */
function returnedFunction(
  value: Term,
  statements: readonly Statement[],
): { term: TermOf<'function'>; definition?: Statement } | undefined {
  const inner = value.kind === 'call' && /Func$|^Promise$/.test(value.name) ? (only(value.given) ?? value) : value
  if (inner.kind === 'function') return { term: inner }
  const definition = statements.find(
    ({ node, subject, target }) => subject === node && inner.kind === 'name' && target?.text === inner.name,
  )
  const node = definition && (definition.node.field('definition') ?? definition.node)
  return (
    node && {
      term: { node, kind: 'function', parameters: node.field('parameters')?.text.match(/\w+/g) ?? [] },
      definition,
    }
  )
}

function told(statements: readonly Statement[], scope: Scope, language: StepLanguage): Step[] {
  const stepOf = (each: Operation): Step => ({
    text: sentenceOf(each.phrase, language) + (each.isHead ? ':' : ''),
    line: each.line,
    endLine: each.endLine,
    steps: subSteps(each).map(stepOf),
  })
  return grouped(withPlainEnd(scope.operations(statements)), scope).map(stepOf)
}

/** Outside quotes, an acronym is in capitals. */
function sentenceOf(phrase: Phrase, language: StepLanguage): Prose {
  const written = spoken(phrase, language).replace(QUOTE_OR_ACRONYM, (whole, letters?: string, plural?: string) =>
    letters ? `${letters.toUpperCase()}${plural}` : whole,
  )
  return capitalized(written)
}

/** Success at the end goes without saying, and so does the name of what is made only to be returned. */
function withPlainEnd(operations: Operation[]): Operation[] {
  const [before, last] = operations.slice(-2)
  if (!before || last?.role !== 'return' || formOf(last.phrase) !== 'return') return operations
  const [value = ''] = partsOf(last.phrase)
  if (formOf(value) === 'success') return operations.slice(0, -1)
  const isHandedOn =
    before.defines &&
    !before.isQualified &&
    before.children.length === 0 &&
    before.entity === last.entity &&
    last.entity !== undefined
  if (!isHandedOn || formOf(before.phrase) === 'remark') return operations
  const phrase = say(
    'andReturn',
    formOf(before.phrase) === 'giving' ? (partsOf(before.phrase)[0] ?? '') : before.phrase,
  )
  return /^(fetch|build|act|change|save)$/.test(before.role)
    ? [...operations.slice(0, -2), { ...before, phrase, role: 'return', endLine: last.endLine, entity: undefined }]
    : operations
}
