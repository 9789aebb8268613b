import { sum, unique } from '../../../../base/collections.ts'
import { code, INFERENCE, type Prose } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { takerOf } from '../../../../survey/calls/callbacks.ts'
import { isProperty, type Passing, ProcessGraph } from '../../../../survey/calls/process-graph.ts'
import { expressionOf, isCall } from '../../../../survey/calls/site.ts'
import { tellingPurposeOf } from '../../../../survey/purpose.ts'
import { type Step, stepsOf } from '../../../../survey/steps/steps.ts'
import { scalesOf } from '../../../../survey/story.ts'
import type { Item, Passage } from '../../../passage.ts'
import type { Ground } from '../ground.ts'
import { at, described, lengthOf, nameOf } from '../visits.ts'
import { circumstanceOf, commentOn } from './call-site.ts'
import { isComponent } from './screens.ts'
import { rarityOf } from './turns.ts'

const MOST = { steps: 12, outline: 7, calls: 6, lines: 100 }
const MAIN_CALLS = 'Its main calls, from top to bottom'
/** A lighter call is a getter or the like. */
const LEAST_WEIGHT = 1.5
const LONGEST_STEP = 130

/**
 * How a function works: all of its steps where it is short, and otherwise its weightiest calls, which the authors'
 * own names and doc comments tell better than a part of its steps would. `followed` are always among them.
 */
export async function mechanismOf(
  ground: Ground,
  definition: Definition,
  followed: Definition[] = [],
  named = new Set<Definition['symbol']>(),
): Promise<Passage[]> {
  const { path } = definition.file
  // A helper that many functions call is named once.
  const calls = (await weightiestCalls(ground, definition, followed)).filter(
    ({ to }) => followed.some(({ symbol }) => symbol === to.symbol) || !named.has(to.symbol),
  )
  for (const { to } of calls) named.add(to.symbol)
  const isWellDocumented = calls.filter(({ to }) => tellingPurposeOf(to)).length >= 3
  // The steps of a component or a hook say little: what it does, it does later, in callbacks.
  const isView =
    isComponent(definition) ||
    (definition.file.language.family === 'javascript' && /^use[A-Z]/.test(definition.symbol.name))
  if (isWellDocumented || isView || lengthOf(definition) > MOST.lines) return callList(calls)
  const steps = stepsOf(definition)
  const size = sizeOf(steps)
  if ((size > MOST.steps || isClumsy(steps)) && calls.length >= 2) return callList(calls)
  const itemOf = ({ text, line, steps: inner }: Step): Item => ({
    text,
    at: at({ path, line }),
    ...(inner.length > 0 && { items: inner.map(itemOf) }),
  })
  // The excerpt says it better than a step that spells out a long expression.
  if (isClumsy(steps))
    return callList(
      calls.filter(({ to }) => tellingPurposeOf(to)),
      'It relies on',
    )
  if (size <= MOST.steps) return size > 1 ? [{ kind: 'list', ordered: true, items: steps.map(itemOf) }] : []
  const outline = steps.slice(0, MOST.outline).map(({ text, steps: [first], ...rest }) => ({
    ...rest,
    steps: [],
    text: text.endsWith(':') && first ? `${text} ${first.text.replace(/:$/, '')}, and more` : text,
  }))
  return [
    {
      kind: 'list',
      ordered: true,
      title: steps.length > MOST.outline ? `The first ${MOST.outline} of its ${steps.length} steps` : 'In outline',
      items: outline.map(itemOf),
    },
  ]
}

export function callList(calls: Passing[], title = MAIN_CALLS): Passage[] {
  const items = calls.map((passing) => {
    const { from, to, through, reference, inferred } = passing
    const callee = inferred && through ? through : to
    const purpose = tellingPurposeOf(callee)
    const comment = purpose === undefined ? commentOn(passing) : undefined
    const circumstance = isCall(reference) || passing.runBy ? circumstanceOf(passing) : handingOf(passing)
    const words = comment ?? purpose?.replace(/\.$/, '')
    const text =
      circumstance === undefined && comment === undefined
        ? described(callee).text
        : [[nameOf(callee), circumstance].filter(Boolean).join(', '), words && `“${words}”`].filter(Boolean).join(': ')
    return {
      text: text + (inferred && !through ? ` ${INFERENCE}` : ''),
      at: at({ path: from.file.path, line: reference.node.line }),
    }
  })
  return items.length > 0 ? [{ kind: 'list', ordered: true, title, items }] : []
}

/** For a function that is mentioned, and not called on the spot. */
function handingOf({ reference }: Passing): Prose {
  const taker = takerOf(expressionOf(reference))
  return taker === undefined ? 'only named here' : `handed to ${code(taker)}`
}

/** In the order of the text. */
export async function weightiestCalls(
  ground: Ground,
  from: Definition,
  followed: Definition[] = [],
): Promise<Passing[]> {
  const scales = await scalesOf(ground.codebase)
  const all = (await ProcessGraph.of(ground.codebase))
    .onwardFrom(from)
    .filter(({ to, reference }) => isCall(reference) || !isProperty(to.symbol))
  const weightOf = (passing: Passing): number =>
    scales.weightOf(passing, 1) * rarityOf(ground, passing.to) * (tellingPurposeOf(passing.to) ? 1.5 : 1) +
    (followed.some(({ symbol }) => symbol === passing.to.symbol) ? 1000 : 0)
  const ranked = all
    .map((passing) => ({ passing, weight: weightOf(passing) }))
    .filter(({ weight }) => weight >= LEAST_WEIGHT)
    .sort((a, b) => b.weight - a.weight)
  return unique(ranked, ({ passing }) => passing.to.symbol.name)
    .slice(0, MOST.calls)
    .map(({ passing }) => passing)
    .sort((a, b) => a.reference.node.start - b.reference.node.start)
}

function isClumsy(steps: Step[]): boolean {
  return steps.some(
    ({ text, steps: inner }) =>
      text.length > LONGEST_STEP || /\bcomputed\b|the result of .*the result of/.test(text) || isClumsy(inner),
  )
}

function sizeOf(steps: Step[]): number {
  return sum(steps, (step) => 1 + sizeOf(step.steps))
}
