import { lineCount, MOST_CONCERNS, signedSize, type Stop } from '../tour/tour.ts'
import { details, toMarkdown } from './escape.ts'
import {
  type Blocks,
  blocks,
  type Inline,
  isEmpty,
  joined,
  lines,
  paragraph,
  prose,
  strong,
  titledBullets,
} from './nodes.ts'
import { dataFlowSection } from './parts/data-flow.ts'
import { lead } from './parts/overview.ts'
import { passageBlocks } from './parts/passages.ts'
import { allFiles, locationLinks, PIN, unlinkedFiles } from './parts/places.ts'
import { snippetBlocks } from './parts/snippets.ts'
import { supportingDetails, supportingLines } from './parts/supporting.ts'
import {
  behaviorBlock,
  concernLine,
  CONCERNS_HEADING,
  MECHANICAL_HEADING,
  procedureBlocks,
  reasons,
  testsAndCallers,
} from './stop-parts.ts'
import type { View } from './view.ts'

/** Past any of these a change has more than one thing to say. */
const SMALL = { files: 10, supportingStops: 4, sourceLines: 80, proseLines: 20, snippetLines: 30, listedBehaviors: 2 }

/** The body of the comment in the style `tour`. A view remembers its links, so each layout tried needs a new one. */
export function stopsBody(newView: () => View): Blocks {
  const view = newView()
  if (!hasOneThingToSay(view)) return foldedBody(view)
  const body = blocks(shortBody(view))
  const proseLines = toMarkdown(body.filter(({ type }) => type !== 'code')).split(/\n+/).length
  return proseLines <= SMALL.proseLines ? body : foldedBody(newView())
}

function hasOneThingToSay({ tour, numbered, supporting }: View): boolean {
  const [stop, second] = numbered
  if (second || tour.files.length > SMALL.files || supporting.length > SMALL.supportingStops) return false
  if (!stop) return true
  return (
    (stop.size ? stop.size.added + stop.size.removed : lineCount(stop.changes)) <= SMALL.sourceLines &&
    stop.snippets.flatMap(({ lines }) => lines).length <= SMALL.snippetLines
  )
}

function shortBody(view: View): Blocks {
  const [stop] = view.numbered
  return [
    paragraph(lead(view.tour, strong)),
    concerns(view, false),
    stop && [
      paragraph(joined([strong(prose(stop.title)), prose(stop.subtitle)], ' — ')),
      stopBody(view, stop, SMALL.listedBehaviors),
      otherFiles(view, stop),
    ],
    supportingLines(view, false),
    dataFlowSection(view, false),
  ]
}

function foldedBody(view: View): Blocks {
  const top = [paragraph(lead(view.tour, strong)), concerns(view, true)]
  const bodies = view.numbered.map((stop) => stopBody(view, stop))
  const supporting = supportingDetails(view, supportingLines(view, true))
  const headings = themeHeadings(view)
  const stops = view.numbered.map((stop, index) => [
    paragraph(strong(prose(headings[index]))),
    details(stopLine(view, stop), [bodies[index], otherFiles(view, stop)], stop.id === view.tour.start),
  ])
  return [top, blocks(top).length > 0 && { type: 'thematicBreak' }, stops, supporting, dataFlowSection(view, true)]
}

function concerns(view: View, withStops: boolean): Blocks {
  const items = view.tour.concerns.slice(0, MOST_CONCERNS).map((concern) => {
    const numbered = view.numbered.some(({ id }) => id === concern.stop)
    return [concernLine(view, concern), withStops && ` (${numbered ? 'Stop ' : ''}${view.mark(concern.stop)})`]
  })
  return titledBullets(CONCERNS_HEADING, items)
}

/** The heading that goes before each stop, if any. */
function themeHeadings(view: View): (string | undefined)[] {
  const stops = view.numbered
  const isOfTests = ({ changes }: Stop): boolean => changes.every(({ path }) => view.roleOf(path) === 'test')
  const focus = stops.filter((stop) => stop.kind === 'focus' && !isOfTests(stop))
  const themes = new Set(focus.map(({ theme }) => theme))
  // A heading over every stop would only repeat its title.
  if (themes.size < 2 || themes.size === focus.length) return []
  // Mechanical stops come last whatever their theme, and must not seem to belong to the theme above them.
  const groups = stops.map(({ kind, theme }) => (kind === 'mechanical' ? MECHANICAL_HEADING : theme))
  return groups.map((group, index) => (group === groups[index - 1] ? undefined : group))
}

function stopLine(view: View, stop: Stop): Inline {
  const { added, removed } = stop.size ?? {
    added: lineCount(stop.changes, 'new'),
    removed: lineCount(stop.changes, 'old'),
  }
  const size = signedSize(added, removed)
  const name = joined([strong(`${view.stopName(stop.id)}: `, prose(stop.title)), prose(stop.subtitle)], ' — ')
  return joined([name, stop.kind !== 'mechanical' && size, stop.id === view.tour.start && 'start here'], ' · ')
}

function stopBody(view: View, stop: Stop, mostListedBehaviors?: number): Blocks {
  const { explanations } = view.detail
  const mechanical = stop.kind === 'mechanical'
  return [
    !mechanical && lines(locationLinks(view, stop).map((links) => !isEmpty(links) && [PIN, links])),
    explanations && [reasons(view, stop), passageBlocks(view, stop)],
    snippetBlocks(view, stop.snippets),
    mechanical && paragraph(allFiles(view, stop)),
    explanations && [
      !isToldTwice(stop) && behaviorBlock(stop, mostListedBehaviors),
      procedureBlocks(stop),
      testsAndCallers(view, stop),
    ],
  ]
}

/** Its one difference is in its title, old and new, and in its snippet too. */
function isToldTwice({ title, behaviors, snippets }: Stop): boolean {
  return behaviors.length === 1 && snippets.length > 0 && title.includes('` instead of `')
}

function otherFiles(view: View, stop: Stop): Blocks {
  const files = unlinkedFiles(view, stop)
  return !isEmpty(files) && paragraph(strong(stop.locations.length > 0 ? 'Also changed:' : 'Changed:'), ' ', files)
}
