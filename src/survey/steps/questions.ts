import { isPlain, withRest } from './arguments.ts'
import { ADJECTIVE, emptiness, isAmong, pick, presence, typeWords } from './clauses.ts'
import { inWords, splitName } from './names.ts'
import { learnItem } from './nouns.ts'
import { type Phrase, say } from './phrase.ts'
import { lookupOf } from './queries.ts'
import {
  calleeWords,
  CONTAINS,
  FOUND,
  HOLDS,
  IS,
  isErrorName,
  isNamespace,
  OF_TYPE,
  type Pair,
  RELATIONS,
  subjectOf,
  telling,
} from './recognize.ts'
import type { Scope } from './scope.ts'
import { type CallTerm, isLiteral, lastName, type Term } from './term.ts'
import { verbOf } from './verbs.ts'

const AUXILIARIES = new Map<string, Pair>([
  ['has', ['has', 'hasNo']],
  ['have', ['has', 'hasNo']],
  ['can', ['can', 'cannot']],
  ['should', ['should', 'shouldNot']],
])

/** A name or a call that reads as a question: `isAdmin`, `cart.empty?`, `list.contains(x)`. */
export function questionClause(term: Term, holds: boolean, scope: Scope): Phrase | undefined {
  if (term.kind !== 'name' && term.kind !== 'member' && term.kind !== 'call') return undefined
  if (term.kind === 'name' && scope.flags.has(term.name)) return undefined
  const all = term.kind === 'call' ? calleeWords(term) : splitName(term.name)
  const name = all.join(' ')
  const { subject, rest } = aboutWhom(term, all, scope)
  const who = subject && subject.kind !== 'self' && !isNamespace(subject) ? scope.value(subject) : undefined
  const known =
    subject &&
    who &&
    ((rest[0] && relationClause(name, subject, rest[0], holds, scope)) ??
      stateClause(term, name, subject, rest[0], holds, scope))
  if (known) return known
  // A whole clause: `checkEmailIsTaken`, `userCanEdit`.
  const clause = /^(?:check |verify )?(?:that |if )?(?!is |check |verify )(\w+(?: \w+)?) (is|can) (?!not )(\w.*)/.exec(
    term.kind === 'call' && !term.on ? name : '',
  )
  if (clause?.[1] && clause[3] && !verbOf(clause[1].split(' ')[0] ?? ''))
    return pick(clause[2] === 'is' ? IS : ['can', 'cannot'], holds, say('the', inWords(clause[1])), inWords(clause[3]))
  if (term.kind === 'call' && name === 'cfg' && term.given.length === 1 && subject)
    return pick(['built', 'notBuilt'], holds, say('quoted', inWords(subject.node.text)))
  const isAsked = /^(is|are|was|has|have|can|should)$/.test(all[0] ?? '') && all.length > 1
  if (!isAsked && !term.name.endsWith('?')) return undefined
  // Only an adjective or a short noun can follow "is".
  const isPredicate = isAsked
    ? all.length <= 3 || all[0] !== 'is'
    : term.kind !== 'name' &&
      !verbOf(all[0] ?? '') &&
      all.length === 1 &&
      rest.length === 0 &&
      (term.kind === 'member' || (term.kind === 'call' && !!term.on) || name.endsWith('ed'))
  if (!who && isAsked && all.length === 2 && subject?.kind === 'self' && /^(is|has)$/.test(all[0] ?? ''))
    return pick(all[0] === 'is' ? IS : ['has', 'hasNo'], holds, scope.self(), inWords(all.slice(1)))
  // Of several arguments, any may be what the question is about.
  const isUnsure =
    term.kind === 'call' &&
    !term.isPiped &&
    subject !== undefined &&
    subject !== term.on &&
    telling(rest, scope).some((each) => !isLiteral(each) && each.kind !== 'entry')
  if (!who || !isPredicate || isUnsure) {
    const about = who && subject ? [subject, ...rest] : rest
    return withRest(pick(HOLDS, holds, say('quoted', inWords(all))), about, scope, 'for')
  }
  const words = inWords(isAsked ? all.slice(1) : all)
  const what =
    rest.length > 0 && rest.every((each) => isPlain(each, scope))
      ? say(
          /(ing|ed)$|\b(to|of|by|in|with|for|than|as|on|after|before)$|^(after|before)$/.test(words) ? 'act' : 'for',
          words,
          scope.values(rest),
        )
      : words
  const pair = isAsked ? AUXILIARIES.get(all[0] ?? '') : undefined
  return pick(pair ?? (ADJECTIVE.test(words) ? ['inState', 'notInState'] : IS), holds, who, what)
}

/** `this.isValid(order)` and `Orders.isValid(order)` ask about their argument. */
function aboutWhom(term: Term, words: readonly string[], scope: Scope): { subject?: Term; rest: Term[] } {
  if (term.kind !== 'call') return { subject: term.kind === 'member' ? term.of : undefined, rest: [] }
  const { subject, rest } = subjectOf(term)
  if (!subject || rest.length === 0) return { subject, rest }
  const isStatic = scope.isGlobal(subject) || (subject.kind === 'name' && /^[A-Z]/.test(subject.name))
  const onlyAnswers = subject.kind === 'self' || (isStatic && words.length > 1 && /^(is|has)$/.test(words[0] ?? ''))
  return onlyAnswers ? { subject: rest[0], rest: rest.slice(1) } : { subject, rest }
}

/** A well-known test of one thing against another. */
function relationClause(name: string, subject: Term, other: Term, holds: boolean, scope: Scope): Phrase | undefined {
  const who = scope.value(subject)
  const isAboutSelf = subject.kind === 'text' && other.kind === 'text'
  const relation = isAboutSelf ? undefined : RELATIONS.find(([pattern]) => pattern.test(name))?.[1]
  if (relation === CONTAINS && subject.kind === 'list') return isAmong(other, subject.items, holds, scope)
  if (relation?.[0] === 'matches' && subject.kind === 'pattern') return pick(relation, holds, scope.value(other), who)
  if (relation) return pick(relation, holds, who, relation === OF_TYPE ? typeWords(other) : scope.value(other))
  if (name === 'in array') return pick(CONTAINS, holds, scope.value(other), who)
  if (name === 'as' && isErrorName(subject)) return pick(OF_TYPE, holds, who, scope.words(lastName(other)))
  if (name === 'is' && isErrorName(subject)) return pick(IS, holds, who, scope.value(other))
  if (other.kind !== 'function' || !other.result || !/^(any|some|exists|all|every)( match| async)?$/.test(name))
    return undefined
  learnItem(other.parameters[0], subject, scope)
  return /^(any|some|exists)/.test(name)
    ? pick(['some', 'none'], holds, who, scope.condition(other.result, true))
    : pick(['every', 'some'], holds, who, scope.condition(other.result, holds))
}

/** A well-known test of whether a thing is there, empty or sound. */
function stateClause(
  term: Term,
  name: string,
  subject: Term,
  other: Term | undefined,
  holds: boolean,
  scope: Scope,
): Phrase | undefined {
  if (/^is (na n|nan)$/.test(name)) return pick(IS, !holds, scope.value(subject), say('number'))
  if (/^(is )?(null or )?(empty|blank|white space)$/.test(name)) return emptiness(subject, holds, scope)
  if (/^(is not (empty|blank)|any)$/.test(name) && !other) return emptiness(subject, !holds, scope)
  if (/^(is )?(nil|null|none)$/.test(name)) return presence(subject, !holds, scope, true)
  if (/^(is )?(present|some|isset|defined|has value)$/.test(name) && !other)
    return presence(subject, holds, scope, true)
  if (term.kind !== 'call') return undefined
  if (/^(is )?(ok|err)$/.test(name))
    return pick(['isSuccess', 'isFailure'], holds === name.endsWith('ok'), scope.value(subject))
  return other?.kind !== 'function' && /(^| )exists?( |$)/.test(name)
    ? existence(term, subject, holds, scope)
    : undefined
}

function existence(call: CallTerm, subject: Term, holds: boolean, scope: Scope): Phrase {
  const lookup = lookupOf(call, scope)
  if (lookup) return pick(FOUND, holds, say('the', lookup.what))
  const named = calleeWords(call).filter((word) => !/^(exists?|is|does|file|path)$/.test(word))
  const given = telling(call.given, scope)
  const what = given.length > 0 ? scope.values(given) : scope.value(subject)
  return pick(['exists', 'absent'], holds, named.length > 0 ? say('for', say('the', inWords(named)), what) : what)
}
