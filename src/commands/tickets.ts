import { only, unique } from '../base/collections.ts'
import { messageOf } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { shorten } from '../base/prose.ts'
import { looksSecret } from '../change/files/secrets.ts'
import { bestQuote, LONGEST_QUOTE } from '../change/why/sentences.ts'
import type { GitHub } from '../services/github/client.ts'
import { linkedIssue } from '../services/github/linked-issues.ts'
import type { PullRequest } from '../services/github/pulls.ts'
import { Linear, type LinearIssue } from '../services/linear.ts'
import type { Ticket } from '../tour/tour.ts'

export interface TicketRequest {
  linearKey?: string
  /** A Linear id, from someone who may choose one. */
  named?: string
}

type Pull = Pick<PullRequest, 'title' | 'description' | 'head' | 'isFromFork' | 'isPrivate'>

interface Match {
  issue: LinearIssue
  inferred: boolean
}

const TIME_LIMIT_MS = 5_000
const MOST_IDS = 3
const LONGEST_TEXT = 4_000
const ID_IN_TEXT = /\b[A-Z][A-Z\d]{0,6}-\d{1,9}\b/g
/** An underscore may stand beside it. */
const ID_IN_BRANCH = /(?<![A-Z\d])[A-Z][A-Z\d]{0,6}-\d{1,9}(?![A-Z\d])/g
/** Two titles are alike where they share this many words, which are this much of the longer one. */
const ALIKE = { words: 3, share: 0.75 }

/** Never fails: what goes wrong is a warning. */
export async function findTickets(
  github: GitHub,
  pull: Pull,
  { linearKey, named, allowsPublicText }: TicketRequest & { allowsPublicText: boolean },
  log: Log,
): Promise<Ticket[]> {
  const signal = AbortSignal.timeout(TIME_LIMIT_MS)
  const mayShow = pull.isPrivate || allowsPublicText
  // A template's comments hold examples, not links.
  const description = pull.description.replace(/<!--[^]*?(?:-->|$)/g, ' ')

  if (named && !linearKey) log.warn(`${named} was not read: set LINEAR_API_KEY or the input linear-api-key.`)
  const fromLinear = async (): Promise<Ticket | undefined> => {
    const match = linearKey
      ? await linearMatch(new Linear(linearKey, signal), { ...pull, description }, named, log)
      : undefined
    return match && ticketOf(match, mayShow)
  }
  const searches = [fromLinear(), linkedIssue(github, description, signal)]
  const found = await Promise.all(
    searches.map((search) => search.catch((error: unknown) => log.warn(`A ticket is left out. ${messageOf(error)}`))),
  )
  return found.flatMap((ticket) => (ticket ? withIntent(ticket) : [])).sort((a, b) => +a.inferred - +b.inferred)
}

/** The issue that was named, or that the pull request names, or else the only one with a title like its own. */
async function linearMatch(
  linear: Linear,
  pull: Pull,
  named: string | undefined,
  log: Log,
): Promise<Match | undefined> {
  if (named) {
    const issue = await linear.byId(named)
    if (!issue) log.warn(`Linear has no issue ${named}: check the id, and that the key may read it.`)
    return issue && { issue, inferred: false }
  }
  // A fork's author chooses its description, branch and title, and so could choose any ticket.
  if (pull.isFromFork) return undefined
  const sure =
    (await firstKnown(linear, `${pull.description} ${pull.title}`.match(ID_IN_TEXT))) ??
    (await linear.byBranch(pull.head.ref)) ??
    (await firstKnown(linear, pull.head.ref.toUpperCase().match(ID_IN_BRANCH)))
  if (sure) return { issue: sure, inferred: false }
  const alike = only((await linear.search(pull.title)).filter(({ title }) => areAlike(title, pull.title)))
  return alike && { issue: alike, inferred: true }
}

async function firstKnown(linear: Linear, ids: string[] | null): Promise<LinearIssue | undefined> {
  for (const id of unique(ids ?? []).slice(0, MOST_IDS)) {
    const issue = await linear.byId(id)
    if (issue) return issue
  }
  return undefined
}

function areAlike(one: string, other: string): boolean {
  const wordsOf = (title: string): string[] => unique(title.toLowerCase().match(/[\p{L}\d]{3,}/gu) ?? [])
  const [ours, theirs] = [wordsOf(one), wordsOf(other)]
  const shared = ours.filter((word) => theirs.includes(word)).length
  return shared >= ALIKE.words && shared >= ALIKE.share * Math.max(ours.length, theirs.length)
}

function ticketOf({ issue, inferred }: Match, mayShow: boolean): Ticket {
  const { identifier, url, title, description } = issue
  // Linear's own address ends with the title.
  const bare = url.replace(/\/issue\/[^]*/, `/issue/${identifier}`)
  const words = mayShow && { title, text: description ?? undefined }
  return { id: identifier, url: bare, source: 'linear', inferred, ...words }
}

function withIntent(ticket: Ticket): Ticket {
  if (ticket.title === undefined) return ticket
  const [title, text] = [ticket.title, ticket.text ?? ''].map((words) =>
    shorten(words, LONGEST_TEXT).replace(/.+/g, (line) => (looksSecret(line) ? '' : line)),
  )
  return { ...ticket, title, text, intent: bestQuote(text ?? '') ?? shorten(title ?? '', LONGEST_QUOTE) }
}
