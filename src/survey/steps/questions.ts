import { withRest } from './actions.ts'
import { emptiness, pick, presence, typeWords } from './clauses.ts'
import { inWords, splitName } from './names.ts'
import { learnItem } from './nouns.ts'
import { type Phrase, say } from './phrase.ts'
import { lookupOf } from './queries.ts'
import {
  calleeWords,
  isErrorName,
  isNamespace,
  OF_TYPE,
  type Pair,
  RELATIONS,
  subjectOf,
  telling,
} from './recognize.ts'
import type { Scope } from './scope.ts'
import { type CallTerm, lastName, type Term } from './term.ts'
import { verbOf } from './verbs.ts'

/** A name or a call that reads as a question: `isAdmin`, `cart.empty?`, `list.contains(x)`. */
export function questionClause(term: Term, holds: boolean, scope: Scope): Phrase | undefined {
  if (term.kind !== 'name' && term.kind !== 'member' && term.kind !== 'call') return undefined
  const all = term.kind === 'call' ? calleeWords(term) : splitName(term.name)
  const name = all.join(' ')
  const { subject: owner, rest: others = [] } =
    term.kind === 'call' ? subjectOf(term) : { subject: term.kind === 'member' ? term.of : undefined }
  const [subject, rest] =
    owner &&
    others[0] &&
    (owner.kind === 'self' ||
      (/^(is|has)$/.test(all[0] ?? '') &&
        all.length > 1 &&
        (scope.isGlobal(owner) || (owner.kind === 'name' && /^[A-Z]/.test(owner.name)))))
      ? [others[0], others.slice(1)]
      : [owner, others]
  const who = subject && subject.kind !== 'self' && !isNamespace(subject) ? scope.value(subject) : undefined
  const [first] = rest
  if (subject && who) {
    const relation = first && RELATIONS.find(([pattern]) => pattern.test(name))?.[1]
    if (relation) return pick(relation, holds, who, relation === OF_TYPE ? typeWords(first) : scope.value(first))
    if (/^is (na n|nan)$/.test(name)) return pick(['isNot', 'is'], holds, who, say('number'))
    if (first && name === 'in array') return pick(['contains', 'lacks'], holds, scope.value(first), who)
    if (first && name === 'as' && isErrorName(subject)) return pick(OF_TYPE, holds, who, scope.words(lastName(first)))
    if (first && name === 'is' && isErrorName(subject)) return pick(['is', 'isNot'], holds, who, scope.value(first))
    if (/^(is )?(null or )?(empty|blank|white space)$/.test(name)) return emptiness(subject, holds, scope)
    if (/^(is not (empty|blank)|any)$/.test(name) && !first) return emptiness(subject, !holds, scope)
    if (/^(is )?(nil|null|none)$/.test(name)) return presence(subject, !holds, scope, true)
    if (/^(is )?(present|some|isset|defined|has value)$/.test(name) && !first)
      return presence(subject, holds, scope, true)
    if (/^(is )?(ok|err)$/.test(name) && term.kind === 'call')
      return pick(['isSuccess', 'isFailure'], holds === name.endsWith('ok'), who)
    if (term.kind === 'call' && all.some((word) => /^exists?$/.test(word)))
      return existence(term, subject, holds, scope)
    if (first?.kind === 'function' && first.result && /^(any|some|all|every)( match| async)?$/.test(name)) {
      learnItem(first.parameters[0], subject, scope)
      return pick(
        /^(any|some)/.test(name) ? ['some', 'none'] : ['every', 'notEvery'],
        holds,
        who,
        scope.condition(first.result, true),
      )
    }
  }
  const isAsked = /^(is|are|was|has|have|can|should)$/.test(all[0] ?? '') && all.length > 1
  if (!isAsked && !term.name.endsWith('?')) return undefined
  if (!who && isAsked && subject?.kind === 'self' && /^(is|has)$/.test(all[0] ?? ''))
    return pick(all[0] === 'is' ? ['is', 'isNot'] : ['has', 'hasNo'], holds, scope.self(), inWords(all.slice(1)))
  if (who && !isAsked && (verbOf(all[0] ?? '') || /[^su]s$/.test(name)))
    return pick(['holds', 'holdsNot'], holds, withRest(say('for', say('quoted', inWords(all)), who), rest, scope))
  if (!who) return pick(['holds', 'holdsNot'], holds, say('quoted', inWords(all)))
  const words = inWords(isAsked ? all.slice(1) : all)
  const what =
    rest.length > 0
      ? say(
          /(ing|ed)$|\b(to|of|by|in|with|for|than|as|on|after|before)$|^(after|before)$/.test(words) ? 'act' : 'for',
          words,
          scope.values(rest),
        )
      : words
  const pair: Pair =
    (all[0] ?? '').startsWith('ha') && isAsked
      ? ['has', 'hasNo']
      : all[0] === 'can'
        ? ['can', 'cannot']
        : all[0] === 'should'
          ? ['should', 'shouldNot']
          : ['is', 'isNot']
  return pick(pair, holds, who, what)
}

function existence(call: CallTerm, subject: Term, holds: boolean, scope: Scope): Phrase {
  const lookup = lookupOf(call, scope)
  if (lookup) return pick(['found', 'notFound'], holds, say('the', lookup.what))
  const named = calleeWords(call).filter((word) => !/^(exists?|is|does|file|path)$/.test(word))
  const given = telling(call.given, scope)
  const what = given.length > 0 ? scope.values(given) : scope.value(subject)
  return pick(['exists', 'absent'], holds, named.length > 0 ? say('for', say('the', inWords(named)), what) : what)
}
