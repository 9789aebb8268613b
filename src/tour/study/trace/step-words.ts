import { unique } from '../../../base/collections.ts'
import { capitalized, code, codeList, INFERENCE, list, type Prose } from '../../../base/prose.ts'
import { conditionExcerpt, excerpt } from '../../../change/behavior/excerpt.ts'
import { type CodeSymbol, isType } from '../../../code/symbols.ts'
import type { ProcessGraph } from '../../../survey/calls/process-graph.ts'
import { isAbstract } from '../../../survey/calls/dispatch.ts'
import { listenerMarkOf } from '../../../survey/calls/events.ts'
import type { RuledOut } from '../../../survey/calls/ruled-out.ts'
import { isLogging, type Scales } from '../../../survey/calls/weight.ts'
import type { CallIndex } from '../../../survey/call-index.ts'
import type { EntryPoint } from '../../../survey/entry-points.ts'
import type { RequestType, Route } from '../../../survey/facts.ts'
import type { Hop } from '../../../survey/story.ts'
import type { Passage } from '../../passage.ts'
import { linesWords } from './block-words.ts'
import { inheritorOf } from './route-target.ts'

const MOST = { parameters: 5, type: 40, fields: 10, implementations: 4, choices: 2, skipped: 3 }
const BACKGROUND = /^@([\w.]+\.)?((shared_|db_)?task|actor|Async)\b/

/** An implementation with less substance is a getter or little more. */
const LEAST_FORK = 5

export function requestWords({ method, url }: Route): Prose {
  return method === 'ANY'
    ? `a request to ${code(url)}`
    : `${method === 'OPTIONS' ? 'an' : 'a'} ${code(`${method} ${url}`)} request`
}

export function entrySentence({ kind, label, route, site }: EntryPoint, hop: Hop): Prose {
  const { symbol } = hop
  if (route) {
    const declared = site.path === symbol.path ? '' : `, by the route at ${code(`${site.path}:${site.line}`, Infinity)}`
    const guards = route.guards.length > 0 ? ` It first passes ${codeList(route.guards, 5)}.` : ''
    const view = inheritorOf(route, hop)
    const arrival = view
      ? `goes to ${code(view.symbol.name)}, whose inherited handler runs this method`
      : `comes here${declared}`
    return `${capitalized(requestWords(route))} ${arrival}.${guards}`
  }
  if (kind === 'command') return `The command ${code(label)} is declared here.`
  const mark = listenerMarkOf(symbol)
  if (mark)
    return `It is a listener: ${excerpt(mark)} has it run when that ${hop.file.language.family === 'python' ? 'signal' : 'event'} is sent.`
  return kind === 'job' ? `The job ${code(label)} starts here.` : 'The program starts here.'
}

/** Why the call lands here, where the code names something else. */
export function dispatchSentence({ passing, inferred, symbol }: Hop, graph: ProcessGraph): Prose | undefined {
  if (passing?.message)
    return `${INFERENCE} ${code(passing.message)} is sent as a message, and this is the one handler that takes it.`
  if (passing?.event)
    return `${INFERENCE} This function listens for ${code(passing.event)}; the two are matched by that name.`
  if (passing?.passedBy)
    return `This is the ${code(passing.reference.receiver?.text ?? passing.reference.name)} that ${code(passing.passedBy.symbol.name)} passed in.`
  if (passing?.isHook) return `The framework's ${code(passing.reference.name)} runs this method.`
  if (!passing?.through)
    return inferred ? `${INFERENCE} The call is matched to this function by its name alone.` : undefined
  const others = graph.dispatchOf(passing.through).implementations.filter((each) => each.symbol !== symbol)
  const names = others.map((each) =>
    code(each.symbol.owner === symbol.owner ? each.file.path : (each.symbol.owner ?? each.symbol.name)),
  )
  const named = `The call names ${code(passing.through.symbol.name)}`
  if (others.length > 0)
    return `${INFERENCE} ${named}. We follow this implementation, and not others such as that of ${list(names.slice(0, MOST.implementations))}.`
  return `${inferred ? `${INFERENCE} ` : ''}${named}, and this is the only implementation that was found.`
}

export function backgroundSentence({ symbol }: Hop): Prose | undefined {
  const mark = symbol.decorators.find(({ text }) => BACKGROUND.test(text))
  return mark && `It is marked ${excerpt(mark)}, so it may run in the background while its caller goes on.`
}

/** What the constant arguments of the call that leads here keep from running. */
export function ruledOutSentence(ruledOut: readonly RuledOut[]): Prose | undefined {
  const parts = ruledOut.map(
    ({ condition, holds, statements }) => `${linesWords(statements)} (${conditionExcerpt(condition)} is ${holds})`,
  )
  return parts.length > 0 ? `With the arguments of this call, we skip ${list(parts, MOST.skipped)}.` : undefined
}

/** Where the path forks by a value's type, and so cannot be followed. */
export function forks(hop: Hop, index: CallIndex, graph: ProcessGraph, scales: Scales): Passage[] {
  const open = index.usesIn(hop).flatMap(({ to, reference }) => {
    const dispatch = reference.call && !isLogging(reference) && isAbstract(to.symbol) ? graph.dispatchOf(to) : undefined
    const choices = dispatch && !dispatch.chosen ? dispatch.implementations : []
    const owners = unique(choices.map(({ symbol }) => code(symbol.owner ?? symbol.name)))
    const matters = owners.length > 1 && choices.some((each) => scales.substanceOf(each) >= LEAST_FORK)
    return matters ? { to, owners, line: reference.node.line } : []
  })
  return unique(open, ({ to }) => to.symbol)
    .slice(0, MOST.choices)
    .map(({ to, owners, line }) => ({
      kind: 'paragraph',
      text: `The path forks at line ${line}: the object decides which ${code(to.symbol.name)} runs. Its implementations include those of ${list(owners.slice(0, MOST.implementations))}.`,
    }))
}

/** The shape of what goes in and comes out. Bare names say too little to be worth a sentence. */
export function shapeSentence(symbol: CodeSymbol): Prose | undefined {
  const { parameters = [], type } = symbol
  if (isType(symbol) || symbol.clauses.filter(({ body }) => body).length > 1) return undefined
  const taken = parameters.map(
    ({ name, type }) => code(name, MOST.type) + (type ? ` (${excerpt(type, MOST.type)})` : ''),
  )
  const result = type && !/^(void|None|Unit|Task|Promise<void>)$/.test(type.text) && `returns ${code(type.text)}`
  const parts = [parameters.some((each) => each.type) && `takes ${list(taken, MOST.parameters)}`, result].filter(
    Boolean,
  )
  return parts.length > 0 ? `It ${parts.join(', and ')}.` : undefined
}

export function requestFields({ parameters = [] }: CodeSymbol, types: readonly RequestType[]): Passage[] {
  const names = parameters.flatMap(({ type }) => type?.text.split(/[^\w.]+/) ?? [])
  const taken = types.filter(({ name }) => names.includes(name) && !/^(Http)?Request$/.test(name))
  return taken
    .filter(({ name }) => taken.filter((each) => each.name === name).length === 1)
    .map(({ name, fields }) => {
      const told = fields.map((field) => {
        const rules = field.rules.map((rule) => code(rule, MOST.type)).join(', ')
        return code(field.name) + (rules && ` (${rules})`)
      })
      return { kind: 'paragraph', text: `The request's ${code(name)} has ${list(told, MOST.fields)}.` }
    })
}
