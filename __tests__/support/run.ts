import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { type StandIn, TOKEN } from './github/stand-in.ts'

type Env = Record<string, string>

/** A path in the folder that `bundle.mjs` built. */
export const built = (path: string) => join(process.env.PR_TOUR_HOME ?? '', path)

/** A test's run is too short to gain by V8's optimizers, which take a third of its time. Scripts run without these. */
export const QUICK_START = process.env.JEST_WORKER_ID ? ['--no-opt', '--liftoff-only', '--min-semi-space-size=16'] : []

async function runNode(node: string, args: string[], env: Env, cwd: string) {
  const child = spawn(node, [...QUICK_START, ...args], { cwd, env: { PATH: process.env.PATH, ...env } })
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')])
  return { status, stdout, stderr }
}

export function runCli(args: string[], env: Env = {}, cwd = built('.')) {
  return runNode(process.execPath, [built('dist/cli.js'), ...args], env, cwd)
}

/** Runs the built Action with the variables and files that the runner gives it, on the Node in `PR_TOUR_NODE`. */
export async function runAction(github: StandIn, event: string, payload: object, inputs: Env = {}, env: Env = {}) {
  const folder = mkdtempSync(built('run-'))
  const files = {
    GITHUB_EVENT_PATH: join(folder, 'event.json'),
    GITHUB_OUTPUT: join(folder, 'output'),
    GITHUB_STEP_SUMMARY: join(folder, 'summary'),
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
    ...(process.env.JEST_WORKER_ID && { NODE_COMPILE_CACHE: built('compiled') }),
  }
  const node = process.env.PR_TOUR_NODE ?? process.execPath
  const result = await runNode(node, [built('dist/index.js')], { ...runnerEnv, ...env }, workspace)
  const written = readFileSync(files.GITHUB_OUTPUT, 'utf8').matchAll(/^(.+)<<(.+)\n(.*)\n\2$/gm)
  const outputs = Object.fromEntries([...written].map(([, name, , value]) => [name, value]))
  return { ...result, outputs, temp, workspace, summary: readFileSync(files.GITHUB_STEP_SUMMARY, 'utf8') }
}
