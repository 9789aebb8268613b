import type { Log } from '../base/log.ts'
import type { Prose } from '../base/prose.ts'
import { type Wanted, withFetched } from '../repository/fetch.ts'
import { GitError, GitMissingError } from '../repository/git-process.ts'
import type { GitRepository } from '../repository/git-repository.ts'
import type { Repository } from '../repository/repository.ts'
import { ApiRepository } from '../services/github/api-repository.ts'
import type { GitHub } from '../services/github/client.ts'
import type { Comparison } from '../services/github/comparison.ts'
import type { PullRequest } from '../services/github/pulls.ts'

/** A fetch that was refused, or that ran out of time, would only do so again. */
const LASTING_FAULT =
  /timed out$|too slow|could not read Username|Authentication failed|not found|not our ref|error: 40\d/

/** Lends `use` the pull request and its base: by git, or where that fails by the API, with what that cannot see. */
export async function withPullRepository<Result>(
  github: GitHub,
  pull: PullRequest,
  comparison: Comparison,
  log: Log,
  use: (repository: Repository, blindSpots: readonly Prose[]) => Promise<Result>,
): Promise<Result> {
  const wanted = { whole: [comparison.baseTip, comparison.mergeBase, pull.head.sha], history: comparison.commits }
  return withFetchedOr(
    github,
    wanted,
    log,
    (repository) => use(repository, []),
    (error) => {
      log.warn(`Reading through the API, which shows less, because ${error.message}`)
      const repository = new ApiRepository(github, pull, comparison)
      return use(repository, repository.blindSpots)
    },
  )
}

/** Tries a fetch that breaks once more, and then turns to `otherwise`. */
export async function withFetchedOr<Result>(
  github: GitHub,
  wanted: Wanted,
  log: Log,
  use: (repository: GitRepository) => Promise<Result>,
  otherwise: (error: Error) => Promise<Result>,
): Promise<Result> {
  for (let tries = 1; ; tries++) {
    let isFetched = false
    try {
      return await withFetched(github.gitRemote, wanted, log, (repository) => {
        isFetched = true
        return use(repository)
      })
    } catch (error) {
      if (isFetched || !(error instanceof GitError || error instanceof GitMissingError)) throw error
      if (tries > 1 || !(error instanceof GitError) || LASTING_FAULT.test(error.stderr)) return otherwise(error)
    }
  }
}
