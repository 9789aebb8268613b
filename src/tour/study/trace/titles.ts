import { posix } from 'node:path'
import { mapPair, unique } from '../../../base/collections.ts'
import { code, codeList, list, type Prose } from '../../../base/prose.ts'
import { excerpt } from '../../../change/behavior/excerpt.ts'
import { guardsOf } from '../../../change/behavior/guards.ts'
import { callIn, isFailure, isLocal, isLogging, labelOf as statementLabelOf } from '../../../change/behavior/phrases.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { Reference } from '../../../code/references.ts'
import { closureAround } from '../../../code/scope.ts'
import { flatten, statementsOf } from '../../../code/statements.ts'
import { isRunnable } from '../../../code/symbols.ts'
import { wordsOf } from '../../../code/words.ts'
import { headlineOf, purposeOf, withQuotation } from '../../../survey/purpose.ts'
import { verbOf } from '../../../survey/steps/verbs.ts'
import type { Hop } from '../../../survey/story.ts'
import { areAlternatives } from './alternatives.ts'
import { deedsOf, QUERIES, WRITES } from './effects.ts'
import { calleesOf, type Path } from './path.ts'
import { inheritorOf } from './route-target.ts'
import { statementMaking } from './statements.ts'

const MOST_IN_TITLE = 2
const MOST_IN_NOUN = 3
/** Its write may not have been recognized, and its query is not what it is for. */
const WRITER = /^(save|create|insert|update|delete|remove)/i
/** Many other verbs begin a name as a noun: `search_text`, `expireTime`. */
const SURE_VERB =
  /^(add|apply|collect|compile|confirm|create|delete|determine|emit|evaluate|generate|load|make|parse|prepare|print|read|remove|render|resolve|restore|save|send|validate|verify|write)$/
/** A comment that begins so tells of the arguments, not of the work. */
const OF_ARGUMENTS = /^(takes|receives|accepts|expects|assumes)$/
const NO_NOUN = /^(all|from|with|for|out|not|into|\w+ed|(?!id$)\w{1,2})$/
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
export function titleOf(path: Path, hop: Hop, weighty: readonly Reference[]): Prose {
  const { entry, hops } = path
  const onward = calleesOf(path, hop)
  const deeds = deedsOf(hop)
  const calling = onward.length > 0 ? `${verbFor(onward)} ${calleeWords(path, hop, MOST_IN_TITLE)}` : undefined
  const work = deeds.includes(WRITES) ? WRITES : calling
  if (entry?.route && hop === hops[0] && !inheritorOf(entry.route, hop)) {
    const words = ['takes the request', work ?? deeds[0]].filter(Boolean).join(' and ')
    return `${hop.symbol.kind === 'route' ? 'The handler' : labelOf(hop)} ${words}`
  }
  const documented = documentedWork(hop)
  // What a function returns says little of one that leads to others.
  if (documented && !(calling && /^returns?$/.test(documented.verb)))
    return withQuotation(labelOf(hop), hop, documented.headline)
  const untold = unique(weighty.flatMap(({ name, call }) => (call ? code(name) : [])))
  const words =
    work ??
    deeds.find((deed) => deed !== QUERIES) ??
    suppliedWords(hop) ??
    namedWords(hop) ??
    (WRITER.test(hop.symbol.shortName) ? undefined : deeds[0]) ??
    (untold.length > 0 ? `calls ${list(untold, 2)}` : endingWords(hop))
  return [labelOf(hop), words].filter(Boolean).join(' ')
}

/** The steps that `from` leads to, joined by "or" where it takes only one of them. */
export function calleeWords(path: Path, from: Definition, most: number): Prose {
  const onward = calleesOf(path, from)
  const labels = unique(
    onward.map((each) => (labelOf(each) === labelOf(from) ? namesakeOf(from, each) : labelOf(each))),
  )
  const calls = path.callsOf(from)
  const isChoice = onward.every((a, at) => onward.slice(0, at).every((b) => areAlternatives(a, b, calls)))
  // "And 1 more" is no shorter than a name.
  if (labels.length > most + 1) return list(labels, most)
  return isChoice ? labels.join(' or ') : list(labels)
}

function namesakeOf(from: Definition, to: Definition): Prose {
  const [own, other] = mapPair([from, to], ({ file }) => posix.basename(file.path))
  if (to.file === from.file) return 'an overload'
  return `${labelOf(to)} in ${code(own === other ? to.file.path : other)}`
}

/** A function that is handed to something else, or called in a callback, is not called here. */
function verbFor(onward: readonly Hop[]): string {
  if (onward.every(({ passing }) => passing?.reference.call?.kind === 'render')) return 'renders'
  const isCalled = ({ passing }: Hop): boolean => {
    if (!passing || passing.event || passing.message || passing.isHook) return false
    const { call, file, node } = passing.reference
    const { symbol } = passing.from
    const isInCallback = isRunnable(symbol) && symbol.body?.contains(closureAround(node) ?? file.root)
    return (call !== undefined || file.language.callsWithoutParentheses === true) && !isInCallback
  }
  return onward.every(isCalled) ? 'calls' : 'leads to'
}

/** The last resort: the last thing that it calls, sets or returns. */
function endingWords({ symbol }: Definition): Prose | undefined {
  const last = flatten(statementsOf(symbol))
    .filter(
      (each) =>
        /^(do|assign|return)$/.test(each.kind) && !isFailure(each) && !(each.subject && isLogging(each.subject)),
    )
    .filter((each) => !guardsOf(each).some(({ holder, branch }) => holder.kind === 'catch' || branch === 'closure'))
    .findLast(
      ({ kind, subject, target }) => (subject && callIn(subject)) ?? (kind === 'assign' && target && !isLocal(target)),
    )
  if (!last) return undefined
  const calling = last.subject?.text.startsWith('new ') ? 'build' : 'call'
  const verb = last.kind === 'assign' && !(last.subject && callIn(last.subject)) ? 'set' : calling
  const label = verb === 'set' && last.target ? excerpt(last.target, 40) : statementLabelOf(last)
  const named = label === code(symbol.shortName) && last.subject ? excerpt(last.subject, 40) : label
  return last.parent ? `may ${verb} ${named}` : `${verb}s ${named}`
}

/** The headline of a doc comment that begins with a verb, and so tells of the work. */
function documentedWork(definition: Definition): { verb: string; headline: Prose } | undefined {
  const headline = headlineOf(purposeOf(definition) ?? '') ?? ''
  const words = headline.split(' ')
  const [first = '', ...rest] = words.slice(Number(words[0] === definition.symbol.shortName))
  const verb = first.toLowerCase()
  const isVerb = THIRD_PERSON.test(verb) || verbOf(verb)?.verb === verb || verb === 'return'
  return isVerb && !OF_ARGUMENTS.test(verb) && rest.length > 1 ? { verb, headline } : undefined
}

function namedWords({ symbol }: Definition): Prose | undefined {
  const [first = '', ...rest] = wordsOf(symbol.shortName).filter((word) => word !== 'async')
  const isNoun =
    [rest[0], rest.at(-1)].every((word) => word && !NO_NOUN.test(word)) &&
    rest.length <= MOST_IN_NOUN &&
    !rest.some((word) => /^(if|or|and|for|without)$/.test(word))
  return SURE_VERB.test(first) && isNoun ? `${first.replace(/y$/, 'ie')}s the ${rest.join(' ')}` : undefined
}

function suppliedWords({ passing }: Hop): Prose | undefined {
  const call = passing?.reference.call
  const site = call && statementMaking(passing)
  if (!call || site?.kind !== 'assign' || !site.subject?.text.endsWith(call.node.text)) return undefined
  const names =
    site.target?.text.split(/, ?/).filter((name) => /^[\w.$@]{3,40}$/.test(name) && !/err/i.test(name)) ?? []
  const isReshaped = call.arguments.some(({ text }) => names.includes(text))
  return names.length > 0 && !isReshaped ? `supplies ${codeList(names)}` : undefined
}
