import type { Codebase } from '../survey/codebase.ts'
import { isAside } from '../survey/standing.ts'

/** Source, and not an example, a benchmark or a tool. */
export function isProduct(codebase: Codebase, path: string): boolean {
  return codebase.roleOf(path) === 'source' && !isAside(codebase, path)
}
