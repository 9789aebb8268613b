import { UserError } from '../../../base/errors.ts'
import type { Tour } from '../../tour.ts'

export function planGuide(): Promise<Tour> {
  throw new UserError('`guide` is not built yet.')
}
