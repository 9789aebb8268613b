import { capitalized, code, count, list } from '../base/prose.ts'
import type { Side } from '../repository/diff.ts'
import { CHANGED_ON } from '../tour/rows.ts'
import { lineCount, type Stop, type Tour } from '../tour/tour.ts'
import { isArrival, linksBetweenStops, type StopLink } from '../tour/walkthrough/stop-links.ts'
import { FULL_DETAIL } from './detail.ts'
import { details, toMarkdown } from './escape.ts'
import type { LinkTarget } from './links.ts'
import {
  type Blocks,
  blocks,
  bullets,
  heading,
  type Inline,
  isEmpty,
  joined,
  paragraph,
  prose,
  sentence,
  strong,
} from './nodes.ts'
import { creditSentence } from './parts/credit.ts'
import { lead, noteSentences } from './parts/overview.ts'
import { passageBlocks } from './parts/passages.ts'
import { allFiles, locationLinks, unlinkedFiles } from './parts/places.ts'
import { oneSideOf, snippetBlocks } from './parts/snippets.ts'
import { SUPPORTING_HEADING, supportingDetails, supportingLines } from './parts/supporting.ts'
import { concernsAbout, lineNote, ownerOf, procedureBlocks, reasons, testsAndCallers } from './stop-parts.ts'
import { View } from './view.ts'
import { processOf, walkthroughCharts } from './walkthrough/charts.ts'
import { bearings, hopSteps, onwardSentence } from './walkthrough/path.ts'
import { references, runtimeSymbols } from './walkthrough/references.ts'

const MOST_NAMED = 3

export function renderWalkthrough(tour: Tour, { links }: { links: LinkTarget }): string {
  const body = walkthroughBody(new View(tour, links, FULL_DETAIL, 'markdown'), 'document')
  return toMarkdown([body, paragraph(creditSentence(tour, 'Step'))])
}

/** In a comment the steps fold, and the notes are left to the footer. */
export function walkthroughBody(view: View, medium: 'document' | 'comment'): Blocks {
  const { tour } = view
  const folds = medium === 'comment'
  const links = linksBetweenStops(tour)
  const steps = view.numbered.map((stop) => {
    const name = [prose(processOf(tour, stop)), ` — Step ${view.mark(stop.id)}. `, prose(stop.title)]
    const tell = tour.subject ? asItStands : stop.kind === 'context' ? unchanged : changed
    const body = [references(view, stop), tell(view, stop, links)]
    return folds ? details(strong(name), body, stop.id === tour.start) : [heading(2, name), body]
  })
  const supporting = [supportingLines(view, true), concernsAbout(view, view.supporting)]
  return [
    heading(2, 'Executive summary'),
    paragraph(joined([executiveSummary(tour), !folds && noteSentences(tour)], ' ')),
    tour.stops.length > 0 && [heading(2, 'Flow'), walkthroughCharts(view, links)],
    steps,
    view.supporting.length > 0 &&
      (folds ? supportingDetails(view, supporting) : [heading(2, SUPPORTING_HEADING), supporting]),
  ]
}

/** A small change may have no summary, since its stops' titles say it all. */
function executiveSummary(tour: Tour): Inline {
  const titles = tour.stops
    .filter(({ kind }) => kind !== 'context')
    .map(({ kind, title, subtitle }) => (kind === 'supporting' && subtitle) || title)
  return joined([lead(tour), !tour.summary && !tour.subject && sentence(capitalized(list(titles, MOST_NAMED)))], ' ')
}

/** A step in a tour of code as it stands. */
function asItStands(view: View, stop: Stop, links: StopLink[]): Blocks {
  const told = [reasons(view, stop), hopSteps(view, stop, links), passageBlocks(view, stop)]
  return [heading(3, 'Behavior'), paragraph(bearings(view, stop, links.filter(isArrival))), told]
}

function unchanged(view: View, stop: Stop, links: StopLink[]): Blocks {
  const told = view.detail.explanations && [reasons(view, stop), hopSteps(view, stop, links)]
  return [
    heading(3, 'Behavior'),
    paragraph(joined(['This code is unchanged.', bearings(view, stop, links)], ' ')),
    told,
  ]
}

function changed(view: View, stop: Stop, links: StopLink[]): Blocks {
  const { explanations } = view.detail
  const [before, after] = [sentencesOn('old', view, stop), sentencesOn('new', view, stop)]
  const places = stop.kind === 'mechanical' ? [allFiles(view, stop)] : locationLinks(view, stop)
  const around = [concernsAbout(view, [stop]), explanations && testsAndCallers(view, stop)]
  return [
    heading(3, 'Changes made'),
    paragraph(joined([bearings(view, stop, links), sentence(stop.subtitle && capitalized(stop.subtitle))], ' ')),
    bullets([...places, unlinkedFiles(view, stop)]),
    explanations && reasons(view, stop),
    // A side with no sentence shows its own lines below.
    before.length > 0 && after.length > 0 && snippetBlocks(view, stop.snippets),
    around,
    heading(3, 'Old behavior'),
    before.length > 0 ? before : linesOn('old', view, stop),
    heading(3, 'New behavior'),
    after.length > 0 ? after : linesOn('new', view, stop),
    paragraph(onwardSentence(view, stop, links)),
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
  const kind = CHANGED_ON[side]
  const shown = blocks(snippetBlocks(view, oneSideOf(stop.snippets, kind)))
  if (shown.length > 0) return shown
  const amount = lineCount(stop.changes, side)
  if (amount > 0) return paragraph(`See the ${count(amount, `${kind} line`)} in the diff.`)
  if (lineCount(stop.changes) === 0) return paragraph('No line of text changes.')
  if (side === 'new') return paragraph('This step only removes lines.')
  const symbols = runtimeSymbols(view, stop)
  if (symbols.length === 0 || symbols.some(({ change }) => change !== 'added')) {
    return paragraph('This step only adds lines, so the code ran without what follows.')
  }
  const names = symbols.map(({ name }) => code(name))
  return paragraph(prose(`${list(names, MOST_NAMED)} ${names.length === 1 ? 'is' : 'are'} new.`))
}
