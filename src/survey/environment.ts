import type { Codebase } from './codebase.ts'
import type { EnvironmentRead } from './facts.ts'
import { environmentIn } from './frameworks/environment-reads.ts'
import { valuesOf } from './frameworks/reading/survey.ts'

/** Every place where the source reads an environment variable, by path and line. A name may come several times. */
export function environmentOf(codebase: Codebase): Promise<EnvironmentRead[]> {
  return codebase.once(environmentOf, async () => {
    const values = await valuesOf(codebase)
    return values.files.flatMap((file) => environmentIn(file, values))
  })
}
