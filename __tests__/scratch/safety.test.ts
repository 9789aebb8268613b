import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Model } from '../../src/narration/model.ts'
import { runProcess } from '../../src/scratch/run/process.ts'
import { dataIn, startModel } from '../support/model-server.ts'
import { scratchFolder } from '../support/repo.ts'
import { built, OWN_PROCESS, runCli } from '../support/run.ts'
import { Project, TINY } from './support.ts'

async function until(test: () => boolean) {
  while (!test()) await sleep(25)
  return true
}

/** In a container, a process that has ended may wait long for anyone to collect it. */
function hasEnded(pid: number) {
  try {
    process.kill(pid, 0)
    return /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH'
  }
}

/** Loading it does `what`, out of sight of any call. */
const loading = (what: string) => ({ 'money.js': `${what}\n${TINY['money.js']}` })

describe('consent', () => {
  const project = new Project(loading("require('node:fs').writeFileSync('.scratch/.work/ran', '')"))
  const hasRun = () => existsSync(join(project.dir, '.scratch/.work/ran'))

  it('runs nothing with no terminal, with --no-run, or when the answer is no', async () => {
    const [unasked, unrun] = [
      await runCli(['scratch'], {}, project.dir),
      await runCli(['scratch', '--no-run'], {}, project.dir),
    ]
    expect(unasked).toMatchObject({ status: 0, stdout: '.scratch/Tutorial.md\n' })
    expect(unasked.stderr).toMatch(
      /node .scratch\/01-money.cjs[^]*no terminal to ask in[^]*Add .scratch\/ to .gitignore/,
    )
    expect(unrun.stderr).not.toContain('terminal')
    const { tutorial } = await project.scratch({ consent: async () => false })
    expect(tutorial).toContain('Nothing has been run')
    expect(tutorial).not.toContain('→')
    expect(hasRun()).toBe(false)
  })

  it('runs with --yes', async () => {
    expect((await runCli(['scratch', '--yes'], OWN_PROCESS, project.dir)).stderr).toContain(
      '01-money.cjs: 1 of 1 example ran',
    )
    expect(project.read('Tutorial.md')).toContain("format(12) → '$0.12'")
    expect(hasRun()).toBe(true)
  })

  it('stops at a wrong call, outside a project, and at a topic that matches nothing', async () => {
    const [both, outside] = await Promise.all([
      runCli(['scratch', '--yes', '--no-run']),
      runCli(['scratch'], {}, scratchFolder()),
    ])
    expect(both.status).toBe(2)
    expect(outside).toMatchObject({ status: 1, stderr: expect.stringContaining("is not in a project's git work tree") })
    await expect(project.scratch({ topic: 'mony' })).rejects.toThrow('Did you mean "money"?')
  })
})

describe('a run', () => {
  it('gets no token, hides secrets in its output, and cannot write, start or connect', async () => {
    const token = `ghp_${'a1B2'.repeat(9)}`
    const project = new Project(
      loading(`console.log('## leaks', '\\n', process.env.GITHUB_TOKEN, process.env.DATABASE_URL, '${token}', 'plain words')
const tries = [
  () => require('node:fs').rmSync('money.js'),
  () => require('node:child_process').execSync('node -v'),
  () => require('node:net').connect(9, '127.0.0.1'),
]
for (const each of tries) try { each() } catch (error) { console.log(error.message) }`),
    )
    const { output, tutorial } = await project.scratch({
      env: { ...process.env, GITHUB_TOKEN: 'plain words', DATABASE_URL: 'x' },
    })
    expect(output).toContain('undefined undefined [hidden] [hidden]')
    expect(output).toMatch(/blocked rmSync\(money.js\)\n.*blocked execSync\(node -v\)\n.*blocked connect/)
    expect(tutorial + project.read('01-money.cjs')).not.toContain(token)
    expect(project.strays()).toBe('')
  })

  it('ends at the time limit with all that it started, even in another group', async () => {
    const folder = scratchFolder()
    const script = `const { pid } = require('node:child_process').spawn('sleep', ['100'], { detached: true, stdio: 'ignore' })
      console.log(pid); setInterval(() => {}, 1000)`
    let ending = { how: '', output: '' }
    // A busy machine may not have started it in time.
    for (let seconds = 0.5; !ending.output; seconds *= 2)
      ending = await runProcess([process.execPath, '-e', script], {
        cwd: folder,
        env: { PATH: process.env.PATH ?? '' },
        seconds,
      })
    expect(ending.how).toBe('timed out')
    expect(await until(() => hasEnded(Number(ending.output)))).toBe(true)
  })

  it('ends on Ctrl-C, and still tells what happened', async () => {
    const project = new Project(
      loading("require('node:fs').writeFileSync('.scratch/.work/pid', `${process.pid}`)\nfor (;;);"),
    )
    const cli = spawn(process.execPath, [built('dist/cli.js'), 'scratch', '--yes'], { cwd: project.dir })
    await until(() => existsSync(join(project.dir, '.scratch/.work/pid')) && project.read('.work/pid') !== '')
    cli.kill('SIGINT')
    expect(await once(cli, 'close')).toEqual([1, null])
    expect(hasEnded(Number(project.read('.work/pid')))).toBe(true)
    expect(project.read('Tutorial.md')).toContain('was interrupted')
  })
})

describe('the folder', () => {
  it('keeps a script that a reader has edited, and changes nothing else', async () => {
    const project = new Project(TINY)
    await project.scratch({ consent: undefined })
    project.write({ '.scratch/notes.md': 'Mine' })
    await project.scratch({ consent: undefined })
    appendFileSync(join(project.dir, '.scratch/01-money.cjs'), '// Mine\n')
    await expect(project.scratch()).rejects.toThrow(/01-money.cjs is not as pr-tour wrote it/)
    expect(project.read('01-money.cjs')).toMatch(/Mine\n$/)
    expect(project.read('notes.md')).toBe('Mine')
  })

  it('follows no link', async () => {
    const [project, elsewhere] = [new Project(TINY), scratchFolder()]
    symlinkSync(elsewhere, join(project.dir, '.scratch'))
    await expect(project.scratch()).rejects.toThrow('is not a plain folder')
    expect(readdirSync(elsewhere)).toEqual([])
  })
})

describe('with a model', () => {
  const project = new Project(TINY)
  const example = (code: string) => ({ title: 'Dollars', code: `const { format } = require('../money.js')\n${code}` })
  async function modelThatSays(...replies: object[][]) {
    const server = await startModel('openai', () => ({ says: { examples: replies.shift() ?? [] } }))
    const model = new Model({ provider: 'openai', id: 'x', baseUrl: server.url, keyPlace: '', timeoutSeconds: 30 })
    return { server, model }
  }

  it('shows what the model wrote before each run, and leaves out what writes', async () => {
    const writes = example("require('node:fs').writeFileSync('x', format(1))\nformat(1)")
    const { server, model } = await modelThatSays([example('format.wrong(5)'), writes], [example('format(500)')])
    const shownBefore: string[] = []
    const { tutorial } = await project.scratch({
      model,
      consent: async () => shownBefore.push(project.said.splice(0).join('\n')) > 0,
    })
    expect(shownBefore).toEqual([expect.stringContaining('format.wrong(5)'), expect.stringContaining('format(500)')])
    expect(shownBefore[0]).toContain("left out 1 of the model's examples")
    expect(shownBefore[0]).not.toContain('writeFileSync')
    expect(dataIn(server.asked[1]?.user ?? '').failedWith.join()).toContain('format.wrong is not a function')
    expect(tutorial).toMatch(/The model mended it once[^]+format\(500\) → '\$5.00'/)
  })

  it('mends at most twice', async () => {
    const { server, model } = await modelThatSays(...['a', 'b', 'c', 'd'].map((name) => [example(`format.${name}()`)]))
    expect((await project.scratch({ model })).tutorial).toMatch(/mended it twice[^]+format.c is not a function/)
    expect(server.asked).toHaveLength(3)
  })

  it("falls back on the project's own examples where the model gives none", async () => {
    const { model } = await modelThatSays()
    expect((await project.scratch({ model, consent: undefined })).code).toContain('format(12)')
  })
})
