import type { CodeSymbol } from '../../code/symbols.ts'
import { toMarkdown } from '../../formats/escape.ts'
import { type Blocks, bullets, codeSpan, heading, type Inline, paragraph, prose } from '../../formats/nodes.ts'
import { type Neighbor, neighborsOf } from '../discover/neighbors.ts'
import type { Section } from '../discover/section.ts'
import { listed, print, sectionLink } from '../print.ts'
import { beginningBlocks, MOST_ENTRIES } from './beginnings.ts'
import { dataBlocks } from './data.ts'
import { failureBlocks } from './failures.ts'
import { fileBlocks } from './files.ts'
import { flowBlocks } from './flow-blocks.ts'
import { type Flow, flowsOf } from './flows.ts'
import { leadOf } from './lead.ts'
import { filesOf, type Setting } from './setting.ts'

/** Assembly copies what stands under this heading to the open questions. */
export const LEFT_OUT = 'What this section leaves out'

const MOST = { neighbors: 5, symbols: 3, untraced: 6 }

export async function traceSection(setting: Setting): Promise<string> {
  const { codebase, graph, plan, section, links } = setting
  const flows = await flowsOf(setting)
  const explained = new Set<CodeSymbol>()
  const stories: Blocks[] = []
  for (const flow of flows) stories.push(await flowBlocks(flow, setting, explained))
  const told = flows.flatMap(({ hops }) => hops)
  const { used, users } = neighborsOf(section, plan, graph)
  const content = [
    heading(1, prose(section.title)),
    paragraph(leadOf(setting, flows, users)),
    await beginningBlocks(setting),
    stories.length > 0 && [
      heading(2, 'What happens, in order'),
      stories.length > 1 && paragraph('Each of these is a way through the code with a beginning of its own.'),
      stories,
    ],
    await dataBlocks(setting, told),
    failureBlocks(setting, told),
    await fileBlocks(setting, new Set(told.map(({ symbol }) => symbol))),
    used.length > 0 && [heading(2, 'Where it leads'), bullets(used.slice(0, MOST.neighbors).map(neighborLine))],
    leftOutBlocks(setting, flows),
  ]
  return print(content, codebase, links)
}

/** It stands in for a section that failed, so that no link to it breaks. */
export function gapSection({ section, links }: Setting, cause: string): string {
  return toMarkdown([
    heading(1, prose(section.title)),
    paragraph('This section is a gap: ', prose(cause), '. The next run tries it again. It was to explain:'),
    bullets(section.files.map(({ path }) => links.place({ path, ...section.lines }))),
  ])
}

function neighborLine({ section, symbols }: Neighbor): Inline {
  return [
    sectionLink(section, 'section'),
    ', for ',
    listed(
      symbols.map(({ symbol }) => codeSpan(symbol.name)),
      MOST.symbols,
    ),
    '.',
  ]
}

function leftOutBlocks(setting: Setting, flows: readonly Flow[]): Blocks {
  const { section, links } = setting
  const isHandler = ({ kind }: Section['entries'][number]): boolean => kind !== 'export' && kind !== 'main'
  const handlers = section.entries.filter(isHandler)
  const lost = handlers.filter(({ definition }) => !definition)
  const untraced = handlers.filter(
    ({ definition }) =>
      definition && !flows.some(({ hops }) => hops.some(({ symbol }) => symbol === definition.symbol)),
  )
  const misread = filesOf(setting).filter(({ root }) => root.hasError)
  const labels = (entries: typeof handlers): Inline =>
    listed(
      entries.map(({ label }) => codeSpan(label)),
      MOST.untraced,
    )
  const items = bullets([
    untraced.length > 0 && [
      'Not followed call by call: ',
      labels(untraced),
      '. ',
      codeSpan('pr-tour trace'),
      ' follows any one of them.',
    ],
    section.entries.length > MOST_ENTRIES &&
      `Only the first ${MOST_ENTRIES} of its ${section.entries.length} entry points are listed above.`,
    lost.length > 0 && ['No handler was found for ', labels(lost), '.'],
    misread.length > 0 && [
      'The parser could not read all of ',
      listed(links.files(misread), MOST.untraced),
      ', so calls there may be missing.',
    ],
  ])
  return items && [heading(2, LEFT_OUT), items]
}
