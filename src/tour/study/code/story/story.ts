import { unique } from '../../../../base/collections.ts'
import { code, codeList, INFERENCE, list, type Prose } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { ProcessGraph } from '../../../../survey/calls/process-graph.ts'
import { productOf } from '../../../../survey/calls/weight.ts'
import { outwardEffectsIn } from '../../../../survey/calls/writes.ts'
import type { EntryPoint } from '../../../../survey/entry-points.ts'
import type { Hop } from '../../../../survey/story.ts'
import { wayTo } from '../../../../survey/ways.ts'
import { stopId } from '../../../assemble.ts'
import { onSymbol } from '../../assemble.ts'
import { type Ground, STORY_THEME, type Visit } from '../ground.ts'
import { headed, nameOf, quoted, sentences, visitTo } from '../visits.ts'
import { circumstanceOf } from './call-site.ts'
import { isWrapper, type Leg, legsFrom } from './legs.ts'
import { mechanismOf } from './mechanism.ts'
import { type Remarker, trapIn } from './remarks.ts'
import { isComponent, isOnScreen } from './screens.ts'
import { type Start, startOf } from './start.ts'
import { titleOf } from './title.ts'
import type { Course } from './turns.ts'

/** How one kind of reader wants the story told. */
export interface Telling {
  /** Matches the entry points to start from, if there are any such. */
  prefers?: RegExp
  /** Whether a function is worth going out of the way for. */
  seeks?: (callee: Definition, ground: Ground) => boolean
  remarks?: Remarker[]
}

const FAVOR = { sought: 2, inTopic: 1.5, offTopic: 0.3, elsewhere: 1.2, sideRoad: 0.3 }
const MOST_NAMED_ON_THE_WAY = 5
const MOST_ON_SCREEN = 2
const LONGEST_RECEIVER = 40

/** One process, call by call, in at most `room` stops. */
export async function story(ground: Ground, { prefers, seeks, remarks = [] }: Telling, room: number): Promise<Visit[]> {
  const { topic } = ground
  const start = await startOf(ground, prefers)
  if (!start) return []
  const { definition, entry } = start

  // Below its shell, a user interface is driven by events, and its calls are side roads.
  const isScreen = entry?.kind === 'main' && isOnScreen(ground)
  const isHandler = entry?.kind === 'route' || entry?.kind === 'command'
  const legs = await legsFrom(
    ground,
    definition,
    isScreen ? Math.min(room, MOST_ON_SCREEN) : room,
    isHandler || start.isForm === true,
    {
      subject: topic?.name ?? (isHandler ? entry.label : start.isForm ? definition.symbol.name : ''),
      favor: favorOf(ground, start, seeks),
    },
  )
  const opening = start.isForm
    ? 'We follow one thing that a user does: sending this form.'
    : entry
      ? arrival(start, entry)
      : await wayIn(ground, definition)
  const calls = await ProcessGraph.of(ground.codebase)
  const visits: Visit[] = []
  const named = new Set<Definition['symbol']>()
  for (const [index, leg] of legs.entries()) {
    const { hop, via, from } = leg
    const onward = legs.filter((next) => next.from === leg).map((next) => next.via[0] ?? next.hop)
    const extras = await Promise.all(remarks.map(async (remark) => remark(hop, ground)))
    const arrived =
      index === 0 &&
      (start.isForm
        ? `A user fills in the form of ${code(hop.symbol.owner ?? hop.symbol.name)}`
        : entry && titleAt(entry, hop))
    const call = via[0] ?? hop
    visits.push({
      ...visitTo(hop, onward[0]?.line ?? outwardEffectsIn(hop)[0]?.line),
      ...(arrived ? { title: arrived, ...quoted(hop) } : headed(hop, await titleOf(ground, hop, onward))),
      theme: STORY_THEME,
      passes: via,
      isGuess: [...via, hop].some(({ inferred }) => inferred),
      explanation: sentences(
        index === 0 ? opening : callOf(leg, legs[index - 1]),
        index === 0 && approachOf(leg),
        choiceOf(calls, leg),
        crossing(ground, leg, legs.slice(0, index)),
        onward.length > 0 &&
          `Next we follow ${list(unique(onward).map((next) => `${nameBeside(next, hop)} (line ${next.line})`))}.`,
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

/** How much a callee draws the story towards it. */
function favorOf(ground: Ground, { definition, entry, isForm }: Start, seeks: Telling['seeks']): Course['favor'] {
  const { topic, covers, graph } = ground
  // On a request's way, a module that uses no other and touches nothing outside only computes.
  const isArithmetic = (callee: Definition): boolean => {
    const module = graph.moduleOf(callee.file.path)
    return (
      entry?.kind === 'route' &&
      !graph.uses.some(({ from }) => from === module) &&
      module !== graph.moduleOf(definition.file.path) &&
      outwardEffectsIn(callee).length === 0
    )
  }
  return (callee) =>
    productOf([
      [isForm && isComponent(callee), 0],
      [seeks?.(callee, ground), FAVOR.sought],
      [!topic && isArithmetic(callee), FAVOR.sideRoad],
      [!topic && callee.file !== definition.file, FAVOR.elsewhere],
      [topic, covers(callee.file.path) ? FAVOR.inTopic : FAVOR.offTopic],
    ])
}

function arrival({ definition }: Start, { kind, label, route, definition: own }: EntryPoint): Prose {
  const name = code(label)
  if (route)
    return `We follow one request${
      route.guards.length > 0 ? `, which gets here after ${codeList(route.guards, 3)}` : ''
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
  return `One way in is ${shown.join(' → ')}${way.some(({ inferred }) => inferred) ? ` ${INFERENCE}` : ''}.`
}

/** How the start comes to the first stop, where it has no stop itself. */
function approachOf({ hop, via: [first, ...between] }: Leg): Prose | undefined {
  const passed = [...between, hop].flatMap((each) => [each.passing?.runBy?.taking.to ?? [], each].flat()).slice(0, -1)
  const names = unique(passed.map(nameOf)).filter((name) => first && name !== nameOf(first))
  const mark = [...between, hop].some(({ inferred }) => inferred) ? ` ${INFERENCE}` : ''
  return first && `It soon comes to ${nameOf(hop)}${names.length > 0 ? `, by way of ${list(names)}` : ''}${mark}.`
}

/** With its file, where the other has the same name. */
function nameBeside(definition: Definition, other: Definition): Prose {
  const isTwin = definition.symbol.name === other.symbol.name && definition.file !== other.file
  return isTwin ? `${nameOf(definition)} of ${code(definition.file.path)}` : nameOf(definition)
}

function isCalled({ passing, file }: Hop): boolean {
  return passing?.reference.call !== undefined || file.language.callsWithoutParentheses === true
}

function callOf({ hop, via, from }: Leg, previous: Leg | undefined): Prose {
  const call = via[0] ?? hop
  const { caller, line, passing } = call
  if (!caller || !passing) return ''
  const { runBy, through } = passing
  const ways = [...(through ? [through] : []), ...via]
  const subject = previous === from ? nameBeside(caller, hop) : `Back in ${nameBeside(caller, hop)}, the code`
  const clauses = [
    via.length > 0
      ? `${subject} reaches it from line ${line}`
      : runBy
        ? `${subject} passes it on line ${line} to ${nameOf(runBy.taking.to)}, which calls it`
        : `${subject} ${isCalled(call) ? (passing.reference.call?.kind === 'render' ? 'renders it' : 'calls it') : 'hands it on to be run'} on line ${line}`,
    ways.length > 0 && `through ${list(unique(ways.map(nameOf)))}`,
    circumstanceOf(passing),
  ]
  return `${clauses.filter(Boolean).join(', ')}${[...via, hop].some(({ inferred }) => inferred) ? ` ${INFERENCE}` : ''}.`
}

/** Why the way here is a guess, where the code has several to choose from. */
function choiceOf(calls: ProcessGraph, { hop, via }: Leg): Prose | undefined {
  const { through, reference } = [...via, hop].findLast(({ inferred }) => inferred)?.passing ?? {}
  const others = through ? calls.dispatchOf(through).implementations.length : 0
  if (through)
    return others > 1 ? `${nameOf(through)} has at least ${others} implementations, and we follow one.` : undefined
  const receiver = reference?.receiver?.text
  return receiver === undefined ? undefined : `The class of ${code(receiver, LONGEST_RECEIVER)} is a guess.`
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
  return kind === 'export' || !definition
    ? undefined
    : `${code(label)} ${hop.caller && !isWrapper(hop) ? 'does its work' : 'begins'} in ${nameOf(hop)}`
}
