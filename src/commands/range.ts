import type { Log } from '../base/log.ts'
import type { GitRepository } from '../repository/git-repository.ts'
import { readChosenSettings, type Settings } from './settings.ts'

export interface Range {
  /** As the user named it, or else the default branch. */
  baseName: string
  headName: string
  /** The merge base. */
  base: string
  settings: Settings
}

/** Reads `BASE[...HEAD]`. `config` is the path of a settings file that stands in for the base branch's. */
export async function resolveRange(
  repository: GitRepository,
  { range, config }: { range?: string; config?: string },
  log: Log,
): Promise<Range> {
  const [, left = range, right] = /^(.*?)\.{2,3}(.*)$/s.exec(range ?? '') ?? []
  const [baseName, headName] = [left || (await repository.defaultBranch()), right || 'HEAD']
  const base = await repository.mergeBase(baseName, headName)
  const settings = await readChosenSettings(repository, await repository.resolve(baseName), config, log)
  return { baseName, headName, base, settings }
}
