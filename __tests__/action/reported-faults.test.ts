// Faults that users of similar tools report. Those of size, reruns and moving bases are in posting.test.ts.
import { readdirSync, readFileSync } from 'node:fs'
import { parse } from 'yaml'
import { diffAnchor } from '../../src/formats/links.ts'
import { person } from '../support/github/world.ts'
import { runAction } from '../support/run.ts'
import { startScene } from '../support/scene.ts'

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('')

it('counts a file that is too large to analyse, says why, and passes over a huge JSON file', async () => {
  const scene = await startScene()
  scene.pull.head = scene.repo.commit({
    'src/tables.py': lines(15_000, (index) => `def row_${index}(): return "${'x'.repeat(70)}"`),
    'data/prices.json': `{\n${lines(30_000, (index) => `"price_${index}": ${index},`)}"end": 0}\n`,
  })
  const { outputs } = await scene.push()
  expect(outputs.coverage).toBe('100')
  expect(scene.body).toMatch(/too large.*tables\.py/)
  const { files } = JSON.parse(readFileSync(outputs['tour-path'], 'utf8'))
  expect(files).toContainEqual(expect.objectContaining({ path: 'data/prices.json', role: 'generated' }))
  expect(scene.body).not.toContain('price_')
})

it("links a file that GitHub folds by its anchor, and its lines by the file's own page", async () => {
  const scene = await startScene()
  const path = 'src/rates.py'
  scene.pull.head = scene.repo.commit({ [path]: `def rate(day):\n${lines(500, (index) => `    day += ${index}`)}` })
  await scene.push()
  expect(scene.body).toContain(diffAnchor(path))
  expect(scene.body).not.toMatch(new RegExp(`${diffAnchor(path)}[LR]`))
  expect(scene.body).toContain(`/blob/${scene.pull.head}/${path}#L`)
})

it('edits the same comment on a rerun, and writes to nothing else', async () => {
  const scene = await startScene()
  await scene.push()
  await scene.push({ style: 'walkthrough' })
  const writes = scene.github.requests.filter((request) => !/^GET |graphql/.test(request))
  expect(writes).toEqual(['POST /issues/7/comments', 'PATCH /issues/comments/1'])
})

it('goes on when a comment arrives during a run', async () => {
  const scene = await startScene()
  scene.github.intercept('GIT', (proceed) => {
    scene.github.addComment(7, 'Nice', person('reader'))
    return proceed()
  })
  await scene.push()
  expect(scene.github.comments.map(({ body }) => body)).toEqual(['Nice', expect.stringContaining('Code Tour')])
})

it('sets concurrency on the job, never on the workflow, in every workflow that it offers', () => {
  const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((path) =>
    path.endsWith('.md'),
  )
  const blocks = pages.flatMap((page) => readFileSync(page, 'utf8').match(/(?<=```yaml\n)[^`]*/g) ?? [])
  const workflows = [...blocks, readFileSync('.github/workflows/tour.yml', 'utf8')]
    .map((text) => parse(text))
    .filter((workflow) => workflow.jobs?.tour)
  expect(workflows.length).toBeGreaterThan(3)
  for (const workflow of workflows) {
    expect(workflow).not.toHaveProperty('concurrency')
    expect(workflow.jobs.tour).toHaveProperty('concurrency')
  }
})

it.each([
  ['a private member, who shows as a contributor', 'CONTRIBUTOR', 'insider', 1],
  ['a member who may only read', 'MEMBER', 'reader', 0],
])('goes by the permission of %s', async (_, association, login, comments) => {
  const { github } = await startScene()
  github.collaborators.set('insider', 'write')
  const comment = { id: 900, body: '/tour', user: person(login), author_association: association }
  await runAction(github, 'issue_comment', { action: 'created', issue: { number: 7, pull_request: {} }, comment })
  expect(github.comments).toHaveLength(comments)
})
