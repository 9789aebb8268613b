import { UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { DEFAULT_SETTINGS, type Settings } from './settings-values.ts'

export { DEFAULT_SETTINGS, type Settings }

const DEFAULT_PATH = '.github/pr-tour.yml'

/** The usual file may be missing; one that was named on purpose may not. */
export async function loadSettings(
  readBytes: (path: string) => Promise<Buffer | undefined>,
  path: string | undefined,
  log: Log,
): Promise<Settings> {
  const named = path && path !== DEFAULT_PATH ? path : undefined
  for (const candidate of named ? [named] : [DEFAULT_PATH, '.github/pr-tour.yaml']) {
    const bytes = await readBytes(candidate)
    if (!bytes) continue
    // Most repositories have no settings, and need not wait for the schema to load.
    const { parseSettings } = await import('./settings-file.ts')
    return parseSettings(bytes, candidate, log)
  }
  if (named) throw new UserError(`There is no settings file at ${named}: check the path, or leave it out.`)
  return DEFAULT_SETTINGS
}

/** Why an automatic run leaves this pull request alone, if it does. */
export function skipReason(
  { skip }: Settings,
  pull: { draft: boolean; author: string; labels: readonly string[] },
): string | undefined {
  if (skip.drafts && pull.draft) return 'the settings skip drafts'
  const author = skip.authors.find((name) => loginOf(name) === loginOf(pull.author))
  if (author) return `the settings skip pull requests by ${author}`
  const label = skip.labels.find((name) => pull.labels.some((own) => own.toLowerCase() === name.toLowerCase()))
  return label && `the settings skip the label "${label}"`
}

/** People write a bot's name as GitHub shows it, with no `[bot]`. */
function loginOf(name: string): string {
  return name.toLowerCase().replace(/^@|\[bot\]$/g, '')
}
