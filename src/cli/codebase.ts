import type { Log } from '../base/log.ts'
import { readBaseSettings, readSettingsFile, type Settings } from '../commands/settings.ts'
import { GitRepository } from '../repository/git-repository.ts'
import { Codebase } from '../survey/codebase.ts'
import { type Addresses, addressesOf, uncommittedWork } from './checkout.ts'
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

/** The code at `--ref`, or else as it lies in the work tree. */
export async function withCodebase<Result>(
  options: CodebaseOptions,
  log: Log,
  use: (opened: OpenCodebase) => Promise<Result>,
): Promise<Result> {
  const repository = await GitRepository.open(options.repo)
  let codebase: Codebase | undefined
  try {
    const snapshot = options.ref === undefined ? await uncommittedWork(repository, options, log) : undefined
    const head = snapshot ?? (await repository.resolve(options.ref ?? 'HEAD'))
    const settings = await (options.config === undefined
      ? readBaseSettings(repository, head, log)
      : readSettingsFile(options.config, log))
    codebase = await Codebase.open(repository, head, settings, terminalProgress())
    return await use({ codebase, settings, uncommitted: snapshot !== undefined, ...(await addressesOf(repository)) })
  } finally {
    codebase?.dispose()
    await repository.close()
  }
}
