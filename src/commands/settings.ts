import { readFile } from 'node:fs/promises'
import { posix } from 'node:path'
import { UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import type { Repository } from '../repository/repository.ts'
import { DEFAULT_SETTINGS, type Settings } from './settings-values.ts'

export { DEFAULT_SETTINGS, type Settings }

const DEFAULT_PATH = '.github/pr-tour.yml'
export const USUAL_PATHS: readonly string[] = [DEFAULT_PATH, '.github/pr-tour.yaml']

/** From the base branch, so that a change cannot hide its own files. The usual file may be missing; another may not. */
export async function readBaseSettings(
  repository: Repository,
  baseTip: string,
  log: Log,
  path = DEFAULT_PATH,
): Promise<Settings> {
  const wanted = posix.join('/', path.replaceAll('\\', '/')).slice(1)
  for (const candidate of wanted === DEFAULT_PATH ? USUAL_PATHS : [wanted]) {
    const bytes = await repository.readBytes(baseTip, candidate)
    if (bytes) return parse(bytes, candidate, log)
  }
  if (wanted === DEFAULT_PATH) return DEFAULT_SETTINGS
  throw new UserError(`The base branch has no settings file at ${path}: check the path, or merge that file first.`)
}

/** From the file at `config` on this machine, where the user named one, and otherwise from the commit. */
export function readChosenSettings(
  repository: Repository,
  commit: string,
  config: string | undefined,
  log: Log,
): Promise<Settings> {
  return config === undefined ? readBaseSettings(repository, commit, log) : readSettingsFile(config, log)
}

export async function readSettingsFile(path: string, log: Log): Promise<Settings> {
  const bytes = await readFile(path).catch(() => {
    throw new UserError(`${path} could not be read: --config takes the path of a settings file.`)
  })
  return parse(bytes, path, log)
}

/** Most repositories have no settings, and need not wait for the schema to load. */
async function parse(bytes: Buffer, path: string, log: Log): Promise<Settings> {
  return (await import('./settings-file.ts')).parseSettings(bytes, path, log)
}
