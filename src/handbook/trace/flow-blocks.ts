import { posix } from 'node:path'
import { unique } from '../../base/collections.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { type Blocks, codeSpan, heading, type Inline, joined, paragraph } from '../../formats/nodes.ts'
import { type Hop, scalesOf } from '../../survey/story.ts'
import { listed, quotedLast } from '../print.ts'
import { callList } from './call-list.ts'
import { commentOn, helpOf } from './comments.ts'
import type { Flow } from './flows.ts'
import { functionBlocks, snippetBlocks } from './function-blocks.ts'
import { functionsOf, isOwn, sectionOf, type Setting } from './setting.ts'

const MOST_EXPLAINED = 4
const DECLARATION_LINES = 14
const MOST_NAMED_CALLERS = 2
/** A function with less substance is told in full by its line in the list of calls. */
const LEAST_SUBSTANCE = 3

/** `explained` holds the functions that an earlier flow has gone through, and gains this one's. */
export async function flowBlocks(flow: Flow, setting: Setting, explained: Set<CodeSymbol>): Promise<Blocks> {
  const { links } = setting
  const { start, hops } = flow
  const scales = await scalesOf(setting.codebase)
  const weightOf = (hop: Hop): number =>
    Math.sqrt(scales.substanceOf(hop, 0) * scales.substanceOf(hop)) * (isOwn(setting, hop) ? 1 : 0.5)
  const isOpen = (hop: Hop): boolean =>
    isOwn(setting, hop) || (flow.entry !== undefined && sectionOf(setting, hop)?.standing === 'shared')
  const chosen = hops
    .slice(1)
    .filter((hop) => !explained.has(hop.symbol) && isOpen(hop) && weightOf(hop) >= LEAST_SUBSTANCE)
    .sort((a, b) => weightOf(b) - weightOf(a))
    .slice(0, MOST_EXPLAINED)
  for (const { symbol } of [start, ...chosen]) explained.add(symbol)

  const later = hops.filter((hop) => chosen.includes(hop))
  const details = await Promise.all(
    later.map(async (hop) => [
      heading(4, 'Inside ', links.symbol(hop)),
      await functionBlocks(hop, setting, hops, commentOn(hop, 1)),
    ]),
  )
  return [
    heading(3, titleOf(flow, setting)),
    (await declarationOf(flow, setting)) ??
      (await functionBlocks(start, setting, hops, joined([openingOf(flow, setting), commentOn(start, 0)], ' '))),
    hops.length > 1 && [
      hops.length > 2
        ? paragraph('From ', links.symbol(start), ', these calls carry the work, in this order:')
        : paragraph(links.symbol(start), ' hands the work on:'),
      callList(start, hops, setting, chosen),
    ],
    details,
  ]
}

function titleOf({ start, entry }: Flow, setting: Setting): Inline {
  const namesakes = functionsOf(setting).filter(
    ({ symbol, file }) => symbol.name === start.symbol.name && file !== start.file,
  )
  const name = [
    setting.links.symbol(start),
    !entry && namesakes.length > 0 && [', in ', codeSpan(posix.basename(start.file.path))],
  ]
  if (!entry || entry.kind === 'export' || start.symbol.kind === 'route') return name
  return entry.label === start.symbol.name ? name : [codeSpan(entry.label), ': ', name]
}

/** A function that only builds a command says less than the declaration in it. */
async function declarationOf({ entry, start: { symbol } }: Flow, setting: Setting): Promise<Blocks> {
  const help = entry && entry.site.line > symbol.start && quotedLast(helpOf(entry))
  if (!entry || !help) return undefined
  const { path, line } = entry.site
  const place = { path, start: line, end: Math.min(symbol.end, line + DECLARATION_LINES - 1) }
  return [paragraph('Its help says: ', help), await snippetBlocks(place, setting, 'It is declared at ')]
}

function openingOf({ start, entry, callers }: Flow, setting: Setting): Inline {
  const { links, graph } = setting
  const guards = entry?.route?.guards ?? []
  if (guards.length > 0) return ['The request passes ', listed(guards.map(codeSpan)), ' before it gets here.']
  if (entry?.kind === 'main') return 'The process begins here.'
  const calls = unique(callers.length > 0 ? callers : graph.callsTo(start), ({ from }) => from.symbol)
  if (entry && entry.kind !== 'export') return undefined
  if (calls.length === 0) return !setting.plan.isLibrary && 'No sure call to it was found.'
  return [
    'This is reached from ',
    listed(
      calls.map(({ from }) => links.symbol(from)),
      MOST_NAMED_CALLERS,
    ),
    '.',
  ]
}
