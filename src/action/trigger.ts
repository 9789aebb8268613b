import * as z from 'zod/mini'
import { UserError } from '../base/errors.ts'
import { isTourCommand, pullNumberOf } from '../commands/grammar.ts'

/** What an event asks for: a tour, perhaps by a comment whose writer is yet to be checked, or nothing, with the reason. */
export type Trigger = { number: number; comment?: { id: number; login: string } } | { ignored: string }

const pullEvent = z.object({ pull_request: z.object({ number: z.int() }) })
const commentEvent = z.object({
  action: z.string(),
  issue: z.object({ number: z.int(), pull_request: z.optional(z.unknown()) }),
  comment: z.object({ id: z.int(), body: z.string(), user: z.object({ login: z.string(), type: z.string() }) }),
})

export function triggerOf(eventName: string, payload: unknown, numberInput: string): Trigger {
  if (eventName === 'issue_comment') return commentTrigger(payload)
  const number = numberInput ? pullNumberOf(numberInput) : pullEvent.safeParse(payload).data?.pull_request.number
  if (number !== undefined) return { number }
  throw new UserError(
    numberInput
      ? `The input pr-number is "${numberInput}": give a pull request's number, such as 12.`
      : `A ${eventName} event names no pull request: set the input pr-number.`,
  )
}

function commentTrigger(payload: unknown): Trigger {
  const { data } = commentEvent.safeParse(payload)
  if (data?.action !== 'created') return { ignored: 'the event is not a new comment' }
  const { issue, comment } = data
  if (!isTourCommand(comment.body)) return { ignored: 'the comment does not begin with /tour' }
  if (comment.user.type === 'Bot') return { ignored: "the comment is a bot's" }
  if (!issue.pull_request) return { ignored: 'the comment is on an issue, not a pull request' }
  return { number: issue.number, comment: { id: comment.id, login: comment.user.login } }
}
