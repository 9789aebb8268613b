import type { Code } from 'mdast'
import type { Snippet, Stop, Tour } from '../../tour/tour.ts'
import { dataFlow } from '../data-flow.ts'
import { toMarkdown } from '../escape.ts'
import { type Blocks, blocks, diffFence, heading, prose } from '../nodes.ts'
import { listingOf } from './listing.ts'
import { type ReadingOptions, Sections } from './sections.ts'

const TITLE = 'Code Tour'
export const FLOW_HEADING = 'Data Flow'

export function renderWrittenTour(tour: Tour, options: ReadingOptions): string {
  const sections = new Sections(tour, options, fence)
  const flow = blocks(dataFlow(sections.view, true)).slice(1)
  const stops = tour.stops.map((stop) => stopBlocks(sections, stop))
  return toMarkdown([opening(sections), stops, flow.length > 0 && [heading(2, FLOW_HEADING), flow]])
}

export function opening(sections: Sections): Blocks {
  const { title } = sections.tour
  return [
    heading(1, TITLE, title !== TITLE && [': ', prose(title)]),
    sections.overview(),
    sections.concerns(),
    sections.footer(),
  ]
}

export function stopBlocks(sections: Sections, stop: Stop): Blocks {
  return [heading(2, sections.heading(stop)), sections.body(stop)]
}

function fence(snippet: Snippet): Code {
  const { language, rows } = listingOf(snippet)
  const isDiff = rows.some(({ kind }) => kind === 'added' || kind === 'removed')
  const texts = rows.map(({ kind, line, sign, text }) => (isDiff ? sign : '') + (kind === 'skipped' ? line : text))
  return { ...diffFence(texts), ...(!isDiff && { lang: language }) }
}
