import { plain, repoWith, write } from './support.ts'

const WORK = `export async function store(order) {
  if (!order.id) throw new Error('The order has no id')
  await db.query('insert', order)
  return order
}

export async function notify(order) {
  if (!order.email) throw new Error('The order has no address')
  await fetch(order.email)
  return order
}
`

async function handbookOf(files: Record<string, string>) {
  const { files: written } = await write(repoWith({ 'src/work.js': WORK, ...files }))
  return plain(written['unified-walkthrough.md'])
}

it('names the function that takes a callback, unless the callback is the whole handler', async () => {
  const text = await handbookOf({
    'src/routes.js': `import { Router } from 'express'
import { notify, store } from './work.js'

const create = guarded(async (request, response) => {
  const order = await store(request.body)
  afterCommit(() => notify(order))
  response.json(order)
})

export const router = Router()
router.post('/orders', create)
`,
  })
  expect(text).toContain('`store`, at line 5')
  expect(text).toContain('`notify`, at line 6, in the function given to `afterCommit`')
  expect(text).not.toContain('given to `guarded`')
})

it.each([
  ['', 'This is the code behind 2 routes. All of them pass `signedIn` first.'],
  ['app.listen(3000)', 'and what it sets going. All of its routes pass `signedIn` first.'],
])('says that a guard is of the routes, where a section has more (%s)', async (start, lead) => {
  const text = await handbookOf({
    ...(start && { 'package.json': '{ "name": "shop", "scripts": { "start": "node src/app.js" } }' }),
    'src/app.js': `import express from 'express'
import { notify, store } from './work.js'

const app = express()
app.post('/orders', signedIn, (request) => store(request.body))
app.put('/orders', signedIn, (request) => notify(request.body))
${start}
`,
  })
  expect(text).toContain(lead)
})

it('names a section by its resource where the start of the path is unknown', async () => {
  const text = await handbookOf({
    'src/routes.js': `import { Router } from 'express'
import { store } from './work.js'

export const router = Router()
router.post('/orders/:id', (request) => store(request.body))
`,
  })
  expect(text).toContain('## Requests to `…/orders`')
})
