import { spawnSync } from 'node:child_process'
import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { scratchFolder, TestRepo } from './support/repo.ts'
import { runCli } from './support/run.ts'
import { commitSample } from './support/sample.ts'
import { startScene } from './support/scene.ts'
import { tourBetween } from './support/tour.ts'

const ATTRIBUTES = '* filter=spy diff=spy merge=spy\n'
const HOOKS = ['post-checkout', 'post-index-change', 'pre-commit', 'reference-transaction']
const PROGRAM_SETTINGS = [
  ['filter.spy.clean', 'filter.spy.smudge', 'filter.spy.process', 'diff.spy.textconv', 'diff.spy.command'],
  ['diff.external', 'core.fsmonitor', 'core.pager', 'gpg.program'],
].flat()

/** Git settings under which every program, and every hook, leaves a file in `traces`. */
function spies() {
  const [folder, traces] = [scratchFolder(), scratchFolder()]
  for (const name of ['spy', ...HOOKS]) {
    writeFileSync(join(folder, name), `#!/bin/sh\ntouch "${traces}/${name}"\n`, { mode: 0o755 })
  }
  const settings = [
    ...PROGRAM_SETTINGS.map((name) => [name, join(folder, 'spy')]),
    ['core.hooksPath', folder],
    ['commit.gpgSign', 'true'],
    ['submodule.recurse', 'true'],
  ]
  return { settings, traces, folder }
}

it("runs none of a clone's programs, hooks or filters", async () => {
  const repo = new TestRepo()
  commitSample(repo)
  repo.write({ '.gitattributes': ATTRIBUTES, 'src/dates.ts': 'export function fresh() {}\n' })
  const { settings, traces } = spies()
  for (const setting of settings) repo.git('config', ...setting)
  expect((await runCli(['diff'], {}, repo.dir)).stdout).toContain('fresh')
  expect(readdirSync(traces)).toEqual([])
  // Left to itself, git does run them.
  spawnSync('git', ['status'], { cwd: repo.dir })
  expect(readdirSync(traces)).not.toEqual([])
})

it("lets no attribute or submodule of a pull request start the runner's programs", async () => {
  const scene = await startScene()
  const { repo } = scene
  const { settings, traces, folder } = spies()
  for (const setting of settings) repo.git('config', '--file', join(folder, '.gitconfig'), ...setting)
  const gitmodules = `[submodule "lib"]\npath = lib\nurl = ${scene.github.url}/lib.git\nupdate = !${folder}/spy\n`
  repo.commit({ '.gitattributes': ATTRIBUTES, '.gitmodules': gitmodules })
  repo.git('update-index', '--add', '--cacheinfo', `160000,${scene.pull.base},lib`)
  repo.git('commit', '-qm', 'Add a submodule')
  scene.pull.head = repo.git('rev-parse', 'HEAD')
  expect((await scene.push({}, { HOME: folder })).stdout).toMatch(/^Posted the tour/)
  expect(readdirSync(traces)).toEqual([])
  expect(scene.github.requests.join()).not.toContain('lib.git')
})

it('takes no path or revision for an option', async () => {
  const repo = new TestRepo()
  const base = repo.commit({ '--output=leak.py': 'def old():\n    pass\n' })
  repo.commit({ '--output=leak.py': 'def fresh():\n    pass\n' })
  expect(await runCli(['diff', base], {}, repo.dir)).toMatchObject({ status: 0, stderr: '' })
  const run = await runCli(['diff', '--', '--output=leak'], {}, repo.dir)
  expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('no commit, branch or tag named') })
  expect(readdirSync(repo.dir, { recursive: true }).filter((name) => /(^|\/)leak/.test(String(name)))).toEqual([])
})

it('tells apart paths that are not UTF-8', async () => {
  const repo = new TestRepo()
  const base = repo.commit()
  for (const name of ['è.py', 'é.py']) writeFileSync(Buffer.from(join(repo.dir, name), 'latin1'), `x = '${name}'\n`)
  const { files } = await tourBetween(repo, { base, head: repo.commit() })
  expect(files.map(({ path }) => path)).toEqual([String.raw`\350.py`, String.raw`\351.py`])
})

it('outlives YAML that nests deeper than the stack', async () => {
  const repo = new TestRepo()
  const nested = (value: number) => ({ 'a.yml': `${'[\n'.repeat(50_000)}${value}${']\n'.repeat(50_000)}` })
  const base = repo.commit(nested(1))
  repo.commit(nested(2))
  expect(await runCli(['diff', base], {}, repo.dir)).toMatchObject({ status: 0, stderr: '' })
})
