import { messageOf } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { timed } from '../base/timed.ts'
import { analyze } from '../change/analysis.ts'
import type { ChangedFile } from '../change/changed-file.ts'
import type { ParsedFile } from '../change/parse-files.ts'
import { authorsWords, type Writings } from '../change/why.ts'
import type { Repository } from '../repository/repository.ts'
import { planPlainTour } from '../tour/change/plain-tour.ts'
import { type About, planChangeTour, UNTITLED } from '../tour/change/plan.ts'
import { addSurface } from '../tour/change/surface.ts'
import { checkTour } from '../tour/check.ts'
import { hideSecrets } from '../tour/hide-secrets.ts'
import type { Tour } from '../tour/tour.ts'
import type { Settings } from './settings-values.ts'

/** A change, as far as git tells it. */
export interface ReadChange extends Writings {
  files: ChangedFile[]
  base: string
  head: string
  settings: Settings
  hops?: boolean
  uncommitted?: boolean
  /** `files`, once the other thread has parsed them. */
  parsing: Promise<ParsedFile[]>
}

export async function checkedTour(repository: Repository, change: ReadChange, log: Log): Promise<Tour> {
  const { base, head, title = UNTITLED, files } = change
  const about = { title, base, head, notes: [] }
  return hideSecrets(await checkedOrPlain(plannedTour(repository, change, about, log), files, about, repository, log))
}

async function plannedTour(repository: Repository, change: ReadChange, about: About, log: Log): Promise<Tour> {
  const { base, head, commits, settings } = change
  // The commit that stands for uncommitted work is not the author's.
  const authored = commits.filter(({ sha }) => !(change.uncommitted && sha === head))
  const sayings = authorsWords({ ...change, commits: authored })
  const files = await change.parsing
  const analysis = await analyze({ repository, head, files, ignoreChanges: settings.ignoreChanges })
  const planned = await timed('plan', () =>
    planChangeTour(analysis, about, { sayings, commits, order: settings.order }),
  )
  const tour = change.hops
    ? await timed('hops', async () => (await import('../tour/walkthrough/add-hops.ts')).addHops(planned, analysis))
    : planned
  return timed('surface', () => addSurface(tour, { repository, old: base, new: head, files })).catch(
    (error: unknown) => {
      log.warn(`Routes, columns and environment variables were not looked for: ${messageOf(error)}`)
      return tour
    },
  )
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
