import { readdirSync, readFileSync } from 'node:fs'
import { scratchFolder, TestRepo } from './support/repo.ts'
import { install, runAction } from './support/run.ts'
import { commitSample } from './support/sample.ts'
import { StandIn, TOKEN } from './support/stand-in.ts'

const home = install(scratchFolder())
let repo: TestRepo
let github: StandIn

beforeEach(async () => {
  repo = new TestRepo()
  github = await new StandIn(repo.dir).start()
  github.pulls.set(7, commitSample(repo))
})
afterEach(() => github.stop())

const push = (inputs = {}) => runAction(home, github, 'pull_request', { pull_request: { number: 7 } }, inputs)
const comment = (body, login, { type = 'User', issue = { number: 7, pull_request: {} } as object } = {}) =>
  runAction(home, github, 'issue_comment', {
    action: 'created',
    issue,
    comment: { id: 900, body, user: { login, type } },
  })
const writes = () => github.requests.filter((request) => /^(POST|PATCH) \/issues/.test(request))

it('posts a tour, writes the summary and the JSON, and sets every output', async () => {
  const run = await push()
  expect(run).toMatchObject({ status: 0, stderr: '' })
  expect(github.comments).toHaveLength(1)
  expect(github.comments[0]?.body).toMatch(/^<!-- pr-tour:v1 -->\n## Code Tour/)
  expect(run.summary).toContain('LoanService.renew')
  expect(run.outputs).toMatchObject({
    'comment-url': `${github.url}/acme/shop/pull/7#issuecomment-1`,
    stops: '5',
    coverage: '100',
  })
  expect(JSON.parse(readFileSync(run.outputs['tour-path'], 'utf8')).head).toBe(github.pulls.get(7)?.head)
})

it('leaves the token in no log, and nothing but the tour on disk', async () => {
  const run = await push()
  const left = readdirSync(run.temp, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile())
  expect(left.map(({ name }) => name)).toEqual(['tour.json'])
  const everything = run.stdout + run.summary + readFileSync(run.outputs['tour-path'], 'utf8')
  for (const secret of [TOKEN, btoa(`x-access-token:${TOKEN}`)]) expect(everything).not.toContain(secret)
})

it("finds its comment past the first page, leaves a stranger's marker alone, and writes only what is new", async () => {
  const forged = github.addComment(7, '<!-- pr-tour:v1 -->\nmine', { login: 'stranger', type: 'User' })
  for (let index = 0; index < 120; index++) github.addComment(7, 'Looks good', { login: 'reader', type: 'User' })
  await push()
  await push()
  expect(writes()).toEqual(['POST /issues/7/comments'])
  github.pulls.get(7)!.head = repo.commit({ 'src/fines.ts': 'export function fineFor() {}\n' })
  await push()
  expect(writes()).toEqual(['POST /issues/7/comments', 'PATCH /issues/comments/122'])
  expect(github.comments[121]?.body).toContain('fineFor')
  expect(forged.body).toBe('<!-- pr-tour:v1 -->\nmine')
})

it('tours from the merge base when the base branch has moved on', async () => {
  const pull = github.pulls.get(7)!
  repo.git('checkout', '-q', '-b', 'later', pull.base)
  pull.base = repo.commit({ 'src/unrelated.ts': 'export const unrelated = 1\n' })
  await push()
  expect(github.comments[0]?.body).toContain('isReserved')
  expect(github.comments[0]?.body).not.toContain('unrelated')
})

it.each(['author', 'maintainer'])('answers /tour from the %s with a reaction and a tour', async (login) => {
  github.permissions.set('maintainer', 'write')
  await comment('/Tour\r\nplease', login)
  expect(github.reactions).toEqual([{ comment: 900, content: 'eyes' }])
  expect(github.comments).toHaveLength(1)
})

it.each([
  ['/tour', 'stranger', {}, 'no write access'],
  ['/tourist', 'author', {}, 'does not begin'],
  ['> /tour', 'author', {}, 'does not begin'],
  ['/tour', 'author', { type: 'Bot' }, "a bot's"],
  ['/tour', 'author', { issue: { number: 7 } }, 'on an issue'],
])('ignores %s from %s %j, with a line in the log', async (body, login, options, reason) => {
  expect(await comment(body, login, options)).toMatchObject({ status: 0, stdout: expect.stringContaining(reason) })
  expect(writes()).toEqual([])
})

it('runs by dispatch, and asks for a missing number', async () => {
  expect(await runAction(home, github, 'workflow_dispatch', {})).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('pr-number'),
  })
  await runAction(home, github, 'workflow_dispatch', {}, { 'pr-number': '7' })
  expect(github.comments).toHaveLength(1)
})

it('passes with a notice when the token is read-only', async () => {
  github.isReadOnly = true
  const run = await push()
  expect(run).toMatchObject({ status: 0, stdout: expect.stringMatching(/^::notice::.*pull-requests: write/m) })
  expect(run.summary).toContain('Code Tour')
})

it('posts nothing when told not to', async () => {
  expect((await push({ comment: 'false' })).outputs).toMatchObject({ 'comment-url': '', coverage: '100' })
  expect(writes()).toEqual([])
})

it('lets no title issue a workflow command', async () => {
  github.pulls.get(7)!.title = 'x\n::add-mask::a ##[group]b'
  const { stdout } = await push({ 'pr-number': '8' })
  expect(stdout).toMatch(/^::error::acme\/shop has no pull request 8[^\n]*\n$/)
  expect(stdout).not.toContain('##[')
})
