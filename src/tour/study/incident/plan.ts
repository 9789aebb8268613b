import { UserError } from '../../../base/errors.ts'
import type { Tour } from '../../tour.ts'

export function planIncident(): Promise<Tour> {
  throw new UserError('`incident` is not built yet.')
}
