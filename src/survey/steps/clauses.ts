import { inWords } from './names.ts'
import { formOf, type Phrase, say, series } from './phrase.ts'
import { lookupOf } from './queries.ts'
import { EMPTY, EQUALS, FOUND, HOLDS, isCondition, isErrorName, type Pair } from './recognize.ts'
import type { Scope } from './scope.ts'
import { isVariable, lastName, type Term } from './term.ts'

export const ADJECTIVE =
  /^(\w{2,}[^e]ed|\w{3,}[ai]ble|(in)?active|(in)?valid|ready|open|dirty|done|paid|public|private|hidden|empty|complete|ok|\w+ (in)?valid)$/
export const MOST_CLAUSES = 4

export function pick([yes, no]: Pair, holds: boolean, ...parts: Phrase[]): Phrase {
  const isLoose = (part: Phrase): boolean => /^(orElse|choice|whether)$/.test(formOf(part) ?? '')
  return say(holds ? yes : no, ...parts.map((part) => (isLoose(part) ? say('bracketed', part) : part)))
}

/** “The kind is 1, 2 or 3”. */
export function isAmong(term: Term, choices: readonly Term[], holds: boolean, scope: Scope): Phrase {
  const [value = '', ...values] = [term, ...choices].map((each) => scope.value(each))
  return pick(EQUALS, holds, value, series(values, 'or', MOST_CLAUSES))
}

/** `isStrict` where the test is against nothing, and not of truth. */
export function presence(term: Term, isThere: boolean, scope: Scope, isStrict: boolean): Phrase {
  if (term.kind === 'operation' && term.operator === '=') return presence(term.right, isThere, scope, isStrict)
  const name = isVariable(term) ? lastName(term) : ''
  const flag = scope.flags.get(name)
  if (flag) return flag[isThere ? 0 : 1]
  if (isErrorName(term)) return pick(['hasError', 'hasNoError'], isThere)
  const lookup = term.kind === 'call' ? lookupOf(term, scope) : undefined
  if (lookup) return pick(FOUND, isThere, say('the', lookup.what))
  const value = scope.value(term)
  if (scope.fetched.has(name)) return pick(FOUND, isThere, value)
  const parameter = scope.symbol?.parameters?.find((each) => each.name.replace('$', '') === name)
  const type = parameter?.type?.text ?? ''
  const held = scope.assigned.get(name)
  if (!isStrict && held?.kind === 'list') return pick(EMPTY, !isThere, value)
  if (!isStrict && held && (held.kind === 'flag' || isCondition(held)))
    return pick(HOLDS, isThere, say('quoted', scope.words(name)))
  if (!isStrict && (term.kind === 'name' || term.kind === 'member') && ADJECTIVE.test(inWords(term.name))) {
    const owner = term.kind === 'member' && term.of.kind !== 'self' ? scope.value(term.of) : undefined
    return owner
      ? pick(['inState', 'notInState'], isThere, owner, inWords(term.name))
      : pick(HOLDS, isThere, say('quoted', inWords(term.name)))
  }
  if (/^bool/i.test(type) || (!isStrict && /[=:] ?(true|false)$/i.test(parameter?.node.text ?? '')))
    return pick(HOLDS, isThere, say('quoted', scope.words(name)))
  const isGiven =
    (scope.isParameter(name) || (scope.inputs.has(name) && term.kind === 'name')) && !/bool|int\b/i.test(type)
  return pick(isGiven ? ['provided', 'missing'] : isStrict ? ['set', 'missing'] : ['set', 'unset'], isThere, value)
}

export function emptiness(term: Term, isEmpty: boolean, scope: Scope): Phrase {
  const owned = term.kind === 'member' || (term.kind === 'call' && term.given.length === 0) ? term : undefined
  const owner = owned?.kind === 'member' ? owned.of : owned?.on
  const words = inWords(lastName(owned).replace(/^get/i, ''))
  if (owner && owner.kind !== 'self' && /[^su]s$/.test(words))
    return pick(['hasNo', 'has'], isEmpty, scope.value(owner), words)
  return pick(EMPTY, isEmpty, scope.value(term))
}

export function typeWords(type: Term): Phrase {
  if (type.kind === 'tuple') return series(type.items.map(typeWords), 'or')
  return inWords(
    (lastName(type.kind === 'unknown' ? type.items[0] : type) || type.node.text).replace(/(?<=.)Interface$/, ''),
  )
}
