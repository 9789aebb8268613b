import { isDefined, unique } from '../../../base/collections.ts'
import { code, list, type Prose, uncapitalized } from '../../../base/prose.ts'
import { excerpt } from '../../../change/behavior/excerpt.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isType } from '../../../code/symbols.ts'
import { CallIndex } from '../../../survey/call-index.ts'
import { ProcessGraph } from '../../../survey/calls/process-graph.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { failuresIn } from '../../../survey/failures.ts'
import { purposeOf } from '../../../survey/purpose.ts'
import { requestTypesOf } from '../../../survey/request-types.ts'
import type { Hop } from '../../../survey/story.ts'
import { stopId } from '../../assemble.ts'
import type { Passage } from '../../passage.ts'
import { procedureOf } from '../../walkthrough/hop-steps.ts'
import { outcomeWords } from '../../walkthrough/hop-stop.ts'
import { surroundingsOf } from '../../walkthrough/surroundings.ts'
import { onSymbol, type StudyStop } from '../assemble.ts'
import { deedsOf, effectSentence, WRITES } from './effects.ts'
import type { Path } from './path.ts'
import { dispatchSentence, entrySentence, forks, requestFields, shapeSentence, titleFromPurpose } from './step-words.ts'

/** How many statements beside the way a step tells. */
const ASIDES = { context: 4, focus: 12 }
const MOST_SETTINGS = 8

export function keyOf({ process }: Path, definition: Definition): string {
  return `${process.name} ${onSymbol(definition).key}`
}

/** A stop for each guard and each hop. */
export async function stepsOf(codebase: Codebase, path: Path): Promise<StudyStop[]> {
  const { process, entry, guards, hops } = path
  const [graph, index] = await Promise.all([ProcessGraph.of(codebase), CallIndex.of(codebase)])
  const requestTypes = entry?.route ? await requestTypesOf(codebase) : []
  const places = hops.map(({ file, symbol }, at) => ({
    file,
    text: symbol.body?.text ?? '',
    isHandler: at === 0 && entry !== undefined,
  }))
  const surroundings = await surroundingsOf(places, codebase.workspace)
  const focusAt = hops.findIndex(({ symbol }) => symbol === process.focus.symbol)
  const steps = hops.map((hop, at): StudyStop => {
    const { caller, passing, line, symbol } = hop
    const onward = hops.filter((each) => each.caller?.symbol === symbol)
    const step = stepOn(path, hop, onward, at >= focusAt && (process.isWithin?.(hop) ?? true) ? 'focus' : 'context')
    const arrival = at > 0 ? dispatchSentence(hop, graph) : entry ? entrySentence(entry, hop) : hop.entry?.text
    return {
      ...step,
      bearings: [arrival, ...(surroundings[at] ?? [])].filter(isDefined),
      passages: [
        ...(at === 0 ? requestFields(symbol, requestTypes) : []),
        ...(step.passages ?? []),
        ...forks(hop, onward, index, graph),
      ],
      ...(caller &&
        line !== undefined && {
          reachedFrom: [
            {
              stop: stopId(keyOf(path, caller)),
              line,
              isCall: passing?.reference.call !== undefined,
              ...(hop.inferred && { inferred: true as const }),
            },
          ],
        }),
    }
  })
  const before = guards.map((guard) => ({
    ...stepOn(path, guard, [], 'context'),
    title: `${labelOf(guard)} runs before the handler`,
  }))
  return [...before, ...steps]
}

function stepOn(path: Path, definition: Definition, onward: Hop[], kind: 'focus' | 'context'): StudyStop {
  const { symbol } = definition
  const purpose = purposeOf(definition)
  const fromPurpose = titleFromPurpose(purpose, symbol)
  const leads = onward.flatMap(({ passing }) => passing?.reference ?? [])
  const keyLines =
    kind === 'focus'
      ? [...deedsOf(definition).flatMap(({ lines }) => lines), ...failuresIn(definition).map(({ line }) => line)]
      : []
  const [shape, effects] = [shapeSentence(symbol), kind === 'focus' ? effectSentence(definition) : undefined]
  return {
    ...onSymbol(definition),
    key: keyOf(path, definition),
    kind,
    theme: path.process.name,
    title: labelOf(definition) + (fromPurpose ?? ` ${deedWords(path, definition, onward)}`).trimEnd(),
    ...(purpose && !fromPurpose && { why: { text: purpose, source: 'its doc comment' } }),
    ...(shape && { explanation: shape }),
    procedures: isType(symbol) ? [] : [procedureOf(symbol, leads, { asides: ASIDES[kind], keyLines })],
    passages: isType(symbol) ? settingsOf(definition) : effects ? [{ kind: 'paragraph', text: effects }] : [],
  }
}

export function labelOf({ symbol: { name, suffix = '' } }: Definition): Prose {
  return code(name + suffix)
}

function deedWords({ entry, hops }: Path, definition: Definition, onward: Hop[]): Prose {
  const deeds = deedsOf(definition).map(({ deed }) => deed)
  const deed = deeds.includes(WRITES) ? WRITES : deeds[0]
  const callees = unique(onward.map((hop) => (labelOf(hop) === labelOf(definition) ? 'its namesake' : labelOf(hop))))
  const takes = entry?.route && hops[0]?.symbol === definition.symbol && 'takes the request'
  const rest = deed ?? (callees.length > 0 ? `calls ${list(callees, 2)}` : undefined)
  return [takes, rest].filter(Boolean).join(' and ') || uncapitalized(resultWords(hops, definition))
}

/** The last function on a path is known by what its caller takes from it. */
function resultWords(hops: Hop[], { symbol }: Definition): Prose {
  const passing = hops.find((hop) => hop.symbol === symbol)?.passing
  return passing ? outcomeWords(passing) : ''
}

/** A view that only configures its framework's class has no statements to tell. */
function settingsOf({ symbol, file }: Definition): Passage[] {
  const bases = (symbol.supertypes ?? []).map((node) => excerpt(node))
  const items = symbol.members.slice(0, MOST_SETTINGS).map(({ shortName, kind, body, start }) => ({
    text: kind !== 'method' && body ? `${code(shortName)} is ${excerpt(body)}` : `It defines ${code(shortName)}`,
    at: { path: file.path, start },
  }))
  const text = `This class has no method of its own for the request${bases.length > 0 ? `, and inherits one from ${list(bases)}` : ''}.`
  return [
    { kind: 'paragraph', text },
    { kind: 'list', items },
  ]
}
