import { maxBy } from '../../../../base/collections.ts'
import { code, list, type Prose } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { flatten, statementsOf } from '../../../../code/statements.ts'
import type { EntryPoint } from '../../../../survey/entry-points.ts'
import type { SideEffect } from '../../../../survey/facts.ts'
import { failuresIn } from '../../../../survey/failures.ts'
import { purposeOf } from '../../../../survey/purpose.ts'
import { sideEffectsIn } from '../../../../survey/side-effects.ts'
import { stepsOf } from '../../../../survey/steps/steps.ts'
import { type Hop, wayTo } from '../../../../survey/story.ts'
import { stopId } from '../../../assemble.ts'
import { MOST_SNIPPET_LINES } from '../../../tour.ts'
import { onSymbol } from '../../assemble.ts'
import type { Ground, Visit } from '../ground.ts'
import { headed, lengthOf, nameOf, quoted, sentences, visitTo } from '../visits.ts'
import { type Leg, legsFrom } from './legs.ts'
import { mechanismOf, weightiestCalls } from './mechanism.ts'
import { EFFECT_WORDS, isOutward, isWrite, type Remarker, trapIn } from './remarks.ts'
import { type Start, startOf } from './start.ts'

/** How one kind of reader wants the story told. */
export interface Telling {
  /** Matches the entry points to start from, if there are any such. */
  prefers?: RegExp
  /** Whether a function is worth going out of the way for. */
  seeks?: (callee: Definition, ground: Ground) => boolean
  remarks?: Remarker[]
}

const FAVOR = { sought: 2, inTopic: 2.5, offTopic: 0.4, elsewhere: 1.4, hook: 0.3 }
const MOST_NAMED_ON_THE_WAY = 5
const LONGEST = { condition: 60, step: 60 }
/** The start of a long doc sentence, where that can stand alone. */
const FIRST_CLAUSE =
  /^(?!\w+,|Check|Prepare|If|Given|When|Returns?|This|Called)(\p{Lu}\p{Ll}+ [^,;(]{12,60}?)(?:,| and | by | so | which | that )/u

export const STORY_THEME = 'The main path'

/** One process, call by call, in at most `room` stops. */
export async function story(ground: Ground, { prefers, seeks, remarks = [] }: Telling, room: number): Promise<Visit[]> {
  const { topic, covers } = ground
  const start = await startOf(ground, prefers)
  if (!start) return []
  const { definition, entry } = start
  const favor = (callee: Definition): number =>
    (seeks?.(callee, ground) ? FAVOR.sought : 1) *
    (/^use[A-Z]/.test(callee.symbol.shortName) ? FAVOR.hook : 1) *
    (topic
      ? covers(callee.file.path)
        ? FAVOR.inTopic
        : FAVOR.offTopic
      : callee.file === definition.file
        ? 1
        : FAVOR.elsewhere)
  const legs = await legsFrom(ground, definition, room, entry?.kind === 'route' || entry?.kind === 'command', favor)
  const opening = entry ? arrival(start, entry) : await wayIn(ground, definition)
  const visits: Visit[] = []
  for (const [index, leg] of legs.entries()) {
    const { hop, via, from } = leg
    const onward = legs.filter((next) => next.from === leg).map((next) => next.via[0] ?? next.hop)
    const extras = await Promise.all(remarks.map(async (remark) => remark(hop, ground)))
    const arrived = index === 0 && entry && titleAt(entry, hop)
    const call = via[0] ?? hop
    visits.push({
      ...visitTo(hop, onward[0]?.line ?? sideEffectsIn(hop).find(isOutward)?.line),
      ...(arrived ? { title: arrived, ...quoted(hop) } : headed(hop, await titleOf(ground, hop, onward))),
      theme: STORY_THEME,
      passes: via,
      isGuess: [...via, hop].some(({ inferred }) => inferred),
      explanation: sentences(
        index === 0 ? opening : callOf(leg, legs[index - 1]),
        index === 0 &&
          via.length > 0 &&
          `It soon comes to ${nameOf(hop)}${via.length > 1 ? `, by way of ${list(via.slice(1).map(nameOf))}` : ''}.`,
        crossing(ground, leg, legs.slice(0, index)),
        onward.length > 0 && `Next we follow ${list(onward.map((next) => `${nameOf(next)} (line ${next.line})`))}.`,
      ),
      passages: [...(await mechanismOf(ground, hop, onward)), ...extras.flat(), ...trapIn(hop)],
      ...(from && {
        reachedFrom: [{ stop: stopId(onSymbol(from.hop).key), line: call.line ?? 1, isCall: isCalled(call) }],
      }),
      ...(index === 0 && { start }),
    })
  }
  return visits
}

function arrival({ definition }: Start, { kind, label, route, definition: own }: EntryPoint): Prose {
  const name = code(label)
  if (route)
    return `We follow one request${
      route.guards.length > 0
        ? `, which gets here after ${list(
            route.guards.map((guard) => code(guard)),
            3,
          )}`
        : ''
    }.`
  if (kind === 'export') return `We follow one call from a user of the library, to ${nameOf(definition)}.`
  if (kind === 'main')
    return own ? `We follow one run, from ${nameOf(own)}.` : `The top-level code of ${name} leads here.`
  return `We follow one ${kind}.`
}

/** The calls that lead to a function in the middle of the code. */
async function wayIn({ codebase }: Ground, target: Definition): Promise<Prose> {
  const way = await wayTo(codebase, target)
  if (way.length < 2) return `We start at ${nameOf(target)}: no call to it could be traced in this repository.`
  const names = way.map(nameOf)
  const shown = names.length > MOST_NAMED_ON_THE_WAY ? [...names.slice(0, 2), '…', ...names.slice(-3)] : names
  return `One way in is ${shown.join(' → ')}${way.some(({ inferred }) => inferred) ? ' [INFERENCE]' : ''}.`
}

function isCalled({ passing, file }: Hop): boolean {
  return passing?.reference.call !== undefined || file.language.callsWithoutParentheses === true
}

function callOf({ hop, via, from }: Leg, previous: Leg | undefined): Prose {
  const call = via[0] ?? hop
  const { caller, line, passing } = call
  if (!caller || !passing) return ''
  const branch = flatten(statementsOf(caller.symbol)).findLast(
    ({ node, parent, branch: side }) =>
      node.contains(passing.reference.node) && parent?.kind === 'if' && side === 'body',
  )
  const condition = branch?.parent?.subject?.text.replace(/^\((.*)\)$/s, '$1')
  const ways = [...(passing.through ? [passing.through] : []), ...via]
  const clauses = [
    `${previous === from ? nameOf(caller) : `Back in ${nameOf(caller)}, the code`} ${isCalled(call) ? 'calls it' : 'hands it on to be run'} on line ${line}`,
    ways.length > 0 && `through ${list(ways.map(nameOf))}`,
    condition && condition.length <= LONGEST.condition && `if ${code(condition)}`,
  ]
  return `${clauses.filter(Boolean).join(', ')}${[...via, hop].some(({ inferred }) => inferred) ? ' [INFERENCE]' : ''}.`
}

/** Says so when the path first enters a module. */
function crossing({ graph }: Ground, { hop, from }: Leg, earlier: Leg[]): Prose | undefined {
  const [module, left] = [hop, from?.hop].map((each) => each && graph.moduleOf(each.file.path))
  if (!module || !left || earlier.some((leg) => graph.moduleOf(leg.hop.file.path) === module)) return undefined
  return `With that we leave ${code(left.name)} for ${code(module.name)}.`
}

function titleAt({ kind, label, route }: EntryPoint, hop: Hop): Prose | undefined {
  if (route)
    return hop.symbol.kind === 'route'
      ? `A request arrives at ${code(label)}`
      : `${code(label)} arrives in ${nameOf(hop)}`
  return kind === 'export' ? undefined : `${code(label)} begins in ${nameOf(hop)}`
}

/** What it does, for a function whose authors do not say. */
export async function titleOf(ground: Ground, definition: Definition, onward: Definition[] = []): Promise<Prose> {
  const name = nameOf(definition)
  const [, clause] = FIRST_CLAUSE.exec(purposeOf(definition) ?? '') ?? []
  if (clause && clause.split('`').length % 2 === 1) return `${name}: ${clause}`
  const effects = sideEffectsIn(definition).filter(isOutward)
  const checks = failuresIn(definition).some(({ when, isPassedOn }) => when && !isPassedOn)
    ? 'makes its checks and '
    : ''
  if (effects.some(({ kind }) => kind !== 'file') || (effects.length > 0 && onward.length === 0))
    return `${name} ${checks}${deedOf(effects)}`
  if (onward.length > 0)
    return `${name} ${checks}hands over to ${list(
      onward.map((next) =>
        next.symbol.owner === definition.symbol.owner || onward.length > 1 ? code(next.symbol.shortName) : nameOf(next),
      ),
      2,
    )}`
  const shape = shapeOf(definition)
  if (shape) return `${name} ${checks}${shape}`
  const steps = lengthOf(definition) > MOST_SNIPPET_LINES ? [] : stepsOf(definition)
  const step = maxBy(steps.toReversed(), ({ line, endLine }) => endLine - line)?.text ?? ''
  const isTelling =
    /^(?!If|Otherwise|Try|Return|Set|Call|When|Get)\w/.test(step) && step.length <= LONGEST.step && !step.endsWith(':')
  if (isTelling) return `${name}: ${step}`
  const calls = (await weightiestCalls(ground, definition)).filter(({ inferred }) => !inferred).map(({ to }) => to)
  const main = maxBy(calls, lengthOf)
  return main ? `${name} ${checks}works with ${nameOf(main)}` : `Inside ${name}`
}

/** The loop or the choice that takes up most of a function. */
function shapeOf({ symbol }: Definition): Prose | undefined {
  const large = flatten(statementsOf(symbol)).filter(
    ({ node }) => node.endLine - node.line >= (symbol.end - symbol.start) / 3,
  )
  const choice = large.find(({ kind, children }) => kind === 'switch' && children.length > 3)
  const subject = (choice ?? large.find(({ kind }) => kind === 'for'))?.subject?.text.replace(/^\((.*)\)$/s, '$1')
  if (subject === undefined || !/^[\w.#@&>-]{2,30}(?:\(\))?$/.test(subject)) return undefined
  return choice ? `picks among ${choice.children.length} cases of ${code(subject)}` : `goes through ${code(subject)}`
}

function deedOf(effects: SideEffect[]): Prose {
  const queries = effects.filter(({ kind }) => kind === 'database')
  if (queries.length > 0) return queries.some(isWrite) ? 'writes to the database' : 'asks the database'
  return EFFECT_WORDS[effects.find(({ kind }) => kind !== 'file')?.kind ?? 'file']
}
