import type { Codebase } from '../survey/codebase.ts'
import { checkTour } from '../tour/check.ts'
import type { Planner, StudyCommand, StudyRequest } from '../tour/study/request.ts'
import type { Tour } from '../tour/tour.ts'

/** Each is loaded on demand, so that no command pays for another. */
const PLANNERS: Record<StudyCommand, () => Promise<Planner>> = {
  code: async () => (await import('../tour/study/code/plan.ts')).planCode,
  trace: async () => (await import('../tour/study/trace/plan.ts')).planTrace,
  explain: async () => (await import('../tour/study/explain/plan.ts')).planExplain,
  explore: async () => (await import('../tour/study/explore/plan.ts')).planExplore,
  incident: async () => (await import('../tour/study/incident/plan.ts')).planIncident,
  guide: async () => (await import('../tour/study/guide/plan.ts')).planGuide,
}

/** A checked tour of the code as it stands. */
export async function study(codebase: Codebase, request: StudyRequest): Promise<Tour> {
  const plan = await PLANNERS[request.command]()
  const tour = await plan(codebase, request)
  const faults = await checkTour(tour, [], codebase.repository)
  if (faults.length > 0) throw new Error(`The tour failed its check: ${faults.slice(0, 3).join('; ')}`)
  return tour
}
