import { isPlain, isVague, sourcesOf, withRest } from './arguments.ts'
import { inWords, isBland, singular } from './names.ts'
import { entryValue, memberValue } from './nouns.ts'
import type { Action } from './operation.ts'
import { act, type Form, type Phrase, say, spoken } from './phrase.ts'
import { isStore, storedIn } from './queries.ts'
import { isNamespace, telling } from './recognize.ts'
import { named, type Scope } from './scope.ts'
import { type CallTerm, familyOf, isLiteral, lastName, rootOf, type Term } from './term.ts'
import type { Manner } from './verbs.ts'

const PREPOSITIONS = ['by', 'to', 'into', 'from', 'for', 'with', 'in', 'on', 'at', 'as', 'of'] as const satisfies Form[]
/** How the object of a verb stands to what the verb is called on. Any other is “for” it. */
const TOWARDS: Partial<Record<Manner, Form>> = { add: 'to', fetch: 'from', remove: 'from', change: 'of' }
const HELPER =
  /(service|emitter|bus|publisher|notifier|sender|dispatcher|client|helper|utils?|manager|factory|mapper|provider|resolver|adapter|creator|handler|mediator|gateway|api|mailer|parser|encoder|decoder|hasher|validator|generator|json|yaml|jwt|crypt|fs)$/i

/** A call whose name begins with a verb. */
interface Parts {
  call: CallTerm
  verb: string
  manner: Manner
  /** The words of the name after the verb. */
  rest: string[]
  /** What it is called on, where the work is about that. */
  holder?: Term
  given: Term[]
  target?: string
  scope: Scope
}

export function verbAction(
  call: CallTerm,
  verb: string,
  manner: Manner,
  rest: string[],
  scope: Scope,
  target?: string,
): Action | undefined {
  const isModule =
    call.on &&
    scope.isGlobal(call.on) &&
    (familyOf(call) === 'go' || (/^(act|check|build)$/.test(manner) ? verb !== 'set' : rest.length > 0))
  const isSetUp = verb === 'set' && call.on?.kind === 'name' && scope.assigned.has(call.on.name)
  const holder = (isActor(call) && !isSetUp) || isModule || call.on?.kind === 'text' ? undefined : call.on
  const given = telling(call.given, scope)
  const parts: Parts = { call, verb, manner, rest, holder, given, target, scope }
  const phrase =
    running(parts) ??
    replacingWithin(parts) ??
    withPreposition(parts) ??
    setting(parts) ??
    (rest.length > 0 ? withOwnObject(parts) : holder ? onHolder(parts, holder) : onArgument(parts))
  const saved = manner === 'save' && given[0]?.kind === 'name' ? given[0].name : undefined
  const entity = [saved, rootOf(holder), rootOf(given[0])].find((name) => name !== undefined && name !== 'std')
  return phrase ? { phrase, role: manner, entity } : undefined
}

function plainly(term: Term | undefined, scope: Scope): Phrase | undefined {
  return term && term.kind !== 'number' && term.kind !== 'entry' && isPlain(term, scope) ? scope.value(term) : undefined
}

/** `server.run(config)` runs the server, and `template.render(data)` renders the template. */
function running({ call, verb, rest, given, scope }: Parts): Phrase | undefined {
  const { on } = call
  const isSubject = on && /^(name|member)$/.test(on.kind) && !call.isPiped && !isNamespace(on) && !isStore(on)
  if (rest.length > 0 || !isSubject || !/^(run|render|serve|start|stop|clean up|shut down)$/.test(verb))
    return undefined
  return given[0]?.kind === 'text' ? undefined : withRest(act(verb, scope.value(on)), given, scope)
}

/** `strings.Replace(text, old, new)` is `text.replace(old, new)`, and leaves the rest of the text. */
function replacingWithin(parts: Parts): Phrase | undefined {
  const { call, verb, rest, holder, given, scope } = parts
  const [whole, ...others] = given
  if (verb !== 'replace' || rest.length > 0 || holder || !whole || others.length < 2) return undefined
  // Only a library's order of arguments is known.
  const isKnown = call.isPiped === true || (call.on !== undefined && isNamespace(call.on))
  return (
    (isKnown ? onHolder({ ...parts, given: others }, whole) : undefined) ??
    withRest(say('call', say('quoted', inWords(call.name))), given, scope)
  )
}

/** `addItemToCart`, `sortBy(name)`: the name is most of the sentence. */
function withPreposition({ call, verb, rest, holder, given, scope }: Parts): Phrase | undefined {
  const at = rest.findIndex((word) => PREPOSITIONS.some((each) => each === word))
  const preposition = PREPOSITIONS.find((each) => each === rest[at])
  if (!preposition) return undefined
  const [before, after] = [rest.slice(0, at), rest.slice(at + 1)]
  const isOnVariable = after.length === 0 && call.on?.kind === 'name' && familyOf(call) === 'ruby'
  const subject = holder ?? (isOnVariable ? call.on : undefined)
  const left = [...(subject && before.length === 0 ? [subject] : []), ...given]
  // Of several arguments, any may be what the verb is about.
  const hasObject = after.length > 0 ? subject !== undefined || left.length === 1 : left.length > 1
  const takesArgument = before.length === 0 && hasObject && !/^(wait|listen|respond|sleep|redirect)$/.test(verb)
  const object = before.length > 0 ? named(inWords(before)) : takesArgument && plainly(left.shift(), scope)
  const spelled = /^(on|by|as)$/.test(preposition) ? inWords(after) : named(inWords(after))
  const other = after.length > 0 ? spelled : plainly(left[0], scope)
  const head = object ? act(verb, object) : { verb }
  // `sessions.deleteByUser(user)` deletes sessions, and no user.
  if (preposition === 'by' && other && before.length === 0 && call.on && isStore(call.on))
    return say('in', say('by', { verb }, other), scope.value(call.on))
  return other ? say(preposition, head, other) : head
}

function setting({ verb, rest, holder, given, scope }: Parts): Phrase | undefined {
  if ((verb !== 'set' && verb !== 'put') || rest.at(-1) === 'defaults') return undefined
  const [first, second, third] = given
  const assign = (field: Phrase, value: Term): Phrase =>
    isVague(scope.value(value)) ? act('set', field) : say('assign', field, scope.value(value))
  if (!first) return undefined
  if (rest.length === 0) {
    if (holder) return second && assign(entryValue(holder, first, scope), second)
    return second && third && given.length === 3 ? assign(entryValue(first, second, scope), third) : undefined
  }
  const field = holder ? memberValue(holder, rest.join(' '), scope) : named(inWords(rest))
  if (!second) return assign(field, first)
  if (first.kind === 'text') return assign(say('act', field, scope.value(first)), second)
  if (holder || first.kind !== 'name') return undefined
  if (second.kind === 'text' && third) return assign(say('act', field, scope.value(second)), third)
  return third ? undefined : assign(memberValue(first, rest.join(' '), scope), second)
}

/** `sendEmail(…)`: the arguments add little. */
function withOwnObject({ verb, manner, rest, holder, given, scope }: Parts): Phrase {
  const object = rest[0] === 'all' && rest[1] ? say('all', inWords(rest.slice(1))) : named(inWords(rest))
  const [first] = given
  const label = first?.kind === 'text' && /^\S{1,40}$/.test(first.text) ? plainly(first, scope) : undefined
  const head = act(verb, label ? say('act', object, label) : object)
  const owner =
    holder?.kind === 'call' || /^(.{0,3}|context|errors|result)$/.test(scope.words(lastName(holder)))
      ? undefined
      : plainly(holder, scope)
  if (owner && !spoken(head).endsWith(spoken(owner).replace(/^the/, '')))
    return say(TOWARDS[manner] ?? 'for', head, owner)
  if (label || (manner === 'add' && first?.kind !== 'text')) return head
  return withRest(head, given, scope, manner === 'fetch' ? 'for' : 'with')
}

/** `cart.add(item)`, `file.close()`. */
function onHolder({ verb, manner, given, target, scope }: Parts, holder: Term): Phrase | undefined {
  const [first, second] = given
  const [whole, part] = [plainly(holder, scope), plainly(first, scope)]
  const wanted = target === undefined || isBland(target) || target === verb ? undefined : named(target)
  // `decoder.Decode(&order)` fills its argument.
  if (part && /^(decode|scan|bind|unmarshal|encode)$/.test(verb) && familyOf(holder) === 'go') return act(verb, part)
  if (verb === 'call' || verb === 'invoke') return withRest(act(verb, scope.value(holder)), given, scope)
  const known = manner === 'change' ? wanted : (part ?? wanted)
  if (!whole) return known && act(verb, known)
  if (verb === 'replace' && part && second && isPlain(second, scope))
    return second.kind === 'text' && second.text === ''
      ? say('from', act('remove', part), whole)
      : say('in', say('replacing', part, scope.value(second)), whole)
  if (verb === 'replace') return act(verb, say('part', whole))
  if (verb === 'split' && part && first?.kind === 'text') return say('at', act(verb, whole), part)
  if (/^(bind|post|link|upload)$/.test(verb) && (!part || holder.kind === 'call')) return undefined
  if (manner === 'add' && first) {
    const added = second && first.kind === 'number' ? given.slice(1) : given
    const isTold = added.length <= 2 && added.every((term) => isPlain(term, scope))
    const sources = added.length === 1 ? sourcesOf(first, scope) : undefined
    const vaguely =
      verb === 'write' ? (sources ? act(verb, say('valueFrom', sources)) : { verb }) : act(verb, say('anItem'))
    return say(verb === 'insert' ? 'into' : 'to', isTold ? act(verb, scope.values(added)) : vaguely, whole)
  }
  if (verb === 'pop' && part && first?.kind === 'text') return say('from', act('remove', part), whole)
  if (/^(read|receive|pop|dequeue|peek)$/.test(verb)) return say('from', wanted ? act(verb, wanted) : { verb }, whole)
  if (/^(search|query)$/.test(verb)) return first?.kind === 'text' && part ? act(verb, part) : act(verb, whole)
  if (verb === 'get' && !first && !wanted) return act(verb, say('valueIn', whole))
  if (manner === 'fetch' || (manner === 'remove' && first)) {
    const object = manner === 'fetch' && first?.kind !== 'text' ? (wanted ?? part) : part
    return say(verb === 'find' ? 'in' : 'from', act(verb, object ?? say('anItem')), whole)
  }
  if (manner === 'build' && holder.kind === 'call' && holder.name.endsWith('s'))
    return withRest(act(verb, named(singular(inWords(holder.name)))), given, scope)
  if (manner === 'save' && first?.kind === 'name') return act(verb, scope.value(first))
  if (manner === 'act' && wanted && given.length > 2) return act(verb, wanted)
  if (manner === 'act' && part)
    return /^(un)?(follow|favorite)$/.test(verb) ? say('have', whole, act(verb, part)) : act(verb, part)
  // What the verb is about is an argument that has no plain words.
  if (manner === 'act' && first && !/^(entry|function|number|flag)$/.test(first.kind)) return undefined
  return verb === 'join' ? act(verb, whole) : withRest(act(verb, whole), given, scope)
}

/** `save(order)`, `orderRepository.delete(id)`. */
function onArgument({ call, verb, manner, given, target, scope }: Parts): Phrase | undefined {
  const [first, second] = given
  const [part, other] = [plainly(first, scope), plainly(second, scope)]
  const stored = isStore(call.on) || /^[A-Z]/.test(lastName(call.on)) ? storedIn(call.on) : undefined
  const isWhole =
    first && !isLiteral(first) && first.kind !== 'record' && first.kind !== 'entry' && !/id$/i.test(lastName(first))
  const isAboutStored =
    manner === 'build' ||
    !first ||
    (!isWhole && isStore(call.on)) ||
    (manner === 'remove' && /^(record|entry)$/.test(first.kind))
  if (stored && isAboutStored && !/^object$|(factory|builder)$/.test(stored))
    return withRest(act(verb, say('the', stored)), given.flatMap(payloadOf), scope)
  const wanted = target === undefined || isBland(target) ? undefined : named(target)
  if (wanted && (manner === 'build' || (manner === 'fetch' && first?.kind !== 'text')))
    return withRest(act(verb, wanted), given, scope, manner === 'fetch' ? 'for' : 'with')
  // These name where it goes before what goes there.
  const isTowards =
    verb === 'write' || verb === 'copy'
      ? /path|file|^(fd|w|out|writer|stream|dst|dest)$|Writer$/i.test(lastName(first)) &&
        (verb === 'write' || /^(go|c)$/.test(familyOf(call)))
      : manner === 'add' && !isStore(call.on)
  if (part && second && isTowards) return say('to', act(verb, other ?? say('anItem')), part)
  if (part && manner === 'add' && !second && call.on && isStore(call.on))
    return say(verb === 'insert' ? 'into' : 'to', act(verb, part), scope.value(call.on))
  if (part && other && /^(un)?(follow|favorite)$/.test(verb)) return say('have', part, act(verb, other))
  if (part && other && verb === 'unmarshal') return say('into', act(verb, part), other)
  if (wanted && manner === 'act' && given.length > 2) return act(verb, wanted)
  if (part && other && verb === 'split') return say('at', act(verb, part), other)
  if (part && verb === 'join') return act(verb, first?.kind === 'text' ? (other ?? part) : part)
  if (part) return withRest(act(verb, part), given.slice(1), scope)
  if (first) return wanted && manner === 'change' ? act(verb, wanted) : undefined
  if (call.on && call.on.kind !== 'self') return act(verb, scope.value(call.on))
  // Alone, “stop” and “return” would read as the end of the function.
  return /^(stop|end|return|skip)$/.test(verb) ? undefined : { verb }
}

/** Whether what it is called on only does the work, and is not what the work is about. */
export function isActor({ on, isPiped, node }: CallTerm): boolean {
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
