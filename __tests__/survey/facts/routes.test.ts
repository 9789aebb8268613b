import { routesOf } from '../../../src/survey/routes.ts'
import { ROUTE_CASES } from './route-cases.ts'
import { linesOf, surveyed } from './surveyed.ts'

test.each(Object.entries(ROUTE_CASES))('%s', async (_, [files, expected]) => {
  const routes = await surveyed(files, routesOf)
  expect(
    routes.map(
      ({ method, url, guards, handler }) => `${method} ${url} [${guards.join(', ')}] ${handler?.symbol.name ?? '-'}`,
    ),
  ).toEqual(linesOf(expected))
})

test('a route in a chain is on its own line, and its handler has its own lines', async () => {
  const app = `import { Hono } from 'hono'\nexport default new Hono()\n  .get('/a', (c) => 1)\n  .get('/b', (c) => {\n    return 2\n  })`
  const routes = await surveyed({ 'app.ts': app }, routesOf)
  expect(
    routes.map(({ line, handler, framework }) => [framework, line, handler?.symbol.start, handler?.symbol.end]),
  ).toEqual([
    ['Hono', 3, 3, 3],
    ['Hono', 4, 4, 6],
  ])
})

test('a guard is named without the secret that it is given', async () => {
  const app = `import { Hono } from 'hono'\nconst app = new Hono()\napp.get('/a', basicAuth({ username: 'me', password: 'open sesame' }), (c) => 1)`
  expect((await surveyed({ 'app.ts': app }, routesOf))[0]?.guards).toEqual(['basicAuth(…)'])
})
