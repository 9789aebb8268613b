import * as z from 'zod/mini'
import { UserError } from '../base/errors.ts'
import { type Command, commandIn } from '../commands/grammar.ts'
import { shaSchema } from '../services/github/client.ts'
import type { HeadBranch } from '../services/github/pulls.ts'
import type { Inputs } from './inputs.ts'

export interface CommandComment {
  id: number
  /** Whether this person may give commands is yet to be checked. */
  login: string
  command: Command
}

/** What an event is about: a pull request, an issue, the repository alone, or nothing, with the reason. */
export type Trigger =
  | { pull: number | HeadBranch; comment?: CommandComment }
  /** `revision` is a commit's hash or a ref's full name. */
  | { revision: string; issue?: number; comment?: CommandComment }
  | { ignored: string }

const PULL_EVENTS = ['pull_request', 'pull_request_target']

/** The events that no person's wish for a tour is behind. */
export const AUTOMATIC_EVENTS: readonly string[] = [...PULL_EVENTS, 'workflow_run']
export const NO_CHANGE = 'the comment is on an issue, which has no change to tour'

const pullEvent = z.object({ pull_request: z.object({ number: z.int() }) })
const commentEvent = z.object({
  action: z.string(),
  issue: z.object({ number: z.int(), pull_request: z.optional(z.unknown()) }),
  comment: z.object({ id: z.int(), body: z.string(), user: z.object({ login: z.string(), type: z.string() }) }),
})
const repositoryEvent = z.object({ repository: z.object({ default_branch: z.string() }) })
const runEvent = z.object({
  workflow_run: z.object({
    event: z.string(),
    head_sha: z.string(),
    head_branch: z.nullish(z.string()),
    head_repository: z.nullish(z.object({ owner: z.object({ login: z.string() }) })),
  }),
})

export function triggerOf(eventName: string, payload: unknown, { prNumber, command }: Inputs, sha = ''): Trigger {
  if (eventName === 'issue_comment') return commentTrigger(payload)
  const number = prNumber ?? pullEvent.safeParse(payload).data?.pull_request.number
  if (number !== undefined) return { pull: number }
  if (eventName === 'workflow_run') return runTrigger(payload)
  if (eventName === 'merge_group') return { ignored: 'a merge queue has no pull request to tour' }
  if (command.kind !== 'tour') return { revision: shaSchema.safeParse(sha).data ?? defaultBranchIn(payload) }
  throw new UserError(
    `A ${eventName} event names no pull request: set the input pr-number, or a command such as "code" or "guide".`,
  )
}

function commentTrigger(payload: unknown): Trigger {
  const { data } = commentEvent.safeParse(payload)
  if (data?.action !== 'created') return { ignored: 'the event is not a new comment' }
  const { issue, comment } = data
  const command = commandIn(comment.body)
  if (!command) return { ignored: 'the comment does not begin with /tour' }
  if (comment.user.type === 'Bot') return { ignored: "the comment is a bot's" }
  if (!issue.pull_request && command.kind === 'tour') return { ignored: NO_CHANGE }
  const given = { id: comment.id, login: comment.user.login, command }
  if (issue.pull_request) return { pull: issue.number, comment: given }
  return { revision: defaultBranchIn(payload), issue: issue.number, comment: given }
}

function defaultBranchIn(payload: unknown): string {
  const name = repositoryEvent.safeParse(payload).data?.repository.default_branch
  return name ? `refs/heads/${name}` : 'HEAD'
}

/** The event's own `pull_requests` is empty for a fork, and may name another repository's, so it is not read. */
function runTrigger(payload: unknown): Trigger {
  const run = runEvent.safeParse(payload).data?.workflow_run
  if (!run || !PULL_EVENTS.includes(run.event)) return { ignored: 'the workflow did not run for a pull request' }
  if (!run.head_repository || !run.head_branch) return { ignored: 'the branch that the workflow ran on is gone' }
  return { pull: { owner: run.head_repository.owner.login, ref: run.head_branch, sha: run.head_sha } }
}
