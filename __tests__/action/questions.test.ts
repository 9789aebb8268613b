import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { AmbiguousError, UserError } from '../../src/base/errors.ts'
import { commandOf } from '../../src/commands/grammar.ts'
import { readsHistory } from '../../src/commands/study.ts'
import { answerText, MOST_REPLY_BYTES, problemText } from '../../src/commands/reply.ts'
import { assembleStudy } from '../../src/tour/study/assemble.ts'
import { explainProvided } from '../../src/tour/study/explain/provided.ts'
import { REPO } from '../formats/tours.ts'
import { expectInert } from '../support/inert.ts'
import { MODEL_KEY, startModel } from '../support/model-server.ts'
import { runAction } from '../support/run.ts'
import { startScene } from '../support/scene.ts'

it('answers on a pull request at its head, in a reply of its own, once', async () => {
  const scene = await startScene()
  const tour = scene.github.addComment(7, '<!-- pr-tour:v1 -->\nThe tour').body
  scene.repo.commit({ 'src/holds.ts': null })
  await scene.say('/tour explore src/')
  const run = await scene.say('/tour explore src/')

  const [first, reply, ...others] = scene.github.comments.map(({ body }) => body)
  expect([first, others]).toEqual([tour, []])
  expect(reply).toMatch(/^<!-- pr-tour:reply 900 -->\n# Module: src\n/)
  expect(reply).toContain('`/tour explore holds.ts`')
  expect(reply).toContain(`/acme/shop/blob/${scene.pull.head}/src/holds.ts#L1`)
  expect(run.outputs['comment-url']).toMatch(/issuecomment-2$/)
  expect(scene.github.writes.filter((write) => write.startsWith('PATCH'))).toEqual([])
})

it('answers on an issue at the default branch, only with write access', async () => {
  const scene = await startScene()
  scene.repo.commit({ 'src/fines.ts': 'export function fineFor(days) {\n  return days * 2\n}\n' })
  scene.repo.git('checkout', '-q', '-b', 'other', scene.pull.base)
  scene.github.collaborators.set('maintainer', 'write')
  const ask = (login: string) => scene.say('/tour explain fineFor', { login, onPull: false })

  expect((await ask('author')).stdout).toContain('author has no write access')
  expect(scene.github.writes).toEqual([])
  expect(await ask('maintainer')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('"issues: write"'),
    summary: expect.stringContaining('fineFor'),
  })
  scene.github.permissions.issues = 'write'
  await ask('maintainer')
  expect(scene.github.comments).toMatchObject([
    { issue: 3, body: expect.stringMatching(/-->\nSteps for `fineFor`:\n\n1\. [^#]*src\/fines.ts#L1/) },
  ])
})

it('numbers sub-steps as the command line does', async () => {
  const source =
    'function ship(order) {\n  if (!order.items) throw new Error()\n  if (!order.address) throw new Error()\n  return send(order)\n}'
  const text = await answerText(
    { tour: await explainProvided(source, 'en', 'js'), links: {}, style: 'tour' },
    MOST_REPLY_BYTES,
  )
  expect(text).toMatch(/^Steps for the provided code:\n\n1\. .*\n {3}1\.1\. .*\n {3}1\.2\. .*\n2\. /)
})

it('says in a reply that the code could not be fetched, and fails', async () => {
  const scene = await startScene()
  scene.github.intercept('GIT', () => [500, 'Broken'], Infinity)
  expect(await scene.say('/tour explore')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('git fetch failed'),
  })
  expect(scene.body).toMatch(
    /^<!-- pr-tour:reply 900 -->\nThe code could not be fetched, so there is no answer\. .*runs\/1000.*$/,
  )
})

it('answers an ambiguous name with the commands to type', async () => {
  const scene = await startScene()
  scene.pull.head = scene.repo.commit({ 'lib/dates.ts': 'export function addDays() {}\n' })
  expect((await scene.say('/tour explain addDays')).status).toBe(0)
  expect(scene.body).toContain('- `/tour explain lib/dates.ts:addDays`\n- `/tour explain src/dates.ts:addDays`')
})

it('follows the trace below /tour incident, with the commit that last touched its line', async () => {
  const scene = await startScene()
  const source = readFileSync(join(scene.repo.dir, 'src/holds.ts'), 'utf8')
  scene.repo.commit({ 'src/holds.ts': source.replace('member.id', 'member.card.id') }, 'Compare cards')
  scene.pull.head = scene.repo.commit({ 'README.md': '# Library\n' })
  const trace =
    "TypeError: Cannot read properties of undefined (reading 'id')\n    at isReserved (/srv/app/src/holds.ts:2:60)"
  await scene.say(`/tour incident\r\n\`\`\`\r\n${trace}\r\n\`\`\``)
  expect(scene.body).toMatch(/isReserved[^]*Compare cards/)
})

it('fetches history only for what reads it', async () => {
  const asked = [
    'explain a',
    'trace a',
    'explore',
    'guide',
    'code',
    'code --persona maintainer',
    'guide a route',
    'incident a',
  ]
  const reads = asked.map((words) => {
    const command = commandOf(words)
    return command.kind === 'study' ? readsHistory(command.request) : Promise.resolve(undefined)
  })
  expect(await Promise.all(reads)).toEqual([false, false, false, false, false, true, true, true])
})

it('spends a model only for someone with write access', async () => {
  const [scene, model] = await Promise.all([startScene(), startModel('openai')])
  scene.github.collaborators.set('maintainer', 'write')
  const inputs = { model: 'openai:small', 'model-api-key': MODEL_KEY, 'model-base-url': model.url }
  await scene.say('/tour explore isReserved', {}, inputs)
  expect([model.asked.length, scene.github.comments.length]).toEqual([0, 1])
  await scene.say('/tour explore isReserved', { login: 'maintainer', id: 901 }, inputs)
  expect(model.asked.length).toBeGreaterThan(0)
})

it("answers a dispatch in the job summary and the exports, at the run's commit", async () => {
  const { github, pull } = await startScene()
  const dispatch = (command: string) =>
    runAction(
      github,
      'workflow_dispatch',
      {},
      { command, exports: 'markdown', 'output-dir': 'out' },
      { GITHUB_SHA: pull.base },
    )

  const run = await dispatch('explore LoanService.renew')
  expect(run.summary).toContain('async renew(id: string)\n')
  expect(readFileSync(join(run.workspace, 'out/tour.md'), 'utf8')).toContain('# Function: LoanService.renew')
  expect(JSON.parse(readFileSync(run.outputs['tour-path'], 'utf8')).head).toBe(pull.base)

  const handbook = await dispatch('handbook src')
  expect(handbook.outputs['handbook-path']).toBe(join(handbook.workspace, 'out/walkthrough/unified-walkthrough.md'))
  expect(readFileSync(handbook.outputs['handbook-path'], 'utf8')).toContain(`/blob/${pull.base}/src/loans.ts`)

  expect(await dispatch('scratch')).toMatchObject({ status: 1, stdout: expect.stringContaining('on your own machine') })
  expect(github.requests).toEqual([])
})

it("keeps a stranger's names inert", () => {
  const name = '@acme/team #1 ![x](https://example.com/x.png) <img src=x> ``` $x$\n# :smile:'
  const request = { command: 'explain', target: name } as const
  for (const problem of [new AmbiguousError(name, [name, 'b']), new UserError(`There is no "${name}".`)]) {
    expectInert(`<!-- pr-tour:v1 -->\n${problemText(request, problem)}`)
  }
})

it('cuts an answer that is too long outside any block of code, and says where the rest is', async () => {
  const lines = Array.from({ length: 40 }, () => '## ข้อความ ``` '.repeat(5))
  const stops = Array.from({ length: 30 }, (_, index) => ({
    key: String(index),
    title: 'Part',
    passages: [{ kind: 'verbatim' as const, language: 'text', lines }],
  }))
  const tour = assembleStudy(
    { commit: 'a'.repeat(40) },
    { title: 'Long', summary: '', subject: { command: 'code', focus: '' }, stops },
  )
  const text = await answerText(
    { tour, links: { repoUrl: REPO }, style: 'tour' },
    MOST_REPLY_BYTES,
    `${REPO}/actions/runs/1`,
  )
  expect(Buffer.byteLength(text)).toBeGreaterThan(55_000)
  expect(Buffer.byteLength(text)).toBeLessThanOrEqual(MOST_REPLY_BYTES)
  expect(text).toMatch(/\n````\n\nTo fit here, this leaves out the excerpts and the end\. See \[the full tour\]/)
})
