import { spawnSync } from 'node:child_process'
import { DEFAULT_SETTINGS } from '../../src/commands/settings-values.ts'
import { study } from '../../src/commands/study.ts'
import { renderSteps } from '../../src/formats/steps.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import { Codebase } from '../../src/survey/codebase.ts'
import { scratchFolder, TestRepo } from '../support/repo.ts'
import { built, runCli } from '../support/run.ts'
import { ORDERS } from './orders.ts'

const repo = new TestRepo()
const commit = repo.commit({
  'src/orders.ts': ORDERS.ts ?? '',
  'src/cart.ts': 'export class Cart { total() { return 1 } }\nexport const show = wrap(async () => { sendCart() })',
  'src/bill.ts': 'export class Bill { total() { return 2 } }',
  'src/Parser.java': 'class Parser {\n int parse(int a) { return a; }\n int parse(int a, int b) { return b; }\n}',
})
let codebase: Codebase
beforeAll(async () => {
  codebase = await Codebase.open(await GitRepository.open(repo.dir), commit, DEFAULT_SETTINGS)
})
afterAll(() => codebase.repository.close())

const explain = async (target: string) => renderSteps(await study(codebase, { command: 'explain', target }))
const pipe = (input: string, ...args: string[]) =>
  spawnSync(process.execPath, [built('dist/cli.js'), 'explain', ...args], {
    input,
    cwd: scratchFolder(),
    encoding: 'utf8',
  })

test('only the files that name the function are parsed', async () => {
  expect(await explain('placeOrder')).toMatch(/^Steps for `placeOrder`:\n\n1\. Validate input\n {3}1\.1\. /)
  expect(codebase.workspace.file('src/cart.ts')).toBeUndefined()
})

test.each([
  ['Cart.total', 'Steps for `Cart.total`:\n\n1. Return 1\n'],
  ['src/bill.ts:total', 'Steps for `total`:\n\n1. Return 2\n'],
  ['show', 'Steps for `show`:\n\n1. Send the cart\n'],
  ['parse', 'Steps for `parse` (line 2):\n\n1. Return a\n\nSteps for `parse` (line 3):\n\n1. Return b\n'],
])('%s', async (target, text) => {
  expect(await explain(target)).toBe(text)
})

test.each([
  ['total', /several things.*\n {2}src\/bill.ts:Bill.total\n {2}src\/cart.ts:Cart.total/],
  ['Cart', /is a class, not a function.*Cart\.total/],
  ['placeOrdr', /Did you mean "placeOrder"/],
])('%s is refused', async (target, message) => {
  await expect(explain(target)).rejects.toThrow(message)
})

test('a tour links each step to its lines', async () => {
  const { stdout } = await runCli(['explain', 'placeOrder', '--repo', repo.dir, '--format', 'json'])
  expect(JSON.parse(stdout).stops[0].passages[0].items[1]).toEqual({
    text: 'Fetch customer by email (error if not found)',
    at: { path: 'src/orders.ts', side: 'new', start: 4, end: 5 },
  })
})

test('standard input needs no repository, and no model is asked', () => {
  const { stdout, stderr, status } = pipe('```go\nfunc f() { stopEngine() }\n```', '--model', 'openai:any')
  expect([status, stdout]).toEqual([0, 'Steps for the provided code:\n\n1. Stop the engine\n'])
  expect(stderr).toContain('uses no model')
})

test.each([
  ['Dear all, this is a letter', [], 1, 'Name its language with --syntax'],
  ['f()', ['--language', 'fr'], 2, 'English or Thai'],
])('bad input: %s %j', (input, args, code, message) => {
  const { stdout, stderr, status } = pipe(input, ...args)
  expect([status, stdout]).toEqual([code, ''])
  expect(stderr).toContain(message)
})
