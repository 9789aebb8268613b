import { compareText, unique } from '../../../base/collections.ts'
import type { Route } from '../../facts.ts'
import type { Values } from '../reading/values.ts'
import { aspNetControllers } from './asp-net.ts'
import type { Framework } from './framework.ts'
import { nest } from './nest.ts'
import { spring } from './spring.ts'

export const FRAMEWORKS: readonly Framework[] = [nest, spring, aspNetControllers]

export function routesAmong(values: Values): Route[] {
  const routes = FRAMEWORKS.flatMap(({ name, family, sign, read }) => {
    const files = values.files.filter(({ language }) => language.family === family)
    if (!files.some(({ root }) => sign.test(root.source.text))) return []
    return read(files, values).map((route) => ({ ...route, guards: unique(route.guards), framework: name }))
  })
  return unique(routes, ({ path, line, method, url }) => `${path}:${line} ${method} ${url}`).sort(
    (a, b) => compareText(a.path, b.path) || a.line - b.line,
  )
}
