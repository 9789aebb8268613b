import type { Codebase } from '../../../survey/codebase.ts'
import type { Tour } from '../../tour.ts'
import type { StudyRequest } from '../request.ts'
import { planAddition } from './addition.ts'
import { planSetup } from './setup.ts'

const SETTING_UP =
  /^(how (to|do i) )?(local |dev(elopment)? )?(set(ting)?[ -]?up|install(ation)?|get(ting)?[ -]started|onboarding|run(ning)?|build(ing)?|environment)( (it|the project|the app|the tests|tests|locally))*\??$/i

export function planGuide(codebase: Codebase, { target = '' }: StudyRequest): Promise<Tour> {
  const topic = target.trim()
  return topic === '' || SETTING_UP.test(topic) ? planSetup(codebase) : planAddition(codebase, topic)
}
