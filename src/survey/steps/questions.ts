import { isPlain, withRest } from './arguments.ts'
import { ADJECTIVE, emptiness, pick, presence, typeWords } from './clauses.ts'
import { inWords, splitName } from './names.ts'
import { learnItem } from './nouns.ts'
import { type Phrase, say, series } from './phrase.ts'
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
import { type CallTerm, isLiteral, lastName, type Term } from './term.ts'
import { verbOf } from './verbs.ts'

/** A name or a call that reads as a question: `isAdmin`, `cart.empty?`, `list.contains(x)`. */
export function questionClause(term: Term, holds: boolean, scope: Scope): Phrase | undefined {
  if (term.kind !== 'name' && term.kind !== 'member' && term.kind !== 'call') return undefined
  if (term.kind === 'name' && scope.flags.has(term.name)) return undefined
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
    const isAboutSelf = subject.kind === 'text' && first?.kind === 'text'
    const relation = first && !isAboutSelf ? RELATIONS.find(([pattern]) => pattern.test(name))?.[1] : undefined
    if (relation?.[0] === 'contains' && subject.kind === 'list' && first)
      return pick(
        ['equals', 'differs'],
        holds,
        scope.value(first),
        series(
          subject.items.map((item) => scope.value(item)),
          'or',
          4,
        ),
      )
    if (relation?.[0] === 'matches' && subject.kind === 'pattern' && first)
      return pick(relation, holds, scope.value(first), who)
    if (relation && first)
      return pick(relation, holds, who, relation === OF_TYPE ? typeWords(first) : scope.value(first))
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
    if (term.kind === 'call' && first?.kind !== 'function' && all.some((word) => /^exists?$/.test(word)))
      return existence(term, subject, holds, scope)
    if (first?.kind === 'function' && first.result && /^(any|some|exists|all|every)( match| async)?$/.test(name)) {
      learnItem(first.parameters[0], subject, scope)
      if (/^(any|some|exists)/.test(name))
        return pick(['some', 'none'], holds, who, scope.condition(first.result, true))
      return pick(['every', 'some'], holds, who, scope.condition(first.result, holds))
    }
  }
  // A whole clause: `checkEmailIsTaken`, `userCanEdit`.
  const clause = /^(?:check |verify )?(?:that |if )?(?!is |check |verify )(\w+(?: \w+)?) (is|can) (?!not )(\w.*)/.exec(
    term.kind === 'call' && !term.on ? name : '',
  )
  if (clause?.[1] && clause[3] && !verbOf(clause[1].split(' ')[0] ?? ''))
    return pick(
      clause[2] === 'is' ? ['is', 'isNot'] : ['can', 'cannot'],
      holds,
      say('the', inWords(clause[1])),
      inWords(clause[3]),
    )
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
    return pick(all[0] === 'is' ? ['is', 'isNot'] : ['has', 'hasNo'], holds, scope.self(), inWords(all.slice(1)))
  // Of several arguments, any may be what the question is about.
  const isUnsure =
    term.kind === 'call' &&
    !term.isPiped &&
    subject !== undefined &&
    subject !== term.on &&
    telling(rest, scope).some((each) => !isLiteral(each) && each.kind !== 'entry')
  if (!who || !isPredicate || isUnsure) {
    const about = who && subject ? [subject, ...rest] : rest
    return withRest(pick(['holds', 'holdsNot'], holds, say('quoted', inWords(all))), about, scope, 'for')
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
  const pair: Pair =
    (all[0] ?? '').startsWith('ha') && isAsked
      ? ['has', 'hasNo']
      : all[0] === 'can'
        ? ['can', 'cannot']
        : all[0] === 'should'
          ? ['should', 'shouldNot']
          : ADJECTIVE.test(words)
            ? ['inState', 'notInState']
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
