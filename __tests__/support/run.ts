import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { type StandIn, TOKEN } from './github/stand-in.ts'
import { type Call, type Ending, Host } from './host.ts'

type Env = Record<string, string>

/** A path in the folder that `bundle.mjs` built. */
export const built = (path: string) => join(process.env.PR_TOUR_HOME ?? '', path)

/** Scripts use this file too, and run the product just as a user would. */
const IS_TEST = 'afterAll' in globalThis

/** A test's run is too short to gain by V8's optimizers, which take a third of its time. */
export const QUICK_START = IS_TEST ? ['--no-opt', '--liftoff-only', '--min-semi-space-size=16'] : []

/** A test file's runs share a process, except with this in their environment, or in that of `npm test`. */
export const OWN_PROCESS = { PR_TOUR_OWN_PROCESS: '1' }

const hosts: Host[] = []
if (IS_TEST) afterAll(() => Promise.all(hosts.map((host) => host.stop())))

/** Makes one run at a time of one entry point. */
class Runner {
  /** `@actions/core` reads this path once in a process. */
  readonly summary = join(mkdtempSync(built('runner-')), 'summary')
  #host?: Host

  constructor(
    readonly node: string,
    readonly script: string,
  ) {}

  async run(args: string[], env: Env, cwd: string): Promise<Ending> {
    const call = { args: [built(this.script), ...args], env: { PATH: process.env.PATH, ...env }, cwd }
    if (!IS_TEST || { ...process.env, ...env }.PR_TOUR_OWN_PROCESS) return runAlone(this.node, call)
    if (!this.#host) hosts.push((this.#host = new Host(this.node, QUICK_START)))
    return this.#host.run(call)
  }
}

async function runAlone(node: string, { args, env, cwd }: Call): Promise<Ending> {
  const child = spawn(node, [...QUICK_START, ...args], { cwd, env })
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')])
  return { status, stdout, stderr }
}

const idle: Record<'cli' | 'action', Runner[]> = { cli: [], action: [] }

export async function runCli(args: string[], env: Env = {}, cwd = built('.')) {
  const runner = idle.cli.pop() ?? new Runner(process.execPath, 'dist/cli.js')
  const result = await runner.run(args, env, cwd)
  idle.cli.push(runner)
  return result
}

/** Runs the built Action with the variables and files that the runner gives it, on the Node in `PR_TOUR_NODE`. */
export async function runAction(github: StandIn, event: string, payload: object, inputs: Env = {}, env: Env = {}) {
  const runner = idle.action.pop() ?? new Runner(process.env.PR_TOUR_NODE ?? process.execPath, 'dist/index.js')
  const folder = mkdtempSync(built('run-'))
  const files = {
    GITHUB_EVENT_PATH: join(folder, 'event.json'),
    GITHUB_OUTPUT: join(folder, 'output'),
    GITHUB_STEP_SUMMARY: runner.summary,
  }
  for (const file of Object.values(files)) writeFileSync(file, '')
  writeFileSync(files.GITHUB_EVENT_PATH, JSON.stringify(payload))
  const [temp, workspace] = [join(folder, 'temp'), join(folder, 'workspace')]
  for (const each of [temp, workspace]) mkdirSync(each)
  const given = Object.entries({ 'github-token': TOKEN, comment: 'true', ...inputs })
  const runnerEnv = {
    ...github.env,
    ...files,
    ...Object.fromEntries(given.map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value])),
    GITHUB_ACTIONS: 'true',
    GITHUB_EVENT_NAME: event,
    GITHUB_REPOSITORY: 'acme/shop',
    GITHUB_RUN_ID: String(1000 + github.requests.length),
    RUNNER_TEMP: temp,
  }
  const result = await runner.run([], { ...runnerEnv, ...env }, workspace)
  const written = readFileSync(files.GITHUB_OUTPUT, 'utf8').matchAll(/^(.+)<<(.+)\n(.*)\n\2$/gm)
  const outputs = Object.fromEntries([...written].map(([, name, , value]) => [name, value]))
  const summary = readFileSync(runner.summary, 'utf8')
  idle.action.push(runner)
  return { ...result, outputs, temp, workspace, summary }
}
