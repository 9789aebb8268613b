import type { Codebase } from './codebase.ts'
import type { Route } from './facts.ts'
import { valuesOf } from './frameworks/reading/survey.ts'
import { routesAmong } from './frameworks/routes/registry.ts'

/** By path and line. */
export function routesOf(codebase: Codebase): Promise<Route[]> {
  return codebase.once(routesOf, async () => routesAmong(await valuesOf(codebase)))
}
