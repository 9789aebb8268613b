import { UserError } from '../../base/errors.ts'
import { JsonSource } from './json-source.ts'
import { readCodeTour } from './read-codetour.ts'
import { readVirgilMarkdown } from './read-virgil-markdown.ts'
import { readVirgil } from './read-virgil.ts'
import type { Anchor, SavedTour } from './saved-tour.ts'

/** Throws a `UserError` whose message follows the file's name. Edits count from the start of `text`, its mark included. */
export function readSavedTour(path: string, text: string): SavedTour {
  // A space in place of a byte-order mark keeps every offset.
  const unmarked = text.replace(/^\uFEFF/, ' ')
  if (!/\.(?:tour|json)$/i.test(path) && !/^\s*[{[]/.test(unmarked)) return readVirgilMarkdown(unmarked)
  const source = new JsonSource(unmarked)
  const { steps } = (source.value ?? {}) as { steps?: unknown }
  if (!Array.isArray(steps)) throw new UserError('it is no tour: CodeTour and Virgil files have a list of steps')
  const isVirgil = steps.some(
    (step: unknown) =>
      typeof step === 'object' &&
      step !== null &&
      !('description' in step) &&
      ('id' in step || 'body' in step || 'location' in step),
  )
  return isVirgil && !path.endsWith('.tour') ? readVirgil(source) : readCodeTour(source)
}

/** For a file that was only found, and need not be a tour. */
export function tryReadSavedTour(path: string, text: string | undefined): SavedTour | undefined {
  try {
    return text === undefined ? undefined : readSavedTour(path, text)
  } catch (error) {
    if (error instanceof UserError) return undefined
    throw error
  }
}

/** The same for an anchor in two versions of a tour, as long as nobody has touched its step. */
export function identityOf({ words, path, side, ranges, pattern }: Anchor): string {
  return JSON.stringify([words, path, side, ranges, pattern])
}
