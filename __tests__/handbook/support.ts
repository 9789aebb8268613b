import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { marked, type Tokens } from 'marked'
import { cached } from '../../src/base/collections.ts'
import type { Progress } from '../../src/base/progress.ts'
import { type HandbookOptions, writeHandbook } from '../../src/handbook/write.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import { Codebase } from '../../src/survey/codebase.ts'
import { DEFAULT_SETTINGS } from '../../src/commands/settings.ts'
import { type Files, TestRepo } from '../support/repo.ts'

export const SECRET = 'sk_live_4eC39HqLyjWDarjtT1zdp7dc'

export const SHOP = {
  'README.md': '# Shop\n\nShop is a small service that takes orders for books.\n',
  'package.json':
    '{ "name": "shop", "scripts": { "start": "node src/main.js" }, "dependencies": { "express": "5" } }\n',
  'src/main.ts': `import express from 'express'
import { orders } from './orders/routes'
import { users } from './users/routes'

const app = express()
app.use(orders)
app.use(users)
app.listen(process.env.PORT ?? 3000)
`,
  'src/orders/routes.ts': `import { Router } from 'express'
import { placeOrder } from './place'

export const orders = Router()

orders.post('/orders', async (request, response) => {
  const order = await placeOrder(request.body.cart)
  response.status(201).json(order)
})
`,
  'src/orders/place.ts': `import { insert } from '../store/rows'
import { charge } from './payment'

/** Turns a cart into a paid order. The stock is held first, so that nobody pays for a book that is gone. */
export async function placeOrder(cart) {
  if (cart.items.length === 0) {
    throw new RangeError('The cart is empty')
  }
  const held = await holdStock(cart.items)
  const receipt = await charge(cart.total)
  const order = { held, receipt }
  await insert('orders', order)
  return order
}

/** Sets the books aside. */
async function holdStock(items) {
  const held = []
  for (const item of items) {
    held.push(await warehouse.reserve(item.id))
  }
  await warehouse.commit(held)
  return held
}
`,
  'src/orders/payment.ts': `/** Takes the money. */
export async function charge(amount) {
  const apiKey = '${SECRET}'
  const reply = await fetch(gateway, { method: 'POST', body: sign(amount, '${SECRET}') })
  if (!reply.ok) throw new Error('The card was refused')
  await ledger.write(apiKey, amount)
  return reply.json()
}
`,
  'src/users/routes.ts': `import { Router } from 'express'
import { insert } from '../store/rows'

export const users = Router()

users.post('/users', async (request, response) => {
  const user = { name: request.body.name.trim() }
  await insert('users', user)
  response.status(201).json(user)
})
`,
  'src/store/rows.ts': `/** Adds a row to a table. */
export async function insert(table, row) {
  const connection = await pool.connect()
  await connection.query(statementFor(table), Object.values(row))
  connection.release()
}
`,
  'src/legacy/fax.ts': 'export function sendFax(number) {\n  return modem.dial(number)\n}\n',
  'src/empty.ts': '\n',
  'src/page.vue': '<template><p>Hello</p></template>\n',
  'examples/buy.ts': "import { placeOrder } from '../src/orders/place'\n\nawait placeOrder({ items: [] })\n",
  'test/place.test.ts': "it('places an order', () => {})\n",
}

export function repoWith(files: Files) {
  const repo = new TestRepo()
  repo.commit(files)
  return repo
}

const opened = new Map<string, Promise<Codebase>>()
afterAll(async () => {
  for (const codebase of await Promise.all(opened.values())) {
    await codebase.repository.close()
  }
})

/** The code at HEAD. It is surveyed once for each commit, unless a test follows its progress. */
export function codeOf(repo: TestRepo, progress?: Progress) {
  const commit = repo.git('rev-parse', 'HEAD')
  const open = async () => Codebase.open(await GitRepository.open(repo.dir), commit, DEFAULT_SETTINGS, progress)
  return cached(opened, `${repo.dir} ${progress ? opened.size : commit}`, open)
}

/** Writes the handbook of HEAD, by default to `walkthrough/`. */
export async function write(
  repo: TestRepo,
  { progress, ...options }: Partial<HandbookOptions> & { progress?: Progress } = {},
) {
  const said: string[] = []
  const log = { info: (text: string) => said.push(text), warn: (text: string) => said.push(`warning: ${text}`) }
  const { folder = join(repo.dir, 'walkthrough') } = options
  const handbook = await writeHandbook(await codeOf(repo, progress), { folder, links: {}, log, ...options })
  return { ...handbook, said, folder, files: filesIn(folder) }
}

export function filesIn(folder: string): Record<string, string> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()
  const files = names.filter((name) => statSync(join(folder, name)).isFile())
  return Object.fromEntries(files.map((name) => [name.replaceAll('\\', '/'), readFileSync(join(folder, name), 'utf8')]))
}

/** The words of a page, without its addresses. */
export const plain = (markdown = '') => markdown.replace(/\[([^\]\n]*)\]\([^)\n]*\)/g, '$1')

/** Reads the files with another parser than the handbook's own, and the code from the disk. */
export function brokenLinksIn(folder: string) {
  const broken: string[] = []
  let count = 0
  for (const [name, text] of Object.entries(filesIn(folder)).filter(([each]) => each.endsWith('.md'))) {
    void marked.walkTokens(marked.lexer(text), (token) => {
      if (token.type !== 'link') return
      count++
      const [path = '', anchor = ''] = (token as Tokens.Link).href.split('#')
      const target = path ? resolve(folder, dirname(name), decodeURIComponent(path)) : join(folder, name)
      const content = existsSync(target) ? readFileSync(target, 'utf8') : undefined
      const last = /^L(?:\d+-L)?(\d+)$/.exec(anchor)?.[1]
      const lands = last
        ? Number(last) <= (content ?? '').trimEnd().split('\n').length
        : content?.includes(anchor && `id="${anchor}"`)
      if (!lands) broken.push(`${name}: ${token.raw}`)
    })
  }
  return count > 0 ? broken : ['There are no links']
}
