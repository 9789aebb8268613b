import { DEFAULT_SETTINGS } from '../../../src/commands/settings.ts'
import { GitRepository } from '../../../src/repository/git-repository.ts'
import { Codebase } from '../../../src/survey/codebase.ts'
import type { Tour } from '../../../src/tour/tour.ts'
import { type Files, TestRepo } from '../../support/repo.ts'

const opened: Codebase[] = []
afterAll(async () => {
  for (const codebase of opened) {
    await codebase.repository.close()
  }
})

export async function open(repo: TestRepo) {
  const codebase = await Codebase.open(
    await GitRepository.open(repo.dir),
    repo.git('rev-parse', 'HEAD'),
    DEFAULT_SETTINGS,
  )
  opened.push(codebase)
  return codebase
}

export function codebaseOf(files: Files) {
  const repo = new TestRepo()
  repo.commit(files)
  return open(repo)
}

export const titlesOf = (tour: Tour) => tour.stops.map(({ title }) => title)

const gateway = (name: string) => `import { Gateway } from './gateway'
export class ${name} extends Gateway {
  async send(cents: number) {
    return fetch('https://pay.example/${name}', { method: 'POST', body: String(cents) })
  }
}
`

const orders = (limit: number) => `import { prisma } from '../db'
import { Basket } from './basket'
import { charge } from '../payments/charge'

/** Turns a basket into a paid order. */
export async function placeOrder(basket: Basket, userId: number) {
  if (basket.lines.length === 0) throw new Error('The basket is empty')
  if (basket.lines.length > ${limit}) throw new Error('Too many lines')
  // IMPORTANT: stock must be taken before the card is charged.
  await takeStock(basket)
  await charge(basket.total(), userId)
  console.log('order placed', userId)
  return prisma.order.create({ data: { userId, cents: basket.total() } })
}

async function takeStock(basket: Basket) {
  for (const line of basket.lines) {
    const item = await prisma.item.findUnique({ where: { id: line.id } })
    if (!item) throw new Error('No such item')
    await prisma.item.update({ where: { id: line.id }, data: { left: item.left - 1 } })
  }
}
`

/** A web shop with something for every persona, and a history. */
export function shopRepo() {
  const repo = new TestRepo()
  repo.commit({
    'README.md':
      '# Shop\n\n[![CI](https://ci.example/b.svg)](https://ci.example)\n\nShop is a service that sells tea.\n\n## Billing\n\nMoney is taken by `charge` in cents.\n',
    'CONTRIBUTING.md': '# Contributing\n\nEvery change must come with a test.\n',
    'AGENTS.md': '# Agents\n\nNever edit the generated client by hand.\n',
    Dockerfile: 'FROM node:22\nCMD ["node", "dist/main.js"]\n',
    '.github/workflows/ci.yml': 'on: [pull_request]\njobs:\n  check:\n    steps:\n      - run: npm test\n',
    'package.json': JSON.stringify(
      {
        name: 'shop',
        scripts: { start: 'node dist/main.js' },
        dependencies: { express: '5', '@prisma/client': '6' },
        devDependencies: { jest: '30' },
      },
      null,
      2,
    ),
    'prisma/schema.prisma':
      'model User {\n  id Int @id\n  email String\n  orders Order[]\n}\n\nmodel Order {\n  id Int @id\n  cents Int\n  userId Int\n  user User @relation(fields: [userId], references: [id])\n}\n',
    'prisma/migrations/001_init/migration.sql': 'CREATE INDEX by_user ON "Order" ("userId");\n',
    'src/db.ts': "import { PrismaClient } from '@prisma/client'\nexport const prisma = new PrismaClient()\n",
    'src/main.ts': `import express from 'express'
import { login, requireUser } from './auth/login'
import { Basket } from './orders/basket'
import { placeOrder } from './orders/orders'

const app = express()
app.post('/orders', requireUser, async (req, res) => {
  const order = await placeOrder(new Basket(req.body.lines), req.user.id)
  res.status(201).json(order)
})
app.get('/orders', requireUser, (req, res) => res.json([]))
app.post('/login', compression(), login)
app.listen(process.env.PORT ?? 3000)
`,
    'src/auth/login.ts': `import jwt from 'jsonwebtoken'
import { prisma } from '../db'

export async function login(req, res) {
  const user = await prisma.user.findUnique({ where: { email: req.body.email } })
  if (!user) return res.status(401).json({ error: t('login.unknown') })
  res.json({ token: jwt.sign({ id: user.id }, process.env.JWT_SECRET ?? 'hunter2hunter2') })
}

export function requireUser(req, res, next) {
  if (!req.headers.authorization) throw new Error('Sign in first')
  req.user = jwt.verify(req.headers.authorization, process.env.JWT_SECRET)
  next()
}
`,
    'src/orders/basket.ts': `/** What a customer means to buy. */
export class Basket {
  constructor(readonly lines: { id: number; cents: number }[]) {}

  total() {
    // TODO: apply the discounts of the season.
    return this.lines.reduce((sum, line) => sum + line.cents, 0)
  }
}
`,
    'src/orders/orders.ts': orders(10),
    'src/orders/quote.ts': `import { Basket } from './basket'
export function quote(basket: Basket) {
  if (isEnabled('quotes')) return basket.total()
  try {
    return estimate(basket)
  } catch {}
}
`,
    'src/payments/charge.ts': `import { Card } from './card'
export function charge(cents: number, userId: number) {
  return chargeCard(cents, userId)
}

async function chargeCard(cents: number, userId: number) {
  if (cents <= 0) throw new RangeError('Nothing to pay')
  const answer = await fetch('https://bank.example/hold', { method: 'POST', body: String(userId) })
  if (!answer.ok) throw new Error('Declined')
  return answer.json()
}
`,
    'src/payments/gateway.ts': 'export abstract class Gateway {\n  abstract send(cents: number): Promise<unknown>\n}\n',
    'src/payments/card.ts': gateway('Card'),
    'src/payments/wire.ts': gateway('Wire'),
    'src/payments/voucher.ts': gateway('Voucher'),
    'examples/demo.ts': "import { quote } from '../src/orders/quote'\nfunction main() { quote(basket) }\nmain()\n",
    'test/basket.test.ts':
      "import { Basket } from '../src/orders/basket'\nit('adds up', () => {\n  expect(new Basket([]).total()).toBe(0)\n})\n",
  })
  repo.commit(
    { 'src/orders/orders.ts': orders(20), 'src/payments/wire.ts': `${gateway('Wire')}// one\n` },
    'Allow twenty lines',
  )
  repo.commit(
    { 'src/orders/orders.ts': orders(50), 'src/payments/wire.ts': `${gateway('Wire')}// two\n` },
    'Allow fifty lines\n\nWholesale buyers hit the limit because they order by the crate.',
  )
  return repo
}
