import * as core from '@actions/core'
import { mkdtemp, readFile, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { sum } from '../base/collections.ts'
import { messageOf, UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { printable } from '../base/printable.ts'
import { postComment, tourPullRequest } from '../commands/pull-request.ts'
import { renderComment } from '../formats/comment.ts'
import { renderJson } from '../formats/json.ts'
import { linkTargetOf } from '../formats/links.ts'
import { GitHub, hostFrom, WriteRefusedError } from '../services/github.ts'
import { lineCount, type Tour } from '../tour/tour.ts'
import { triggerOf } from './trigger.ts'

const MOST_SUMMARY_BYTES = 1_000_000

/** The runner obeys `##[command]` anywhere in a line, and `::command::` at its start. */
function loggable(message: string): string {
  return printable(message)
    .replaceAll('##[', '## [')
    .replace(/^\s*::/, ': :')
}

const log: Log = { info: (message) => core.info(loggable(message)), warn: (message) => core.warning(loggable(message)) }

async function run({ env }: NodeJS.Process): Promise<void> {
  const [owner, repo] = env.GITHUB_REPOSITORY?.split('/') ?? []
  if (!owner || !repo || !env.GITHUB_EVENT_PATH)
    throw new UserError('This runs in a workflow: elsewhere, use the pr-tour command.')
  const payload: unknown = JSON.parse(await readFile(env.GITHUB_EVENT_PATH, 'utf8'))
  const trigger = triggerOf(env.GITHUB_EVENT_NAME ?? '', payload, core.getInput('pr-number'))
  if ('ignored' in trigger) return log.info(`Nothing to do: ${trigger.ignored}.`)
  const shouldPost = isPostingOn(core.getInput('comment'))
  const token = core.getInput('github-token')
  if (!token) throw new UserError("The input github-token is empty: leave it out to use the workflow's own token.")

  const github = new GitHub(hostFrom(env), { owner, repo }, token)
  const pull = await github.pullRequest(trigger.number)
  if (trigger.comment) {
    const { id, login } = trigger.comment
    if (login !== pull.author && !(await github.canWrite(login))) {
      return log.info(`Nothing to do: ${login} is not the pull request's author and has no write access.`)
    }
    await github.react(id).catch((error: unknown) => log.warn(messageOf(error)))
  }

  const tour = await tourPullRequest(github, token, pull, log)
  const links = linkTargetOf(pull.url)
  await setOutputs(tour, env.RUNNER_TEMP || tmpdir())
  await core.summary.addRaw(renderComment(tour, { links, mostBytes: MOST_SUMMARY_BYTES })).write()
  const posted = shouldPost
    ? postComment(github, pull, renderComment(tour, { links, bot: true }), log)
    : Promise.resolve('')
  core.setOutput('comment-url', await posted.catch(noticeIfRefused))
}

function isPostingOn(input: string): boolean {
  if (/^(true|false|)$/i.test(input)) return input.toLowerCase() !== 'false'
  throw new UserError(`The input comment is "${input}": it must be true or false.`)
}

async function setOutputs(tour: Tour, folder: string): Promise<void> {
  const path = join(await mkdtemp(join(folder, 'tour-')), 'tour.json')
  await writeFile(path, renderJson(tour))
  const changed = sum(tour.files, (file) => file.additions + file.deletions)
  const covered = sum(tour.stops, (stop) => lineCount(stop.changes))
  core.setOutput('tour-path', path)
  core.setOutput('stops', tour.stops.length)
  core.setOutput('coverage', changed === 0 ? 100 : Math.floor((100 * covered) / changed))
}

/** A fork's token is read-only by design, which is no reason to fail its checks. */
function noticeIfRefused(error: unknown): string {
  if (!(error instanceof WriteRefusedError)) throw error
  core.notice(loggable(`${error.message} The tour is in the job summary.`))
  return ''
}

await run(process).catch((error: unknown) => core.setFailed(loggable(messageOf(error))))
