import { messageOf } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import type { Prose } from '../base/prose.ts'
import { timed } from '../base/timed.ts'
import { analyze } from '../change/analysis.ts'
import type { ChangedFile } from '../change/changed-file.ts'
import { readChangedFiles } from '../change/read-files.ts'
import { authorsWords, readTemplates, type Writings } from '../change/why.ts'
import type { Repository } from '../repository/repository.ts'
import { planPlainTour } from '../tour/change/plain-tour.ts'
import { type About, planChangeTour, UNTITLED } from '../tour/change/plan.ts'
import { addSurface } from '../tour/change/surface.ts'
import { checkTour } from '../tour/check.ts'
import { hideSecrets } from '../tour/hide-secrets.ts'
import { findSavedTours } from '../tour/saved/find.ts'
import type { Tour } from '../tour/tour.ts'
import { addHops } from '../tour/walkthrough/add-hops.ts'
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
  const { base, head, title, description, reviewComments = [], settings = DEFAULT_SETTINGS } = request
  const [diffs, commits, templates, savedTours] = await timed('diff', () =>
    Promise.all([
      repository.diff(base, head),
      repository.log(base, head),
      description ? readTemplates(repository, base) : [],
      findSavedTours(repository, base),
    ]),
  )
  const files = await timed('read', () => readChangedFiles(repository, request, diffs, settings))
  const about = { title: title ?? UNTITLED, base, head, notes: [] }
  // The commit that stands for uncommitted work is not the author's.
  const authored = commits.filter(({ sha }) => !(request.uncommitted && sha === head))
  const sayings = authorsWords({ title, description, templates, commits: authored, reviewComments, files })
  const subject = { repository, head, files, ignoreChanges: settings.ignoreChanges }
  const planned = analyze(subject).then(async (analysis) => {
    const tour = await timed('plan', () => planChangeTour(analysis, about, { sayings, commits, order: settings.order }))
    const whole = request.hops ? await timed('hops', () => addHops(tour, analysis)) : tour
    return timed('surface', () => addSurface(whole, { repository, old: base, new: head, files: analysis.files })).catch(
      (error: unknown) => {
        log.warn(`Routes, columns and environment variables were not looked for: ${messageOf(error)}`)
        return whole
      },
    )
  })
  const tour = hideSecrets(await checkedOrPlain(planned, files, about, repository, log))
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

/** The planned tour if it passes the checker, and otherwise a plain one by hunks that says so. */
export async function checkedOrPlain(
  planned: Promise<Tour>,
  files: ChangedFile[],
  about: About,
  repository: Repository,
  log: Log,
): Promise<Tour> {
  const faults = await planned
    .then((tour) => timed('check', () => checkTour(tour, files, repository)))
    .catch((error: unknown) => [messageOf(error)])
  if (faults.length === 0) return planned
  log.warn(`The tour failed its check, so a plain tour by hunks is shown: ${faults.slice(0, 3).join('; ')}`)
  const notes = [...about.notes, 'The full tour failed its check, so this is a plain tour by hunks.']
  const plain = planPlainTour(files, { ...about, notes })
  const [fault] = await checkTour(plain, files, repository)
  if (fault) throw new Error(`The plain tour failed its check too: ${fault}`)
  return plain
}
