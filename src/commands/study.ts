import type { Codebase } from '../survey/codebase.ts'
import { checkTour } from '../tour/check.ts'
import type { Planner, StudyCommand, StudyRequest } from '../tour/study/request.ts'
import type { Tour } from '../tour/tour.ts'

/** Each is loaded on demand, so that no command pays for another. */
const PLANNERS: Partial<Record<StudyCommand, () => Promise<Planner>>> = {
  // code

  // trace

  // explain

  // explore

  // incident

  // guide
}

/** A checked tour of the code as it stands. */
export async function study(codebase: Codebase, request: StudyRequest): Promise<Tour> {
  const plan = await PLANNERS[request.command]?.()
  if (!plan) throw new Error(`There is no planner for ${request.command}.`)
  const tour = await plan(codebase, request)
  const faults = await checkTour(tour, [], codebase.repository)
  if (faults.length > 0) throw new Error(`The tour failed its check: ${faults.slice(0, 3).join('; ')}`)
  return tour
}
