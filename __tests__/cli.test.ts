import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { scratchFolder, TestRepo } from './support/repo.ts'
import { built, OWN_PROCESS, runCli as cli } from './support/run.ts'
import { commitSample } from './support/sample.ts'
import { symbolsOf, tourBetween } from './support/tour.ts'
import { StandIn, TOKEN } from './support/github/stand-in.ts'

const home = scratchFolder()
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

  it('gives the same tour with a backlog for two parser threads as with none', async () => {
    const large = new TestRepo()
    const filesWith = (limit: number) =>
      Object.fromEntries(
        ['a.py', 'b.rb', 'c.py', 'd.rb'].map((name, index) => [
          `src/${name}`,
          '# A comment is long, and yet quick to parse.\n'.repeat(4000) +
            (index % 2
              ? `def ${name[0]}\n  wait(${limit + index})\nend\n`
              : `def ${name[0]}():\n    wait(${limit + index})\n`),
        ]),
      )
    const [base, head] = [large.commit(filesWith(1)), large.commit(filesWith(10))]
    const { stdout } = await cli(['diff', `${base}...${head}`, '--repo', large.dir, '--format', 'json'])
    const onThisThread = await tourBetween(large, { base, head })
    expect(symbolsOf(onThisThread)).toHaveLength(4)
    expect(JSON.parse(stdout).stops).toEqual(JSON.parse(JSON.stringify(onThisThread.stops)))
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

  it("takes the base's settings, or those that --config names", async () => {
    const work = new TestRepo()
    const path = '.github/pr-tour.yml'
    work.commit({ [path]: 'style: walkthrough\n' })
    work.write({ [path]: 'ignore: a.py\n', 'a.py': 'def fresh():\n    pass\n' })
    const byBase = await cli(['diff'], {}, work.dir)
    expect(byBase.stdout).toMatch(/## Executive summary[^]*fresh/)
    expect(byBase.stderr).toContain(`--config ${path}`)
    const byFile = await cli(['diff', '--config', path], {}, work.dir)
    expect(byFile).toMatchObject({ stdout: expect.stringContaining('## Code Tour'), stderr: '' })
    expect(byFile.stdout).not.toContain('fresh')
    expect(await cli(['diff', '--config', 'none.yml'], {}, work.dir)).toEqual(failure(/none.yml could not be read/))
  })

  it('says that an empty diff is empty', async () => {
    expect((await cli(['diff', 'HEAD', '--repo', repo.dir])).stdout).toMatch(/empty|no changes|nothing/i)
  })

  it('explains a wrong revision, a folder that is no repository and a shallow clone in one sentence', async () => {
    expect(await cli(['diff', 'mian', '--repo', repo.dir], OWN_PROCESS)).toEqual(failure(/named "mian"/))
    expect(await cli(['diff', '--repo', home])).toEqual(failure(/not a git repository/))
    const shallow = scratchFolder()
    repo.git('branch', 'start', sample.base)
    repo.git('clone', '-q', '--depth=1', '--no-single-branch', pathToFileURL(repo.dir).href, shallow)
    expect(await cli(['diff', 'origin/start', '--repo', shallow])).toEqual(failure(/git fetch --unshallow/))
  })

  it("links to origin's files where that is on GitHub, and never shows its password", async () => {
    const clone = new TestRepo()
    commitSample(clone)
    clone.git('remote', 'add', 'origin', 'https://me:hunter2@github.com/acme/shop.git')
    const { stdout } = await cli(['diff', range, '--repo', clone.dir])
    expect(stdout).toContain(`https://github.com/acme/shop/blob/${sample.head}/src/holds.ts`)
    expect(stdout).not.toContain('hunter2')
  })

  it('runs without the GitHub client', () => {
    const dist = scratchFolder()
    cpSync(built('dist'), dist, { recursive: true })
    const clients = readdirSync(dist).filter(
      (name) => name.endsWith('.js') && readFileSync(join(dist, name)).includes('octokit'),
    )
    expect(clients).not.toEqual([])
    for (const name of clients) rmSync(join(dist, name))
    expect(String(execFileSync(process.execPath, [join(dist, 'cli.js'), 'diff', range], { cwd: repo.dir }))).toContain(
      'isReserved',
    )
  })

  it.each(['', 'dif', 'diff --format pdf', 'diff --pr-url 7', 'diff --save --output a', 'pr seven'])(
    'exits with 2 on the wrong call "%s"',
    async (call) => {
      const run = await cli(call.split(' ').filter(Boolean), OWN_PROCESS)
      expect(run).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/^(error|Usage): /) })
    },
  )

  it("tells its version, but not for a command's argument", async () => {
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'))
    expect(await cli(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` })
    expect(await cli(['diff', '--repo', 'nowhere', '--title', '--version'])).toMatchObject({ status: 1, stdout: '' })
  })

  it('has examples in its help', async () => {
    expect(await cli(['--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('pr-tour diff main...feature'),
    })
  })
})

describe('--save', () => {
  const path = 'walkthroughs/fix-holds-ab.plan.md'
  function branched() {
    const work = new TestRepo()
    commitSample(work)
    work.git('checkout', '-q', '-b', 'fix/holds-<a|b>')
    return { work, save: (cwd = work.dir) => cli(['diff', sample.base, '--save'], {}, cwd) }
  }

  it("writes the branch's walkthrough at the top of the work tree, and replaces its own", async () => {
    const { work, save } = branched()
    expect(await save(join(work.dir, 'src'))).toEqual({ status: 0, stdout: `../${path}\n`, stderr: '' })
    work.commit({ 'src/fines.ts': 'export function fineFor() {}\n' })
    expect((await save()).stdout).toBe(`${path}\n`)
    expect(readFileSync(join(work.dir, path), 'utf8')).toMatch(/^## Executive summary[^]*fineFor/)
    expect(readdirSync(join(work.dir, 'walkthroughs'))).toHaveLength(1)
  })

  it("keeps someone else's file, and its own once notes are added", async () => {
    const { work, save } = branched()
    await save()
    appendFileSync(join(work.dir, path), 'My notes\n')
    expect(await save()).toEqual(failure(/not as pr-tour wrote it/))
    work.write({ [path]: 'My plan\n' })
    expect(await save()).toEqual(failure(/not as pr-tour wrote it/))
    expect(readFileSync(join(work.dir, path), 'utf8')).toBe('My plan\n')
  })

  it('follows no link out of the repository', async () => {
    const { work, save } = branched()
    const outside = scratchFolder()
    symlinkSync(outside, join(work.dir, 'walkthroughs'))
    expect(await save()).toEqual(failure(/not a plain folder/))
    expect(readdirSync(outside)).toEqual([])
  })
})

describe('pr', () => {
  const github = new StandIn(repo.dir)
  beforeAll(() => github.start())
  afterAll(() => github.stop())
  for (const number of [1, 2, 3, 4, 5, 6]) github.addPull(number, sample)
  const pr = (...args: string[]) => cli(['pr', ...args], { ...github.env, GH_TOKEN: TOKEN })

  it('prints a tour, and posts it only when asked', async () => {
    expect((await pr(`${github.url}/acme/shop/pull/6/files`)).stdout).toContain('isReserved')
    expect(github.comments).toEqual([])
    repo.git('remote', 'add', 'origin', `${github.url}/acme/shop.git`)
    await pr('6', '--repo', repo.dir, '--post')
    expect(github.comments).toMatchObject([{ issue: 6, body: expect.stringContaining('isReserved') }])
  })

  it('takes settings from --config', async () => {
    const config = join(home, 'settings.yml')
    writeFileSync(config, 'style: walkthrough\nskip: { authors: author }\n')
    expect((await pr(`${github.url}/acme/shop/pull/3`, '--config', config)).stdout).toContain('## Executive summary')
  })

  it('posts and saves a walkthrough', async () => {
    const folder = scratchFolder()
    await pr(`${github.url}/acme/shop/pull/5`, '--post', '--save', '--repo', folder)
    expect(github.comments.at(-1)).toMatchObject({ issue: 5, body: expect.stringContaining('## Executive summary') })
    expect(readdirSync(join(folder, 'walkthroughs'))).toEqual(['feature-holds.plan.md'])
  })

  it('prints the tour, and fails, where it may not post', async () => {
    github.pulls.get(4)!.locked = true
    const run = await pr(`${github.url}/acme/shop/pull/4`, '--post')
    expect(run).toEqual({ ...failure(/locked/), stdout: expect.stringContaining('isReserved') })
  })

  it('takes no host from an address, and explains an unknown repository', async () => {
    const elsewhere = github.url.replace('127.0.0.1', 'localhost')
    expect(await pr(`${elsewhere}/acme/shop/pull/6`)).toEqual(failure(/set GITHUB_SERVER_URL/))
    expect(await pr(`${github.url}/acme/shpo/pull/6`)).toEqual(failure(/acme\/shpo was not found/))
  })

  it('explains a missing or wrong token, and lists the five newest for an unknown pull request', async () => {
    const url = `${github.url}/acme/shop/pull/99`
    expect(await cli(['pr', url], github.env)).toEqual(failure(/set GITHUB_TOKEN or GH_TOKEN/))
    expect(await cli(['pr', url], { ...github.env, ...OWN_PROCESS, GH_TOKEN: 'wrong' })).toEqual(
      failure(/refused the token/),
    )
    const { stderr } = await pr(url)
    expect(stderr.match(/\d(?= \()/g)).toEqual(['6', '5', '4', '3', '2'])
  })
})
