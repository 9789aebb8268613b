import type { List } from 'mdast'
import { count, INFERENCE, number, type Prose, uncapitalized } from '../base/prose.ts'
import type { Behavior, Caller, Concern, Procedure, Span, Stop, TestNote } from '../tour/tour.ts'
import {
  type Blocks,
  bullets,
  codeSpan,
  type Inline,
  joined,
  lines,
  listOf,
  paragraph,
  prose,
  sentence,
  strong,
  table,
} from './nodes.ts'
import type { View } from './view.ts'

export const MECHANICAL_HEADING = 'Mechanical changes'
export const CONCERNS_HEADING = 'Look closely at'
const MOST_TEST_TITLES = 4
const MOST_LINKED_CALLERS = 3

/** The stop's quote and its explanation. A quote that already leads the whole tour is not repeated. */
export function reasons(view: View, { why, explanation }: Stop): Blocks {
  const quote = why && why.text !== view.tour.why?.text && paragraph(prose(why.text), ' — ', prose(why.source))
  return [quote && { type: 'blockquote', children: [quote] }, paragraph(prose(explanation))]
}

export function concernLine(view: View, { text, evidence }: Concern): Inline {
  return [sentence(text), ' ', view.linkToLine(evidence)]
}

/** A paragraph for each concern about one of `stops`. */
export function concernsAbout(view: View, stops: Stop[]): Blocks {
  return view.tour.concerns
    .filter((concern) => stops.some(({ id }) => id === concern.stop))
    .map((concern) => paragraph(strong('Look closely:'), ' ', concernLine(view, concern)))
}

/** A table where some row has both sides, unless there are no more than `mostListed` rows; otherwise a list. */
export function behaviorBlock(stop: Stop, mostListed = 0): Blocks {
  const { behaviors } = stop
  if (behaviors.length <= mostListed || !behaviors.some(({ before, after }) => before && after)) {
    return bullets(behaviors.map((row) => [ownerOf(stop, row), behaviorLine(row, lineNote(row.at))]))
  }
  const rows = behaviors.map((row) => {
    const [owner, line] = [ownerOf(stop, row), lineNote(row.at)]
    if (!row.before) return ['—', [owner, prose(row.after), line]]
    return row.after
      ? [
          [owner, prose(row.before)],
          [prose(row.after), line],
        ]
      : [[owner, prose(row.before), line], '—']
  })
  return table([['Old behavior', 'New behavior'], ...rows])
}

export function behaviorLine({ before, after }: Behavior, line?: Inline): Inline {
  const old = (text: Prose): Inline => ['Before: ', prose(uncapitalized(text))]
  if (!after) return !!before && [old(before), line]
  return [prose(after.replace(/\.$/, '')), line, !!before && ['. ', old(before)]]
}

/** Names the behavior's symbol, where the stop has several. */
export function ownerOf(stop: Stop, { symbol }: Behavior): Inline {
  if (symbol === undefined) return false
  const several = stop.symbols.length > 1 || stop.behaviors.some((other) => (other.symbol ?? symbol) !== symbol)
  return several && [codeSpan(symbol), ': ']
}

export function lineNote({ side, start }: Pick<Span, 'side' | 'start'>): Inline {
  return start !== undefined && ` (${side === 'old' ? 'old ' : ''}line ${start})`
}

export function procedureBlocks(stop: Stop, withLines = false): Blocks {
  const named = stop.procedures.length > 1 || stop.symbols.length > 1 || stop.behaviors.length > 0
  return stop.procedures.map(({ name, steps, more }) => {
    const rest = more > 0 ? [{ text: `(${count(more, 'lesser step')} left out)`, line: 0 }] : []
    const list = stepList([...steps, ...rest], ({ text, line }, isHead) => [
      prose(text),
      withLines && line > 0 && lineNote({ start: line }),
      isHead && ':',
    ])
    return list && [named && paragraph(codeSpan(name), ':'), list]
  })
}

/** A numbered list, with each step's own steps under it. */
export function stepList(
  steps: Procedure['steps'],
  itemOf: (step: Procedure['steps'][number], isHead: boolean) => Inline,
): List | undefined {
  const depth = steps[0]?.depth ?? 0
  const heads = steps.flatMap((step, index) => ((step.depth ?? 0) <= depth ? { step, index } : []))
  const items = heads.map(({ step, index }, place) => {
    const inner = stepList(steps.slice(index + 1, heads[place + 1]?.index), itemOf)
    return [paragraph(itemOf(step, inner !== undefined)), inner]
  })
  return listOf(items, true)
}

export function testsAndCallers(view: View, { tests, callers, symbols, absorbed }: Stop): Blocks {
  // The callers are those of the first symbol alone, unless a narration merged several stops.
  const [lead, ...others] = symbols
  const isShared = others.some(({ change, kind }) => change === 'modified' && kind === lead?.kind)
  const whose = lead && isShared && !absorbed && [' of ', codeSpan(lead.name)]
  const notes = tests.map((note) => testNote(view, note))
  return lines([
    tests.length > 0 && [strong('Tests:'), ' ', joined(notes, '; '), '.'],
    callers.length > 0 && [strong(['Callers', whose, ' found:']), ' ', callerNote(view, callers), '.'],
  ])
}

function testNote(view: View, { verb, titles, at }: TestNote): Inline {
  const quoted: Inline[] = titles.slice(0, MOST_TEST_TITLES).map((title) => ['“', prose(title), '”'])
  if (titles.length > MOST_TEST_TITLES) quoted.push(`${number(titles.length - MOST_TEST_TITLES)} more`)
  const named = titles.length > 0 && joined([joined(quoted.slice(0, -1), ', '), quoted.at(-1)], ' and ')
  if (verb === 'reaches') return [view.link(at), ' already refers to this code', named && [' in ', named]]
  return [view.link(at), ` ${verb} `, named || 'test code']
}

function callerNote(view: View, callers: Caller[]): Inline {
  const untouched = callers.filter(({ updated }) => !updated)
  const updated = callers.length - untouched.length
  const linked = untouched.slice(0, MOST_LINKED_CALLERS)
  const links = linked.map(({ path, line, inferred }) => [
    view.linkToLine({ path, start: line }),
    inferred && ` ${INFERENCE}`,
  ])
  const more = untouched.length > linked.length && ` and ${number(untouched.length - linked.length)} more`
  const guessed = callers.filter((caller) => caller.inferred && !linked.includes(caller)).length
  const counts = [
    updated > 0 && `${number(updated)} updated here`,
    untouched.length > 0 && [
      `${number(untouched.length)} not${updated > 0 ? '' : ' changed here'}: `,
      joined(links, ', '),
      more,
    ],
  ]
  return [joined(counts, ', '), guessed > 0 && ` (${number(guessed)} matched by name alone ${INFERENCE})`]
}
