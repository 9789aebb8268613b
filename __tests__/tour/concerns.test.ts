import { tourOf } from '../support/tour.ts'

const lib = (rest) => `export function keep() {\n  return 1\n}\n${rest}`
const old = 'export function legacyTotal(cart) {\n  return cart.lines.length\n}\n'
const user = "import { legacyTotal } from './lib'\n\nexport function report(cart) {\n  return legacyTotal(cart)\n}\n"
const pay = (check) => `export function pay(amount) {\n${check}  charge(amount)\n}\n`
const check = "  if (amount < 0) throw new Error('negative')\n"
const tests = (second) => `it('pays', () => {\n  pay(1)\n})\n${second}`
const refunds = "it('refunds', () => {\n  refund(2)\n})\n"

it.each([
  [
    'a removed symbol in use',
    { 'lib.ts': lib(old), 'report.ts': user },
    { 'lib.ts': lib('') },
    '`legacyTotal` is removed, and `report` still uses it.',
    { path: 'report.ts', start: 4 },
  ],
  [
    'a renamed symbol in use',
    {
      'lib.py': 'def old_name(a):\n    return a + 1\n',
      'app.py': 'from lib import old_name\n\ndef run():\n    old_name(1)\n',
    },
    { 'lib.py': 'def new_name(a):\n    return a + 1\n' },
    '`old_name` is now `new_name`, and `run` still uses the old one.',
    { path: 'app.py', start: 4 },
  ],
  [
    'a moved symbol in use at its old place',
    { 'lib.ts': lib(old), 'report.ts': user },
    { 'lib.ts': lib(''), 'totals.ts': old },
    '`legacyTotal` moves to `totals.ts`, and `report` still uses the old one.',
    { path: 'report.ts', start: 4 },
  ],
  [
    'a call left behind',
    { 'lib.ts': lib(old), 'report.ts': user },
    { 'lib.ts': lib(old.replace('(cart)', '(cart, actor)')) },
    '`legacyTotal` takes a new required `actor`, and `report` still calls it with 1 argument.',
    { path: 'report.ts', start: 4 },
  ],
  [
    'a removed check',
    { 'pay.ts': pay(check) },
    { 'pay.ts': pay('') },
    '`pay` loses its check of `amount < 0`.',
    { side: 'old', start: 2 },
  ],
  [
    'a removed guard',
    { 'v.py': '@login_required\ndef edit():\n    go()\n' },
    { 'v.py': 'def edit():\n    go()\n' },
    '`edit` is no longer marked `@login_required`.',
    { path: 'v.py' },
  ],
  [
    'a skipped test',
    { 'a.test.ts': tests(refunds) },
    { 'a.test.ts': tests(refunds.replace('it', 'it.skip')) },
    'The test `refunds` is now skipped.',
    { start: 4 },
  ],
  [
    'a deleted test',
    { 'a.test.ts': tests(refunds) },
    { 'a.test.ts': tests('') },
    'The test `refunds` is deleted, and none is added.',
    { side: 'old', start: 4 },
  ],
])('points at %s', async (_, before, after, text, evidence) => {
  const tour = await tourOf(before, after)
  expect(tour.concerns).toMatchObject([{ text, evidence, stop: tour.stops[0].id }])
})

it.each([
  [
    'a removed symbol whose users are gone too',
    { 'lib.ts': lib(old), 'report.ts': user },
    { 'lib.ts': lib(''), 'report.ts': null },
  ],
  [
    'a namesake of a removed symbol',
    { 'lib.ts': lib(old), 'report.ts': user.replace('./lib', 'other-package') },
    { 'lib.ts': lib('') },
  ],
  [
    'a moved symbol that its old file passes on',
    { 'lib.ts': lib(old), 'report.ts': user },
    { 'lib.ts': lib("export * from './totals'\n"), 'totals.ts': old },
  ],
  [
    'a new parameter with a default',
    { 'lib.ts': lib(old), 'report.ts': user },
    { 'lib.ts': lib(old.replace('(cart)', '(cart, n = 1)')) },
  ],
  [
    'a check that moves to a helper',
    { 'pay.ts': pay(check) },
    { 'pay.ts': `${pay('  vet(amount)\n')}function vet(amount) {\n${check}}\n` },
  ],
  ['a check that is reworded', { 'pay.ts': pay(check) }, { 'pay.ts': pay('  assertPositive(amount)\n') }],
  ['a test that moves', { 'a.test.ts': tests(refunds) }, { 'a.test.ts': tests(''), 'b.test.ts': refunds }],
  [
    'a test that goes with its code',
    { 'a.test.ts': tests(refunds), 'lib.ts': lib('export function refund() {}\n') },
    { 'a.test.ts': tests(''), 'lib.ts': lib('') },
  ],
])('raises no alarm over %s', async (_, before, after) => {
  expect((await tourOf(before, after)).concerns).toEqual([])
})

it('raises no alarm for a check that another function now makes in its own terms', async () => {
  const app = (check: string) => `def add(self, plan):\n${check}    plan.register(self)\n`
  const plan = (check: string) => `def register(self, app):\n${check}    app.planners[self.name] = self\n`
  const tour = await tourOf(
    { 'app.py': app('    assert self.planners[plan.name] is plan\n'), 'plan.py': plan('') },
    { 'app.py': app(''), 'plan.py': plan('    assert app.planners[self.name] is self\n') },
  )
  expect(tour.concerns).toEqual([])
})
