import { unique } from '../../../../base/collections.ts'
import { capitalized, code, list, type Prose } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { flatten, statementsOf } from '../../../../code/statements.ts'
import { ProcessGraph } from '../../../../survey/calls/process-graph.ts'
import type { EntryPoint } from '../../../../survey/entry-points.ts'
import { failuresIn } from '../../../../survey/failures.ts'
import { sideEffectsIn } from '../../../../survey/side-effects.ts'
import { stepsOf } from '../../../../survey/steps/steps.ts'
import { type Hop, storyFrom, wayTo } from '../../../../survey/story.ts'
import { stopId } from '../../../assemble.ts'
import type { Passage } from '../../../passage.ts'
import { onSymbol } from '../../assemble.ts'
import type { Ground, Visit } from '../ground.ts'
import { at, folderName, headed, nameOf, sentences, visitTo } from '../visits.ts'
import { EFFECT_WORDS, type Remarker, trapIn } from './remarks.ts'
import { type Start, startOf } from './start.ts'

/** How one kind of reader wants the story told. */
export interface Telling {
  /** Matches the entry points to start from, if there are any such. */
  prefers?: RegExp
  /** Whether a function is worth going out of the way for. */
  seeks?: (callee: Definition, ground: Ground) => boolean
  remarks?: Remarker[]
}

const FAVOR = { sought: 3, inTopic: 2.5, offTopic: 0.4 }
const MOST_STEPS = 7
const MOST_NAMED_ON_THE_WAY = 5
export const STORY_THEME = 'The main path'

/** One process, call by call, in at most `room` stops. */
export async function story(ground: Ground, { prefers, seeks, remarks = [] }: Telling, room: number): Promise<Visit[]> {
  const { codebase, topic, covers } = ground
  const start = await startOf(ground, prefers)
  if (!start) return []
  const favor = (callee: Definition): number =>
    (seeks?.(callee, ground) ? FAVOR.sought : 1) *
    (topic ? (covers(callee.file.path) ? FAVOR.inTopic : FAVOR.offTopic) : 1)
  const hops = await storyFrom(codebase, start.definition, { most: room, favor })
  const opening = start.entry ? arrival(start, start.entry) : await wayIn(ground, start.definition)
  const visits: Visit[] = []
  for (const [index, hop] of hops.entries()) {
    const onward = hops.filter(({ caller }) => caller?.symbol === hop.symbol)
    const extras = await Promise.all(remarks.map(async (remark) => remark(hop, ground)))
    visits.push({
      ...visitTo(
        hop,
        onward[0]?.line ?? sideEffectsIn(hop).find(({ kind }) => kind !== 'log' && kind !== 'state')?.line,
      ),
      ...headed(hop, titleOf(hop, onward, index === 0 ? start.entry : undefined)),
      theme: STORY_THEME,
      isGuess: hop.inferred,
      explanation: sentences(
        index === 0 ? opening : callOf(hop, hops[index - 1]),
        crossing(ground, hop, hops.slice(0, index)),
        await passedOver(ground, hop, onward),
      ),
      passages: [...stepsIn(hop, onward), ...extras.flat(), ...trapIn(hop)],
      ...(hop.caller && {
        reachedFrom: [
          {
            stop: stopId(onSymbol(hop.caller).key),
            line: hop.line ?? 1,
            isCall: hop.passing?.reference.call !== undefined,
          },
        ],
      }),
    })
  }
  return visits
}

function arrival({ definition }: Start, { kind, label, route, definition: own }: EntryPoint): Prose {
  const name = code(label)
  if (route)
    return `We follow one request, ${name}${
      route.guards.length > 0
        ? `, which gets here after ${list(
            route.guards.map((guard) => code(guard)),
            3,
          )}`
        : ''
    }.`
  if (kind === 'export')
    return own?.symbol === definition.symbol
      ? 'We follow one call from a user of the library.'
      : `We follow one call on ${name}, from outside the library.`
  if (kind === 'main') return own ? `The program ${name} starts here.` : `The top-level code of ${name} leads here.`
  return `We follow one ${kind}, ${name}.`
}

/** The calls that lead to a function in the middle of the code. */
async function wayIn({ codebase }: Ground, target: Definition): Promise<Prose> {
  const way = await wayTo(codebase, target)
  if (way.length < 2) return 'No call to it was found in this repository, so we start here.'
  const names = way.map(nameOf)
  const shown = names.length > MOST_NAMED_ON_THE_WAY ? [...names.slice(0, 2), '…', ...names.slice(-3)] : names
  return `Control gets here by ${shown.join(' → ')}${way.some(({ inferred }) => inferred) ? ' [INFERENCE]' : ''}.`
}

function callOf({ caller, line, passing, inferred }: Hop, previous: Hop | undefined): Prose {
  if (!caller || !passing) return ''
  const { reference, through } = passing
  const isCalled = reference.call !== undefined || caller.file.language.callsWithoutParentheses
  const branch = flatten(statementsOf(caller.symbol)).findLast(
    ({ node, parent, branch: side }) => node.contains(reference.node) && parent?.kind === 'if' && side === 'body',
  )
  const condition = branch?.parent?.subject?.text.replace(/^\((.*)\)$/s, '$1')
  const clauses = [
    `${previous?.symbol === caller.symbol ? nameOf(caller) : `Back in ${nameOf(caller)}, the code`} ${isCalled ? 'calls it' : 'hands it on to be run'} on line ${line}`,
    through && `through ${nameOf(through)}`,
    condition && condition.length <= 60 && `if ${code(condition)}`,
  ]
  return `${clauses.filter(Boolean).join(', ')}${inferred ? ' [INFERENCE]' : ''}.`
}

/** Says so when the path first enters a module. */
function crossing({ graph }: Ground, hop: Hop, earlier: Hop[]): Prose | undefined {
  const module = graph.moduleOf(hop.file.path)
  const left = hop.caller && graph.moduleOf(hop.caller.file.path)
  if (!module || !left || earlier.some(({ file }) => graph.moduleOf(file.path) === module)) return undefined
  return `With that we leave ${code(left.name)} for ${folderName(module.path)}.`
}

/** Where the story ends though the calls go on. */
async function passedOver({ codebase }: Ground, hop: Hop, onward: Hop[]): Promise<Prose | undefined> {
  if (onward.length > 0)
    return `From here we follow ${list(onward.map((next) => `${nameOf(next)} (line ${next.line})`))}.`
  const callees = (await ProcessGraph.of(codebase))
    .onwardFrom(hop)
    .filter(({ inferred, reference }) => !inferred && reference.call)
  const longest = callees
    .map(({ to }) => to)
    .sort((a, b) => b.symbol.end - b.symbol.start - (a.symbol.end - a.symbol.start))
  const names = unique(longest.map(nameOf)).slice(0, 3)
  return names.length > 0 ? `It relies on ${list(names)}, which we pass by.` : undefined
}

function titleOf(hop: Hop, onward: Hop[], entry: EntryPoint | undefined): Prose {
  const name = nameOf(hop)
  if (entry?.route)
    return hop.symbol.kind === 'route'
      ? `A request arrives at ${code(entry.label)}`
      : `${code(entry.label)} arrives in ${name}`
  if (entry?.kind === 'command') return `${code(entry.label)} begins in ${name}`
  if (entry?.kind === 'main') return `${code(entry.label)} starts in ${name}`
  const effect = sideEffectsIn(hop).find(({ kind }) => kind !== 'log' && kind !== 'state')
  const deeds = [
    failuresIn(hop).some(({ when }) => when) && (effect || onward.length > 0) && 'makes its checks',
    effect
      ? EFFECT_WORDS[effect.kind]
      : onward.length > 0 &&
        `hands over to ${list(
          onward.map(({ symbol }) => code(symbol.shortName)),
          2,
        )}`,
  ].filter((deed) => typeof deed === 'string')
  return deeds.length > 0 ? `${name} ${deeds.join(' and ')}` : `Inside ${name}`
}

/** The steps that hold an onward call are always among those shown. */
export function stepsIn(hop: Definition, onward: Hop[]): Passage[] {
  const steps = stepsOf(hop)
  if (steps.length < 2) return []
  const leadsOn = steps.filter(({ line, endLine }) =>
    onward.some((next) => line <= (next.line ?? 0) && (next.line ?? 0) <= endLine),
  )
  const kept = new Set(unique([...leadsOn, ...steps.slice(-1), ...steps]).slice(0, MOST_STEPS))
  const items = steps
    .filter((step) => kept.has(step))
    .map(({ text, line }) => ({ text: capitalized(text), at: at({ path: hop.file.path, line }) }))
  return [
    {
      kind: 'list',
      ordered: true,
      title: kept.size < steps.length ? `${kept.size} of its ${steps.length} steps` : undefined,
      items,
    },
  ]
}
