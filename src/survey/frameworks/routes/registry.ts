import { unique } from '../../../base/collections.ts'
import { compareSites, type Route, UNKNOWN } from '../../facts.ts'
import type { Values } from '../reading/values.ts'
import { actix } from './actix.ts'
import { aspNetControllers, aspNetMinimal } from './asp-net.ts'
import { django } from './django.ts'
import { express } from './express.ts'
import type { Framework } from './framework.ts'
import { goRouters } from './go-routers.ts'
import { hono } from './hono.ts'
import { nest } from './nest.ts'
import { netHttp } from './net-http.ts'
import { phoenix } from './phoenix.ts'
import { phpRouters } from './php.ts'
import { fastApi, flask } from './python.ts'
import { rails } from './rails.ts'
import { razorPages } from './razor-pages.ts'
import { sinatra } from './sinatra.ts'
import { spring } from './spring.ts'

export const FRAMEWORKS: readonly Framework[] = [
  hono,
  express,
  nest,
  flask,
  fastApi,
  django,
  netHttp,
  ...goRouters,
  spring,
  aspNetControllers,
  aspNetMinimal,
  razorPages,
  rails,
  sinatra,
  phoenix,
  ...phpRouters,
  actix,
]

export function routesAmong(values: Values, frameworks = FRAMEWORKS): Route[] {
  const routes = frameworks.flatMap(({ name, family, sign, read }) => {
    const files = values.filesOf(family, sign)
    const found = files.length > 0 ? read(files, values) : []
    return found.map((route) => ({ ...route, guards: unique(route.guards), framework: name }))
  })
  return unique(
    routes.filter(({ url }) => url !== UNKNOWN),
    ({ path, line, method, url }) => `${path}:${line} ${method} ${url}`,
  ).sort(compareSites)
}
