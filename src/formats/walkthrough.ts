import { unique } from '../base/collections.ts'
import { capitalized, count, list } from '../base/prose.ts'
import type { Side } from '../repository/diff.ts'
import { lineCount, type Stop, type Tour, type TourFile, type TourSymbol } from '../tour/tour.ts'
import { FULL_DETAIL } from './detail.ts'
import { details, toMarkdown } from './escape.ts'
import type { LinkTarget } from './links.ts'
import {
  type Blocks,
  blocks,
  bullets,
  codeSpan,
  heading,
  type Inline,
  isEmpty,
  joined,
  paragraph,
  prose,
  sentence,
  strong,
} from './nodes.ts'
import { lead, noteSentences } from './overview.ts'
import { fileList, locationLinks, unlinkedFiles } from './places.ts'
import { oneSideOf, snippetBlocks } from './snippets.ts'
import { concernLine, lineNote, ownerOf, procedureBlocks, reasons, testsAndCallers } from './stop-parts.ts'
import { SUPPORTING_HEADING, supportingDetails, supportingLines } from './supporting.ts'
import { View } from './view.ts'
import { processOf, walkthroughCharts } from './walkthrough-charts.ts'

/** Where room is short, a step names no more references than this. */
const MOST_TIGHT_REFERENCES = 3

export function renderWalkthrough(tour: Tour, { links }: { links: LinkTarget }): string {
  return toMarkdown(walkthroughBody(new View(tour, links, FULL_DETAIL, 'markdown'), 'document'))
}

/** In a comment the steps fold, and the notes are left to the footer. */
export function walkthroughBody(view: View, medium: 'document' | 'comment'): Blocks {
  const { tour } = view
  const folds = medium === 'comment'
  const steps = view.numbered.map((stop) => {
    const name = [prose(processOf(stop)), ` — Step ${view.mark(stop.id)}. `, prose(stop.title)]
    const body = [references(view, stop), stop.kind === 'context' ? unchanged(view, stop) : changed(view, stop)]
    return folds ? details(strong(name), body, stop.id === tour.start) : [heading(2, name), body]
  })
  const supporting = [supportingLines(view, true), concernsAbout(view, view.supporting)]
  return [
    heading(2, 'Executive summary'),
    paragraph(joined([executiveSummary(tour), !folds && noteSentences(tour)], ' ')),
    tour.stops.length > 0 && [heading(2, 'Flow'), walkthroughCharts(view)],
    steps,
    view.supporting.length > 0 &&
      (folds ? supportingDetails(view, supporting) : [heading(2, SUPPORTING_HEADING), supporting]),
  ]
}

/** A small change may have no summary, since its stops' titles say it all. */
function executiveSummary(tour: Tour): Inline {
  const titles = tour.stops.map(({ kind, title, subtitle }) => (kind === 'supporting' && subtitle) || title)
  return joined([lead(tour), !tour.summary && sentence(capitalized(list(titles, 3)))], ' ')
}

function references(view: View, stop: Stop): Blocks {
  const toSymbol = ({ path, start, end, change, label, name }: TourSymbol): Inline => {
    const url = view.addresses.inFile({ path, side: change === 'removed' ? 'old' : 'new', start, end })
    return view.linkTo(url, label ?? name)
  }
  const toFile = (path: string): Inline => {
    const inDiff = mayBeSubmodule(view.addresses.file(path)) && view.addresses.inDiff({ path })
    return view.linkTo(inDiff || view.addresses.inFile({ path }), path)
  }
  const places = stop.locations.length > 0 ? stop.locations : stop.changes
  const files = unique(places.map(({ path }) => path)).filter((path) => !stop.symbols.some((own) => own.path === path))
  const all = [...stop.symbols.map(toSymbol), ...files.map(toFile)]
  // One example stands for a mechanical edit, and an unchanged hop is one function.
  const most = stop.kind !== 'focus' ? 1 : view.detail.places === 'lines' ? Infinity : MOST_TIGHT_REFERENCES
  const shown = all.slice(0, most)
  const label = strong('Reference:')
  return shown.length > 1 ? [paragraph(label), bullets(shown)] : shown.length > 0 && paragraph(label, ' ', shown)
}

/** A submodule has no blob to link, and its diff is one line at most. */
function mayBeSubmodule(file: TourFile | undefined): boolean {
  return file !== undefined && [...file.shown.old, ...file.shown.new].every(({ end }) => end <= 1)
}

function unchanged(view: View, stop: Stop): Blocks {
  const told = blocks(view.detail.explanations && [reasons(view, stop), procedureBlocks(stop, true)])
  return [heading(3, 'Behavior'), told.length > 0 ? told : paragraph('We pass through this code, which is unchanged.')]
}

function changed(view: View, stop: Stop): Blocks {
  const { explanations } = view.detail
  const [before, after] = [sentencesOn('old', view, stop), sentencesOn('new', view, stop)]
  const links =
    stop.kind === 'mechanical' ? [fileList(view, [...stop.locations, ...stop.changes])] : locationLinks(view, stop)
  const around = [concernsAbout(view, [stop]), explanations && testsAndCallers(view, stop)]
  return [
    heading(3, 'Changes made'),
    paragraph(sentence(stop.subtitle && capitalized(stop.subtitle))),
    bullets([...links, unlinkedFiles(view, stop)]),
    explanations && reasons(view, stop),
    // A side with no sentence shows its own lines below.
    before.length > 0 && after.length > 0 && snippetBlocks(view, stop.snippets),
    around,
    heading(3, 'Old behavior'),
    before.length > 0 ? before : linesOn('old', view, stop),
    heading(3, 'New behavior'),
    after.length > 0 ? after : linesOn('new', view, stop),
  ]
}

function sentencesOn(side: Side, view: View, stop: Stop): Blocks[] {
  const items = stop.behaviors.map((behavior) => {
    const text = prose(side === 'old' ? behavior.before : behavior.after)
    const line = (behavior.at.side ?? 'new') === side && lineNote(behavior.at)
    return !isEmpty(text) && [ownerOf(stop, behavior), text, line]
  })
  return blocks(view.detail.explanations && [bullets(items), side === 'new' && procedureBlocks(stop, true)])
}

/** With no sentence to give, shows the lines or counts them, and claims nothing about what they do. */
function linesOn(side: Side, view: View, stop: Stop): Blocks {
  const kind = side === 'old' ? 'removed' : 'added'
  const shown = blocks(snippetBlocks(view, oneSideOf(stop.snippets, kind)))
  if (shown.length > 0) return shown
  const amount = lineCount(stop.changes, side)
  if (amount > 0) return paragraph(`See the ${count(amount, `${kind} line`)} in the diff.`)
  const [symbol, second] = stop.symbols
  if (side === 'old' && symbol?.change === 'added' && !second) return paragraph(codeSpan(symbol.name), ' is new.')
  return paragraph(`No line is ${kind}.`)
}

function concernsAbout(view: View, stops: Stop[]): Blocks {
  return view.tour.concerns
    .filter((concern) => stops.some(({ id }) => id === concern.stop))
    .map((concern) => paragraph(strong('Look closely:'), ' ', concernLine(view, concern)))
}
