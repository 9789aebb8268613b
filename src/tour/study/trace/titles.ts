import { unique } from '../../../base/collections.ts'
import { code, list, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { Reference } from '../../../code/references.ts'
import { flatten, statementsOf } from '../../../code/statements.ts'
import { wordsOf } from '../../../code/words.ts'
import { purposeOf } from '../../../survey/purpose.ts'
import { verbOf } from '../../../survey/steps/verbs.ts'
import type { Hop } from '../../../survey/story.ts'
import { deedsOf, WRITES } from './effects.ts'
import type { Path } from './path.ts'

const LONGEST_WORDS = 70
const CLAUSE = /,|;| \(| (?:and|by|before|after|so|if|when|which|that|using|based|with) /g
const NO_NOUN = /^(all|from|with|for|out|\w+ed|(?!id$)\w{1,2})$/
const THIRD_PERSON = /^(?!this$|as$|its$|always$|is$)[a-z]+[^su\W]s$/

export function labelOf({ symbol: { name, owner, suffix = '' }, file }: Definition): Prose {
  // Go names a function with its package.
  const folder =
    file.language.family === 'go' && owner === undefined && name !== 'main'
      ? /^package (\w+)/m.exec(file.root.source.text)?.[1]
      : undefined
  return code((folder && folder !== 'main' ? `${folder}.` : '') + name + suffix)
}

/** The name, and then what the function does: in its authors' words, by its effects, by its calls, or by its name. */
export function titleOf({ entry, hops }: Path, hop: Hop, onward: Hop[], weighty: readonly Reference[]): Prose {
  const deeds = deedsOf(hop).map(({ deed }) => deed)
  const callees = unique(onward.map((each) => (labelOf(each) === labelOf(hop) ? 'its namesake' : labelOf(each))))
  const verb = verbFor(onward)
  const isHandler = entry?.route !== undefined && hop === hops[0]
  const deed = deeds.includes(WRITES)
    ? WRITES
    : deeds.find((each) => !each.includes('process') && (callees.length === 0 || each.includes('database')))
  const work = deed ?? (callees.length > 0 ? `${verb} ${list(callees, 2)}` : undefined)
  const untold = unique(weighty.map(({ name }) => code(name)))
  // What a function returns says little of one that leads to others.
  const documented =
    callees.length > 1 && documentedWords(hop)?.startsWith('returns ') ? undefined : documentedWords(hop)
  const words = isHandler
    ? ['takes the request', work].filter(Boolean).join(' and ')
    : (documented ?? work ?? namedWords(hop) ?? suppliedWords(hop) ?? (untold.length > 0 && `calls ${list(untold, 2)}`))
  return [isHandler && hop.symbol.kind === 'route' ? 'The handler' : labelOf(hop), words].filter(Boolean).join(' ')
}

/** A function that is only handed to something else is not called here. */
function verbFor(onward: readonly Hop[]): string {
  if (onward.every(({ passing }) => passing?.reference.call?.kind === 'render')) return 'renders'
  return onward.some(({ passing }) => passing && !passing.reference.call) ? 'leads to' : 'calls'
}

/** The first clause of a doc comment that begins with a verb, made to read on from the name. */
export function documentedWords(definition: Definition): Prose | undefined {
  const words = purposeOf(definition)?.replace(/\.$/, '').split(' ') ?? []
  const [first = '', ...rest] = words.slice(Number(words[0] === definition.symbol.shortName))
  const lower = first.toLowerCase()
  const verb = THIRD_PERSON.test(lower)
    ? lower
    : verbOf(lower)?.verb === lower || lower === 'return'
      ? thirdPerson(lower)
      : undefined
  if (!verb || /^(and|or)$/.test(rest[0] ?? 'and')) return undefined
  const whole = [verb, ...rest].join(' ')
  const cuts = [...whole.matchAll(CLAUSE)].map(({ index }) => whole.slice(0, index))
  return [whole, ...cuts].find(
    (text) => text.length <= LONGEST_WORDS && text.split(' ').length > 2 && text.split('`').length % 2 === 1,
  )
}

function namedWords({ symbol }: Definition): Prose | undefined {
  const [first = '', ...rest] = wordsOf(symbol.shortName).filter((word) => word !== 'async')
  const isNoun =
    [rest[0], rest.at(-1)].every((word) => word && !NO_NOUN.test(word)) &&
    !rest.some((word) => /^(if|or|and)$/.test(word))
  return verbOf(first)?.verb === first && isNoun ? `${thirdPerson(first)} the ${rest.join(' ')}` : undefined
}

function suppliedWords({ passing }: Hop): Prose | undefined {
  const site =
    passing && flatten(statementsOf(passing.from.symbol)).findLast(({ node }) => node.contains(passing.reference.node))
  const target =
    site?.kind === 'assign' && site.subject?.text.endsWith(passing?.reference.call?.node.text ?? '\0')
      ? site.target
      : undefined
  const names = target?.text.split(/, ?/).filter((name) => /^[\w.$@]{3,40}$/.test(name) && !/err/i.test(name)) ?? []
  return names.length > 0 ? `supplies ${list(names.map((name) => code(name)))}` : undefined
}

function thirdPerson(verb: string): string {
  return /[^aeiou]y$/.test(verb) ? `${verb.slice(0, -1)}ies` : /(s|sh|ch|x|o)$/.test(verb) ? `${verb}es` : `${verb}s`
}
