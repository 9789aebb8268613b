import { actionOf } from './actions.ts'
import { MOST_CLAUSES, pick, presence, typeWords } from './clauses.ts'
import { inWords } from './names.ts'
import { type Phrase, say, series } from './phrase.ts'
import { EQUALS, IS, OF_TYPE, outcomeIn } from './recognize.ts'
import type { Scope } from './scope.ts'
import { allTerms, isLiteral, lastName, operandsOf, type Term, termsIn } from './term.ts'

export function patternClause(subject: Term, pattern: Term, holds: boolean, scope: Scope): Phrase {
  const outcome = outcomeIn(pattern)
  if (outcome) {
    const action = subject.kind === 'call' ? actionOf(subject, scope) : undefined
    const isGood = holds === (outcome === 'ok')
    const fixed = termsIn(pattern)
      .slice(pattern.kind === 'tuple' ? 1 : 0)
      .filter(isNarrowing)
    if (fixed.length > 0) {
      const parts = series(fixed.map((part) => patternValue(part, scope)))
      return pick(IS, holds, scope.value(subject), say('with', say(outcome === 'ok' ? 'success' : 'error'), parts))
    }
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
  return pick(EQUALS, holds, scope.value(subject), patternValue(pattern, scope))
}

/** What a pattern stands for, with no word of the variables that it binds. */
export function patternValue(pattern: Term, scope: Scope): Phrase {
  const valueOfPart = (part: Term): Phrase => patternValue(part, scope)
  if (pattern.kind === 'operation' && pattern.operator === '|')
    return series(operandsOf(pattern, '|').map(valueOfPart), 'or', MOST_CLAUSES)
  if (pattern.kind === 'operation' && pattern.operator === '=')
    return patternValue(pattern.left.kind === 'name' ? pattern.right : pattern.left, scope)
  if (/^(type_test|type_pattern|declaration_pattern|struct_pattern)$/.test(pattern.node.type))
    return say('quoted', typeWords(pattern))
  if (pattern.node.text.startsWith('_')) return say('anything')
  if (pattern.kind === 'list' && pattern.items.at(-1)?.node.child('|')) return say('filledList')
  if (pattern.kind === 'tuple' && pattern.items.length > 0) {
    const items = pattern.items.map((item) =>
      item.kind === 'name' && !isNarrowing(item) ? say('anything') : valueOfPart(item),
    )
    return say('groupOf', series(items, 'and', MOST_CLAUSES))
  }
  if (pattern.kind === 'record' && pattern.items.length > 0) {
    const fields = pattern.items.map((item) =>
      item.kind === 'entry' && item.of.kind === 'nothing' ? say('no', inWords(item.name)) : scope.value(item),
    )
    return say('recordOf', series(fields))
  }
  const held = heldBy(pattern)
  if (held) return isNarrowing(held) ? patternValue(held, scope) : say('something')
  const isConstant = /^[A-Z]/.test(lastName(pattern))
  const hasFixedParts = pattern.kind === 'call' && pattern.given.some(isNarrowing)
  if (!isConstant) return scope.value(pattern)
  const name = say('quoted', inWords(lastName(pattern)))
  return hasFixedParts ? say('having', name, series(pattern.given.map(valueOfPart))) : name
}

/** What is inside Rust's `Some`. */
function heldBy(pattern: Term): Term | undefined {
  return pattern.kind === 'call' && pattern.name === 'Some' ? pattern.given[0] : undefined
}

/** Whether a part of a pattern lets only some values through, and does not merely name them. */
function isNarrowing(pattern: Term): boolean {
  return allTerms(pattern).some((part) => isLiteral(part) || part.kind === 'list' || /^[A-Z]/.test(lastName(part)))
}
