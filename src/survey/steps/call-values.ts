import { only } from '../../base/collections.ts'
import { actionOf } from './actions.ts'
import { isPlain } from './arguments.ts'
import { builtType, newThing } from './constructors.ts'
import { inWords } from './names.ts'
import { entryValue, learnItem, lengthValue, memberValue, quoted } from './nouns.ts'
import { type Form, type Phrase, say } from './phrase.ts'
import { isStore, lookupOf } from './queries.ts'
import { calleeWords, isClock, isCondition, isNamespace, JOINT, keyName, subjectOf, telling } from './recognize.ts'
import { named, type Scope } from './scope.ts'
import { sqlAction } from './sql.ts'
import { type CallTerm, familyOf, lastName, type Term } from './term.ts'
import { isActor } from './verb-phrases.ts'
import { isAlsoNoun, transforms, verbOf } from './verbs.ts'

const DERIVED: [RegExp, Form][] = [
  [/^(copy|deepcopy|deep copy|strdup|structured clone)$/, 'copyOf'],
  [/^((to )?lower( ?case| invariant)?|downcase|strtolower)$/, 'lowerCase'],
  [/^((to )?upper( ?case| invariant)?|upcase|strtoupper)$/, 'upperCase'],
  [/^(trim( space)?|strip)$/, 'trimmed'],
  [/^(substring|substr|slice)$/, 'part'],
  [/^rev$/, 'backwards'],
]

/** Last words by which a name is sure to be a noun. */
const NOUN =
  /^(name|path|url|uri|id|type|kind|size|length|count|key|value|index|time|date|code|status|message|directory|file|text|string|list|user|host|port|version|header|body|config|offset|width|height|number|token|title|pointer|extension|dirname|basename|\w+(tion|ment|ity|ness|[^su]s))$/

/** What a call gives, as a noun phrase with at most one plain argument. */
export function callValue(call: CallTerm, scope: Scope): Phrase {
  const idiom = plainValue(call, scope)
  if (idiom) return idiom
  const type = builtType(call, scope)
  if (type) return newThing(type)
  const lookup = lookupOf(call, scope)
  if (lookup && !sqlAction(call, scope)) return say('the', lookup.what)
  const { on } = call
  const words = calleeWords(call)
  const given = telling(call.given, scope)
  const single = only(given.filter((term) => isPlain(term, scope)))
  const { subject } = subjectOf(call)
  const thing = [isActor(call) || (on && scope.isGlobal(on)) ? given[0] : subject].find(
    (term) => term && isPlain(term, scope),
  )
  const [head = '', ...rest] = words.filter(
    (word, index) => index === 0 || words[0] !== 'trim' || !/^(start|end|left|right|matches)$/.test(word),
  )
  const verb = verbOf(head)
  const isSimple = !words.some((word) => JOINT.test(word))
  if (verb && /^(fetch|build)$/.test(verb.manner) && rest.length > 0 && isSimple)
    return ownedFor(call, inWords(rest), single, scope)
  if (
    verb &&
    transforms(verb.verb) &&
    isSimple &&
    (rest.length > 0 || (thing && 'name' in thing && thing.kind !== 'call'))
  )
    return say('done', { verb: verb.verb }, inWords(rest.length > 0 ? rest : lastName(thing)))
  const action = actionOf(call, scope)
  if (action) return say('resultOf', action.phrase)
  if (head === 'with' && rest.length > 0 && thing) return say('having', scope.value(thing), named(inWords(rest)))
  const to = words.indexOf('to')
  if (to >= 0 && to < words.length - 1 && thing && given.length <= 1)
    return say('as', scope.value(thing), inWords(words.slice(to + 1)))
  // As in `articles.tagged_with(tag)` and `url_for("index")`.
  if (on && single && on.kind !== 'self' && /^\w+ed (by|with|to|in|on|for)$/.test(words.join(' ')))
    return say('act', scope.value(on), say('act', inWords(words), scope.value(single)))
  const [joint] = rest
  if (single && words.length === 2 && (joint === 'of' || joint === 'for' || joint === 'at'))
    return say(joint, named(inWords(head)), scope.value(single))
  // As in `new_entries_from(feed)`.
  const things = inWords(words.slice(0, -1))
  const isDrawn =
    words.at(-1) === 'from' && NOUN.test(words.at(-2) ?? '') && !words.slice(0, -1).some((word) => JOINT.test(word))
  if (isDrawn && given.length > 0 && given.every((term) => isPlain(term, scope)))
    return say('from', named(things), scope.values(given))
  if (isSimple && call.given.length === 0)
    return on && !isStore(on) && !scope.isGlobal(on)
      ? memberValue(on, words.filter((word) => word !== 'mut').join(' '), scope)
      : named(inWords(words))
  if (!isSimple || !NOUN.test(inWords(words.slice(-1)))) return say('outcome', quoted(inWords(words)))
  const noun = named(inWords(words))
  return single && given.length === 1 ? say(single.kind === 'text' ? 'act' : 'of', noun, scope.value(single)) : noun
}

/** `owner.getPet("Rex")` is the owner's pet “Rex”. */
function ownedFor({ on }: CallTerm, words: string, key: Term | undefined, scope: Scope): Phrase {
  const isOwned =
    on?.kind === 'name' && scope.isLocal(on.name) && !isStore(on) && !/service|client|factory/i.test(on.name)
  const thing = isOwned ? memberValue(on, words, scope) : named(words)
  return key?.kind === 'text' ? say('act', thing, scope.value(key)) : thing
}

/** The value of a call that only reads or works something out, and so is no step of its own. */
export function plainValue(call: CallTerm, scope: Scope): Phrase | undefined {
  if (call.isNew) return undefined
  const words = calleeWords(call)
  const name = words.join(' ')
  const { subject, rest } = subjectOf(call)
  if (isCondition(call)) return say('whether', scope.condition(call, true))
  if (
    (/^(utc ?)?now$/.test(name) && isClock(call.on)) ||
    /^(current time( millis)?|nano time|perf counter)$/.test(name) ||
    call.node.text === 'time.time()'
  )
    return say('now')
  const variable = /^(getenv|get env|get environment variable|fetch env)$/.test(name) && keyName(call.given[0])
  if (variable) return fallback(say('variable', quoted(variable)), call.given[1], scope)
  if (name === 'today' && call.given.length === 0 && isClock(call.on)) return say('today')
  const parameter = call.given.find(({ kind }) => kind === 'text')
  if (parameter && /^(route|query|path|url|form)( \w+)? (param|value)$/.test(name))
    return say('in', scope.value(parameter), say('the', 'request'))
  if (name === 'html' && call.node.text.startsWith('html`')) return say('markup')
  if (name === 'make' && call.node.text.startsWith('make(map')) return say('emptyRecord')
  if (name === 'make' && call.node.text.startsWith('make([]'))
    return call.given[1]?.node.text === '0' ? say('emptyList') : say('new', 'list')
  if (name === 'from' && !call.on && subject?.kind === 'operation' && subject.operator === 'in')
    return say('queryOn', scope.value(subject.right))
  if (/^(min|max)( of)?$/.test(name) && subject)
    return say(name.startsWith('min') ? 'smallest' : 'largest', scope.values([subject, ...rest]))
  const end = call.given.at(-1)
  if (
    end &&
    /^(join|combine|resolve)$/.test(name) &&
    /^((file)?path|fp|File)$/i.test(lastName(call.on)) &&
    call.given.length > 1
  )
    return say('pathTo', scope.values(call.given.slice(1).filter((each) => each === end || each.kind === 'text')))
  return subject && !lookupOf(call, scope) ? derivedValue(call, words, subject, rest, scope) : undefined
}

/** A measure, a part or another form of `subject`. */
function derivedValue(call: CallTerm, words: string[], subject: Term, rest: Term[], scope: Scope): Phrase | undefined {
  const name = words.join(' ')
  const [first, second] = rest
  const held = (): Phrase => scope.value(subject)
  if (/^(len|length|size|count|strlen|byte size)$/.test(name) && !first) return lengthValue(subject, name, scope)
  if (
    /^(some|ok|resolve|completed future)$/.test(name) &&
    !first &&
    (!call.on || /^(Promise|\w*Future)$/.test(lastName(call.on)))
  )
    return name === 'ok' && subject.node.text === '()' ? say('success') : held()
  const form = DERIVED.find(([pattern]) => pattern.test(name))?.[1]
  if (form && (!first || form === 'part') && (form !== 'backwards' || familyOf(call) === 'rust'))
    return say(form, held())
  if (first && !second && /^(trim|remove|delete) ?(prefix|suffix)$/.test(name))
    return say('without', held(), name.slice(-'prefix'.length))
  if (/^(from|of|value of)$/.test(name) && call.on?.kind === 'name' && /^[A-Z]/.test(call.on.name) && first)
    return say('from', say('new', inWords(call.on.name)), scope.values(rest))
  if (first?.kind === 'symbol' && !second && /^(map|pluck|try)$/.test(call.name))
    return call.name === 'try'
      ? memberValue(subject, first.name, scope)
      : say('eachOf', named(inWords(first.name)), held())
  if ((name === 'first' || name === 'last') && !first) return say(name, held())
  if (/^(unwrap or( else)?|or else( get)?|get or else)$/.test(name) && first) return fallback(held(), first, scope)
  if (
    /^(get|fetch|getattr|at|get or default|char at)$/.test(name) &&
    first &&
    first.kind !== 'nothing' &&
    (call.on !== undefined || name === 'getattr') &&
    rest.filter(({ kind }) => kind !== 'entry').length <= 2 &&
    !/client|http|axios|requests|api/i.test(lastName(subject))
  )
    return fallback(entryValue(subject, first, scope), second?.kind === 'entry' ? undefined : second, scope)
  const template = [subject, ...rest].find(({ kind }) => kind === 'text')
  if (
    /^(sprintf|format)$/.test(name) &&
    template?.kind === 'text' &&
    (template === subject || isNamespace(call.on ?? subject))
  )
    return scope.value({ ...template, items: rest.slice(rest.indexOf(template) + 1) })
  if (/^(parse (int|float)|atoi)$/.test(name)) return say('as', held(), say('number'))
  if (/^query selector( all)?$/.test(name) && first)
    return say('act', say('the', words[2] ? 'elements' : 'element'), scope.value(first))
  if (words[0] === 'get' && words[1] === 'as' && words[2] && call.on && !first)
    return say('as', held(), inWords(words.slice(2)))
  if (name === 'items' && call.on && !first && familyOf(call) === 'python') return held()
  if (subject.kind === 'self' && call.given.length === 0 && words[0] === 'to' && familyOf(call) === 'ruby')
    return named(name)
  if (/^(to|as|into)$/.test(words[0] ?? '') && words.length > 1 && !first)
    return say('as', held(), inWords(words.slice(1)))
  if (
    words[0] === 'get' &&
    words.length > 1 &&
    !first &&
    !JOINT.test(words[1] ?? '') &&
    words[1] !== 'one' &&
    (call.on || familyOf(call) === 'c')
  )
    return memberValue(subject, words.slice(1).join(' '), scope)
  if (call.on && call.given.length === 0 && isAlsoNoun(words[0] ?? '') && !call.name.endsWith('!'))
    return memberValue(call.on, name, scope)
  return name === 'reduce' ? sumValue(subject, rest, scope) : collectionValue(name, subject, only(rest), scope)
}

function collectionValue(name: string, source: Term, callback: Term | undefined, scope: Scope): Phrase | undefined {
  if (callback?.kind !== 'function' || !callback.result) return undefined
  const { result, parameters, node } = callback
  // Rust and Java also map what may be absent, and only a call such as `iter` shows that there are many.
  const before = node.source.text.slice(source.node.start, node.start)
  const isOptional =
    /\.(rs|java)$/.test(node.source.path) && !/iter|[sS]tream|chars|lines|split|keys|values|bytes|\.\./.test(before)
  if (isOptional && /^(map|and then|flat map)$/.test(name)) {
    scope.learn(parameters[0] ?? '', 'value')
    return say('madeOf', scope.value(result), scope.value(source))
  }
  if (isOptional) return undefined
  learnItem(parameters[0], source, scope)
  const isProjection = name === 'map' || (name === 'select' && node.source.language.family === 'c-sharp')
  if (isProjection) return say('eachOf', scope.value(result), scope.value(source))
  const isFirst = /^(find|detect|first or default|first or null)$/.test(name)
  if (!isFirst && !/^(filter|select|where|reject)$/.test(name)) return undefined
  const kept = say('where', scope.value(source), scope.condition(result, name !== 'reject'))
  return isFirst ? say('first', kept) : kept
}

function fallback(value: Phrase, otherwise: Term | undefined, scope: Scope): Phrase {
  if (!otherwise || otherwise.kind === 'nothing') return value
  return say('orElse', value, scope.value((otherwise.kind === 'function' && otherwise.result) || otherwise))
}

/** `items.reduce((sum, item) => sum + item.price, 0)`. */
function sumValue(source: Term, given: readonly Term[], scope: Scope): Phrase | undefined {
  const callback = given.find((term) => term.kind === 'function')
  if (callback?.kind !== 'function' || !given.some(({ node }) => node.text === '0')) return undefined
  const step = callback.result
  if (step?.kind !== 'operation' || step.operator !== '+' || lastName(step.left) !== callback.parameters[0])
    return undefined
  learnItem(callback.parameters[1], source, scope)
  return say('sumOf', say('eachOf', scope.value(step.right), scope.value(source)))
}
