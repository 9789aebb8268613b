import type { Log } from '../base/log.ts'
import { readChangedFiles } from '../change/read-files.ts'
import type { Side } from '../repository/diff.ts'
import type { Repository } from '../repository/repository.ts'
import { planPlainTour } from '../tour/change/plain-tour.ts'
import { checkTour } from '../tour/check.ts'
import type { Tour } from '../tour/tour.ts'
import type { Settings } from './settings.ts'

export interface ChangeRequest {
  /** The merge base. */
  base: string
  head: string
  title?: string
  description?: string
  /** The author's own comments on lines of the diff. */
  reviewComments?: { path: string; line: number; side: Side; body: string }[]
  settings: Settings
  style: Settings['style']
  uncommitted?: boolean
}

export async function tourChange(repository: Repository, request: ChangeRequest, log: Log): Promise<Tour> {
  const { base, head, settings } = request
  const difference = await repository.diff(base, head)
  const files = await readChangedFiles(repository, request, difference.files, settings)
  const tour = planPlainTour(files, { title: request.title ?? 'Code Tour', base, head, notes: difference.blindSpots })
  for (const fault of await checkTour(tour, files, repository)) log.warn(fault)
  return request.uncommitted ? { ...tour, uncommitted: true } : tour
}
