import { unique } from '../../base/collections.ts'
import { number } from '../../base/prose.ts'
import type { Stop } from '../../tour/tour.ts'
import { details } from '../escape.ts'
import { type Blocks, bullets, type Inline, isEmpty, joined, lines, prose, strong } from '../nodes.ts'
import { behaviorLine } from '../stop-parts.ts'
import type { View } from '../view.ts'
import { fileList, locationLinks, unlinkedFiles } from './places.ts'

export const SUPPORTING_HEADING = 'Non-execution file changes'
const MOST_HEADLINES = 4
const MOST_BEHAVIORS = 10
/** Once lists are rolled up, the stops past this many share one line. */
const MOST_ROLLED_STOPS = 26
/** Where room is short, a link for every file comes before the end of a title. */
const LONGEST_TIGHT_TITLE = 120

/** A line for each supporting stop. Call it last: it links whichever of their files still have no link. */
export function supportingLines(view: View, lettered: boolean): Blocks {
  const shown = view.detail.places === 'folders' ? view.supporting.slice(0, MOST_ROLLED_STOPS) : view.supporting
  const links = shown.map((stop) => joined(locationLinks(view, stop), ', '))
  const result: Blocks[] = []
  let run: Inline[] = []
  for (const [index, stop] of shown.entries()) {
    run.push([lettered && `(${view.mark(stop.id)}) `, supportingLine(view, stop, links[index])])
    const subList = view.detail.explanations && behaviorList(stop)
    if (!subList) continue
    result.push(lines(run), subList)
    run = []
  }
  const rest = view.supporting.slice(shown.length).flatMap((stop) => stop.changes)
  return [result, lines([...run, rest.length > 0 && ['The rest: ', fileList(view, rest)]])]
}

/** Folds `body` under the stops' first few headlines. */
export function supportingDetails(view: View, body: Blocks): Blocks {
  if (view.supporting.length === 0) return []
  const headlines = unique(view.supporting.flatMap(({ subtitle }) => subtitle || []))
  const shown = headlines.slice(0, MOST_HEADLINES)
  const others = view.supporting.filter(({ subtitle = '' }) => !shown.includes(subtitle)).length
  const named = shown.map((headline) => prose(headline))
  const more = shown.length > 0 && others > 0 && ` and ${number(others)} more`
  return details(joined([strong(SUPPORTING_HEADING), [joined(named, ', '), more]], ' — '), body)
}

function supportingLine(view: View, stop: Stop, links: Inline): Inline {
  const title = prose(stop.title, view.detail.places === 'lines' ? undefined : LONGEST_TIGHT_TITLE)
  if (isEmpty(links)) return joined([fileList(view, stop.changes), title], ': ')
  const others = unlinkedFiles(view, stop)
  return [joined([links, title], ': '), !isEmpty(others) && [' (also ', others, ')']]
}

function behaviorList({ behaviors }: Stop): Blocks {
  const more = behaviors.length - MOST_BEHAVIORS
  return bullets([
    ...behaviors.slice(0, MOST_BEHAVIORS).map((behavior) => behaviorLine(behavior)),
    more > 0 && `… and ${number(more)} more`,
  ])
}
