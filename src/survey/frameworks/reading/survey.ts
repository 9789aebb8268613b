import type { Codebase } from '../../codebase.ts'
import { Values } from './values.ts'

export function valuesOf(codebase: Codebase): Promise<Values> {
  return codebase.once(valuesOf, async () => {
    const values = new Values(await codebase.sources(), codebase.workspace)
    await values.readSettings(
      codebase.files.filter(({ role }) => role !== 'test' && role !== 'fixture').map(({ path }) => path),
    )
    return values
  })
}
