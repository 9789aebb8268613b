import type { Log } from '../base/log.ts'
import { leaveV8Alone } from '../code/parsing/parser.ts'
import { GitRepository } from '../repository/git-repository.ts'

export interface RepositoryOptions {
  /** The git repository, bare or not. By default, the current folder. */
  repo?: string
  /** A message may hold the repository's text. By default, warnings are dropped. */
  onWarning?: (message: string) => void
}

export async function withRepository<Result>(
  { repo = '.', onWarning }: RepositoryOptions,
  use: (repository: GitRepository, log: Log) => Promise<Result>,
): Promise<Result> {
  leaveV8Alone()
  const repository = await GitRepository.open(repo)
  try {
    return await use(repository, { info: () => undefined, warn: (message) => onWarning?.(message) })
  } finally {
    await repository.close()
  }
}
