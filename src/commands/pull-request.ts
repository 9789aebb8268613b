import { messageOf } from '../base/errors.ts'
import { shortCommit } from '../base/hashes.ts'
import type { Log } from '../base/log.ts'
import { MARKER_START, renderComment } from '../formats/comment.ts'
import { linkTargetOf } from '../formats/links.ts'
import type { GitHub } from '../services/github/client.ts'
import { Thread } from '../services/github/comments.ts'
import { readComparison } from '../services/github/comparison.ts'
import type { PullRequest } from '../services/github/pulls.ts'
import { readAuthorsComments } from '../services/github/review-comments.ts'
import { keepOneComment, type Kept } from '../services/github/sticky-comment.ts'
import type { Tour } from '../tour/tour.ts'
import { forkBan, Skipped, skipReason } from './admission.ts'
import { tourChange } from './change-tour.ts'
import { encodeState, stateIn } from './comment-state.ts'
import type { Style } from './grammar.ts'
import { newsLine, stateOf } from './news.ts'
import { withPullRepository } from './pull-repository.ts'
import { readExtraCode } from './reading.ts'
import type { Printable } from './renderers.ts'
import { readBaseSettings, type Settings } from './settings.ts'
import { findTickets, type TicketRequest } from './tickets.ts'
import { type Worded, type Wording, wordTours } from './wording.ts'

export interface PullTask {
  tickets?: TicketRequest
  post: boolean
  /** Asked for by name, so the comment remembers it. */
  chosenStyle?: Style
  /** For where nobody has chosen. It outranks the settings. */
  defaultStyle?: Style
  /** Whether a walkthrough is written too, whatever the comment's style. */
  writesWalkthrough?: boolean
  /** How the tour will be read, for the views that show more code than it holds. */
  views?: readonly string[]
  /** In place of the base branch's. */
  settings?: Settings
  /** Where the base branch keeps its settings. */
  settingsPath?: string
  /** Set where no person asked for this run, so the settings may skip it. */
  isAutomatic?: boolean
  /** Whether a workflow is listening for `/tour`. */
  bot?: boolean
  /** Where a comment that overflows sends the reader. */
  fullTourUrl?: string
  wording?: Wording
}

export interface Toured extends Printable {
  commentUrl?: string
  /** Why there is no comment. It is handed back, not thrown, since the tour is still worth showing. */
  postFailure?: unknown
}

const MOST_HEADS = 3
const DONE = { posted: 'Posted the tour', edited: 'Updated the tour', nothing: 'The tour is up to date' }

/**
 * Tours a pull request and keeps its one comment up to date. Overtaken by a push, it starts again on the new commit:
 * that push's own run may be unable to post, and knows nothing of a style asked for here.
 */
export async function tourPullRequest(github: GitHub, pull: PullRequest, task: PullTask, log: Log): Promise<Toured> {
  const thread = new Thread(github, pull.number)
  for (let heads = 1; ; heads++) {
    const found = task.post ? await thread.find(MARKER_START) : undefined
    const style = task.chosenStyle ?? stateIn(found?.own[0]?.body)?.style ?? task.defaultStyle
    const toured = await tourOf(github, pull, style, { ...task, comment: found?.own[0]?.body }, log)
    if (!task.post) return toured

    let kept: Kept
    try {
      kept = await keepOneComment(github, thread, pull.number, {
        marker: MARKER_START,
        head: pull.head.sha,
        found,
        compose: (previous) => commentOf(toured, previous, task),
        // With no state, it is the output of `pr-tour diff`, which the token's owner pasted.
        isCopy: (body) => stateIn(body) !== undefined,
      })
    } catch (postFailure) {
      return { ...toured, postFailure }
    }
    if ('url' in kept) {
      log.info(`${DONE[kept.did]}: ${kept.url}`)
      return { ...toured, commentUrl: kept.url }
    }
    if (heads === MOST_HEADS) {
      log.warn('New commits keep arriving, so the comment is left to a later run.')
      return toured
    }
    pull = kept.newer
    log.info(`The pull request has moved on to ${shortCommit(pull.head.sha)}, so that is toured.`)
  }
}

async function tourOf(
  github: GitHub,
  pull: PullRequest,
  givenStyle: Style | undefined,
  task: PullTask & { comment?: string },
  log: Log,
): Promise<Printable & Worded> {
  const comparison = await readComparison(github, pull)
  return withPullRepository(github, pull, comparison, log, async (repository, blindSpots) => {
    const settings = task.settings ?? (await readBaseSettings(repository, comparison.baseTip, log, task.settingsPath))
    const reason = task.isAutomatic && skipReason(settings, pull)
    if (reason) throw new Skipped(reason)

    const reviewComments = await readAuthorsComments(github, pull).catch((error: unknown) => {
      log.warn(`No review comment is quoted. ${messageOf(error)}`)
      return []
    })
    const allowsPublicText = settings.publicTicketText ?? false
    const tickets = await findTickets(github, pull, { ...task.tickets, allowsPublicText }, log)
    const style = givenStyle ?? settings.style
    const request = {
      base: comparison.mergeBase,
      head: pull.head.sha,
      title: pull.title,
      description: pull.description,
      reviewComments,
      settings,
    }
    const tourIn = async (wanted: Style): Promise<Tour> => {
      const tour = await tourChange(repository, { ...request, hops: wanted === 'walkthrough' }, log)
      return { ...tour, ...(tickets.length > 0 && { tickets }), notes: [...blindSpots, ...tour.notes] }
    }
    const tour = await tourIn(style)
    const walkthrough = task.writesWalkthrough && style !== 'walkthrough' ? await tourIn('walkthrough') : undefined
    const ban = task.wording?.ban ?? forkBan(settings, pull)
    const wording = { ...task.wording, ban, repository, settings, description: pull.description, comment: task.comment }
    const worded = await wordTours({ tour, walkthrough }, wording, log)
    const extraCode = await readExtraCode(repository, worded.tour, task.views ?? [])
    return { ...worded, ...extraCode, links: linkTargetOf(pull.url), style }
  })
}

function commentOf(toured: Printable & Worded, previousComment: string | undefined, task: PullTask): string {
  const { tour, links } = toured
  const previous = stateIn(previousComment)
  const state = { ...stateOf(toured.factual ?? tour, previous), style: task.chosenStyle ?? previous?.style }
  // Another run may have switched the style since this one began.
  const style = state.style ?? toured.style
  const news = newsLine(tour, state, style === 'walkthrough' ? 'Step' : 'Stop')
  const options = { links, style, news, bot: task.bot, fullTourUrl: task.fullTourUrl }
  const comment = renderComment(tour, { ...options, state: encodeState(state) })
  const words = toured.wordsIn?.(comment)
  return words?.[0] ? renderComment(tour, { ...options, state: encodeState({ ...state, words }) }) : comment
}
