import { ForbiddenError, LockedError } from '../services/github/failures.ts'
import type { PullRequest } from '../services/github/pulls.ts'
import { log } from './log.ts'

/** A refusal is no fault of the pull request's, so it does not fail the check. */
export function warnIfRefused(error: unknown, { onIssue = false, more = '' } = {}): undefined {
  if (!(error instanceof ForbiddenError || error instanceof LockedError)) throw error
  const remedy = onIssue && error instanceof ForbiddenError ? ' On an issue, it needs "issues: write" too.' : ''
  log.warn(error.message + remedy + more)
  return undefined
}

export function explainMissingComment(failure: unknown, pull: PullRequest, eventName: string): void {
  const more = ' The tour is in the job summary.'
  if (failure instanceof ForbiddenError && pull.isFromFork && eventName === 'pull_request') {
    log.notice(`A run for a fork has a read-only token, and cannot comment.${more}`)
  } else if (failure instanceof ForbiddenError && pull.author === 'dependabot[bot]') log.notice(failure.message + more)
  else warnIfRefused(failure, { more })
}
