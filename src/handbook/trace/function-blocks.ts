import { groupBy, maxBy, unique } from '../../base/collections.ts'
import { count, uncapitalized } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import { type Blocks, codeSpan, type Inline, joined, paragraph, prose } from '../../formats/nodes.ts'
import type { SideEffect } from '../../survey/facts.ts'
import { purposeOf } from '../../survey/purpose.ts'
import { sideEffectsIn } from '../../survey/side-effects.ts'
import { type Step, stepsOf } from '../../survey/steps/steps.ts'
import type { Hop } from '../../survey/story.ts'
import type { Place } from '../links.ts'
import { listed, numbered, quoted } from '../print.ts'
import { snippetOf } from '../snippet.ts'
import type { Setting } from './setting.ts'

const MOST = { steps: 10, subSteps: 4, stepsInGist: 3, lines: 22 }
/** So few lines of code are read faster than their steps. */
const PLAIN_LINES = 7
const LONGEST_GIST = 170
const EFFECTS: Partial<Record<SideEffect['kind'], string>> = {
  database: 'the database',
  network: 'the network',
  file: 'files',
  process: 'the process',
  event: 'listeners',
}

/** What a function is for, what it does, its code, and what it touches. `opening` says how the reader came to it. */
export async function functionBlocks(
  definition: Definition,
  setting: Setting,
  hops: readonly Hop[],
  opening: Inline,
): Promise<Blocks> {
  const purpose = quoted(purposeOf(definition))
  const leads = hops.flatMap(({ caller, line }) => (caller?.symbol === definition.symbol && line) || [])
  const excerpt = excerptOf(definition, leads)
  const isWhole = excerpt.end === definition.symbol.end
  const steps = isWhole && excerpt.end - excerpt.start < PLAIN_LINES ? [] : stepsOf(definition)
  const more = steps.length - MOST.steps
  return [
    paragraph(opening, purpose && ['Its comment says: ', purpose, ' '], steps.length > 0 && 'Its steps:'),
    stepList(steps.slice(0, MOST.steps)),
    more > 0 && paragraph(`${count(more, 'more step follows', 'more steps follow')}.`),
    await snippetBlocks(excerpt, setting),
    effectsOf(definition, setting),
  ]
}

/** Validation holds the code against the link above it. */
export async function snippetBlocks(place: Place, { codebase, links }: Setting): Promise<Blocks> {
  return [paragraph(links.place(place)), await snippetOf(codebase, place)]
}

/** Its steps on one line, where they fit. */
export function gistOf(definition: Definition): Inline {
  const steps = stepsOf(definition).map(({ text }) => uncapitalized(text))
  const shown =
    steps.length > MOST.stepsInGist ? [...steps.slice(0, MOST.stepsInGist - 1), '…', ...steps.slice(-1)] : steps
  const text = shown.join('; ')
  return text !== '' && text.length <= LONGEST_GIST ? prose(text) : undefined
}

function stepList(steps: readonly Step[], depth = 0): Blocks {
  return numbered(
    steps.map(({ text, steps: inner }) => [
      paragraph(prose(text)),
      depth === 0 && inner.length > 0 && stepList(shortened(inner), 1),
    ]),
  )
}

function shortened(steps: readonly Step[]): readonly Step[] {
  const next = steps[MOST.subSteps]
  if (!next || steps.length === MOST.subSteps + 1) return steps
  return [...steps.slice(0, MOST.subSteps), { ...next, text: `… and ${steps.length - MOST.subSteps} more` }]
}

/** The whole function, or else the lines that hold the most of its `leads`, the calls that the story follows. */
function excerptOf({ symbol, file }: Definition, leads: readonly number[]): Required<Place> {
  const { path, start, end, doc, body } = symbol
  const first = doc && body?.contains(doc) && doc.endLine - doc.line > 2 && doc.endLine < end ? doc.endLine + 1 : start
  if (end - first < MOST.lines) return { path, start: first, end }
  const tops = stepsOf({ symbol }).flatMap((step) => [step.line, ...step.steps.map(({ line }) => line)])
  const held = (top: number): number => leads.filter((line) => top <= line && line < top + MOST.lines - 2).length
  const starts = unique([first, ...tops, ...leads]).filter((line) => line >= first)
  const top = Math.min(maxBy(starts, held) ?? first, end - MOST.lines / 2)
  const isBlank = (line: number): boolean => {
    const { source } = file.root
    return !source.text.slice(source.offsetOf(line), source.offsetOf(line + 1)).trim()
  }
  let last = Math.min(end, top + MOST.lines - 1)
  while (last > top && isBlank(last)) last--
  return { path, start: top, end: last }
}

function effectsOf(definition: Definition, { links }: Setting): Blocks {
  const effects = [...groupBy(sideEffectsIn(definition), ({ kind }) => EFFECTS[kind])].flatMap(([what, own]) => {
    const lines = unique(own, ({ line }) => line).map(({ path, line }) => links.line(path, line))
    return what ? [[what, ' (', joined(lines.slice(0, 3), ', '), ')']] : []
  })
  return effects.length > 0 && paragraph(codeSpan(definition.symbol.name), ' reaches out to ', listed(effects), '.')
}
