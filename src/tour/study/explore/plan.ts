import { UserError } from '../../../base/errors.ts'
import type { Tour } from '../../tour.ts'

export function planExplore(): Promise<Tour> {
  throw new UserError('`explore` is not built yet.')
}
