import { UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { readChosenSettings, type Settings } from '../commands/settings.ts'
import { GitRepository } from '../repository/git-repository.ts'
import { Codebase } from '../survey/codebase.ts'
import { type Addresses, addressesOf, readsCommits, uncommittedWork } from './checkout.ts'
import { locate } from './locate.ts'
import type { OutputOptions } from './output.ts'
import { terminalProgress } from './progress.ts'

export interface CodebaseOptions extends Pick<OutputOptions, 'repo' | 'format'> {
  ref?: string
  config?: string
}

export interface OpenCodebase extends Addresses {
  codebase: Codebase
  settings: Settings
  uncommitted: boolean
}

/** The code at `--ref`, or else as it lies in the folder. */
export async function withCodebase<Result>(
  options: CodebaseOptions,
  log: Log,
  use: (opened: OpenCodebase) => Promise<Result>,
): Promise<Result> {
  const { top, folder, unversioned } = await locate(options.repo)
  const useCommit = async (repository: GitRepository, commit: string, uncommitted: boolean): Promise<Result> => {
    const settings = await readChosenSettings(repository, commit, options.config, log)
    // As with git, to stand in a subfolder is not to choose it.
    const scope = options.repo === '.' && !unversioned ? '' : folder
    const codebase = await Codebase.open(repository, commit, settings, terminalProgress(), scope)
    return use({ codebase, settings, uncommitted, ...(await addressesOf(repository)) })
  }

  if (unversioned && options.ref === undefined) {
    if (readsCommits(options.format)) {
      throw new UserError(`Virgil reads files from commits, and this folder ${unversioned}: choose another --format.`)
    }
    const { withPlainFolder } = await import('../repository/plain-folder.ts')
    return withPlainFolder(top, folder, (repository, commit) => useCommit(repository, commit, true))
  }
  const repository = await GitRepository.open(options.repo)
  try {
    const snapshot = options.ref === undefined ? await uncommittedWork(repository, options, log) : undefined
    const commit = snapshot ?? (await repository.resolve(options.ref ?? 'HEAD'))
    return await useCommit(repository, commit, snapshot !== undefined)
  } finally {
    await repository.close()
  }
}
