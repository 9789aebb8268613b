import type { Codebase } from './codebase.ts'
import type { Route } from './facts.ts'
import { valuesOf } from './frameworks/reading/survey.ts'
import { OPENAPI_FILE, openApiRoutes } from './frameworks/routes/openapi.ts'
import { routesAmong } from './frameworks/routes/registry.ts'

const MOST_DOCUMENTS = 20

/** By path and line: those of the code, then those of OpenAPI documents. */
export function routesOf(codebase: Codebase): Promise<Route[]> {
  return codebase.once(routesOf, async () => {
    const values = await valuesOf(codebase)
    let routes = routesAmong(values)
    const documents = codebase.files.filter(
      ({ path, role }) => OPENAPI_FILE.test(path) && !['test', 'fixture', 'vendored'].includes(role),
    )
    for (const { path } of documents.slice(0, MOST_DOCUMENTS))
      routes = routes.concat(openApiRoutes(path, (await codebase.text(path)) ?? '', routes, values))
    return routes
  })
}
