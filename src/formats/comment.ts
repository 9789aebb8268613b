import { sum, unique } from '../base/collections.ts'
import type { Prose } from '../base/prose.ts'
import type { Tour } from '../tour/tour.ts'
import { stopsBody } from './comment-stops.ts'
import { type Detail, DETAIL_STEPS, FULL_DETAIL, leftOutAt } from './detail.ts'
import { toMarkdown } from './escape.ts'
import { diffAnchor, type LinkTarget } from './links.ts'
import { type Blocks, codeSpan, heading, type Inline, joined, paragraph, prose, smallPrint } from './nodes.ts'
import { credit } from './parts/credit.ts'
import { coverage, lead, noteSentences } from './parts/overview.ts'
import { View } from './view.ts'
import { walkthroughBody } from './walkthrough.ts'

export const MARKER_START = '<!-- pr-tour:v1'

const MOST_COMMENT_CHARACTERS = 65_535
const MOST_JOB_SUMMARY_BYTES = 1024 * 1024

export interface CommentOptions {
  links: LinkTarget
  style?: 'tour' | 'walkthrough'
  /** Kept in the marker, unless it holds an angle bracket or a line break, which could end the marker. */
  state?: string
  /** What changed since the last tour. */
  news?: Prose
  /** By default `mostBytes` if that is given, and otherwise what a comment holds. */
  mostCharacters?: number
  /** In UTF-8. By default, what a job summary holds. */
  mostBytes?: number
  /** Where a comment that had to leave something out sends the reader. */
  fullTourUrl?: string
  /** Whether a bot is listening for `/tour`. */
  bot?: boolean
}

/** The fullest comment that fits the limits. */
export function renderComment(tour: Tour, options: CommentOptions): string {
  const { mostBytes = MOST_JOB_SUMMARY_BYTES, mostCharacters = options.mostBytes ?? MOST_COMMENT_CHARACTERS } = options
  for (const comment of shrinkingComments(tour, options, mostCharacters)) {
    if (comment.length <= mostCharacters && Buffer.byteLength(comment) <= mostBytes) return comment
  }
  return marker().slice(0, Math.min(mostCharacters, mostBytes))
}

function* shrinkingComments(tour: Tour, options: CommentOptions, mostCharacters: number): Generator<string> {
  const { links, style, state, fullTourUrl } = options
  const viewAt = (detail: Detail): View =>
    new View(tour, links, detail, style === 'walkthrough' || detail.places !== 'lines' ? 'markdown' : 'html')
  const title = heading(2, 'Code Tour')
  const news = paragraph(prose(options.news))
  const fullTour = fullTourUrl !== undefined && [' See ', viewAt(FULL_DETAIL).linkTo(fullTourUrl, 'the full tour'), '.']
  const ending = (leftOut: Prose): Blocks => [
    leftOut !== '' && paragraph(`To fit here, this leaves out ${leftOut}.`, fullTour),
    smallPrint(noteSentences(tour)),
    footer(tour, options),
  ]

  // Printing thousands of links takes seconds, so it is not tried where their addresses alone could not fit.
  const mustRollUp = leastLinkCharacters(tour, links) > mostCharacters
  for (const detail of DETAIL_STEPS.filter(({ places }) => places === 'folders' || !mustRollUp)) {
    const body =
      style === 'walkthrough'
        ? [news, walkthroughBody(viewAt(detail), 'comment')]
        : [title, news, stopsBody(() => viewAt(detail))]
    yield marker(state) + toMarkdown([body, ending(leftOutAt(detail))])
  }
  yield marker(state) + toMarkdown([title, news, paragraph(lead(tour)), ending('the stops')])
  const apology = toMarkdown([title, paragraph('The tour does not fit here.', fullTour), footer(tour, options)])
  yield marker(state) + apology
  yield marker() + apology
}

/** What the addresses take with one link to each file of each stop. */
function leastLinkCharacters({ stops, uncommitted }: Tour, { prUrl }: LinkTarget): number {
  const inDiff = prUrl === undefined || uncommitted ? undefined : prUrl.length + diffAnchor('').length
  const paths = stops.flatMap(({ changes }) => unique(changes.map(({ path }) => path)))
  return sum(paths, (path) => inDiff ?? path.length)
}

function marker(state = ''): string {
  return state === '' || /[<>\r\n]/.test(state) ? `${MARKER_START} -->\n` : `${MARKER_START} ${state} -->\n`
}

function footer(tour: Tour, { bot, style }: CommentOptions): Blocks {
  const hints: Inline[] = bot ? [[codeSpan('/tour'), ' refreshes']] : []
  const author = prose(credit(tour, style === 'walkthrough' ? 'Step' : 'Stop'))
  return smallPrint(joined([!tour.subject && coverage(tour), author, ...hints], ' · '))
}
