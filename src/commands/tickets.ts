import { unique } from '../base/collections.ts'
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

const TIME_LIMIT_MS = 5_000
const MOST_IDS = 3
const LONGEST_TEXT = 4_000

/** Never fails: what goes wrong is a warning. */
export async function findTickets(
  github: GitHub,
  pull: Pick<PullRequest, 'title' | 'description' | 'head' | 'isFromFork' | 'isPrivate'>,
  { linearKey, named, allowsPublicText }: TicketRequest & { allowsPublicText: boolean },
  log: Log,
): Promise<Ticket[]> {
  const signal = AbortSignal.timeout(TIME_LIMIT_MS)
  const mayShow = pull.isPrivate || allowsPublicText
  // A template's comments hold examples, not links.
  const description = pull.description.replace(/<!--[^]*?(?:-->|$)/g, ' ')

  const fromLinear = async (): Promise<Ticket | undefined> => {
    if (named && !linearKey) log.warn(`${named} was not read: set LINEAR_API_KEY or the input linear-api-key.`)
    if (!linearKey) return undefined
    const linear = new Linear(linearKey, signal)
    const asked = named && (await linear.byId(named))
    if (asked) return ticketOf(asked, false, mayShow)
    if (named) log.warn(`Linear has no issue ${named}: check the id, and that the key may read it.`)
    // A fork's author chooses its description, branch and title, and so could choose any ticket.
    if (named || pull.isFromFork) return undefined
    const sure =
      (await firstKnown(linear, `${description} ${pull.title}`.match(/\b[A-Z][A-Z\d]{0,6}-\d{1,9}\b/g))) ??
      (await linear.byBranch(pull.head.ref)) ??
      (await firstKnown(linear, pull.head.ref.toUpperCase().match(/(?<![A-Z\d])[A-Z][A-Z\d]{0,6}-\d{1,9}(?![A-Z\d])/g)))
    if (sure) return ticketOf(sure, false, mayShow)
    const [match, rival] = (await linear.search(pull.title)).filter(({ title }) => areAlike(title, pull.title))
    return match && !rival ? ticketOf(match, true, mayShow) : undefined
  }

  const searches = [fromLinear(), linkedIssue(github, description, signal)]
  const found = await Promise.all(
    searches.map((search) => search.catch((error: unknown) => log.warn(`A ticket is left out. ${messageOf(error)}`))),
  )
  return found.flatMap((ticket) => (ticket ? withIntent(ticket) : [])).sort((a, b) => +a.inferred - +b.inferred)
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
  return shared >= 3 && shared >= 0.75 * Math.max(ours.length, theirs.length)
}

function ticketOf({ identifier, url, title, description }: LinearIssue, inferred: boolean, mayShow: boolean): Ticket {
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
