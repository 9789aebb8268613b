import { groupBy } from '../../base/collections.ts'
import { capitalized, code, count, type Prose } from '../../base/prose.ts'
import { isNumbered, type Snippet, type Stop, type Tour } from '../../tour/tour.ts'
import { credit } from '../credit.ts'
import { FULL_DETAIL } from '../detail.ts'
import { type LinkTarget, pullNumberIn } from '../links.ts'
import { type Blocks, bullets, codeSpan, type Inline, joined, paragraph, prose, sentence, strong } from '../nodes.ts'
import { coverage, lead, noteSentences } from '../overview.ts'
import { passageBlocks } from '../passages.ts'
import { snippetBlocks } from '../snippets.ts'
import { behaviorBlock, concernLine, procedureBlocks, reasons, testsAndCallers } from '../stop-parts.ts'
import { View } from '../view.ts'
import type { Place } from './places.ts'
import { errandsOf, withoutCharts } from './study.ts'

/** Links to the step of the stop with this id. */
export type StopLink = (stopId: string) => Inline

/** In an editor a file is named in full, and is opened by a step and not by a link. */
export class EditorView extends View {
  constructor(tour: Tour) {
    super(tour, {}, FULL_DETAIL, 'markdown')
  }

  override shortPath(path: string): string {
    return path
  }

  override linkTo(_url: string | undefined, label: Inline): Inline {
    return label
  }

  /** Such as "Stop 2". */
  stopName(stopId: string): string {
    return `Stop ${this.mark(stopId)}`
  }

  stopTitle(stop: Stop): Prose {
    return `${this.mark(stop.id)}. ${stop.title}`
  }

  /** The title of a step on one of the stop's further places. */
  placeTitle(stop: Stop, { path, symbol }: Place, index: number): Prose {
    return `${this.mark(stop.id)}.${index + 1} ${code(symbol ?? path, Infinity)}`
  }
}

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

function notesOf(tour: Tour): Blocks {
  return paragraph(joined([noteSentences(tour), sentence(capitalized(credit(tour, 'Stop') ?? ''))], ' '))
}

/** `isOnScreen` leaves out the snippets that would repeat what the editor shows. */
export function stopBody(view: View, stop: Stop, link: StopLink, isOnScreen: (snippet: Snippet) => boolean): Blocks {
  const sources = (stop.reachedFrom ?? []).map((source) => link(source.stop))
  const snippets = stop.snippets.filter((snippet) => !isOnScreen(snippet))
  const subtitle = isNumbered(stop) && prose(stop.subtitle)
  const concerns = view.tour.concerns.filter((concern) => concern.stop === stop.id)
  return [
    paragraph(joined([strong(prose(stop.title)), subtitle], ' — ')),
    sources.length > 0 && paragraph('Reached from ', joined(sources, ', '), '.'),
    paragraph(
      joined(
        (stop.bearings ?? []).map((bearing) => sentence(bearing)),
        ' ',
      ),
    ),
    reasons(view, stop),
    passageBlocks(view, withoutCharts(stop)),
    snippetBlocks(view, snippets),
    behaviorBlock(stop),
    procedureBlocks(stop),
    testsAndCallers(view, stop),
    concerns.map((concern) => paragraph(strong('Look closely:'), ' ', concernLine(view, concern))),
  ]
}

/** Names a place, and says what became of its file. */
export function placeLine({ path, file, symbol, notes }: Place): Inline {
  const fate = file?.oldPath === undefined ? file?.status : ['renamed from ', codeSpan(file.oldPath)]
  const remarks = joined([fate !== 'modified' && fate, ...notes.map((note) => prose(note))], '; ')
  const hasRemarks = notes.length > 0 || (fate !== undefined && fate !== 'modified')
  return [symbol !== undefined && [codeSpan(symbol), ' in '], codeSpan(path), hasRemarks && [' (', remarks, ')']]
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

/** The last step, where there is something left to say. */
export function closing(view: View): { title: string; body: (link: StopLink) => Blocks } | undefined {
  const { tour } = view

  if (tour.base === undefined) {
    const errands = bullets(errandsOf(tour).map((errand) => prose(errand)))
    return errands && { title: 'What you can do next', body: () => errands }
  }
  const focus = tour.stops.filter(({ kind }) => kind === 'focus')
  const body = (link: StopLink): Blocks => [
    section(
      'Look closely at',
      tour.concerns.map((concern) => [link(concern.stop), ': ', concernLine(view, concern)]),
    ),
    section(
      'Impact',
      focus.map((stop) => impactOf(stop, link)),
    ),
    section('Testing', testing(view, focus, link)),
    notesOf(tour),
    paragraph(coverage(tour), '.'),
  ]
  return { title: 'Before you approve', body }
}

function section(name: string, items: Inline[]): Blocks {
  const list = bullets(items)
  return list && [paragraph(strong(name)), list]
}

function impactOf({ id, behaviors, callers }: Stop, link: StopLink): Inline {
  const untouched = callers.filter(({ updated, inferred }) => !updated && !inferred).length
  const effects = [
    behaviors.length > 0 && `${count(behaviors.length, 'difference')} in behavior`,
    untouched > 0 && `${count(untouched, 'use')} that the change leaves as before`,
  ]
  return effects.some(Boolean) && [link(id), ': ', joined(effects, ', and ')]
}

function testing(view: View, focus: Stop[], link: StopLink): Inline[] {
  const isSource = ({ changes }: Stop): boolean =>
    changes.some(({ path }) => view.addresses.file(path)?.role === 'source')
  const verdictOn = ({ tests }: Stop): string => {
    if (tests.length === 0) return 'No test was found for'
    return tests.some(({ verb }) => verb !== 'reaches') ? 'Tests change with' : 'Unchanged tests refer to'
  }
  return [...groupBy(focus.filter(isSource), verdictOn)].map(([verdict, stops]) => [
    `${verdict} `,
    joined(
      stops.map(({ id }) => link(id)),
      ', ',
    ),
  ])
}
