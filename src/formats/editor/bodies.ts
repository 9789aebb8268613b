import type { Prose } from '../../base/prose.ts'
import { isNumbered, type Snippet, type Stop, type Tour } from '../../tour/tour.ts'
import { type LinkTarget, pullNumberIn } from '../links.ts'
import {
  type Blocks,
  bullets,
  codeSpan,
  type Inline,
  isEmpty,
  joined,
  paragraph,
  prose,
  sentence,
  strong,
} from '../nodes.ts'
import { creditSentence } from '../parts/credit.ts'
import { lead, noteSentences } from '../parts/overview.ts'
import { passageBlocks } from '../parts/passages.ts'
import { snippetBlocks } from '../parts/snippets.ts'
import { behaviorBlock, concernsAbout, procedureBlocks, reasons, testsAndCallers } from '../stop-parts.ts'
import { View } from '../view.ts'
import type { Place } from './places.ts'
import { withoutCharts } from './study.ts'

/** Links to the step of the stop with this id. */
export type StopLink = (stopId: string) => Inline

export const OVERVIEW_TITLE = 'Overview'

export function tourTitle({ title }: Tour, links: LinkTarget): Prose {
  const number = pullNumberIn(links)
  return number === undefined ? title : `PR #${number}: ${title}`
}

export function tourLead(tour: Tour): Blocks {
  return paragraph(tour.base === undefined ? prose(tour.summary) : lead(tour, strong))
}

export function contents(view: View, stops: Stop[], link: StopLink): Blocks {
  return bullets(
    stops.map(({ id, title }) => [link(id), ': ', prose(title), id === view.tour.start && ' (start here)']),
  )
}

export function overviewBody(view: View, link: StopLink): Blocks {
  const { tour } = view
  // A tour of code ends on what to do next, so its notes come first.
  return [tourLead(tour), contents(view, tour.stops, link), tour.base === undefined && notesOf(tour)]
}

export function notesOf(tour: Tour): Blocks {
  return paragraph(joined([noteSentences(tour), creditSentence(tour, 'Stop')], ' '))
}

/** `isOnScreen` leaves out the snippets that would repeat what the editor shows. */
export function stopBody(view: View, stop: Stop, link: StopLink, isOnScreen: (snippet: Snippet) => boolean): Blocks {
  const sources = (stop.reachedFrom ?? []).map((source) => link(source.stop))
  const snippets = stop.snippets.filter((snippet) => !isOnScreen(snippet))
  const subtitle = isNumbered(stop) && prose(stop.subtitle)
  const bearings = (stop.bearings ?? []).map((bearing) => sentence(bearing))
  return [
    paragraph(joined([strong(prose(stop.title)), subtitle], ' — ')),
    sources.length > 0 && paragraph('Reached from ', joined(sources, ', '), '.'),
    paragraph(joined(bearings, ' ')),
    reasons(view, stop),
    passageBlocks(view, withoutCharts(stop)),
    snippetBlocks(view, snippets),
    behaviorBlock(stop),
    procedureBlocks(stop),
    testsAndCallers(view, stop),
    concernsAbout(view, [stop]),
  ]
}

/** Names a place, and says what became of its file. */
export function placeLine({ path, file, symbol, notes }: Place): Inline {
  const fate = file?.oldPath === undefined ? file?.status : ['renamed from ', codeSpan(file.oldPath)]
  const remarks = joined([fate !== 'modified' && fate, ...notes.map((note) => prose(note))], '; ')
  return [symbol !== undefined && [codeSpan(symbol), ' in '], codeSpan(path), !isEmpty(remarks) && [' (', remarks, ')']]
}

/** The body of a step on one of the stop's further places. */
export function placeBody(view: View, stop: Stop, place: Place, link: StopLink): Blocks {
  const tests = stop.tests.filter(({ at }) => at.path === place.path)
  const behaviors = stop.behaviors.filter(({ at, symbol }) => at.path === place.path && symbol === place.symbol)
  return [
    paragraph('Part of ', link(stop.id), ': ', placeLine(place), '.'),
    behaviorBlock({ ...stop, symbols: [], behaviors }),
    testsAndCallers(view, { ...stop, tests, callers: [] }),
  ]
}
