import { DEFAULT_SETTINGS } from '../../src/commands/settings.ts'
import { renderComment } from '../../src/formats/comment.ts'
import { TestRepo } from '../support/repo.ts'
import { edit, titlesOf, tourBetween, tourOf } from '../support/tour.ts'

const leadsOf = (tour) => tour.stops.map(({ symbols }) => symbols[0]?.name)
const fn = (name, ...lines) => `export function ${name}(input) {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`

describe('two pieces of work', () => {
  const files = (isDone) => ({
    'shop/checkout.ts': `import { chargeCard } from './payments'\n${fn('checkout', isDone ? 'chargeCard(input, retryLimit)' : 'chargeCard(input)', isDone ? 'sendReceipt(input)' : '')}`,
    'shop/payments.ts': fn(
      'chargeCard',
      ...(isDone ? ['if (input.declined) return retryLimit', 'lockCard(input)', 'auditCharge(input)'] : []),
      'bill(input)',
    ),
    'shop/colors.ts': fn('darkTheme', isDone ? 'return contrastRatio(input)' : 'return input'),
    'test/colors.test.ts': isDone ? "it('has contrast', () => {\n  expect(contrastRatio(1))\n})\n" : '\n',
  })

  it('become two themes, the weightier first, each from caller to callee and with its tests', async () => {
    const tour = await tourOf(files(false), files(true))
    expect(leadsOf(tour)).toEqual(['checkout', 'chargeCard', 'darkTheme'])
    expect(tour.stops.map(({ theme }) => tour.stops.findIndex((stop) => stop.theme === theme))).toEqual([0, 0, 2])
    expect(tour.stops[2].tests).toMatchObject([{ verb: 'adds', titles: ['has contrast'] }])
    expect(tour.flow.nodes.map(({ label }) => label)).toEqual(['checkout', 'chargeCard'])
  })

  it('run from callee to caller in the order `foundations`', async () => {
    const tour = await tourOf(files(false), files(true), { settings: { ...DEFAULT_SETTINGS, order: 'foundations' } })
    expect(leadsOf(tour)).toEqual(['chargeCard', 'checkout', 'darkTheme'])
  })
})

it('gives a two-file change a few lines, with nothing to expand and no chart', async () => {
  const files = (condition, test) => ({
    'send.ts': fn('send', `if (${condition}) write(input.retry)`),
    'send.test.ts': `import { send } from './send'\n${test}`,
  })
  const tour = await tourOf(
    files('input.retry', ''),
    files('input.retry !== undefined', "it('sends 0', () => {\n  send({ retry: 0 })\n})\n"),
    { title: 'Send a retry of zero' },
  )
  const comment = renderComment(tour, { links: {} })
  expect(titlesOf(tour)).toEqual(['`send` checks `input.retry !== undefined` instead of `input.retry`'])
  expect(comment).toContain('sends 0')
  expect(comment).not.toMatch(/<details|mermaid|Send a retry/)
  expect(comment.split(/\n+/).length).toBeLessThan(16)
})

it('keeps callers that only follow a new signature, and a new field, in the stop that they serve', async () => {
  const files = (extra) => ({
    'a.ts': `export class Cart {\n${extra ? '  taxRate = 1\n' : ''}  size = 0\n}\n`,
    'b.ts': `export function total(cart${extra}) {\n  return cart.size${extra && ' * cart.taxRate'}\n}\n`,
    'c.ts': `import { total } from './b'\nexport function show(cart, zone) {\n  print(total(cart${extra}))\n}\nexport function send(cart, zone) {\n  post(1 + total(cart${extra}))\n}\n`,
  })
  const { stops } = await tourOf(files(''), files(', zone'))
  expect(stops).toMatchObject([
    {
      title: '`total` also takes `zone`',
      callers: [
        { name: 'show', updated: true },
        { name: 'send', updated: true },
      ],
    },
  ])
})

it('titles a stop by the fact that the authors speak of', async () => {
  const [before, after] = [fn('run', 'go()'), fn('run', 'flushCache()', 'go()', 'closeSocket()')].map((text) => ({
    'a.ts': text,
  }))
  expect(titlesOf(await tourOf(before, after, { title: 'Close the socket' }))).toEqual(['`run` calls `closeSocket()`'])
  expect(titlesOf(await tourOf(before, after, { title: 'Flush the cache' }))).toEqual(['`run` calls `flushCache()`'])
})

it.each([
  ['a.ts', 'type Mode =\n  | "a"\n  | "b"\n', '"b"\n', '"b"\n  | "c"\n', '`Mode` gains `"c"`'],
  ['a.css', '.note {\n  color: red;\n}\n', 'red', 'blue', '`a.css` changes `color: red` to `color: blue`'],
])('titles an edit to %s', async (path, text, from, to, heading) => {
  const [{ title, subtitle }] = (await edit(path, text, from, to)).stops
  expect([title, subtitle].filter(Boolean).join(' — ')).toBe(heading)
})

it('names a route once, by its whole path', async () => {
  const text =
    'from fastapi import APIRouter, FastAPI\napp = FastAPI()\nshop = APIRouter(prefix="/shop")\n\n@shop.post("/pay")\ndef pay():\n    go(1)\n\napp.include_router(shop)\n'
  const [{ title, subtitle, explanation }] = (await edit('v.py', text, '1', '2')).stops
  expect([title, subtitle, explanation]).toEqual([
    '`pay` passes `2` to `go` instead of `1`',
    undefined,
    'Handles `POST /shop/pay`.',
  ])
})

it('does not credit a new test to old ones', async () => {
  const test = (title) => `import { half } from './half'\nit('${title}', () => {\n  half(2)\n})\n`
  const tour = await tourOf(
    { 'half.ts': fn('half', 'return input / 2'), 'old.test.ts': test('halves') },
    { 'half.ts': fn('half', 'return input >> 1') },
  )
  expect(tour.stops[0].tests).toMatchObject([{ verb: 'reaches', titles: ['halves'], at: { path: 'old.test.ts' } }])
})

describe('the why', () => {
  const before = { 'a.ts': fn('renew', 'save(input)'), 'CHANGELOG.md': '# Next\n\n- Older entry\n' }
  const after = { 'a.ts': fn('renew', 'if (input.held) return', 'save(input)') }

  it('comes from the changelog first, without its reference', async () => {
    const changelog = { 'CHANGELOG.md': '# Next\n\n- Holds block\n  a renewal, see #12 (@reader)\n- Older entry\n' }
    const tour = await tourOf(before, { ...after, ...changelog }, { description: 'Refuse it, because people wait.' })
    expect(tour.why).toEqual({ text: 'Holds block a renewal', source: '`CHANGELOG.md`' })
  })

  it('is never the template', async () => {
    const template = 'Explain the change, so that we can review it.'
    const tour = await tourOf({ ...before, '.github/pull_request_template.md': template }, after, {
      description: `${template}\n\nHeld books stay put because others wait.`,
    })
    expect(tour.why).toEqual({ text: 'Held books stay put because others wait', source: 'the description' })
  })

  it.each([
    ['Refuse a renewal so that the queue moves', 'Refuse a renewal so that the queue moves'],
    ['fix typo', undefined],
  ])('takes from the commit %j: %j', async (message, text) => {
    const repo = new TestRepo()
    const tour = await tourBetween(repo, { base: repo.commit(before), head: repo.commit(after, message) })
    expect(tour.why?.text).toBe(text)
  })

  it("puts the author's review comment on the stop that has its line", async () => {
    const reviewComments = [{ path: 'a.ts', side: 'new' as const, line: 2, body: 'A hold wins over a renewal.' }]
    const tour = await tourOf(before, after, { reviewComments })
    expect(tour.stops[0].why).toEqual({ text: 'A hold wins over a renewal', source: "the author's review comment" })
  })

  it("quotes a new function's doc comment", async () => {
    const tour = await tourOf(
      {},
      { 'a.ts': `/** Managers may refund any amount. */\n${fn('may', 'return input.boss')}` },
    )
    expect(tour.stops[0].why).toEqual({ text: 'Managers may refund any amount.', source: 'its doc comment' })
  })
})

it('does not count lines that are only indented anew', async () => {
  const calls = ['open(input)', 'read(input)', 'parse(input)', 'close(input)']
  const guarded = ['if (input) {', ...calls.map((call) => `  ${call}`), '}']
  const tour = await tourOf({ 'a.ts': fn('load', ...calls) }, { 'a.ts': fn('load', ...guarded) })
  expect(tour.stops[0].size).toEqual({ added: 2, removed: 0 })
})

it('names the member that differs in a type that moves', async () => {
  const type = (more) => `type Item struct {\n\tName string\n\tPrice int\n\tStock int\n${more}}\n`
  const tour = await tourOf(
    { 'a.go': `package p\n\n${type('')}\nfunc A() {}\n`, 'b.go': 'package p\n\nfunc B() {}\n' },
    { 'a.go': 'package p\n\nfunc A() {}\n', 'b.go': `package p\n\nfunc B() {}\n\n${type('\tColor string\n')}` },
  )
  expect(tour.stops.map(({ subtitle }) => subtitle)).toContain('the same code, except for `Item.Color`')
})

it('does not call a doctest a mere comment', async () => {
  const tour = await edit(
    'a.py',
    'def one():\n    """\n    >>> one()\n    1\n    """\n    return 1\n',
    'one()\n    1',
    'one() + 1\n    2',
  )
  expect(tour.stops[0].subtitle).toBe('with examples that may run as tests')
})
