import { type ChangeRequest, tourChange } from '../../src/commands/change-tour.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import { type Files, TestRepo } from './repo.ts'

/** Fails the test on a warning, so that the plain fallback cannot pass for a tour. */
export async function tourBetween(repo: TestRepo, request: ChangeRequest) {
  const warn = (message: string) => {
    throw new Error(message)
  }
  return tourChange(await GitRepository.open(repo.dir), request, { info: () => undefined, warn })
}

export function tourOf(before: Files, after: Files) {
  const repo = new TestRepo()
  return tourBetween(repo, { base: repo.commit(before), head: repo.commit(after) })
}
