import { runAction } from '../support/run.ts'
import { startScene } from '../support/scene.ts'

const WALKTHROUGH = '## Executive summary'
const STOPS = '## Code Tour'

it.each(['author', 'maintainer'])('answers /tour from the %s with a reaction and a tour', async (login) => {
  const scene = await startScene()
  scene.github.collaborators.set('maintainer', 'write')
  await scene.say('/Tour\r\nplease', { login })
  expect(scene.github.reactions).toEqual([{ comment: 900, content: 'eyes' }])
  expect(scene.body).toContain(STOPS)
})

it.each([
  ['/tour', { login: 'stranger' }, 'no write access'],
  ['/tour help', { login: 'stranger' }, 'no write access'],
  ['/tourist', {}, 'does not begin'],
  ['/tour', { type: 'Bot' }, "a bot's"],
  ['/tour', { onPull: false }, 'on an issue'],
  ['/tour', { action: 'edited' }, 'not a new comment'],
])('ignores %s %j, with a line in the log', async (body, options, reason) => {
  const scene = await startScene()
  expect(await scene.say(body, options)).toMatchObject({ status: 0, stdout: expect.stringContaining(reason) })
  expect(scene.github.writes).toEqual([])
})

it('lists the commands, once however often the run is repeated', async () => {
  const scene = await startScene()
  await scene.say('/tour help')
  await scene.say('/tour help')
  expect(scene.github.comments).toHaveLength(1)
  expect(scene.body).toMatch(/- `\/tour walkthrough`.*\n- `\/tour stops`/)
})

it('offers the nearest command for a mistyped one, and leaves the tour as it is', async () => {
  const scene = await startScene()
  await scene.push()
  const tour = scene.body
  await scene.say('/tour walktrough @acme/team')
  expect(scene.github.reactions).toEqual([{ comment: 900, content: 'confused' }])
  expect(scene.github.comments.map(({ body }) => body)).toEqual([
    tour,
    expect.stringContaining('`/tour walktrough @acme/team` is not a command. Did you mean `/tour walkthrough`?'),
  ])
})

it('keeps a chosen style across pushes and over the input, in the one comment', async () => {
  const scene = await startScene()
  await scene.push({ style: 'walkthrough' })
  expect(scene.body).toContain(WALKTHROUGH)
  await scene.push()
  expect(scene.body).toContain(STOPS)

  await scene.say('/tour walkthrough')
  scene.pull.head = scene.repo.commit({ 'src/fines.ts': 'export function fineFor() {}\n' })
  expect((await scene.push()).summary).toContain(WALKTHROUGH)
  expect(scene.body).toMatch(/Step \d is new[^]*## Executive summary/)

  await scene.say('/tour stops')
  await scene.push({ style: 'walkthrough' })
  expect(scene.body).toMatch(/## Code Tour[^]*Stop \d is new/)
  expect(scene.github.comments).toHaveLength(1)
})

it('runs by dispatch, with a command, and asks for a missing number', async () => {
  const scene = await startScene()
  expect(await runAction(scene.github, 'workflow_dispatch', {})).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('pr-number'),
  })
  await runAction(scene.github, 'workflow_dispatch', {}, { 'pr-number': '7', command: 'walkthrough' })
  expect(scene.body).toContain(WALKTHROUGH)
})

describe('a fork', () => {
  const workflowRun = (head_sha: string, more = {}) => ({
    workflow_run: {
      event: 'pull_request',
      head_sha,
      head_branch: 'feature/holds',
      head_repository: { owner: { login: 'outsider' } },
      pull_requests: [],
      ...more,
    },
  })

  it('gets a comment by pull_request_target', async () => {
    const { github, pull } = await startScene()
    pull.headOwner = 'outsider'
    await runAction(github, 'pull_request_target', { pull_request: { number: 7 } })
    expect(github.comments).toMatchObject([{ issue: 7 }])
  })

  it("gets a comment by workflow_run, and another fork's branch of the same name gets none", async () => {
    const { github, pull } = await startScene()
    pull.headOwner = 'outsider'
    github.addPull(8, { ...pull, headOwner: 'copycat' })
    await runAction(github, 'workflow_run', workflowRun(pull.head))
    expect(github.comments).toMatchObject([{ issue: 7 }])
  })

  it.each([
    [{ event: 'push' }, 'did not run for a pull request'],
    [{ head_repository: null }, 'is gone'],
    [{ head_branch: 'other' }, 'no open pull request'],
  ])('starts nothing by workflow_run with %j', async (more, reason) => {
    const { github, pull } = await startScene()
    pull.headOwner = 'outsider'
    const run = await runAction(github, 'workflow_run', workflowRun(pull.head, more))
    expect(run).toMatchObject({ status: 0, stdout: expect.stringContaining(reason) })
  })
})
