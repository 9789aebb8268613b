import { groupBy, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { type Blocks, codeSpan, heading, type Inline, paragraph } from '../../formats/nodes.ts'
import { purposeOf } from '../../survey/purpose.ts'
import { type Hop, scalesOf } from '../../survey/story.ts'
import { INFERENCE } from '../markdown.ts'
import { listed, numbered, quoted, sectionLink } from '../print.ts'
import type { Flow } from './flows.ts'
import { functionBlocks, gistOf } from './function-blocks.ts'
import { isOwn, sectionOf, type Setting } from './setting.ts'

const MOST_EXPLAINED = 4
const MOST_NAMED_CALLERS = 2
/** A function with less substance is told in full by its line in the list of calls. */
const LEAST_SUBSTANCE = 3

/** `explained` holds the functions that an earlier flow has gone through, and gains this one's. */
export async function flowBlocks(flow: Flow, setting: Setting, explained: Set<CodeSymbol>): Promise<Blocks> {
  const { links } = setting
  const { start, hops } = flow
  const scales = await scalesOf(setting.codebase)
  const weightOf = (hop: Hop): number => scales.substanceOf(hop, 0) * (isOwn(setting, hop) ? 1 : 0.5)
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
      await functionBlocks(
        hop,
        setting,
        hops,
        hop.caller && ['This is reached from ', codeSpan(hop.caller.symbol.name), '. '],
      ),
    ]),
  )
  return [
    heading(3, titleOf(flow, setting)),
    await functionBlocks(start, setting, hops, openingOf(flow, setting)),
    hops.length > 1 && [
      paragraph('From ', links.symbol(start), ', the calls that carry the work are, in order:'),
      callsOf(
        start,
        groupBy(hops, ({ caller }) => caller?.symbol),
        setting,
        chosen,
      ),
    ],
    details,
  ]
}

function titleOf({ start, entry }: Flow, { links }: Setting): Inline {
  const name = links.symbol(start)
  if (!entry || entry.kind === 'export' || start.symbol.kind === 'route') return name
  return entry.label === start.symbol.name ? name : [codeSpan(entry.label), ': ', name]
}

function openingOf({ start, entry, callers }: Flow, setting: Setting): Inline {
  const { links, graph } = setting
  const guards = entry?.route?.guards ?? []
  if (guards.length > 0) return ['The request passes ', listed(guards.map(codeSpan)), ' before it gets here. ']
  if (entry?.kind === 'main') return 'The process begins here. '
  const calls = unique(callers.length > 0 ? callers : graph.callsTo(start), ({ from }) => from.symbol)
  if (calls.length === 0 || (entry && entry.kind !== 'export')) return undefined
  return [
    'This is reached from ',
    listed(
      calls.map(({ from }) => links.symbol(from)),
      MOST_NAMED_CALLERS,
    ),
    '. ',
  ]
}

/** Validation reads each item as a claim that the symbol above it calls this one at that line. */
function callsOf(
  caller: Definition,
  byCaller: Map<CodeSymbol | undefined, Hop[]>,
  setting: Setting,
  explained: Hop[],
): Blocks {
  const { links } = setting
  const items = (byCaller.get(caller.symbol) ?? []).map((hop) => {
    const home = sectionOf(setting, hop)
    const isCrossing = home && home !== setting.section && home !== sectionOf(setting, caller)
    const gist = quoted(purposeOf(hop)) ?? (explained.includes(hop) ? undefined : gistOf(hop))
    const line = paragraph(
      links.symbol(hop),
      ', at ',
      links.line(caller.file.path, hop.line ?? caller.symbol.start),
      hop.inferred && ` ${INFERENCE}`,
      isCrossing && [' (see ', sectionLink(home, 'section'), ')'],
      gist && [': ', gist],
    )
    return [line, callsOf(hop, byCaller, setting, explained)]
  })
  return numbered(items)
}
