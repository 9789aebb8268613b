import { groupBy, unique } from '../../../../base/collections.ts'
import { list, type Prose } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import type { Call } from '../../../../code/language.ts'
import { inWords, splitName } from '../../../../survey/steps/names.ts'
import { isAlsoNoun, verbOf } from '../../../../survey/steps/verbs.ts'

/** What a function's name says that it does. */
export interface Deed {
  verb: string
  object: string
}

const MOST_OBJECT_WORDS = 3
/** These verbs say no more than that something is called or read. */
const EMPTY_VERB = /^(?:get|set|do|call|use|invoke|ensure|require|return|test)$/
/** With one of these, the rest of a name is no plain noun. */
const NO_NOUN =
  /^(?:and|or|if|for|from|to|with|without|by|in|into|on|of|at|as|up|out|all|one|is|not|the|an?|then|until|while|after|before|impl|internal|inner|core|raw|sync|cb|slice|string|list|array|map|bytes|value|.|.*\d.*|.{2,}(?:[^e]ed|ly))$/

/** Nothing unless the name is a known verb and its object, in either order: `createIssue`, `IssueCreate`. */
export function deedOf({ symbol }: Definition, call?: Call): Deed | undefined {
  const words = withObject(splitName(symbol.shortName.replace(/Async$/, '')), symbol.owner, call)
  const [first = '', ...rest] = words
  const last = words.at(-1) ?? ''
  const isReversed = words.length === 2 && !verbOf(first) && !isAlsoNoun(last) && /^\p{Lu}/u.test(symbol.shortName)
  const verb = verbOf(isReversed ? last : first)?.verb
  const object = isReversed ? [first] : rest
  const isPlain = object.length > 0 && object.length <= MOST_OBJECT_WORDS && !object.some((word) => NO_NOUN.test(word))
  // `log_level` and `match_result` are as likely to name things.
  const isThing = isAlsoNoun(first) && !/^(?:process|start|store)$/.test(first)
  return verb && isPlain && !isThing && !EMPTY_VERB.test(verb) && !symbol.isConstructor
    ? { verb, object: inWords(object) }
    : undefined
}

/** A bare verb takes its object from a class such as `ResponseEmitter`, or from the piece of work that it is given. */
function withObject(words: string[], owner = '', call?: Call): string[] {
  const [verb = '', second] = words
  if (second !== undefined) return words
  const agent = splitName(owner)
  if (agent.length > 1 && /[eo]r$/.test(owner) && agent.at(-1)?.startsWith(verb)) return [verb, ...agent.slice(0, -1)]
  const given = inWords(call?.arguments[0]?.text ?? '')
  return /^(?:handle|process|send|dispatch)$/.test(verb) && /^(?:request|response|message|event|job)$/.test(given)
    ? [verb, given]
    : words
}

/** A verb or an object that they all share is said once: "checks and saves the order". */
export function inOneClause(deeds: readonly Deed[]): Prose {
  const objects = unique(deeds.map(({ object }) => object))
  if (objects.length === 1) return `${list(unique(deeds.map(({ verb }) => thirdPerson(verb))))} the ${objects.join()}`
  const clauses = [...groupBy(deeds, ({ verb }) => verb)].map(
    ([verb, own]) => `${thirdPerson(verb)} ${list(own.map(({ object }) => `the ${object}`))}`,
  )
  return clauses.length > 1 && clauses.length < deeds.length ? clauses.join(', and ') : list(clauses)
}

function thirdPerson(verb: string): string {
  return verb.replace(/^\w+/, (word) =>
    /(?:s|sh|ch|x|z)$/.test(word) ? `${word}es` : `${word.replace(/(?<![aeiou])y$/, 'ie')}s`,
  )
}
