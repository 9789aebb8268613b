import type { Codebase } from './codebase.ts'
import { compareSites, type EnvironmentRead } from './facts.ts'
import { environmentIn, environmentInText } from './frameworks/environment-reads.ts'
import { valuesOf } from './frameworks/reading/survey.ts'

/** Every place where the source reads an environment variable, by path and line. A name may come several times. */
export function environmentOf(codebase: Codebase): Promise<EnvironmentRead[]> {
  return codebase.once(environmentOf, async () => {
    const values = await valuesOf(codebase)
    const schemas = await codebase.workspace.read(
      codebase.files.map(({ path }) => path).filter((path) => path.endsWith('.prisma')),
    )
    return [
      ...values.files.flatMap((file) => environmentIn(file, values)),
      ...[...values.settings, ...schemas]
        .filter(([path]) => !path.endsWith('.cshtml'))
        .flatMap(([path, text = '']) => environmentInText(path, text)),
    ].sort(compareSites)
  })
}
