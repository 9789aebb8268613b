import { readFile } from 'node:fs/promises'
import { messageOf, UserError } from '../base/errors.ts'
import { HELP } from '../commands/grammar.ts'
import { Skipped, tourPullRequest } from '../commands/pull-request.ts'
import { replyWithHelp } from '../commands/reply.ts'
import { GitHub } from '../services/github/client.ts'
import { Thread } from '../services/github/comments.ts'
import { ForbiddenError, LockedError } from '../services/github/failures.ts'
import { hostFrom } from '../services/github/host.ts'
import { canWrite, findPull, type PullRequest, readPull } from '../services/github/pulls.ts'
import { readInputs } from './inputs.ts'
import { log } from './log.ts'
import { writeResults } from './results.ts'
import { AUTOMATIC_EVENTS, type CommandComment, triggerOf } from './trigger.ts'
import { readWording } from './wording.ts'

async function run({ env }: NodeJS.Process): Promise<void> {
  const [owner, repo] = env.GITHUB_REPOSITORY?.split('/') ?? []
  if (!owner || !repo || !env.GITHUB_EVENT_PATH || !env.GITHUB_EVENT_NAME) {
    throw new UserError('This runs in a workflow: elsewhere, use the pr-tour command.')
  }
  const inputs = readInputs()
  const payload: unknown = JSON.parse(await readFile(env.GITHUB_EVENT_PATH, 'utf8'))
  const trigger = triggerOf(env.GITHUB_EVENT_NAME, payload, inputs.prNumber)
  if ('ignored' in trigger) return ignore(trigger.ignored)

  const github = new GitHub({ host: hostFrom(env), name: { owner, repo }, token: inputs.token, log })
  const number = typeof trigger.pull === 'number' ? trigger.pull : await findPull(github, trigger.pull)
  if (number === undefined) return ignore('the branch that the workflow ran on has no open pull request')
  const pull = await readPull(github, number)
  const { comment } = trigger
  if (comment && !(await accept(github, pull, comment))) {
    return ignore(`${comment.login} is not the pull request's author and has no write access`)
  }

  const command = comment?.command ?? inputs.command
  if (command.kind !== 'tour') {
    const problem = command.kind === 'unknown' ? command.problem : undefined
    if (comment && inputs.comment) return replyWithHelp(github, number, comment.id, problem).catch(warnIfRefused)
    return log.info([problem, `${HELP.join('; ')}.`].filter(Boolean).join(' '))
  }

  const wording = await readWording()
  const isBanned = wording.model && comment && !(await canWrite(github, comment.login))
  const ban = isBanned ? `${comment.login} has no write access` : undefined
  const isForksChoice = pull.isFromFork && comment !== undefined && comment.login === pull.author
  if (isForksChoice && command.ticket) log.warn("A fork's author cannot name a ticket: ask a maintainer to.")
  const task = {
    tickets: { linearKey: inputs.linearKey, named: isForksChoice ? undefined : command.ticket },
    post: inputs.comment,
    chosenStyle: command.style,
    defaultStyle: inputs.style,
    writesWalkthrough: inputs.exports.includes('walkthrough'),
    views: inputs.exports,
    writesCodeTour: inputs.exports.includes('codetour'),
    settingsPath: inputs.config,
    isAutomatic: AUTOMATIC_EVENTS.includes(env.GITHUB_EVENT_NAME),
    bot: true,
    wording: { ...wording, ban, writesBrief: inputs.exports.includes('brief') },
    fullTourUrl: env.GITHUB_RUN_ID && `${github.repoUrl}/actions/runs/${env.GITHUB_RUN_ID}`,
  }
  const toured = await tourPullRequest(github, pull, task, log)
  await writeResults(toured, inputs)
  if (toured.postFailure) explainMissingComment(toured.postFailure, pull, env.GITHUB_EVENT_NAME)
}

function ignore(reason: string): void {
  log.info(`Nothing to do: ${reason}.`)
}

/** Whether the commenter may give commands. One who may gets a reaction. */
async function accept(github: GitHub, pull: PullRequest, { id, login, command }: CommandComment): Promise<boolean> {
  if (login !== pull.author && !(await canWrite(github, login))) return false
  const reaction = command.kind === 'unknown' ? 'confused' : 'eyes'
  await new Thread(github, pull.number).react(id, reaction).catch((error: unknown) => log.warn(messageOf(error)))
  return true
}

/** A refusal is no fault of the pull request's, so it does not fail the check. */
function warnIfRefused(error: unknown, more = ''): void {
  if (!(error instanceof ForbiddenError || error instanceof LockedError)) throw error
  log.warn(error.message + more)
}

function explainMissingComment(failure: unknown, pull: PullRequest, eventName: string): void {
  const where = ' The tour is in the job summary.'
  if (failure instanceof ForbiddenError && pull.isFromFork && eventName === 'pull_request') {
    log.notice(`A run for a fork has a read-only token, and cannot comment.${where}`)
  } else if (failure instanceof ForbiddenError && pull.author === 'dependabot[bot]') log.notice(failure.message + where)
  else warnIfRefused(failure, where)
}

await run(process).catch((error: unknown) =>
  error instanceof Skipped ? ignore(error.message) : log.fail(messageOf(error)),
)
