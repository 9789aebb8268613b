import { isDefined, unique } from '../../../base/collections.ts'
import { code, list, type Prose } from '../../../base/prose.ts'
import { excerpt } from '../../../change/behavior/excerpt.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isType } from '../../../code/symbols.ts'
import { CallIndex } from '../../../survey/call-index.ts'
import { type Passing, ProcessGraph } from '../../../survey/calls/process-graph.ts'
import { type RuledOut, ruledOutBy } from '../../../survey/calls/ruled-out.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { purposeOf } from '../../../survey/purpose.ts'
import { requestTypesOf } from '../../../survey/request-types.ts'
import { type Hop, scalesOf } from '../../../survey/story.ts'
import { stopId } from '../../assemble.ts'
import type { Passage } from '../../passage.ts'
import { surroundingsOf } from '../../walkthrough/surroundings.ts'
import { onSymbol, type StudyStop } from '../assemble.ts'
import { areAlternatives } from './alternatives.ts'
import { behaviorOf, type Telling } from './behavior.ts'
import { effectSentence } from './effects.ts'
import { calleesOf, focusIndexOf, isAmong, type Path } from './path.ts'
import {
  backgroundSentence,
  ruledOutSentence,
  dispatchSentence,
  entrySentence,
  forks,
  requestFields,
  shapeSentence,
} from './step-words.ts'
import { labelOf, titleOf } from './titles.ts'

/** How many statements beside the way a step tells. */
const ASIDES = { context: 3, guard: 8, focus: 9, asked: 16 }
const LEAST_WEIGHTY = 8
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
  const scales = await scalesOf(codebase)
  const focusAt = focusIndexOf(path)
  const shortcuts = shortcutsOn(path)
  const telling = (from: Definition, most: number, ruledOut: RuledOut[] = []): Telling => ({
    leads: [
      ...calleesOf(path, from).flatMap(({ passing }) => passing ?? []),
      ...shortcuts.filter((each) => each.from.symbol === from.symbol),
    ].map(({ reference }) => reference),
    weighty: path
      .callsOf(from)
      .flatMap((passing) => (scales.weightOf(passing) >= LEAST_WEIGHTY ? passing.reference : [])),
    most,
    skipped: new Set(ruledOut.flatMap(({ statements }) => statements)),
  })
  const steps = hops.map((hop, at): StudyStop => {
    const { passing, symbol } = hop
    const kind = at >= focusAt && (process.isWithin?.(hop) ?? true) ? 'focus' : 'context'
    // Another call may give other arguments.
    const ruledOut = passing?.to.given && callsTo(path, hop).length === 1 ? ruledOutBy(passing.to.given, symbol) : []
    const told = telling(hop, ASIDES[at === focusAt ? 'asked' : kind], ruledOut)
    const title = titleOf(path, hop, told.weighty)
    const step = stepOn(path, hop, title, kind, told)
    const arrival = at > 0 ? dispatchSentence(hop, graph) : entry ? entrySentence(entry, hop) : hop.entry?.text
    return {
      ...step,
      bearings: [
        arrival,
        alternativeSentence(path, hop),
        passing && backgroundSentence(hop),
        ruledOutSentence(ruledOut),
        ...(surroundings[at] ?? []),
      ].filter(isDefined),
      passages: [
        ...(at === 0 ? requestFields(symbol, requestTypes) : []),
        ...(step.passages ?? []),
        ...(kind === 'focus' ? forks(hop, index, graph, scales) : []),
      ],
      reachedFrom: [...(passing ? [passing] : []), ...shortcuts.filter(({ to }) => to.symbol === symbol)].map(
        ({ from, reference, inferred }) => ({
          stop: stopId(keyOf(path, from)),
          line: reference.node.line,
          isCall: reference.call !== undefined,
          ...(inferred && { inferred }),
        }),
      ),
    }
  })
  const before = guards.map((guard) =>
    stepOn(path, guard, `${labelOf(guard)} runs before the handler`, 'context', telling(guard, ASIDES.guard)),
  )
  return [...before, ...steps]
}

/** A function is a step once, under one caller, but an earlier step may lead to it as well. */
function shortcutsOn(path: Path): Passing[] {
  const focusAt = focusIndexOf(path)
  return path.hops.flatMap((from, at) => {
    if (at < focusAt) return []
    const later = path.hops.slice(at + 1).filter(({ caller }) => caller?.symbol !== from.symbol)
    const calls = path.callsOf(from).filter(({ reference, to }) => reference.call && isAmong(later, to))
    return unique(calls, ({ to }) => to.symbol)
  })
}

function callsTo({ hops, callsOf }: Path, { symbol }: Hop): Passing[] {
  return hops.flatMap(callsOf).filter(({ to }) => to.symbol === symbol)
}

/** Steps stand in a row, though one run may take only one of them. */
function alternativeSentence(path: Path, hop: Hop): Prose | undefined {
  const { caller } = hop
  if (!caller || callsTo(path, hop).some(({ from }) => from.symbol !== caller.symbol)) return undefined
  const siblings = calleesOf(path, caller)
  const rivals = siblings
    .slice(0, siblings.indexOf(hop))
    .filter((each) => areAlternatives(each, hop, path.callsOf(caller)))
  return rivals.length > 0 ? `It is called in place of ${list(rivals.map(labelOf))}, not after.` : undefined
}

function stepOn(
  path: Path,
  definition: Definition,
  title: Prose,
  kind: 'focus' | 'context',
  telling: Telling,
): StudyStop {
  const { symbol } = definition
  const purpose = purposeOf(definition)
  // A title that has the end of the doc comment has all of it.
  const isInTitle = purpose !== undefined && title.endsWith(`${purpose.replace(/^\S+ |\.$/g, '')}”`)
  const [shape, effects] = kind === 'focus' ? [shapeSentence(symbol), effectSentence(definition)] : []
  return {
    ...onSymbol(definition),
    key: keyOf(path, definition),
    title,
    kind,
    theme: path.process.name,
    ...(purpose && !isInTitle && { why: { text: purpose, source: 'its doc comment' } }),
    ...(shape && { explanation: shape }),
    procedures: isType(symbol) ? [] : [behaviorOf(definition, telling)],
    passages: isType(symbol) ? settingsOf(definition) : effects ? [{ kind: 'paragraph', text: effects }] : [],
  }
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
