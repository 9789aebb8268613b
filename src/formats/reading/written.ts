import type { Code } from 'mdast'
import type { Snippet, Stop, Tour } from '../../tour/tour.ts'
import { toMarkdown } from '../escape.ts'
import { type Blocks, blocks, diffFence, fence, heading, mermaid, paragraph, prose } from '../nodes.ts'
import { dataFlow } from '../parts/data-flow.ts'
import { chartBlock } from '../parts/passages.ts'
import { textOfRow } from '../parts/snippets.ts'
import { ENDS_NOTE, entityChart } from './entity-chart.ts'
import { listingOf } from './listing.ts'
import { type ReadingOptions, Sections } from './sections.ts'

const TITLE = 'Code Tour'
export const FLOW_HEADING = 'Data Flow'

export function renderWrittenTour(tour: Tour, options: ReadingOptions): string {
  const sections = new Sections(tour, options, snippetFence)
  const flow = blocks(flowOf(sections))
  const stops = tour.stops.map((stop) => stopBlocks(sections, stop))
  const charts = [dataModel(tour), flow.length > 0 && [heading(2, FLOW_HEADING), flow]]
  // An exploration ends with its menu.
  const last = tour.subject?.command === 'explore' ? -1 : stops.length
  return toMarkdown([opening(sections), stops.slice(0, last), charts, stops.slice(last)])
}

function dataModel({ entities = [] }: Tour): Blocks {
  const note = entities.some(({ relations }) => relations.length > 0) && paragraph(ENDS_NOTE)
  return entities.length > 0 && [heading(2, 'Data Model'), mermaid(entityChart(entities).source), note]
}

function flowOf({ tour: { flow }, view }: Sections): Blocks {
  const isDescribed = flow.links.some(({ verb }) => verb) || flow.nodes.some(({ group }) => group)
  return isDescribed ? chartBlock(flow) : dataFlow(view, true)
}

export function opening(sections: Sections): Blocks {
  const { title } = sections.tour
  return [
    heading(1, sections.isRoute && title !== TITLE && `${TITLE}: `, prose(title)),
    sections.overview(),
    sections.concerns(),
    sections.footer(),
  ]
}

export function stopBlocks(sections: Sections, stop: Stop): Blocks {
  return [heading(2, sections.isRoute ? sections.heading(stop) : sections.title(stop)), sections.body(stop)]
}

function snippetFence(snippet: Snippet): Code {
  const { language, rows } = listingOf(snippet)
  const isDiff = rows.some(({ kind }) => kind === 'added' || kind === 'removed')
  return isDiff ? diffFence(rows.map((row) => row.sign + textOfRow(row))) : fence(language, rows.map(textOfRow))
}
