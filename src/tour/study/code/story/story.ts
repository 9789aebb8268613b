import { code, list, type Prose } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { flatten, statementsOf } from '../../../../code/statements.ts'
import type { EntryPoint } from '../../../../survey/entry-points.ts'
import { sideEffectsIn } from '../../../../survey/side-effects.ts'
import { type Hop, wayTo } from '../../../../survey/story.ts'
import { stopId } from '../../../assemble.ts'
import { onSymbol } from '../../assemble.ts'
import type { Ground, Visit } from '../ground.ts'
import { headed, nameOf, quoted, sentences, visitTo } from '../visits.ts'
import { type Leg, legsFrom } from './legs.ts'
import { mechanismOf } from './mechanism.ts'
import { isOutward, type Remarker, trapIn } from './remarks.ts'
import { type Start, startOf } from './start.ts'
import { titleOf } from './title.ts'

/** How one kind of reader wants the story told. */
export interface Telling {
  /** Matches the entry points to start from, if there are any such. */
  prefers?: RegExp
  /** Whether a function is worth going out of the way for. */
  seeks?: (callee: Definition, ground: Ground) => boolean
  remarks?: Remarker[]
}

const FAVOR = { sought: 2, inTopic: 2.5, offTopic: 0.4, elsewhere: 1.4, sideRoad: 0.3 }
const MOST_NAMED_ON_THE_WAY = 5
const MOST_ON_SCREEN = 2
const LONGEST_CONDITION = 60
/** A React hook, or what a program does in place of its work when asked to report. */
const SIDE_ROAD = /^(?:use[A-Z]|(?:list|show|dump)[_A-Z])/

export const STORY_THEME = 'The main path'

/** One process, call by call, in at most `room` stops. */
export async function story(ground: Ground, { prefers, seeks, remarks = [] }: Telling, room: number): Promise<Visit[]> {
  const { topic, covers, graph } = ground
  const start = await startOf(ground, prefers)
  if (!start) return []
  const { definition, entry } = start
  // On a request's way, a module that uses no other and touches nothing outside only computes.
  const isArithmetic = (callee: Definition): boolean =>
    entry?.kind === 'route' &&
    !graph.uses.some(({ from }) => from === graph.moduleOf(callee.file.path)) &&
    graph.moduleOf(callee.file.path) !== graph.moduleOf(definition.file.path) &&
    !sideEffectsIn(callee).some(isOutward)
  const isSideRoad = (callee: Definition): boolean =>
    SIDE_ROAD.test(callee.symbol.shortName) || (!topic && isArithmetic(callee))
  const favor = (callee: Definition): number =>
    (seeks?.(callee, ground) ? FAVOR.sought : 1) *
    (isSideRoad(callee) ? FAVOR.sideRoad : 1) *
    (topic
      ? covers(callee.file.path)
        ? FAVOR.inTopic
        : FAVOR.offTopic
      : callee.file === definition.file
        ? 1
        : FAVOR.elsewhere)
  // Below its shell, a user interface is driven by events, and its calls are side roads.
  const isScreen = entry?.kind === 'main' && /\.[jt]sx$/.test(definition.file.path)
  const legs = await legsFrom(
    ground,
    definition,
    isScreen ? Math.min(room, MOST_ON_SCREEN) : room,
    entry?.kind === 'route' || entry?.kind === 'command',
    favor,
  )
  const opening = entry ? arrival(start, entry) : await wayIn(ground, definition)
  const visits: Visit[] = []
  const named = new Set<Definition['symbol']>()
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
      passages: [...(await mechanismOf(ground, hop, onward, named)), ...extras.flat(), ...trapIn(hop)],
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
  if (way.length < 2) return way[0]?.entry?.text ?? ''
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
    condition && condition.length <= LONGEST_CONDITION && `if ${code(condition)}`,
  ]
  return `${clauses.filter(Boolean).join(', ')}${[...via, hop].some(({ inferred }) => inferred) ? ' [INFERENCE]' : ''}.`
}

/** Says so when the path first enters a module. */
function crossing({ graph }: Ground, { hop, from }: Leg, earlier: Leg[]): Prose | undefined {
  const [module, left] = [hop, from?.hop].map((each) => each && graph.moduleOf(each.file.path))
  if (!module || !left || earlier.some((leg) => graph.moduleOf(leg.hop.file.path) === module)) return undefined
  return `With that we leave ${code(left.name)} for ${code(module.name)}.`
}

function titleAt({ kind, label, route, definition }: EntryPoint, hop: Hop): Prose | undefined {
  if (route)
    return hop.symbol.kind === 'route'
      ? `A request arrives at ${code(label)}`
      : `${code(label)} arrives in ${nameOf(hop)}`
  return kind === 'export' || !definition ? undefined : `${code(label)} begins in ${nameOf(hop)}`
}
