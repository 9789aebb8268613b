import { only, unique } from '../../base/collections.ts'
import { actionOf } from './actions.ts'
import { withRest } from './arguments.ts'
import { plainValue } from './call-values.ts'
import { emptiness, EMPTY, pick, presence, typeWords } from './clauses.ts'
import { inWords } from './names.ts'
import { formOf, partsOf, type Phrase, say, series, spoken } from './phrase.ts'
import { lookupOf } from './queries.ts'
import { questionClause } from './questions.ts'
import { calleeWords, isCondition, isNamespace, OF_TYPE, outcomeIn, type Pair, subjectOf } from './recognize.ts'
import type { Scope } from './scope.ts'
import { shellCondition } from './shell.ts'
import { allTerms, isLiteral, lastName, operandsOf, type Term, type TermOf, termsIn } from './term.ts'

const MOST_CLAUSES = 4

const COMPARISONS = new Map<string, Pair>([
  ['==', ['equals', 'differs']],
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
  const action = isCondition(term) || plainValue(term, scope) ? undefined : actionOf(term, scope)
  if (action?.role === 'fetch' && lookupOf(term, scope)) return presence(term, holds, scope, false)
  // In C, zero is as likely to mean success.
  if (action)
    return pick(
      term.node.source.language.family === 'c' ? ['yields', 'yieldsNot'] : ['succeeds', 'fails'],
      holds,
      action.phrase,
    )
  if (!isCondition(term) && plainValue(term, scope)) return presence(term, holds, scope, false)
  const name = say('quoted', inWords(calleeWords(term)))
  const parts = termsIn(term).filter((part) => !isNamespace(part) && !scope.isGlobal(part))
  return withRest(pick(['holds', 'holdsNot'], holds, name), parts, scope, 'for')
}

/** The collection whose length the term is. */
function measuredBy(term: Term): Term | undefined {
  if (!/^(len|length|size|count|strlen)$/i.test(lastName(term))) return undefined
  if (term.kind === 'call') return subjectOf(term).rest.length === 0 ? subjectOf(term).subject : undefined
  return term.kind === 'member' && term.of.kind !== 'self' ? term.of : undefined
}

function operationClause(term: TermOf<'operation'>, holds: boolean, scope: Scope): Phrase | undefined {
  const { left, right, operator } = term
  const value = (inner: Term): Phrase => scope.value(inner)
  if (operator === '&&' || operator === '||') return joinedClauses(term, holds, scope)
  if (operator === '&' && /^(c|jvm|c-sharp|go)$/.test(term.node.source.language.family))
    return pick(['contains', 'lacks'], holds, value(left), value(right))
  if (
    (right.kind === 'list' && right.items.length > 0 && /^(not )?in$/.test(operator)) ||
    (right.kind === 'tuple' && /^(not )?in$/.test(operator))
  )
    return pick(
      ['equals', 'differs'],
      holds === (operator === 'in'),
      value(left),
      series(termsIn(right).map(value), 'or', MOST_CLAUSES),
    )
  if (operator === 'fits') return patternClause(left, right, holds, scope)
  if (operator === 'in' || operator === 'not in')
    return pick(['contains', 'lacks'], holds === (operator === 'in'), value(right), value(left))
  if (operator === 'is' || operator === 'is not') {
    const [tested, isSo] = right.kind === 'not' ? [right.of, !holds] : [right, holds === (operator === 'is')]
    // C#'s grammar takes what follows a pattern for part of it.
    if (tested.kind === 'operation' && /^(&&|\|\|)$/.test(tested.operator)) {
      const first: Term = { ...term, right: right.kind === 'not' ? { ...right, of: tested.left } : tested.left }
      return conditionOf({ ...tested, left: first }, holds, scope)
    }
    if (tested.kind === 'nothing') return presence(left, !isSo, scope, true)
    if (term.node.type === 'comparison_operator' || !/name|member|unknown/.test(tested.kind))
      return pick(['equals', 'differs'], isSo, value(left), value(tested))
    return pick(OF_TYPE, isSo, value(left), typeWords(tested))
  }
  if (left.kind === 'number' && right.kind !== 'number' && COMPARISONS.has(operator))
    return scope.condition(
      { ...term, left: right, right: left, operator: operator.replace(/[<>]/, (sign) => (sign === '<' ? '>' : '<')) },
      holds,
    )
  const pair = COMPARISONS.get(operator)
  if (!pair) return undefined
  const isSame = holds === (operator === '==')
  const measured = measuredBy(left)
  const test = `${operator} ${right.node.text}`
  if (measured && /^(== 0|<= 0|< 1|!= 0|> 0|>= 1)$/.test(test))
    return emptiness(measured, holds === /^[=<]/.test(test), scope)
  if (operator === '==' || operator === '!=') {
    if (left.kind === 'nothing' || right.kind === 'nothing')
      return presence(left.kind === 'nothing' ? right : left, !isSame, scope, true)
    // C++ compares an iterator with the end.
    if (right.kind === 'call' && right.name === 'end' && right.on && term.node.source.language.family === 'c')
      return pick(['notFound', 'found'], isSame, value(left))
    if (/\s===\s/.test(term.node.text) && term.node.source.language.family === 'ruby')
      return pick(['matches', 'matchesNot'], isSame, value(right), value(left))
    if (right.kind === 'text' && right.text === '') return pick(EMPTY, isSame, value(left))
    if (right.kind === 'list' && right.items.length === 0) return emptiness(left, isSame, scope)
    if (left.kind === 'type' && right.kind === 'text' && right.text === 'undefined')
      return presence(left.of, !isSame, scope, true)
    if (left.kind === 'type' && right.kind === 'text') return pick(OF_TYPE, isSame, value(left.of), inWords(right.text))
    if (right.kind === 'flag' && isCondition(left)) return scope.condition(left, isSame === right.value)
  }
  return pick(pair, holds, value(left), value(right))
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

export function patternClause(subject: Term, pattern: Term, holds: boolean, scope: Scope): Phrase {
  const outcome = outcomeIn(pattern)
  if (outcome) {
    const action = subject.kind === 'call' ? actionOf(subject, scope) : undefined
    const isGood = holds === (outcome === 'ok')
    const fixed = termsIn(pattern)
      .slice(pattern.kind === 'tuple' ? 1 : 0)
      .filter(isNarrowing)
    if (fixed.length > 0)
      return pick(
        ['is', 'isNot'],
        holds,
        scope.value(subject),
        say(
          'with',
          say(outcome === 'ok' ? 'success' : 'error'),
          series(fixed.map((part) => patternValue(part, scope))),
        ),
      )
    return action
      ? pick(['succeeds', 'fails'], isGood, action.phrase)
      : pick(['isSuccess', 'isFailure'], isGood, scope.value(subject))
  }
  if (pattern.kind === 'nothing') return presence(subject, !holds, scope, true)
  for (const each of operandsOf(pattern, '|').map(heldBy)) {
    const bound = each?.kind === 'operation' && each.operator === '=' ? each.left : each
    if (bound?.kind === 'name' && bound.name !== '_')
      scope.learn(bound.name, lastName(subject) && inWords(lastName(subject)))
  }
  const held = heldBy(pattern)
  if (held && !isNarrowing(held)) return presence(subject, holds, scope, true)
  const struct =
    pattern.kind === 'operation' && pattern.operator === '='
      ? [pattern.left, pattern.right].find(({ kind }) => kind !== 'name')
      : pattern
  if (struct?.kind === 'call' && struct.isNew && struct.given.length === 0)
    return pick(OF_TYPE, holds, scope.value(subject), inWords(struct.name))
  if (pattern.kind === 'flag') return scope.condition(subject, holds === pattern.value)
  return pick(['equals', 'differs'], holds, scope.value(subject), patternValue(pattern, scope))
}

/** What a pattern stands for, with no word of the variables that it binds. */
export function patternValue(pattern: Term, scope: Scope): Phrase {
  if (pattern.kind === 'operation' && pattern.operator === '|')
    return series(
      operandsOf(pattern, '|').map((each) => patternValue(each, scope)),
      'or',
      MOST_CLAUSES,
    )
  if (pattern.kind === 'operation' && pattern.operator === '=')
    return patternValue(pattern.left.kind === 'name' ? pattern.right : pattern.left, scope)
  if (/^(type_test|type_pattern|declaration_pattern|struct_pattern)$/.test(pattern.node.type))
    return say('quoted', typeWords(pattern))
  if (pattern.node.text.startsWith('_')) return say('anything')
  if (pattern.kind === 'list' && pattern.items.at(-1)?.node.child('|')) return say('filledList')
  if (pattern.kind === 'tuple' && pattern.items.length > 0)
    return say(
      'groupOf',
      series(
        pattern.items.map((item) =>
          item.kind === 'name' && !isNarrowing(item) ? say('anything') : patternValue(item, scope),
        ),
        'and',
        MOST_CLAUSES,
      ),
    )
  if (pattern.kind === 'record' && pattern.items.length > 0)
    return say(
      'recordOf',
      series(
        pattern.items.map((item) =>
          item.kind === 'entry' && item.of.kind === 'nothing' ? say('no', inWords(item.name)) : scope.value(item),
        ),
      ),
    )
  const held = heldBy(pattern)
  if (held) return isNarrowing(held) ? patternValue(held, scope) : say('something')
  const isConstant = /^[A-Z]/.test(lastName(pattern))
  const hasFixedParts = pattern.kind === 'call' && pattern.given.some(isNarrowing)
  if (!isConstant) return scope.value(pattern)
  const name = say('quoted', inWords(lastName(pattern)))
  return hasFixedParts ? say('having', name, series(pattern.given.map((part) => patternValue(part, scope)))) : name
}

/** What is inside Rust's `Some`. */
function heldBy(pattern: Term): Term | undefined {
  return pattern.kind === 'call' && pattern.name === 'Some' ? pattern.given[0] : undefined
}

/** Whether a part of a pattern lets only some values through, and does not merely name them. */
function isNarrowing(pattern: Term): boolean {
  return allTerms(pattern).some((part) => isLiteral(part) || part.kind === 'list' || /^[A-Z]/.test(lastName(part)))
}
