import { groupBy } from '../../base/collections.ts'
import { count } from '../../base/prose.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { toMarkdown } from '../../formats/escape.ts'
import { type Blocks, bullets, codeSpan, heading, type Inline, paragraph, prose } from '../../formats/nodes.ts'
import { purposeOf } from '../../survey/purpose.ts'
import { type Neighbor, neighborsOf } from '../discover/neighbors.ts'
import type { Section } from '../discover/section.ts'
import { mainSymbolsOf } from '../discover/titles.ts'
import { listed, print, quoted, sectionLink } from '../print.ts'
import { beginningBlocks, MOST_ENTRIES } from './beginnings.ts'
import { dataBlocks } from './data.ts'
import { failureBlocks } from './failures.ts'
import { fileBlocks } from './files.ts'
import { flowBlocks } from './flow-blocks.ts'
import { type Flow, flowsOf } from './flows.ts'
import { filesOf, isOwn, type Setting } from './setting.ts'

/** Assembly copies what stands under this heading to the open questions. */
export const LEFT_OUT = 'What this section leaves out'

const MOST = { neighbors: 5, symbols: 3, untraced: 6 }
const NOUNS = { main: 'program', route: 'route', command: 'command', job: 'job', export: 'export' }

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
    paragraph(leadOf(setting, users), coreOf(setting)),
    await beginningBlocks(setting),
    stories.length > 0 && [heading(2, 'What happens, in order'), stories],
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

/** Why a reader would come here. Assembly shows it in the contents. */
function leadOf({ section }: Setting, users: Neighbor[]): Inline {
  const { standing, entries } = section
  const from = listed(
    users.map((user) => sectionLink(user.section, 'section')),
    MOST.symbols,
  )
  const kinds = [
    ...groupBy(
      entries.filter(({ kind }) => kind !== 'export'),
      ({ kind }) => kind,
    ),
  ]
  const starts = listed(kinds.map(([kind, own]) => count(own.length, NOUNS[kind])))
  if (standing === 'aside')
    return 'This code serves the work on the product, as examples and tools do, and is no part of it.'
  if (kinds[0]?.[0] === 'main' && entries[0]?.kind === 'main')
    return ['This is where ', codeSpan(entries[0].label), ' begins, and what it sets going.']
  if (kinds.length > 0) return ['This is the code behind ', starts, '.']
  if (entries.length > 0 && standing === 'entered')
    return [
      'Users of the library come in here, through ',
      listed(
        entries.map(({ label }) => codeSpan(label)),
        MOST.symbols,
      ),
      '.',
    ]
  if (users.length > 0)
    return [
      standing === 'shared' ? 'Several parts rely on this code. It is used from ' : 'Execution comes here from ',
      from,
      '.',
    ]
  return entries.length > 0
    ? 'The library offers this code to its users, and no other section uses it.'
    : 'No use of this code was found in the other sections.'
}

/** The authors' words for the type or the function that the section turns on. */
function coreOf(setting: Setting): Inline {
  const { graph, section, links } = setting
  const mains = filesOf(setting).flatMap((file) =>
    mainSymbolsOf(file, graph)
      .filter((each) => isOwn(setting, each))
      .slice(0, 1),
  )
  const named = mains.filter(({ symbol }) => section.title.includes(`\`${symbol.shortName}\``))
  const described = (named.length > 0 ? named : mains.slice(0, 1)).filter(purposeOf).slice(0, 2)
  return described.map((each, index) => [
    index === 0 ? ' Its authors say of ' : ' Of ',
    links.symbol(each),
    ': ',
    quoted(purposeOf(each)),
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
    ({ definition }) => definition && !flows.some(({ start }) => start.symbol === definition.symbol),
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
      listed(
        misread.map(({ path }) => links.place({ path })),
        MOST.untraced,
      ),
      ', so calls there may be missing.',
    ],
  ])
  return items && [heading(2, LEFT_OUT), items]
}
