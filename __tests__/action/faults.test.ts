import { chmodSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { scratchFolder } from '../support/repo.ts'
import { type Scene, startScene } from '../support/scene.ts'

const LINES_TO_ADD = 'permissions: { contents: read, pull-requests: write }'
const pushFines = (scene: Scene) =>
  (scene.pull.head = scene.repo.commit({ 'fines.ts': 'export function fineFor() {}\n' }))
const tourIn = ({ outputs }) => JSON.parse(readFileSync(outputs['tour-path'], 'utf8'))

describe('with no leave to comment', () => {
  it.each([
    [{ headOwner: 'outsider' }, '::notice::A run for a fork has a read-only token'],
    [{ author: 'dependabot[bot]' }, `::notice::.*${LINES_TO_ADD}`],
    [{}, `::warning::.*${LINES_TO_ADD}`],
  ])('passes, and says why, for %j', async (pull, words) => {
    const scene = await startScene()
    Object.assign(scene.pull, pull)
    scene.github.permissions['pull-requests'] = 'read'
    const run = await scene.push()
    expect(run).toMatchObject({ status: 0, stdout: expect.stringMatching(`^${words}.*job summary`) })
    expect(run.summary).toContain('Code Tour')
    expect(run.outputs).toMatchObject({ 'comment-url': '', coverage: '100' })
  })

  it('explains a locked conversation', async () => {
    const scene = await startScene()
    scene.pull.locked = true
    expect(await scene.push()).toMatchObject({ status: 0, stdout: expect.stringMatching(/^::warning::.*unlock it/) })
  })
})

it('fails with the lines to add where it may not read, and leaves the last good tour', async () => {
  const scene = await startScene()
  await scene.push()
  const tour = scene.body
  pushFines(scene)
  delete scene.github.permissions.contents
  expect(await scene.push()).toMatchObject({ status: 1, stdout: expect.stringContaining(LINES_TO_ADD) })
  expect(scene.body).toBe(tour)
})

it('still writes the summary when a long rate limit stops the comment', async () => {
  const scene = await startScene()
  scene.github.intercept('POST /issues/7/comments', () => [429, { message: 'Slow down' }, { 'retry-after': '1800' }])
  const run = await scene.push()
  expect(run).toMatchObject({ status: 1, stdout: expect.stringContaining('try again in 30 minutes') })
  expect(run.summary).toContain('Code Tour')
})

describe('one comment', () => {
  it('is left by a 502 that hid a posted comment', async () => {
    const scene = await startScene()
    scene.github.intercept('POST /issues/7/comments', (proceed) => proceed().then(() => [502, 'Bad gateway']))
    expect((await scene.push()).outputs['comment-url']).toMatch(/issuecomment-1$/)
    expect(scene.github.writes).toEqual(['POST /issues/7/comments'])
  })

  it('is left by two runs that post at the same moment', async () => {
    const scene = await startScene()
    const waiting: (() => void)[] = []
    const untilBothArrive = () =>
      new Promise<void>((release) => waiting.push(release) === 2 && waiting.forEach((each) => each()))
    scene.github.intercept('POST /issues/7/comments', (proceed) => untilBothArrive().then(proceed), 2)
    const runs = await Promise.all([scene.push(), scene.push()])
    expect(scene.github.comments).toMatchObject([{ id: 1 }])
    for (const run of runs) expect(run.outputs['comment-url']).toMatch(/issuecomment-1$/)
  })

  it('is left where the list is slow to show it', async () => {
    const scene = await startScene()
    scene.github.intercept('GET /issues/7/comments', () => [200, []], Infinity)
    expect((await scene.push()).status).toBe(0)
    expect(scene.github.writes).toEqual(['POST /issues/7/comments'])
  })

  it('is posted anew when it is deleted mid-run', async () => {
    const scene = await startScene()
    await scene.push()
    pushFines(scene)
    scene.github.intercept('PATCH', (proceed) => {
      scene.github.comments = []
      return proceed()
    })
    await scene.push()
    expect(scene.github.comments).toMatchObject([{ id: 2, body: expect.stringContaining('fineFor') }])
  })
})

describe('a slow run', () => {
  it("never overwrites a newer commit's tour", async () => {
    const scene = await startScene()
    scene.github.intercept('GIT', async (proceed) => {
      pushFines(scene)
      await scene.push()
      return proceed()
    })
    expect(tourIn(await scene.push()).head).toBe(scene.pull.head)
    expect(scene.github.writes).toEqual(['POST /issues/7/comments'])
    expect(scene.body).toContain('fineFor')
  })

  it('looks again after waiting to retry, and carries its style over to the newer commit', async () => {
    const scene = await startScene()
    await scene.push()
    scene.github.intercept('PATCH', async () => {
      pushFines(scene)
      await scene.push()
      return [503, 'Unavailable']
    })
    await scene.say('/tour walkthrough')
    expect(scene.body).toMatch(/## Executive summary[^]*fineFor/)
  })
})

describe('without git', () => {
  const noGit = () => ({ PATH: scratchFolder() })

  it('fetches again after a broken connection', async () => {
    const scene = await startScene()
    scene.github.intercept('GIT', () => 'reset')
    await scene.push()
    expect(scene.body).toContain('nightly.ts')
  })

  it('reads through the API when the fetch keeps failing, and says what that cannot see', async () => {
    const scene = await startScene()
    scene.github.intercept('GIT', () => [500, 'Broken'], Infinity)
    expect(await scene.push()).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^::warning::.*git fetch failed/),
    })
    expect(scene.body).toContain('LoanService.renew')
    expect(scene.body).toContain('callers and tests outside the diff were not looked for')
  })

  it('reads through the API when the git server goes silent', async () => {
    const scene = await startScene()
    scene.github.intercept('GIT', () => 'hang')
    await scene.push({}, { GIT_HTTP_LOW_SPEED_TIME: '1' })
    expect(scene.body).toContain('Read through the API')
  })

  it('gives the same files and stops as git, for every kind of change', async () => {
    const scene = await startScene()
    const { repo, github } = scene
    const page = (word: string) => Array.from({ length: 300 }, (_, n) => `${n % 9 ? 'Line' : word} ${n}\n`).join('')
    const base = repo.commit({ 'run.sh': 'ls\n', 'a.txt': 'moved\n', 'gone.py': 'x = 1\n', 'long.md': page('Old') })
    chmodSync(join(repo.dir, 'run.sh'), 0o755)
    symlinkSync('long.md', join(repo.dir, 'link'))
    const head = repo.commit({
      'a.txt': null,
      'b.txt': 'moved\n',
      'gone.py': null,
      'long.md': page('New'),
      'logo.png': Buffer.from([0, 1, 2]),
      empty: '',
      'é "q" }.py': 'def crlf():\r\n    pass',
    })
    github.addPull(7, { base, head })
    github.limits.patchBytes = 1000
    const [byGit, byApi] = [tourIn(await scene.push()), tourIn(await scene.push({}, noGit()))]
    expect(byApi.notes).toEqual([expect.stringContaining('through the API'), ...byGit.notes])
    expect(byApi.files).toEqual(byGit.files)
    expect(byApi.stops).toEqual(byGit.stops)
  })

  it('names what the API does not list or cannot serve', async () => {
    const scene = await startScene()
    scene.pull.head = scene.repo.commit({ 'big.md': 'A line\n'.repeat(1000) })
    Object.assign(scene.github.limits, { listedFiles: 5, patchBytes: 2000, blobBytes: 2000 })
    await scene.push({}, noGit())
    expect(scene.body).toContain('lists no more: 2 changed files')
    expect(scene.body).toContain('too large for the API: `big.md`')
  })
})
