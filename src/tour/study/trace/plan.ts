import { UserError } from '../../../base/errors.ts'
import type { Tour } from '../../tour.ts'

export function planTrace(): Promise<Tour> {
  throw new UserError('`trace` is not built yet.')
}
