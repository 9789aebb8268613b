import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { type StandIn, TOKEN } from './stand-in.ts'

/** Copies the built product to `folder`, away from `node_modules`, as a runner would have it. */
export function install(folder: string) {
  cpSync('dist', join(folder, 'dist'), { recursive: true })

  return folder
}

/** `PR_TOUR_NODE` names another Node to run it on. */
export async function runNode(args: string[], env: Record<string, string> = {}) {
  const child = spawn(process.env.PR_TOUR_NODE ?? process.execPath, args, { env: { PATH: process.env.PATH, ...env } })
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')])
  return { status, stdout, stderr }
}

/** Runs the installed Action with the variables and files that the runner gives it. */
export async function runAction(
  home: string,
  github: StandIn,
  event: string,
  payload: object,
  inputs: Record<string, string> = {},
) {
  const folder = mkdtempSync(join(home, 'run-'))
  const files = {
    GITHUB_EVENT_PATH: join(folder, 'event.json'),
    GITHUB_OUTPUT: join(folder, 'output'),
    GITHUB_STEP_SUMMARY: join(folder, 'summary'),
  }
  for (const file of Object.values(files))
    writeFileSync(file, file === files.GITHUB_EVENT_PATH ? JSON.stringify(payload) : '')
  const temp = join(folder, 'temp')
  mkdirSync(temp)
  const given = Object.entries({ 'github-token': TOKEN, comment: 'true', ...inputs })
  const result = await runNode([join(home, 'dist/index.js')], {
    ...github.env,
    ...files,
    ...Object.fromEntries(given.map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value])),
    GITHUB_ACTIONS: 'true',
    GITHUB_EVENT_NAME: event,
    GITHUB_REPOSITORY: 'acme/shop',
    RUNNER_TEMP: temp,
  })
  const written = readFileSync(files.GITHUB_OUTPUT, 'utf8').matchAll(/^(.+)<<(.+)\n(.*)\n\2$/gm)
  const outputs = Object.fromEntries([...written].map(([, name, , value]) => [name, value]))
  return { ...result, outputs, temp, summary: readFileSync(files.GITHUB_STEP_SUMMARY, 'utf8') }
}
