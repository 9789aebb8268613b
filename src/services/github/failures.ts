import * as z from 'zod/mini'
import { messageOf, UserError } from '../../base/errors.ts'
import { shorten } from '../../base/prose.ts'

export type Headers = Record<string, string | number | undefined>

/** A failure that may pass: a time-out, a broken connection, a 5xx or a rate limit. */
export class PassingError extends UserError {
  /** Set for a rate limit, with the wait that GitHub asks for, if it names one. */
  readonly rateLimit?: { waitMs?: number }

  constructor(message: string, rateLimit?: { waitMs?: number }) {
    super(message)
    this.rateLimit = rateLimit
  }
}

export class NotFoundError extends UserError {}

/** The token lacks a permission. */
export class ForbiddenError extends UserError {}

export class LockedError extends UserError {}

const LONGEST_REASON = 200
const octokitError = z.object({
  status: z.number(),
  response: z.optional(z.object({ headers: z.record(z.string(), z.union([z.string(), z.number()])) })),
})

/** Sorts what Octokit threw. `doing` reads after "failed to". */
export function failureOf(error: unknown, doing: string): UserError {
  if (error instanceof UserError) return error
  const { status, response } = octokitError.safeParse(error).data ?? {}
  // A gateway's error is a whole web page.
  const isGateway = response && status !== undefined && status >= 500
  const reason = isGateway
    ? `status ${status}`
    : shorten(messageOf(error).replace(/\.?( - https:\S+)?$/, ''), LONGEST_REASON)
  const message = `GitHub failed to ${doing} (${reason})`
  const headers = response?.headers ?? {}

  if (status === 429 || (status === 403 && (askedWait(headers) !== undefined || /rate limit/i.test(reason)))) {
    return rateLimited(doing, headers)
  }
  if (status === undefined || status === 408 || status >= 500) return new PassingError(message)
  if (status === 401) return new UserError('GitHub refused the token: check that it is right and has not expired.')
  if (status === 404) return new NotFoundError(`${message}: check that it exists, and that the token may read it.`)
  if (status !== 403) return new UserError(`${message}.`)
  if (/\blocked\b/i.test(reason))
    return new LockedError(`The conversation is locked: unlock it to let pr-tour ${doing}.`)
  return new ForbiddenError(
    `The token may not ${doing} (${reason}): it needs what a workflow grants with "permissions: { contents: read, pull-requests: write }".`,
  )
}

export function rateLimited(doing: string, headers: Headers): PassingError {
  return new PassingError(`GitHub failed to ${doing} (the rate limit is used up)`, { waitMs: askedWait(headers) })
}

function askedWait(headers: Headers): number | undefined {
  const untilReset = Number(headers['x-ratelimit-reset']) - Date.now() / 1000
  const seconds = Number(headers['retry-after'] ?? (headers['x-ratelimit-remaining'] === '0' ? untilReset : undefined))
  return Number.isFinite(seconds) ? Math.max(1, Math.ceil(seconds)) * 1000 : undefined
}
