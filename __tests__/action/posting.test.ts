import { execSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { TOKEN } from '../support/github/stand-in.ts'
import { person } from '../support/github/world.ts'
import { scratchFolder } from '../support/repo.ts'
import { OWN_PROCESS } from '../support/run.ts'
import { startScene } from '../support/scene.ts'

const FINES = { 'src/fines.ts': 'export function fineFor() {}\n' }

it('posts a tour, writes the summary and the JSON, and sets every output', async () => {
  const scene = await startScene()
  const run = await scene.push({}, OWN_PROCESS)
  expect(run).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(/^Posted the tour: \S+\n$/) })
  expect(scene.github.comments).toHaveLength(1)
  expect(scene.body).toMatch(/^<!-- pr-tour:v1 [\w-]+ -->\n## Code Tour/)
  expect(run.summary).toContain('LoanService.renew')
  const tour = JSON.parse(readFileSync(run.outputs['tour-path'], 'utf8'))
  expect(run.outputs).toMatchObject({
    'comment-url': `${scene.github.url}/acme/shop/pull/7#issuecomment-1`,
    stops: String(tour.stops.length),
    coverage: '100',
  })
  expect(tour.head).toBe(scene.pull.head)
})

it('makes at most eight requests, on the first push and on a later one', async () => {
  const scene = await startScene()
  scene.pull.reviewComments = [{ path: 'README.md', line: 1, body: 'Why?', user: null, commit_id: scene.pull.head }]
  await scene.push()
  expect(scene.github.requests).toContain('GET /pulls/7/comments')
  expect(scene.github.requests.splice(0).length).toBeLessThanOrEqual(8)
  scene.pull.head = scene.repo.commit(FINES)
  await scene.push()
  expect(scene.github.writes).toEqual(['PATCH /issues/comments/1'])
  expect(scene.github.requests.length).toBeLessThanOrEqual(8)
})

it("quotes the author's commit message and review comment", async () => {
  const scene = await startScene()
  const [message, body] = ['Add fineFor, because books were never returned', 'Holds are scanned because they are few']
  scene.pull.head = scene.repo.commit(FINES, message)
  const place = { path: 'src/holds.ts', line: 2, side: 'RIGHT', commit_id: scene.pull.head }
  scene.pull.reviewComments = [{ ...place, body, user: person('author') }]
  await scene.push()
  expect(scene.body).toContain('because books were never returned')
  expect(scene.body).toContain(body)
})

it('puts the token in no log, file or command line, and leaves nothing but the tour on disk', async () => {
  const bin = scratchFolder()
  const git = execSync('command -v git', { encoding: 'utf8' }).trim()
  writeFileSync(join(bin, 'git'), `#!/bin/sh\necho "$@" >> "${bin}/calls"\nexec "${git}" "$@"\n`, { mode: 0o755 })
  const scene = await startScene()
  const run = await scene.push({}, { ...OWN_PROCESS, PATH: bin + delimiter + process.env.PATH })
  const left = readdirSync(run.temp, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile())
  expect(left.map(({ name }) => name)).toEqual(['tour.json'])
  const calls = readFileSync(join(bin, 'calls'), 'utf8')
  expect(calls).toContain(' fetch ')
  const everything = [
    calls,
    run.stdout,
    run.stderr,
    run.summary,
    scene.body,
    readFileSync(run.outputs['tour-path']),
  ].join()
  for (const secret of [TOKEN, btoa(`x-access-token:${TOKEN}`)]) expect(everything).not.toContain(secret)
})

it("finds its comment past the first page, leaves others' markers alone, and writes only what is new", async () => {
  const scene = await startScene()
  const { github } = scene
  const forgers = [person('stranger'), person('github-actions'), { login: 'other-app[bot]', type: 'Bot' }]
  for (const user of forgers) github.addComment(7, '<!-- pr-tour:v1 -->\nmine', user)
  for (let index = 0; index < 120; index++) github.addComment(7, 'Looks good', person('reader'))
  await scene.push()
  await scene.push()
  expect(github.writes).toEqual(['POST /issues/7/comments'])
  scene.pull.head = scene.repo.commit(FINES)
  await scene.push()
  expect(github.writes).toEqual(['POST /issues/7/comments', 'PATCH /issues/comments/124'])
  expect(github.comments[123]?.body).toContain('fineFor')
})

it('says what a push changed, keeps that line on a rerun, and knows a rebase that changes nothing', async () => {
  const scene = await startScene()
  const { repo, pull, github } = scene
  const first = pull.head
  await scene.push()
  expect(scene.body).not.toContain('Since the tour')

  const holds = readFileSync(join(repo.dir, 'src/holds.ts'), 'utf8').replace('some', 'every')
  repo.git('checkout', pull.base, '--', 'README.md')
  pull.head = repo.commit({ ...FINES, 'src/holds.ts': holds })
  const { stops } = JSON.parse(readFileSync((await scene.push()).outputs['tour-path'], 'utf8'))
  const stopOf = (file: string) => 1 + stops.findIndex(({ changes }) => changes.some(({ path }) => path === file))
  const clauses = `Stop ${stopOf('src/fines.ts')} is new; Stop ${stopOf('src/holds.ts')} changed; “README.md” is gone`
  const news = `Since the tour of \`${first.slice(0, 7)}\`: ${clauses}.`
  expect(scene.body.split('\n').slice(1, 4)).toEqual(['## Code Tour', '', news])
  expect(scene.body.replace(news, '')).not.toContain('README')
  expect((await scene.push()).stdout).toContain('up to date')

  repo.git('checkout', '-q', '-b', 'trunk', pull.base)
  const routes = readFileSync(join(repo.dir, 'src/routes.ts'), 'utf8')
  github.branches.set('main', repo.commit({ 'src/routes.ts': `// Every line moves down.\n${routes}` }))
  repo.git('rebase', 'trunk', 'main')
  pull.head = repo.git('rev-parse', 'HEAD')
  await scene.push()
  expect(scene.body).toContain('the commits are new, but they make the same edits.')
})

it("tours only the pull request's own work, as its base moves on, is merged in, and takes it", async () => {
  const scene = await startScene()
  const { repo, pull, github } = scene
  const paths = async () => {
    const { outputs } = await scene.push({ comment: 'false' })
    return JSON.parse(readFileSync(outputs['tour-path'], 'utf8')).files.map(({ path }) => path)
  }
  const own = repo.git('diff', '--name-only', pull.base, pull.head).split('\n')
  // A stacked pull request: its base is another feature's branch.
  pull.baseRef = 'feature/#1'
  repo.git('checkout', '-q', '-b', 'later', pull.base)
  const tip = repo.commit({ 'src/unrelated.ts': 'export const unrelated = 1\n' })
  github.branches.set(pull.baseRef, tip)
  expect(await paths()).toEqual(own)

  repo.git('checkout', '-q', 'main')
  repo.git('merge', '-q', '--no-edit', 'later')
  pull.head = repo.git('rev-parse', 'HEAD')
  expect(await paths()).toEqual(own)

  Object.assign(pull, { base: tip, state: 'closed', headOwner: null })
  github.branches.set(pull.baseRef, pull.head)
  expect(await paths()).toEqual(own)
  github.branches.delete(pull.baseRef)
  expect(await paths()).toEqual(own)
  expect(github.writes).toEqual([])
})

it('fits 1,200 files into one comment that links to the rest', async () => {
  const scene = await startScene()
  const files = Array.from({ length: 1200 }, (_, n) => [`docs/part-${n % 9}/page-${n}.md`, `Line of ${n}\n`.repeat(20)])
  scene.pull.head = scene.repo.commit(Object.fromEntries(files))
  const run = await scene.push()
  expect(scene.body).toMatch(/leaves out .*\/acme\/shop\/actions\/runs\/\d+/)
  expect(scene.body).toContain('1,206 of 1,206 files')
  expect(run.summary).toContain('page-1199.md')
  expect(run.outputs.coverage).toBe('100')
})

it('exports formats to a folder, and posts nothing when told not to', async () => {
  const scene = await startScene()
  const run = await scene.push({ comment: 'False', exports: 'Walkthrough,\ncomment', 'output-dir': 'out/tour' })
  const folder = join(run.workspace, 'out/tour')
  expect(readdirSync(folder)).toEqual(['comment.md', 'tour.json', 'walkthrough.md'])
  expect(readFileSync(join(folder, 'walkthrough.md'), 'utf8')).toMatch(/^## Executive summary/)
  expect(run.outputs).toMatchObject({ 'comment-url': '', 'tour-path': join(folder, 'tour.json') })
  expect(scene.github.writes).toEqual([])
})

it.each([
  [{ style: 'brief' }, 'style has "brief": it takes tour or walkthrough'],
  [{ exports: 'json pdf' }, 'exports has "pdf"'],
  [{ 'pr-number': '7; ls' }, "give a pull request's number"],
  [{ command: 'stop' }, 'Did you mean `/tour stops`?'],
  [{ 'github-token': 'secret\nvalue' }, 'stray character'],
])('refuses the input %j before any request', async (inputs, words) => {
  const scene = await startScene()
  expect(await scene.push(inputs, OWN_PROCESS)).toMatchObject({ status: 1, stdout: expect.stringContaining(words) })
  expect(scene.github.requests).toEqual([])
})

it('lets no title issue a workflow command', async () => {
  const scene = await startScene()
  scene.pull.title = 'x\n::add-mask::a ##[group]b \u001b[2J'
  const { stdout } = await scene.push({ 'pr-number': '8' }, OWN_PROCESS)
  expect(stdout).toMatch(/^::error::acme\/shop has no pull request 8\P{Cc}*\n$/u)
  expect(stdout).not.toContain('##[')
})
