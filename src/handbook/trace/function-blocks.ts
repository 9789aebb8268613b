import { groupBy, unique } from '../../base/collections.ts'
import { number } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import { statementsOf } from '../../code/statements.ts'
import { type Blocks, codeSpan, type Inline, joined, paragraph } from '../../formats/nodes.ts'
import { ProcessGraph } from '../../survey/calls/process-graph.ts'
import type { SideEffect } from '../../survey/facts.ts'
import { sideEffectsIn } from '../../survey/side-effects.ts'
import { type Hop, scalesOf } from '../../survey/story.ts'
import type { Place } from '../links.ts'
import { listed, numbered, quoted } from '../print.ts'
import { snippetOf } from '../snippet.ts'
import { commentAbove } from './comments.ts'
import { excerptOf } from './excerpt.ts'
import type { Setting } from './setting.ts'
import { stepList } from './steps.ts'

const MOST = { linesOfAnEffect: 3, signposts: 7, callees: 10 }
/** So few lines of code are read faster than their steps. */
const PLAIN_LINES = 12
const FEWEST_WORDS = 3
/** A lighter call says nothing of what its caller is for. */
const LEAST_WEIGHT = 2
const EFFECTS: Partial<Record<SideEffect['kind'], string>> = {
  database: 'the database',
  network: 'the network',
  file: 'files',
  process: 'another program',
  event: 'listeners',
}

/** What a function does, its code, and what it touches, after an `opening` that says why it matters. */
export async function functionBlocks(
  definition: Definition,
  setting: Setting,
  hops: readonly Hop[],
  opening: Inline,
): Promise<Blocks> {
  const { start, end } = definition.symbol
  const leads = hops.flatMap(({ caller, line }) => (caller?.symbol === definition.symbol && line) || [])
  const { isWhole, ...excerpt } = excerptOf(definition, leads)
  const isPlain = isWhole && excerpt.end - excerpt.start < PLAIN_LINES
  const steps = !isPlain && stepList(definition)
  const signposts = !steps && !isWhole && signpostsIn(definition)
  const lead = steps ? 'Step by step:' : signposts && 'Its comments along the way:'
  return [
    paragraph(joined([opening, !steps && !isWhole && (await calleesOf(definition, setting)), lead], ' ')),
    steps || signposts,
    await snippetBlocks(excerpt, setting, !isWhole && `Part of its ${number(end - start + 1)} lines: `),
    effectsOf(definition, setting),
  ]
}

/** Validation holds the code against the link above it. */
export async function snippetBlocks(place: Place, { codebase, links }: Setting, lead?: Inline): Promise<Blocks> {
  return [paragraph(lead, links.place(place)), await snippetOf(codebase, place)]
}

/** The names of what a long function calls, which outline it where nothing else does. */
async function calleesOf(definition: Definition, { codebase }: Setting): Promise<Inline> {
  const [graph, scales] = await Promise.all([ProcessGraph.of(codebase), scalesOf(codebase)])
  const calls = graph
    .onwardFrom(definition)
    .filter((call) => call.reference.call && !call.inferred && scales.weightOf(call) >= LEAST_WEIGHT)
  const firsts = unique(calls, ({ to }) => to.symbol)
  const weighty = new Set(firsts.toSorted((a, b) => scales.weightOf(b) - scales.weightOf(a)).slice(0, MOST.callees))
  const names = firsts.filter((call) => weighty.has(call)).map(({ to }) => codeSpan(to.symbol.name))
  return names.length > 2 && ['From top to bottom, its main calls are to ', listed(names), '.']
}

/** The comments between the outer statements of a long function, which its excerpt cannot all show. */
function signpostsIn({ symbol }: Definition): Blocks {
  const outer = statementsOf(symbol).flatMap((statement, _, all) => [
    statement,
    ...statement.children.filter(({ branch }) => branch !== 'closure' || all.length === 1),
  ])
  const remarks = unique(outer.flatMap(({ node }) => commentAbove(node) ?? [])).filter(
    (text) => text.split(' ').length >= FEWEST_WORDS,
  )
  return remarks.length > 1 && numbered(remarks.slice(0, MOST.signposts).map((text) => paragraph(quoted(text))))
}

function effectsOf(definition: Definition, { links }: Setting): Blocks {
  const effects = [...groupBy(sideEffectsIn(definition), ({ kind }) => EFFECTS[kind])].flatMap(([what, own]) => {
    const lines = unique(own, ({ line }) => line).map(({ path, line }) => links.line(path, line))
    return what ? [[what, ' (', joined(lines.slice(0, MOST.linesOfAnEffect), ', '), ')']] : []
  })
  return effects.length > 0 && paragraph(codeSpan(definition.symbol.name), ' reaches out to ', listed(effects), '.')
}

/** What the function reaches out to, once for each call that does. */
export function thingsTouchedBy(definition: Definition): string[] {
  return sideEffectsIn(definition).flatMap(({ kind }) => EFFECTS[kind] ?? [])
}
