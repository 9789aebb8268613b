import { only } from '../../base/collections.ts'
import { actionOf, builtType } from './actions.ts'
import { inWords } from './names.ts'
import { entryValue, learnItem, lengthValue, memberValue, quoted } from './nouns.ts'
import { type Form, type Phrase, say } from './phrase.ts'
import { isStore, lookupOf } from './queries.ts'
import { calleeWords, isCondition, keyName, subjectOf, telling } from './recognize.ts'
import type { Scope } from './scope.ts'
import { sqlAction } from './sql.ts'
import { type CallTerm, lastName, type Term } from './term.ts'
import { isAlsoNoun } from './verbs.ts'

const DERIVED: [RegExp, Form][] = [
  [/^(copy|deepcopy|deep copy|strdup|structured clone)$/, 'copyOf'],
  [/^((to )?lower( ?case| invariant)?|downcase|strtolower)$/, 'lowerCase'],
  [/^((to )?upper( ?case| invariant)?|upcase|strtoupper)$/, 'upperCase'],
  [/^(trim( space)?|strip)$/, 'trimmed'],
  [/^(substring|substr|slice)$/, 'part'],
]

/** What a call gives, as a noun phrase. */
export function callValue(call: CallTerm, scope: Scope): Phrase {
  const idiom = plainValue(call, scope)
  if (idiom) return idiom
  const type = builtType(call, scope)
  const given = telling(call.given, scope)
  if (type) return given.length > 0 ? say('with', say('new', type), scope.values(given)) : say('new', type)
  const lookup = lookupOf(call, scope)
  if (lookup && !sqlAction(call, scope)) return say('fetched', lookup.what)
  if (/^get[A-Z_]/.test(call.name) && !call.on && call.given.length === 0)
    return say('the', inWords(call.name.slice(3)))
  const action = actionOf(call, scope)
  if (action) return say('resultOf', action.phrase)
  const words = calleeWords(call)
  const { on } = call
  const [first] = given
  // As in `articles.tagged_with(tag)`.
  if (on && first && on.kind !== 'self' && /^\w+ed (by|with|to|in|on|for)$/.test(words.join(' ')))
    return say('act', scope.value(on), say('act', inWords(words), scope.values(given)))
  const thing = on && !isStore(on) ? memberValue(on, words.join(' '), scope) : say('the', inWords(words))
  if (!first) return thing
  if (/^(of|for|by|with|from|at|to)$/.test(words.at(-1) ?? '') || (first.kind === 'text' && given.length === 1))
    return say('act', thing, scope.values(given))
  return say(given.length === 1 && !on && !words.includes('of') ? 'of' : 'for', thing, scope.values(given))
}

/** The value of a call that only reads or works something out, and so is no step of its own. */
export function plainValue(call: CallTerm, scope: Scope): Phrase | undefined {
  if (call.isNew) return undefined
  const words = calleeWords(call)
  const name = words.join(' ')
  const { subject, rest } = subjectOf(call)
  const [first, second] = rest
  if (isCondition(call)) return say('whether', scope.condition(call, true))
  if (/^((utc ?)?now|current time( millis)?|utc now)$/.test(name)) return say('now')
  if (/^(getenv|get env|get environment variable|fetch env)$/.test(name) && keyName(call.given[0]))
    return fallback(say('variable', quoted(keyName(call.given[0]) ?? '')), call.given[1], scope)
  if (name === 'make' && /^make\((map|\[\])/.test(call.node.text))
    return call.node.text.startsWith('make(map')
      ? say('emptyRecord')
      : call.given[1]?.node.text === '0'
        ? say('emptyList')
        : say('new', 'list')
  if (name === 'from' && !call.on && subject?.kind === 'operation' && subject.operator === 'in')
    return say('queryOn', scope.value(subject.right))
  if (/^(min|max)( of)?$/.test(name) && subject)
    return say(name.startsWith('min') ? 'smallest' : 'largest', scope.values([subject, ...rest]))
  if (!subject || lookupOf(call, scope)) return undefined
  const held = (): Phrase => scope.value(subject)
  if (/^(len|length|size|count|strlen|byte size)$/.test(name) && !first) return lengthValue(subject, name, scope)
  if (
    /^(some|ok|resolve|completed future)$/.test(name) &&
    !first &&
    (!call.on || /^(Promise|\w*Future)$/.test(lastName(call.on)))
  )
    return /^ok$/.test(name) && subject.node.text === '()' ? say('success') : held()
  const derived =
    first && name !== 'substring' && name !== 'substr' && name !== 'slice'
      ? undefined
      : DERIVED.find(([pattern]) => pattern.test(name))?.[1]
  if (derived) return say(derived, held())
  if (/^(from|of|value of)$/.test(name) && call.on?.kind === 'name' && /^[A-Z]/.test(call.on.name) && first)
    return say('from', say('new', inWords(call.on.name)), scope.values(rest))
  if (/^(first|last)$/.test(name) && !first) return say(name === 'first' ? 'first' : 'last', held())
  if (/^(unwrap or( else)?|or else( get)?|get or else)$/.test(name) && first) return fallback(held(), first, scope)
  if (
    /^(get|fetch|getattr|at|get or default|char at)$/.test(name) &&
    first &&
    rest.length <= 2 &&
    !/client|http|axios|requests|api/i.test(lastName(subject))
  )
    return fallback(entryValue(subject, first, scope), second?.kind === 'entry' ? undefined : second, scope)
  if (/^(sprintf|format)$/.test(name) && subject.kind === 'text') return scope.value({ ...subject, items: rest })
  if (/^(to|as|into)$/.test(words[0] ?? '') && words.length > 1 && !first)
    return say('as', held(), inWords(words.slice(1)))
  if (words[0] === 'get' && words.length > 1 && !first && (call.on || call.node.source.language.family === 'c'))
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
  const step =
    callback?.kind === 'function' && given.some(({ node }) => node.text === '0') ? callback.result : undefined
  if (
    callback?.kind !== 'function' ||
    step?.kind !== 'operation' ||
    step.operator !== '+' ||
    lastName(step.left) !== callback.parameters[0]
  )
    return undefined
  learnItem(callback.parameters[1], source, scope)
  return say('sumOf', say('eachOf', scope.value(step.right), scope.value(source)))
}
