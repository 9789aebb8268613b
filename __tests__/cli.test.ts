import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { scratchFolder, TestRepo } from './support/repo.ts'
import { install, runNode } from './support/run.ts'
import { commitSample } from './support/sample.ts'
import { StandIn, TOKEN } from './support/stand-in.ts'

const home = install(scratchFolder())
const cli = (args: string[], env = {}) => runNode([join(home, 'dist/cli.js'), ...args], env)
const repo = new TestRepo()
const sample = commitSample(repo)
const range = `${sample.base}...${sample.head}`
const failure = (words: RegExp) => ({
  status: 1,
  stdout: '',
  stderr: expect.stringMatching(new RegExp(`^[^\n]*${words.source}[^\n]*\n$`)),
})

describe('diff', () => {
  it('links into the pull request, and quotes a description saved as UTF-16', async () => {
    const description = join(home, 'description.md')
    writeFileSync(description, `\uFEFF${sample.body}\r\n`, 'utf16le')
    const { stdout } = await cli([
      'diff',
      range,
      '--repo',
      repo.dir,
      '--pr-url',
      'https://github.com/acme/shop/pull/7',
      '--description',
      description,
    ])
    expect(stdout).toMatch(/https:\/\/github.com\/acme\/shop\/pull\/7\/files#diff-[0-9a-f]{64}R\d+/)
    expect(stdout).toContain('so that people in the queue get their turn')
  })

  it('writes JSON to a file', async () => {
    const output = join(home, 'tour.json')
    const run = await cli([
      'diff',
      sample.base,
      '--repo',
      repo.dir,
      '--format',
      'json',
      '--title',
      'Holds',
      '--output',
      output,
    ])
    expect(run).toEqual({ status: 0, stdout: '', stderr: '' })
    expect(JSON.parse(readFileSync(output, 'utf8'))).toMatchObject({
      version: 1,
      title: 'Holds',
      base: sample.base,
      head: sample.head,
    })
  })

  it('tours uncommitted work, and leaves the repository as it was', async () => {
    const work = new TestRepo()
    work.commit({ 'a.py': 'def old():\n    pass\n' })
    work.write({ 'b.py': 'def fresh():\n    pass\n' })
    const state = () => [work.git('status', '--short'), work.git('count-objects')]
    const before = state()
    expect((await cli(['diff', '--repo', work.dir])).stdout).toContain('fresh')
    expect(state()).toEqual(before)
  })

  it('gives the same bytes whatever git is set to', async () => {
    const other = new TestRepo()
    commitSample(other)
    other.write({ '.gitattributes': '*.ts -diff\n' })
    for (const setting of [
      'diff.context 9',
      'diff.algorithm patience',
      'color.ui always',
      'diff.suppressBlankEmpty true',
    ]) {
      other.git('config', ...setting.split(' '))
    }
    expect(await cli(['diff', range, '--repo', other.dir])).toEqual(await cli(['diff', range, '--repo', repo.dir]))
  })

  it('says that an empty diff is empty', async () => {
    expect((await cli(['diff', 'HEAD', '--repo', repo.dir])).stdout).toMatch(/empty|no changes|nothing/i)
  })

  it('explains a wrong revision, a folder that is no repository and a shallow clone in one sentence', async () => {
    expect(await cli(['diff', 'mian', '--repo', repo.dir])).toEqual(failure(/named "mian"/))
    expect(await cli(['diff', '--repo', home])).toEqual(failure(/not a git repository/))
    const shallow = scratchFolder()
    repo.git('branch', 'start', sample.base)
    repo.git('clone', '-q', '--depth=1', '--no-single-branch', pathToFileURL(repo.dir).href, shallow)
    expect(await cli(['diff', 'origin/start', '--repo', shallow])).toEqual(failure(/git fetch --unshallow/))
  })

  it('exits with 2 on a wrong call, and has examples in its help', async () => {
    expect((await cli(['diff', '--format', 'pdf'])).status).toBe(2)
    expect(await cli(['--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('pr-tour diff main...feature'),
    })
  })
})

describe('pr', () => {
  const github = new StandIn(repo.dir)
  beforeAll(() => github.start())
  afterAll(() => github.stop())
  for (const number of [1, 2, 3, 4, 5, 6]) github.pulls.set(number, sample)
  const pr = (...args: string[]) => cli(['pr', ...args], { ...github.env, GH_TOKEN: TOKEN })

  it('prints a tour, and posts it only when asked', async () => {
    expect((await pr(`${github.url}/acme/shop/pull/6/files`)).stdout).toContain('isReserved')
    expect(github.comments).toEqual([])
    repo.git('remote', 'add', 'origin', `${github.url}/acme/shop.git`)
    await pr('6', '--repo', repo.dir, '--post')
    expect(github.comments).toMatchObject([{ issue: 6, body: expect.stringContaining('isReserved') }])
  })

  it('explains a missing or wrong token, and lists the five newest for an unknown pull request', async () => {
    const url = `${github.url}/acme/shop/pull/99`
    expect(await cli(['pr', url], github.env)).toEqual(failure(/set GITHUB_TOKEN or GH_TOKEN/))
    expect(await cli(['pr', url], { ...github.env, GH_TOKEN: 'wrong' })).toEqual(failure(/refused the token/))
    const { stderr } = await pr(url)
    expect(stderr.match(/\d(?= \()/g)).toEqual(['6', '5', '4', '3', '2'])
  })
})
