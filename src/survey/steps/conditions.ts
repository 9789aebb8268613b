import { only, unique } from '../../base/collections.ts'
import { actionOf } from './actions.ts'
import { withRest } from './arguments.ts'
import { plainValue } from './call-values.ts'
import { emptiness, isAmong, MOST_CLAUSES, pick, presence, typeWords } from './clauses.ts'
import { inWords } from './names.ts'
import { patternClause } from './patterns.ts'
import { formOf, partsOf, type Phrase, say, series, spoken } from './phrase.ts'
import { lookupOf } from './queries.ts'
import { questionClause } from './questions.ts'
import {
  calleeWords,
  CONTAINS,
  EMPTY,
  EQUALS,
  FOUND,
  HOLDS,
  inputsOf,
  isCondition,
  OF_TYPE,
  type Pair,
  subjectOf,
} from './recognize.ts'
import type { Scope } from './scope.ts'
import { shellCondition } from './shell.ts'
import { familyOf, lastName, operandsOf, type Term, type TermOf } from './term.ts'

const COMPARISONS = new Map<string, Pair>([
  ['==', EQUALS],
  ['!=', ['differs', 'equals']],
  ['<', ['less', 'atLeast']],
  ['>=', ['atLeast', 'less']],
  ['>', ['greater', 'atMost']],
  ['<=', ['atMost', 'greater']],
  ['=~', ['matches', 'matchesNot']],
  ['!~', ['matchesNot', 'matches']],
])

/** A clause that says that the term is true, or else that it is false. */
export function conditionOf(term: Term, holds: boolean, scope: Scope): Phrase {
  const shell = shellCondition(term, holds, scope)
  if (shell) return shell
  if (term.kind === 'not') return scope.condition(term.of, !holds)
  const clause = term.kind === 'operation' ? operationClause(term, holds, scope) : questionClause(term, holds, scope)
  if (clause) return clause
  const measured = measuredBy(term)
  if (measured) return emptiness(measured, !holds, scope)
  if (term.kind !== 'call') return presence(term, holds, scope, false)
  if (!isCondition(term)) {
    if (plainValue(term, scope)) return presence(term, holds, scope, false)
    const action = actionOf(term, scope)
    if (action?.role === 'fetch' && lookupOf(term, scope)) return presence(term, holds, scope, false)
    // In C, zero is as likely to mean success.
    if (action)
      return pick(familyOf(term) === 'c' ? ['yields', 'yieldsNot'] : ['succeeds', 'fails'], holds, action.phrase)
  }
  const name = say('quoted', inWords(calleeWords(term)))
  return withRest(pick(HOLDS, holds, name), inputsOf(term, scope), scope, 'for')
}

/** The collection whose length the term is. */
function measuredBy(term: Term): Term | undefined {
  if (!/^(len|length|size|count|strlen)$/i.test(lastName(term))) return undefined
  if (term.kind === 'call') return subjectOf(term).rest.length === 0 ? subjectOf(term).subject : undefined
  return term.kind === 'member' && term.of.kind !== 'self' ? term.of : undefined
}

function operationClause(term: TermOf<'operation'>, holds: boolean, scope: Scope): Phrase | undefined {
  const { left, right, operator } = term
  if (operator === '&&' || operator === '||') return joinedClauses(term, holds, scope)
  if (operator === '&' && /^(c|jvm|c-sharp|go)$/.test(familyOf(term)))
    return pick(CONTAINS, holds, scope.value(left), scope.value(right))
  if (operator === 'fits') return patternClause(left, right, holds, scope)
  if (operator === 'is' || operator === 'is not') return identityClause(term, holds, scope)
  if (operator === 'in' || operator === 'not in') {
    const isIn = holds === (operator === 'in')
    const isListed = right.kind === 'tuple' || (right.kind === 'list' && right.items.length > 0)
    return isListed
      ? isAmong(left, right.items, isIn, scope)
      : pick(CONTAINS, isIn, scope.value(right), scope.value(left))
  }
  const pair = COMPARISONS.get(operator)
  if (!pair) return undefined
  if (left.kind === 'number' && right.kind !== 'number') {
    const mirrored = operator.replace(/[<>]/, (sign) => (sign === '<' ? '>' : '<'))
    return scope.condition({ ...term, left: right, right: left, operator: mirrored }, holds)
  }
  const measured = measuredBy(left)
  const test = `${operator} ${right.node.text}`
  if (measured && /^(== 0|<= 0|< 1|!= 0|> 0|>= 1)$/.test(test))
    return emptiness(measured, holds === /^[=<]/.test(test), scope)
  const special = /^[=!]=$/.test(operator) ? equalityClause(term, holds === (operator === '=='), scope) : undefined
  return special ?? pick(pair, holds, scope.value(left), scope.value(right))
}

function identityClause(term: TermOf<'operation'>, holds: boolean, scope: Scope): Phrase {
  const { left, right, operator } = term
  const [tested, isSo] = right.kind === 'not' ? [right.of, !holds] : [right, holds === (operator === 'is')]
  // C#'s grammar takes what follows a pattern for part of it.
  if (tested.kind === 'operation' && /^(&&|\|\|)$/.test(tested.operator)) {
    const first: Term = { ...term, right: right.kind === 'not' ? { ...right, of: tested.left } : tested.left }
    return conditionOf({ ...tested, left: first }, holds, scope)
  }
  if (tested.kind === 'nothing') return presence(left, !isSo, scope, true)
  if (term.node.type === 'comparison_operator' || !/name|member|unknown/.test(tested.kind))
    return pick(EQUALS, isSo, scope.value(left), scope.value(tested))
  return pick(OF_TYPE, isSo, scope.value(left), typeWords(tested))
}

/** An `==` that asks whether a thing is there, empty, of a type or true. */
function equalityClause(term: TermOf<'operation'>, isSame: boolean, scope: Scope): Phrase | undefined {
  const { left, right } = term
  if (left.kind === 'nothing' || right.kind === 'nothing')
    return presence(left.kind === 'nothing' ? right : left, !isSame, scope, true)
  // C++ compares an iterator with the end.
  if (right.kind === 'call' && right.name === 'end' && right.on && familyOf(term) === 'c')
    return pick(FOUND, !isSame, scope.value(left))
  if (familyOf(term) === 'ruby' && /\s===\s/.test(term.node.text))
    return pick(['matches', 'matchesNot'], isSame, scope.value(right), scope.value(left))
  if (right.kind === 'text' && right.text === '') return pick(EMPTY, isSame, scope.value(left))
  if (right.kind === 'list' && right.items.length === 0) return emptiness(left, isSame, scope)
  if (left.kind === 'type' && right.kind === 'text')
    return right.text === 'undefined'
      ? presence(left.of, !isSame, scope, true)
      : pick(OF_TYPE, isSame, scope.value(left.of), inWords(right.text))
  return right.kind === 'flag' && isCondition(left) ? scope.condition(left, isSame === right.value) : undefined
}

function joinedClauses(term: TermOf<'operation'>, holds: boolean, scope: Scope): Phrase {
  const operands = operandsOf(term, term.operator)
  const joint = holds === (term.operator === '&&') ? 'and' : 'or'
  const all = operands.map((operand) => scope.condition(operand, holds))
  // A test against both `null` and `undefined` is said once.
  const clauses = unique(all, (clause) =>
    /^(set|missing|provided)$/.test(formOf(clause) ?? '') ? spoken(clause) : clause,
  )
  const alike = joinedAlike(clauses, joint)
  if (alike) return alike
  const shown = (clauses.length > MOST_CLAUSES ? clauses.slice(0, MOST_CLAUSES - 1) : clauses).map((clause) => {
    const isMixed = [joint === 'and' ? 'or' : 'and', 'some', 'none', 'every'].includes(formOf(clause) ?? '')
    return isMixed ? say('bracketed', clause) : clause
  })
  const left = clauses.length - shown.length
  return series(
    left > 0 ? [...shown, say(joint === 'and' ? 'moreConditions' : 'anotherCondition', String(left))] : shown,
    joint,
  )
}

/** "The kind is 1 or 2", and "the name or the email is missing". */
function joinedAlike(clauses: readonly Phrase[], joint: 'and' | 'or'): Phrase | undefined {
  const form = only(unique(clauses.map(formOf)))
  const [subjects, objects] = [0, 1].map((index) => clauses.map((clause) => partsOf(clause)[index] ?? ''))
  const subject = only(unique(subjects ?? [], (phrase) => spoken(phrase)))
  if (subject && objects && form === (joint === 'or' ? 'equals' : 'differs'))
    return say(form, subject, series(objects, 'or', MOST_CLAUSES))
  const isLack = form === 'missing' || form === 'empty' || form === 'unset'
  return subjects && isLack && joint === 'or' ? say(form, series(subjects, 'or', MOST_CLAUSES)) : undefined
}
