import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { study } from '../../../src/commands/study.ts'
import type { Codebase } from '../../../src/survey/codebase.ts'
import { treeOf } from '../../../src/tour/study/code/chapters/layout.ts'
import { PERSONA_NAMES, readsHistory, wishesOf } from '../../../src/tour/study/code/wishes.ts'
import type { StudyRequest } from '../../../src/tour/study/request.ts'
import { codebaseOf, open, shopRepo, titlesOf } from './support.ts'

const repo = shopRepo()
let shop: Codebase
beforeAll(async () => (shop = await open(repo)))
const tourOf = (request: Partial<StudyRequest> = {}, codebase = shop) =>
  study(codebase, { command: 'code', ...request })

describe('the whole codebase', () => {
  it('follows one request along its calls, between the bearings and the concepts', async () => {
    const tour = await tourOf()
    expect(titlesOf(tour)).toEqual([
      'What Shop is',
      'The code is in 4 parts, and the main path runs through `src`, `orders` and `payments`',
      'The process starts in `src/main.ts`',
      'Requests come in by 3 known routes',
      'A request arrives at `POST /orders`',
      '`placeOrder`: “Turns a basket into a paid order”',
      '`takeStock` writes to the database',
      '`chargeCard` goes to the network',
      'The data is 2 entities, around `Order`',
      '`Basket`: “What a customer means to buy”',
      'Where it uses the database and goes to the network',
      '3 types build on `Gateway`',
      'What you can do next',
    ])
    expect(tour.summary).toMatch(/^Shop is a service that sells tea\. The tour follows `POST \/orders`/)
    expect(tour.subject).toMatchObject({ focus: 'architecture', persona: 'new-joiner' })
    expect(JSON.stringify(tour)).not.toContain('examples/demo')
  })

  it('names the line of each call, passes through a wrapper, and repeats a warning', async () => {
    const { stops } = await tourOf()
    const at = (name: string) => stops.find(({ symbols }) => symbols[0]?.name === name)
    expect(at('chargeCard')).toMatchObject({
      explanation: expect.stringContaining('from line 11, through `charge`'),
      reachedFrom: [{ stop: at('placeOrder')?.id, line: 11 }],
    })
    expect(JSON.stringify(at('placeOrder')?.passages)).toContain('stock must be taken before the card is charged')
  })

  it('gives the page its concepts, groups and entities', async () => {
    const { flow, entities } = await tourOf()
    expect(flow.nodes.map(({ label }) => label)).toEqual(
      expect.arrayContaining(['Place order', 'Database', 'Network', 'Basket']),
    )
    expect(new Set(flow.nodes.map(({ group }) => group))).toEqual(
      new Set(['Way in', 'Main path', 'Outside', 'Core concepts']),
    )
    expect(entities?.map(({ name }) => name).sort()).toEqual(['Order', 'User'])
  })

  it('is cut to the depth, and never padded to it', async () => {
    const lengths = await Promise.all(
      (['quick', 'standard', 'deep'] as const).map(async (depth) => (await tourOf({ depth })).stops.length),
    )
    expect(lengths[0]).toBe(8)
    expect(lengths[1]).toBeLessThanOrEqual(13)
    expect(lengths[2]).toBeLessThan(14)
  })

  it('gives the same bytes from a fresh reading', async () => {
    expect(JSON.stringify(await tourOf({}, await open(repo)))).toBe(JSON.stringify(await tourOf()))
  })
})

describe('personas', () => {
  it('each choose stops of their own, and show no secret', async () => {
    const tours = []
    for (const persona of PERSONA_NAMES) tours.push(await tourOf({ persona, depth: 'standard' }))
    expect(
      new Set(
        tours.map(({ stops }) =>
          stops
            .map(({ id }) => id)
            .sort()
            .join(),
        ),
      ).size,
    ).toBe(20)
    expect(JSON.stringify(tours)).not.toContain('hunter2')
  })

  it.each([
    ['security-reviewer', '2 of 3 routes show a guard'],
    ['security-reviewer', '`POST /login` arrives in `login`'],
    ['bug-fixer', '`quote` drops an error without a word'],
    ['performance-optimizer', 'The loop on line 17, over `basket.lines`, uses the database from inside'],
    ['reboarding', '`src/orders/orders.ts` changed in 2 of the last 2 commits'],
    ['pr-reviewer', 'Wholesale buyers hit the limit because they order by the crate'],
    ['refactorer', '`src/orders/orders.ts` and `src/payments/wire.ts`, 2 times'],
    ['maintainer', 'apply the discounts of the season'],
    ['test-writer', 'A test to copy: `adds up`'],
    ['external-contributor', 'Every change must come with a test'],
    ['platform-engineer', '`ci.yml` runs 1 job on `pull_request`'],
    ['data-engineer', 'The schema is built by 1 migration'],
    ['agent-operator', 'Never edit the generated client by hand'],
    ['product-engineer', 'Features are switched in `quote`'],
    ['concept-learner', 'How `quote` uses `Basket`'],
    ['architect', '3 types build on `Gateway`'],
  ])('%s is told “%s”', async (persona, words) => {
    expect(JSON.stringify(await tourOf({ persona }))).toContain(words)
  })

  it.each([
    ['', 'new-joiner', undefined, undefined],
    ['give me a quick tour', 'vibecoder', 'quick', undefined],
    ['how does the checkout work?', 'feature-explainer', undefined, 'checkout'],
    ['why did billing break', 'rca-investigator', undefined, 'billing'],
    ['architecture', 'architect', 'deep', undefined],
    ['auth', 'security-reviewer', undefined, 'auth'],
    ['test writer orders in depth', 'test-writer', 'deep', 'orders'],
    ['deep links', 'new-joiner', undefined, 'deep links'],
    ['debug', 'new-joiner', undefined, 'debug'],
    ['project', 'new-joiner', undefined, 'project'],
  ])('are read from “%s”', (target, persona, depth, topic) => {
    expect(wishesOf({ target })).toEqual({ persona, depth, topic })
  })

  it('yield to flags, and a wrong one is refused', () => {
    expect(wishesOf({ target: 'security', persona: 'architect', depth: 'quick' })).toEqual({
      persona: 'architect',
      depth: 'quick',
      topic: 'security',
    })
    expect(() => wishesOf({ persona: 'architekt' })).toThrow('Did you mean "architect"?')
    expect(['maintainer', 'architect'].map((persona) => readsHistory({ command: 'code', persona }))).toEqual([
      true,
      false,
    ])
  })
})

describe('a topic', () => {
  it.each([
    ['a name', 'baskets', 'src/orders/basket.ts'],
    ['a path', 'src/payments', 'src/payments/wire.ts'],
    ['a kindred word', 'authentication', 'src/auth/login.ts'],
    ['a heading of the docs', 'billing', 'src/payments/charge.ts'],
  ])('is found by %s', async (_, target, path) => {
    const [first] = (await tourOf({ target })).stops
    expect(JSON.stringify(first?.passages)).toContain(path)
  })

  it('starts at its route, and leaves the rest out', async () => {
    const tour = await tourOf({ target: 'login' })
    expect(titlesOf(tour)).toContain('`POST /login` arrives in `login`')
    expect(JSON.stringify(tour)).not.toContain('placeOrder')
    expect(tour.subject?.focus).toBe('login')
  })

  it('that matches nothing gets suggestions', async () => {
    await expect(tourOf({ target: 'paymnts' })).rejects.toThrow(/Did you mean "payments"\? Topics that it has: orders/)
  })
})

describe('little to go on', () => {
  it('an empty commit', async () => {
    const tour = await tourOf({}, await codebaseOf({}))
    expect(tour.stops[0]?.explanation).toContain('none is source code')
  })

  it('a language with no grammar gets its purpose, its layout and a note', async () => {
    const files = {
      'README.md': 'Fern is a parser for recipes.\n',
      'src/Parse.hs': 'x = 1\n',
      'app/Main.hs': 'main = x\n',
    }
    const tour = await tourOf({}, await codebaseOf(files))
    expect(tour.summary).toBe('Fern is a parser for recipes.')
    expect(titlesOf(tour)).toContain('The code is in 2 parts')
    expect(tour.notes).toEqual(['pr-tour cannot parse Haskell, so no call is followed in 2 files.'])
    expect((await tourOf({ target: 'parse' }, await codebaseOf(files))).stops[0]?.locations).toEqual([{ path: 'src/' }])
  })
})

it('draws folders as a tree', () => {
  const rows = ['/', 'a/b/', 'a/b/c/', 'a/d/e/'].map((path) => ({ path, note: 'x' }))
  expect(treeOf(rows)).toEqual(['./        x', 'a/', '├─ b/     x', '│  └─ c/  x', '└─ d/e/   x'])
})

it('tells the last commits where a partial clone lacks their old texts', async () => {
  const partial = shopRepo()
  const blob = partial.git('rev-parse', 'HEAD^:src/payments/wire.ts')
  rmSync(join(partial.dir, '.git', 'objects', blob.slice(0, 2), blob.slice(2)))
  expect(titlesOf(await tourOf({ persona: 'reboarding' }, await open(partial)))).toContain('Allow fifty lines')
})
