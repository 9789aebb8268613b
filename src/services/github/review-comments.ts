import * as z from 'zod/mini'
import type { Side } from '../../repository/diff.ts'
import { type GitHub, userSchema } from './client.ts'
import type { PullRequest } from './pulls.ts'

export interface ReviewComment {
  path: string
  line: number
  side: Side
  body: string
}

/** Authors explain their lines before the review starts, so the oldest comments are enough. */
const MOST_PAGES = 2

const commentSchema = z.object({
  user: userSchema,
  body: z.string(),
  path: z.string(),
  /** Null once the line has changed. */
  line: z.nullish(z.int()),
  side: z.nullish(z.string()),
  /** The commit that `line` counts in. It lags behind a push for a moment. */
  commit_id: z.string(),
  subject_type: z.optional(z.string()),
  in_reply_to_id: z.nullish(z.number()),
})

/** What the author wrote on lines that are still current. A reply makes no sense alone, and is left out. */
export async function readAuthorsComments(github: GitHub, pull: PullRequest): Promise<ReviewComment[]> {
  if (pull.counts.reviewComments === 0 || pull.author === undefined) return []
  const comments = await github.list(
    'list the review comments',
    commentSchema,
    ({ pulls }, paging) => pulls.listReviewComments({ ...github.name, pull_number: pull.number, ...paging }),
    MOST_PAGES,
  )
  return comments
    .filter((comment) => comment.user?.login === pull.author && !comment.in_reply_to_id)
    .filter((comment) => comment.commit_id === pull.head.sha && comment.subject_type !== 'file')
    .flatMap(({ path, line, side, body }) =>
      line ? [{ path, line, side: side === 'LEFT' ? 'old' : 'new', body }] : [],
    )
}
