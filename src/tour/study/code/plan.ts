import { UserError } from '../../../base/errors.ts'
import type { Tour } from '../../tour.ts'

export function planCode(): Promise<Tour> {
  throw new UserError('`code` is not built yet.')
}
