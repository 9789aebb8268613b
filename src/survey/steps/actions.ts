import { idiomOf } from './idioms.ts'
import { inWords, splitName } from './names.ts'
import { entryValue, memberValue } from './nouns.ts'
import type { Action } from './operation.ts'
import { type Form, type Phrase, say, spoken } from './phrase.ts'
import { isStore, lookupOf, storedIn } from './queries.ts'
import { calleeWords, isNamespace, telling } from './recognize.ts'
import type { Scope } from './scope.ts'
import { sqlAction } from './sql.ts'
import { type CallTerm, isLiteral, lastName, rootOf, type Term } from './term.ts'
import { type Manner, verbOf } from './verbs.ts'

const PREPOSITIONS = ['by', 'to', 'into', 'from', 'for', 'with', 'in', 'on', 'at', 'as', 'of'] as const satisfies Form[]
const HELPER =
  /(service|emitter|bus|publisher|notifier|sender|dispatcher|client|helper|utils?|manager|factory|mapper|provider|handler|mediator|gateway|api|mailer|parser|encoder|decoder|hasher|validator|generator|json|yaml|jwt|crypt|fs)$/i
const COLLECTIONS = /^(Array|Linked|Hash|Tree|LinkedHash|Mutable)?(List|Set|Map|Vec|Dictionary)$/

/** What a call makes, if it is a constructor by its form or its name. */
export function builtType({ name, on, isNew, node }: CallTerm, scope: Scope): string | undefined {
  const isType = (text: string): boolean => /^[A-Z]\w*[a-z]/.test(text)
  const callsTypes = node.source.language.family === 'python' || node.source.path.endsWith('.kt')
  if (isNew || (callsTypes && isType(name))) {
    if (/^(Self|self|static|__MODULE__)$/.test(name)) return inWords(scope.symbol?.owner ?? 'object')
    return COLLECTIONS.test(name) ? inWords(splitName(name).slice(-1)) : inWords(name)
  }
  if (/^(new|New|default|with_capacity|builder|Builder)$/.test(name) && on && on.kind !== 'call')
    return inWords(on.kind === 'self' ? (scope.symbol?.owner ?? 'object') : lastName(on))
  if (/^\w+_new$/.test(name)) return inWords(name.slice(0, -4))
  return /^[nN]ew[A-Z_]/.test(name) ? inWords(name.slice(3)) : undefined
}

/** What a call does, or nothing where its name has no verb. `target` is what the code calls the result. */
export function actionOf(call: CallTerm, scope: Scope, target?: string): Action | undefined {
  const idiom = sqlAction(call, scope) ?? idiomOf(call, scope)
  if (idiom) return idiom
  const lookup = lookupOf(call, scope, target)
  if (lookup) return { phrase: say('act', { verb: 'fetch' }, lookup.what), role: 'fetch' }
  const type = builtType(call, scope)
  if (type)
    return {
      phrase: withRest(say('act', { verb: 'create' }, say('new', type)), telling(call.given, scope), scope),
      role: 'build',
    }
  const words = calleeWords(call)
  if (/^(or|and|if|unless)$/.test(words[1] ?? '') || call.name.endsWith('?')) return undefined
  const phrasal = verbOf(words.slice(0, 2).join(' '))
  const found = (words.length > 1 && phrasal) || verbOf(words[0] ?? '')
  if (!found) return undefined
  const rest = words
    .slice(found === phrasal ? 2 : 1)
    .filter(
      (word, _, all) =>
        !/^(back|one)$/.test(word) &&
        !(all.length === 1 && /^(all|range|many)$/.test(word) && (call.on?.kind === 'call' || call.given.length > 0)),
    )
  return verbAction(call, found.verb, found.manner, rest, scope, target)
}

export function verbAction(
  call: CallTerm,
  verb: string,
  manner: Manner,
  rest: string[],
  scope: Scope,
  target?: string,
): Action {
  const value = (term: Term): Phrase => scope.value(term)
  const act = (object: Phrase): Phrase => say('act', { verb }, object)
  const given = telling(call.given, scope)
  const isModule =
    call.on && scope.isGlobal(call.on) && (/^(act|check|build)$/.test(manner) ? verb !== 'set' : rest.length > 0)
  const holder = isActor(call) || isModule ? undefined : call.on
  const [first, second] = given
  const entity = [rootOf(holder), rootOf(first)].find((name) => name !== undefined && name !== 'std')
  const done = (phrase: Phrase, left: readonly Term[]): Action => ({
    phrase: withRest(phrase, left, scope, manner === 'fetch' ? 'for' : 'with'),
    role: manner,
    entity,
  })
  const toHolder = (phrase: Phrase): Phrase =>
    holder
      ? say(
          manner === 'add'
            ? verb === 'insert'
              ? 'into'
              : 'to'
            : manner === 'fetch' || manner === 'remove'
              ? 'from'
              : manner === 'build'
                ? 'for'
                : 'on',
          phrase,
          value(holder),
        )
      : phrase

  const at = rest.findIndex((word) => PREPOSITIONS.some((each) => each === word))
  const preposition = PREPOSITIONS.find((each) => each === rest[at])
  if (preposition) {
    const [before, after] = [rest.slice(0, at), rest.slice(at + 1)]
    const left = [...(holder ? [holder] : []), ...given]
    const object =
      before.length > 0 ? say('the', inWords(before)) : after.length > 0 || left.length > 1 ? left.shift() : undefined
    const other = after.length > 0 ? say('the', inWords(after)) : left.shift()
    const phrase = (part: Phrase | Term): Phrase => (typeof part === 'object' && 'kind' in part ? value(part) : part)
    const head = object ? act(phrase(object)) : { verb }
    return done(other ? say(preposition, head, phrase(other)) : head, left)
  }
  if (verb === 'set' || verb === 'put') {
    const field = rest.length > 0 && (holder ? memberValue(holder, rest.join(' '), scope) : say('the', inWords(rest)))
    if (field && first && !second) return done(say('assign', field, value(first)), [])
    if (!field && !holder && first && second && given[2] && given.length === 3)
      return done(say('assign', entryValue(first, second, scope), value(given[2])), [])
    if (!field && holder && first && second)
      return done(say('assign', entryValue(holder, first, scope), value(second)), given.slice(2))
    if (field && !holder && first && second && !isLiteral(first) && given.length === 2)
      return done(say('assign', memberValue(first, rest.join(' '), scope), value(second)), [])
    if (field && second && first?.kind === 'text')
      return done(say('assign', say('act', field, value(first)), value(second)), given.slice(2))
  }
  if (rest.length > 0) {
    const object = rest[0] === 'all' ? inWords(rest) : say('the', inWords(rest))
    const isLabel = first?.kind === 'text' && manner === 'add'
    return done(toHolder(act(isLabel ? say('act', object, value(first)) : object)), given.slice(isLabel ? 1 : 0))
  }
  if (holder && verb === 'replace' && first && second) {
    const isRemoval = second.kind === 'text' && second.text === ''
    return done(
      isRemoval
        ? say('from', say('act', { verb: 'remove' }, value(first)), value(holder))
        : say('in', say('with', act(value(first)), value(second)), value(holder)),
      [],
    )
  }
  if (holder) {
    if (first && manner === 'save' && first.kind === 'name')
      return { ...done(act(value(first)), given.slice(1)), entity: first.name }
    if (first && manner !== 'add' && manner !== 'change' && isLiteral(first) && /^(fetch|remove)$/.test(manner))
      return done(toHolder(act(value(first))), [])
    if (!first || manner === 'change' || manner === 'save') return done(act(value(holder)), given)
    if (/^(add|remove|fetch)$/.test(manner)) return done(toHolder(act(scope.values(given))), [])
    if (
      verb === 'call' ||
      verb === 'invoke' ||
      first.kind === 'entry' ||
      first.kind === 'function' ||
      manner === 'check'
    )
      return done(act(value(holder)), given)
    return done(say('have', value(holder), act(value(first))), given.slice(1))
  }
  const stored = isStore(call.on) || /^[A-Z]/.test(lastName(call.on)) ? storedIn(call.on) : undefined
  const isWhole =
    first && !isLiteral(first) && first.kind !== 'record' && first.kind !== 'entry' && !/id$/i.test(lastName(first))
  if (
    stored &&
    !/^object$|(factory|builder)$/.test(stored) &&
    (manner === 'build' ||
      (!isWhole && isStore(call.on)) ||
      !first ||
      (manner === 'remove' && /^(record|entry)$/.test(first.kind)))
  )
    return done(act(say('the', stored)), given.flatMap(payloadOf))
  if (manner === 'build' && target) return done(act(say('the', target)), given)
  if (first && second && verb === 'write' && /path|file|^fd$/i.test(lastName(first)))
    return done(say('to', act(value(second)), value(first)), [])
  if (first && second && manner === 'add' && verb !== 'write' && !isStore(call.on))
    return done(say('to', act(scope.values(given.slice(1))), value(first)), [])
  if (first && manner === 'add' && !second && call.on && isStore(call.on))
    return done(say(verb === 'insert' ? 'into' : 'to', act(value(first)), value(call.on)), [])
  if (first && second && /^(un)?(follow|favorite)$/.test(verb))
    return done(say('have', value(first), act(value(second))), given.slice(2))
  if (first) return done(act(value(first)), given.slice(1))
  return done(call.on && call.on.kind !== 'self' ? act(value(call.on)) : { verb }, [])
}

/** Whether what it is called on only does the work, and is not what the work is about. */
function isActor({ on, isPiped, node }: CallTerm): boolean {
  if (!on || isPiped || on.kind === 'self' || isNamespace(on) || isStore(on)) return true
  if (on.kind === 'call') return false
  const isStatic =
    /^[A-Z]\w*[a-z]/.test(lastName(on)) && (on.kind === 'name' || node.source.language.family === 'elixir')
  return isStatic || HELPER.test(lastName(on))
}

/** An ORM takes the fields inside `data` and `where`. */
function payloadOf(term: Term): Term[] {
  if (term.kind === 'record') return term.items.flatMap(payloadOf)
  if (term.kind !== 'entry') return [term]
  return /^(data|where)$/.test(term.name) ? payloadOf(term.of) : /^(select|include)$/.test(term.name) ? [] : [term]
}

/** Names the arguments that the phrase does not name yet. */
export function withRest(phrase: Phrase, given: readonly Term[], scope: Scope, joint: Form = 'with'): Phrase {
  const said = `${spoken(phrase)} `
  const left = given.filter((term) => term.kind !== 'flag' && !said.includes(`${spoken(scope.value(term))} `))
  return left.length > 0 ? say(joint, phrase, scope.values(left)) : phrase
}
