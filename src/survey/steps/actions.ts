import { isPlain, withRest } from './arguments.ts'
import { builtType, newThing } from './constructors.ts'
import { idiomOf } from './idioms.ts'
import { inWords } from './names.ts'
import type { Action } from './operation.ts'
import { act, say } from './phrase.ts'
import { lookupOf, storedIn } from './queries.ts'
import { calleeWords } from './recognize.ts'
import { named, type Scope } from './scope.ts'
import { sqlAction } from './sql.ts'
import type { CallTerm } from './term.ts'
import { verbAction } from './verb-phrases.ts'
import { verbOf } from './verbs.ts'

/** After a verb: `markDeprecated`, `assertEquals`. */
const NO_THING = /^(once|any|remove|equals?|true|false|\w{3,}[^e]ed)$/

/** What a call does, or nothing where its name has no verb. `target` is what the code calls the result. */
export function actionOf(call: CallTerm, scope: Scope, target?: string): Action | undefined {
  const idiom = sqlAction(call, scope) ?? idiomOf(call, scope)
  if (idiom) return idiom
  const lookup = lookupOf(call, scope, target)
  if (lookup) return { phrase: act('fetch', lookup.what), role: 'fetch' }
  const type = builtType(call, scope)
  if (type) {
    const made = type === 'object' && target ? named(target) : newThing(type)
    return { phrase: withRest(act('create', made), call.given, scope), role: 'build' }
  }
  // LINQ's `Select` makes something of each item, and picks none out.
  if (call.name === 'Select' && call.given[0]?.kind === 'function' && call.on && isPlain(call.on, scope))
    return {
      phrase: say('from', act('build', target ? named(target) : say('list')), scope.value(call.on)),
      role: 'build',
    }
  return namedAction(call, scope, target)
}

/** What the callee's name says, where it begins with a verb. */
function namedAction(call: CallTerm, scope: Scope, target?: string): Action | undefined {
  const words = calleeWords(call)
  // A callback's name says how it is meant, and not what it does.
  if (call.name.endsWith('?') || (!call.on && words.length === 1 && scope.isParameter(call.name))) return undefined
  const [either, other] = [verbOf(words[0] ?? ''), verbOf(words[2] ?? '')]
  if (either && other && other.verb !== 'return' && (words[1] === 'or' || words[1] === 'and')) {
    const what = words.length > 3 && words[3] !== 'by' ? inWords(words.slice(3)) : (storedIn(call.on) ?? target)
    const verbs = say(words[1], { verb: either.verb }, { verb: other.verb })
    if (what) return { phrase: say('act', verbs, say('the', what)), role: other.manner }
  }
  if (words.some((word) => /^(or|and|if|unless|when|not|is|can|before|after)$/.test(word))) return undefined
  if (words.length === 2 && words[0] !== 'set' && NO_THING.test(words[1] ?? '')) return undefined
  const phrasal = verbOf(words.slice(0, 2).join(' '))
  const found = (words.length > 1 && phrasal) || verbOf(words[0] ?? '')
  if (!found) return undefined
  const rest = words.slice(found === phrasal ? 2 : 1)
  const isIdle = (word: string): boolean =>
    /^(back|one|later|now)$/.test(word) || (rest.length === 1 && namesArgument(word, found.verb, call))
  return verbAction(
    call,
    found.verb,
    found.manner,
    rest.filter((word) => !isIdle(word)),
    scope,
    target,
  )
}

/** Whether the word after the verb only says what kind of argument it takes: `writeString`, `addAll`. */
function namesArgument(word: string, verb: string, { on, given }: CallTerm): boolean {
  if (/^(string|rune|byte)$/.test(word)) return verb === 'write' && given.length === 1
  if (/^(all|range|many)$/.test(word)) return on?.kind === 'call' || given.length > 0
  return word === 'str' && given.length > 0
}
