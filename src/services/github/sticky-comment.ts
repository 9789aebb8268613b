import { UserError } from '../../base/errors.ts'
import type { GitHub } from './client.ts'
import type { Comment, OwnComments, Thread } from './comments.ts'
import { type PullRequest, readPull } from './pulls.ts'

export interface Sticky {
  marker: string
  /** The text to post, given the comment's present text. Given its own result, it must return that again. */
  compose(previous: string | undefined): string
  /** The commit that the text is about. It is not written once the pull request has another head. */
  head?: string
  /** Whether a later comment with the marker is a copy to delete. By default, each is. */
  isCopy?(body: string): boolean
  /** What a search for the marker found earlier in the run. */
  found?: OwnComments
}

export type Kept = { did: 'posted' | 'edited' | 'nothing'; url: string } | { newer: PullRequest }

/** Each look either finishes or follows a write, by this run or another, so a few are enough. */
const MOST_LOOKS = 5

/**
 * Leaves one comment with the marker, and with the composed text. GitHub has no conditional write, so this looks at
 * the pull request just before each write, and at the thread after each post: of two comments, every run keeps the older.
 */
export function keepOneComment(github: GitHub, thread: Thread, number: number, sticky: Sticky): Promise<Kept> {
  const { marker, head } = sticky
  let created: Comment | undefined

  return github.retries.run(async (isRetry) => {
    let found = isRetry ? undefined : sticky.found
    for (let look = 0; look < MOST_LOOKS; look++, found = undefined) {
      found ??= await thread.find(marker)
      // A new comment may be slow to show in the list.
      const [kept = created, ...extras] = found.own
      for (const { id, body } of extras) if (sticky.isCopy?.(body) ?? true) await thread.delete(id)
      if (created && kept?.id === created.id) return { did: 'posted', url: created.url }
      if (created && !extras.some(({ id }) => id === created?.id)) await thread.delete(created.id)
      created = undefined

      if (head !== undefined) {
        const now = await readPull(github, number)
        if (now.head.sha !== head) return { newer: now }
        // Another run may have posted since the earlier search, or the comment may be gone.
        if (found === sticky.found && now.counts.comments !== found.total) continue
      }
      const body = sticky.compose(kept?.body)
      if (!kept) created = await thread.create(body)
      else if (isSameText(kept.body, body)) return { did: 'nothing', url: kept.url }
      else if (await thread.edit(kept.id, body)) return { did: 'edited', url: kept.url }
    }
    throw new UserError('The comment kept being deleted or replaced: check what else manages it, and run this again.')
  })
}

/** GitHub trims a comment, and its editor turns line ends into CRLF. */
function isSameText(posted: string, body: string): boolean {
  return posted.replaceAll('\r\n', '\n').trim() === body.trim()
}
