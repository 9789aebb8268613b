import { UserError } from '../../../base/errors.ts'
import type { Tour } from '../../tour.ts'

export function planExplain(): Promise<Tour> {
  throw new UserError('`explain` is not built yet.')
}
