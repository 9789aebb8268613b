import { messageOf } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import type { Prose } from '../base/prose.ts'
import { timed } from '../base/timed.ts'
import { parseFiles } from '../change/parse-files.ts'
import { readChangedFiles } from '../change/read-files.ts'
import type { Writings } from '../change/why.ts'
import { readTemplates } from '../change/why/templates.ts'
import type { Repository } from '../repository/repository.ts'
import { findSavedTours } from '../tour/saved/find.ts'
import type { Tour } from '../tour/tour.ts'
import type { Change } from './broken-tours.ts'
import { DEFAULT_SETTINGS, type Settings } from './settings-values.ts'

export interface ChangeRequest {
  /** The merge base. */
  base: string
  head: string
  title?: string
  description?: string
  /** The author's own. */
  reviewComments?: Writings['reviewComments']
  settings?: Settings
  /** Whether to add the unchanged steps that a walkthrough passes through. */
  hops?: boolean
  uncommitted?: boolean
}

export async function tourChange(repository: Repository, request: ChangeRequest, log: Log): Promise<Tour> {
  const { base, head, description, reviewComments = [], settings = DEFAULT_SETTINGS } = request
  const [diffs, commits, templates, savedTours] = await timed('diff', () =>
    Promise.all([
      repository.diff(base, head),
      repository.log(base, head),
      description ? readTemplates(repository, base) : [],
      findSavedTours(repository, base),
    ]),
  )
  const files = await timed('read', () => readChangedFiles(repository, request, diffs, settings))
  const parsing = timed('parse', () => parseFiles(files))
  // A fault in it is met later, and gives the plain tour.
  parsing.catch(() => undefined)
  // The planners load while the other thread parses.
  const { checkedTour } = await import('./checked-tour.ts')
  const change = { ...request, settings, reviewComments, files, parsing, commits, templates }
  const tour = await checkedTour(repository, change, log)
  const broken = await notesOnSavedTours(repository, { base, head, diffs }, savedTours, log)
  return { ...tour, notes: [...broken, ...tour.notes], ...(request.uncommitted && { uncommitted: true }) }
}

/** A repository with no tours does not wait for their readers to load. */
async function notesOnSavedTours(repository: Repository, change: Change, paths: string[], log: Log): Promise<Prose[]> {
  if (paths.length === 0) return []
  const { brokenTourNotes } = await import('./broken-tours.ts')
  return brokenTourNotes(repository, change, paths).catch((error: unknown) => {
    log.warn(`The checked-in tours were not checked: ${messageOf(error)}`)
    return []
  })
}
