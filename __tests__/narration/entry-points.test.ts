import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { dataIn, honest, MODEL_KEY, startModel } from '../support/model-server.ts'
import { scratchFolder, TestRepo } from '../support/repo.ts'
import { built, runAction, runCli } from '../support/run.ts'
import { after, commitSample } from '../support/sample.ts'
import { startScene } from '../support/scene.ts'

async function sceneWithModel() {
  const [scene, model] = await Promise.all([startScene(), startModel('anthropic')])
  return {
    scene,
    model,
    inputs: { model: 'anthropic:test-1', 'model-api-key': MODEL_KEY, 'model-base-url': model.url },
  }
}

it('words a comment, and after a push asks only for what changed', async () => {
  const { scene, model, inputs } = await sceneWithModel()
  const { stdout, summary } = await scene.push(inputs)
  expect(scene.body).toMatch(/plain words[^]*worded by `anthropic:test-1` ·/)
  expect(stdout.replace(`::add-mask::${MODEL_KEY}`, '') + summary + scene.body).not.toContain(MODEL_KEY)
  scene.pull.head = scene.repo.commit({ 'src/routes.ts': after['src/routes.ts'].replace('200', '201') })
  await scene.push(inputs)
  expect(model.asked[1]?.stops.map(({ paths }) => paths[0])).toEqual(['src/routes.ts'])
  expect(scene.body).toMatch(/Stop \d changed[^]*worded by `anthropic:test-1` ·/)
  expect((await scene.push(inputs)).stdout).toContain('up to date')
  expect(model.asked).toHaveLength(2)
})

it("spends tokens on a /tour only for a writer, and on a fork's pull request only by a setting", async () => {
  const { scene, model, inputs } = await sceneWithModel()
  const say = (login: string) => {
    const comment = { id: 900, body: '/tour', user: { login, type: 'User' } }
    const event = { action: 'created', issue: { number: 7, pull_request: {} }, comment }
    return runAction(scene.github, 'issue_comment', event, inputs)
  }
  expect((await say('author')).stdout).toContain('author has no write access')
  scene.pull.headOwner = 'stranger'
  scene.github.collaborators.set('keeper', 'write')
  expect((await say('keeper')).stdout).toContain('narrate-forks')
  expect(model.asked).toEqual([])

  scene.repo.git('checkout', '-q', '-b', 'trunk', scene.pull.base)
  scene.github.branches.set('main', scene.repo.commit({ '.github/pr-tour.yml': 'narrate-forks: yes\nlanguage: Welsh' }))
  await say('keeper')
  expect(model.asked).toMatchObject([{ system: expect.stringContaining('Write in Welsh') }])
})

it('takes a narration of an exported brief', async () => {
  const [scene, folder] = [await startScene(), scratchFolder()]
  await scene.push({ comment: 'false', exports: 'brief', 'output-dir': folder })
  const { stopsToWord } = dataIn(readFileSync(join(folder, 'brief.md'), 'utf8'))
  const narration = join(folder, 'narration.json')
  writeFileSync(
    narration,
    JSON.stringify({ ...honest({ stops: stopsToWord, wantsSummary: false }), summary: 'A `lie`.' }),
  )
  const { stdout } = await scene.push({ narration, exports: 'walkthrough', 'output-dir': folder })
  expect(stdout).toContain('::warning::Rejected the words for the summary: the summary names `lie`')
  expect(scene.body).toContain('worded by a supplied narration, except the summary')
  expect(readFileSync(join(folder, 'walkthrough.md'), 'utf8')).toMatch(/It matters[^]*Worded by a supplied narration/)
})

describe('the command line', () => {
  const repo = new TestRepo()
  const { base, head } = commitSample(repo)
  const diff = (args: string[], env = {}) => runCli(['diff', `${base}...${head}`, '--repo', repo.dir, ...args], env)

  it('words a tour with a model, in a language', async () => {
    const model = await startModel('openai')
    const args = ['--model', 'openai:llama3:8b', '--model-base-url', model.url, '--language', 'Welsh']
    expect((await diff(args, { OPENAI_API_KEY: MODEL_KEY })).stdout).toContain('worded by `openai:llama3:8b`')
    expect(model.asked[0]?.system).toContain('Write in Welsh')
  })

  it('prints a brief, and takes its answer as UTF-16', async () => {
    const { stopsToWord } = dataIn((await diff(['--format', 'brief'])).stdout)
    const path = join(scratchFolder(), 'narration.json')
    writeFileSync(path, `\uFEFF${JSON.stringify(honest({ stops: stopsToWord, wantsSummary: true }))}`, 'utf16le')
    expect(await diff(['--narration', path])).toMatchObject({
      stdout: expect.stringContaining('worded by a supplied narration</sub>'),
      stderr: expect.stringContaining('0 parts rejected'),
    })
  })

  it.each([
    [['--model', 'gpt'], 2, 'anthropic:ID or openai:ID'],
    [['--model-base-url', 'localhost:1'], 2, 'begins with http'],
    [['--narration', 'missing.json'], 1, 'missing.json could not be read'],
  ])('refuses %j', async (args, status, message) => {
    expect(await diff(args)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) })
  })
})

it('reaches the SDKs by no static import', () => {
  const sourceOf = (file: string) => readFileSync(built(`dist/${file}`), 'utf8')
  const importsOf = (file: string) =>
    [...sourceOf(file).matchAll(/(?:from|import)"\.\/([\w-]+\.js)"/g)].map(([, name]) => name)
  const files = readdirSync(built('dist')).filter((file) => file.endsWith('.js'))
  const sdks = files.filter((file) => /x-stainless/i.test(sourceOf(file)))
  const loaded = ['cli.js', 'index.js', ...files.filter((file) => !sdks.includes(file)).flatMap(importsOf)]
  expect([sdks.length >= 2, loaded.length > 2]).toEqual([true, true])
  expect(sdks.filter((file) => loaded.includes(file))).toEqual([])
})

it('words a tour of code as it stands, but never the steps of `explain`', async () => {
  const [repo, model] = [new TestRepo(), await startModel('openai')]
  commitSample(repo)
  const flags = ['--repo', repo.dir, '--model', 'openai:test-1', '--model-base-url', model.url]
  expect((await runCli(['explain', 'renew', ...flags])).stderr).toContain('uses no model')
  expect(model.asked).toEqual([])
  expect((await runCli(['trace', 'renew', ...flags])).stdout).toContain('plain words')
  expect(model.asked[0]?.system).toContain('a reader who is new to it')
  expect(JSON.stringify(model.asked[0]?.stops)).toContain('addDays(loan.due, 21)')
})
