import type { Log } from '../base/log.ts'
import { MARKER_START } from '../formats/comment.ts'
import { withFetched } from '../repository/fetch.ts'
import type { GitHub, PullRequest } from '../services/github.ts'
import type { Tour } from '../tour/tour.ts'
import { tourChange } from './change-tour.ts'

export function tourPullRequest(github: GitHub, token: string, pull: PullRequest, log: Log): Promise<Tour> {
  const remote = { url: `${github.repoUrl}.git`, token }
  return withFetched(remote, [pull.base, pull.head], (repository) => tourChange(repository, pull, log))
}

/** Keeps the pull request's one tour comment up to date, and returns its address. */
export async function postComment(github: GitHub, pull: PullRequest, body: string, log: Log): Promise<string> {
  const existing = await github.ownComment(pull.number, MARKER_START)
  // GitHub may trim a comment, and its editor turns line ends into CRLF.
  if (existing && existing.body.replaceAll('\r\n', '\n').trim() === body.trim()) {
    log.info(`The tour is up to date: ${existing.url}`)
    return existing.url
  }
  const url = await github.writeComment(pull.number, body, existing?.id)
  log.info(`${existing ? 'Updated' : 'Posted'} the tour: ${url}`)
  return url
}
