import type { Codebase } from '../../codebase.ts'
import { Values } from './values.ts'

export function valuesOf(codebase: Codebase): Promise<Values> {
  return codebase.once(valuesOf, async () => new Values(await codebase.sources(), codebase.workspace))
}
