import { readFileSync } from 'node:fs'
import { type Files, scratchFolder } from '../support/repo.ts'
import { runAction } from '../support/run.ts'
import { startScene } from '../support/scene.ts'

const PATH = '.github/pr-tour.yml'
const WALKTHROUGH = '## Executive summary'

/** The base branch gains `files` after the pull request has left it. */
async function sceneWithBase(files: Files) {
  const scene = await startScene()
  scene.repo.git('checkout', '-q', '-b', 'trunk', scene.pull.base)
  scene.github.branches.set('main', scene.repo.commit(files))
  scene.repo.git('checkout', '-q', 'main')
  return scene
}

it.each(['git', 'the API'])("reads the base branch's settings by %s, and not the pull request's", async (way) => {
  const utf16 = Buffer.from('\uFEFFStyle: Walkthrough\r\nignore: routes.ts\r\n', 'utf16le')
  const scene = await sceneWithBase({ '.github/pr-tour.yaml': utf16 })
  scene.pull.head = scene.repo.commit({ [PATH]: 'ignore: [holds.ts]\nskip: { authors: author }\n' })
  const { outputs } = await scene.push({ config: PATH }, way === 'git' ? {} : { PATH: scratchFolder() })
  const { files } = JSON.parse(readFileSync(outputs['tour-path'], 'utf8'))
  expect(files).toContainEqual(expect.objectContaining({ path: 'src/holds.ts', role: 'source' }))
  expect(files).toContainEqual(expect.objectContaining({ path: 'src/routes.ts', role: 'generated' }))
  expect(outputs.coverage).toBe('100')
  expect(scene.body).toContain(WALKTHROUGH)
})

it('reads the file that the input names, and lets the input style outrank it', async () => {
  const scene = await sceneWithBase({ 'ci/tour.yml': 'style: walkthrough\n' })
  await scene.push({ config: './ci/tour.yml' })
  expect(scene.body).toContain(WALKTHROUGH)
  await scene.push({ config: 'ci/tour.yml', style: 'tour' })
  expect(scene.body).not.toContain(WALKTHROUGH)
  expect(await scene.push({ config: 'ci/tuor.yml' })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('The base branch has no settings file at ci/tuor.yml'),
  })
})

it.each([{ draft: true }, { author: 'renovate[bot]' }, { labels: ['No Tour'] }])('skips %j on a push', async (pull) => {
  const scene = await sceneWithBase({ [PATH]: 'skip: { drafts: true, authors: renovate, labels: no tour }\n' })
  Object.assign(scene.pull, pull)
  expect(await scene.push()).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Nothing to do: .* skip/) })
  expect(scene.github.writes).toEqual([])
})

it('skips nothing that a person asks for', async () => {
  const scene = await sceneWithBase({ [PATH]: 'skip: { drafts: true }\n' })
  scene.pull.draft = true
  expect((await scene.say('/tour')).stdout).toContain('Posted the tour')
  expect((await runAction(scene.github, 'workflow_dispatch', {}, { 'pr-number': '7' })).stdout).toContain('up to date')
})

it('warns of an unknown key, and fails on a wrong value', async () => {
  const scene = await sceneWithBase({ [PATH]: 'stlye: tour\norder: random\n' })
  const { status, stdout } = await scene.push()
  expect(stdout).toMatch(/^::warning::.*"style".*\n::error::.*pr-tour.yml, line 2: order must be flow or foundations/)
  expect(status).toBe(1)
  expect(scene.github.writes).toEqual([])
})
