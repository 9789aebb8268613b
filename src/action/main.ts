import { readFile } from 'node:fs/promises'
import { messageOf, UserError } from '../base/errors.ts'
import { startParser } from '../code/parsing/parser.ts'
import { Skipped } from '../commands/admission.ts'
import { HELP } from '../commands/grammar.ts'
import { helpText, reply } from '../commands/reply.ts'
import { GitHub } from '../services/github/client.ts'
import { Thread } from '../services/github/comments.ts'
import { hostFrom } from '../services/github/host.ts'
import { canWrite, findPull, type HeadBranch, type PullRequest, readPull } from '../services/github/pulls.ts'
import { readInputs } from './inputs.ts'
import { log } from './log.ts'
import { warnIfRefused } from './refusals.ts'
import { runTour } from './tour.ts'
import { AUTOMATIC_EVENTS, type CommandComment, NO_CHANGE, triggerOf } from './trigger.ts'
import { readWording } from './wording.ts'

async function run({ env }: NodeJS.Process): Promise<void> {
  const [owner, repo] = env.GITHUB_REPOSITORY?.split('/') ?? []
  if (!owner || !repo || !env.GITHUB_EVENT_PATH || !env.GITHUB_EVENT_NAME) {
    throw new UserError('This runs in a workflow: elsewhere, use the pr-tour command.')
  }
  const inputs = readInputs()
  const payload: unknown = JSON.parse(await readFile(env.GITHUB_EVENT_PATH, 'utf8'))
  const trigger = triggerOf(env.GITHUB_EVENT_NAME, payload, inputs, env.GITHUB_SHA)
  if ('ignored' in trigger) return ignore(trigger.ignored)

  const github = new GitHub({ host: hostFrom(env), name: { owner, repo }, token: inputs.token, log })
  const at = 'revision' in trigger ? trigger.revision : await pullOf(github, trigger.pull)
  const pull = typeof at === 'string' ? undefined : at
  const thread = 'revision' in trigger ? trigger.issue : pull?.number
  const { comment } = trigger
  if (comment && thread !== undefined) await accept(github, thread, pull, comment)

  const command = comment?.command ?? inputs.command
  if (command.kind === 'help' || command.kind === 'unknown') {
    const problem = command.kind === 'unknown' ? command.problem : undefined
    if (comment && thread !== undefined && inputs.comment) {
      await reply(github, thread, comment.id, helpText(problem)).catch((error: unknown) =>
        warnIfRefused(error, { onIssue: !pull }),
      )
    } else log.info([problem, `${HELP.join('; ')}.`].filter(Boolean).join(' '))
    return
  }

  startParser()
  const wording = await readWording()
  const isBanned = wording.model && comment && !(await canWrite(github, comment.login))
  const ban = isBanned ? `${comment.login} has no write access` : undefined
  const occasion = {
    settingsPath: inputs.config,
    isAutomatic: AUTOMATIC_EVENTS.includes(env.GITHUB_EVENT_NAME),
    wording: { ...wording, ban, writesBrief: inputs.exports.includes('brief') },
  }
  const runUrl = env.GITHUB_RUN_ID && `${github.repoUrl}/actions/runs/${env.GITHUB_RUN_ID}`
  if (command.kind === 'study') {
    const { runQuestion } = await import('./questions.ts')
    return runQuestion(github, command.request, { ...occasion, at, thread, commentId: comment?.id, runUrl }, inputs)
  }
  if (command.kind === 'handbook')
    return (await import('./handbook.ts')).runHandbook(github, command, { ...occasion, at }, inputs)
  if (!pull) return ignore(NO_CHANGE)

  const asked = { ...occasion, eventName: env.GITHUB_EVENT_NAME, askedBy: comment?.login, runUrl }
  await runTour(github, pull, command, asked, inputs)
}

function ignore(reason: string): void {
  log.info(`Nothing to do: ${reason}.`)
}

async function pullOf(github: GitHub, named: number | HeadBranch): Promise<PullRequest> {
  const number = typeof named === 'number' ? named : await findPull(github, named)
  if (number === undefined) throw new Skipped('the branch that the workflow ran on has no open pull request')
  return readPull(github, number)
}

/** Ends the run unless the commenter may give commands. One who may gets a reaction. */
async function accept(
  github: GitHub,
  thread: number,
  pull: PullRequest | undefined,
  { id, login, command }: CommandComment,
): Promise<void> {
  if (login !== pull?.author && !(await canWrite(github, login))) {
    throw new Skipped(`${login} ${pull ? "is not the pull request's author and " : ''}has no write access`)
  }
  const reaction = command.kind === 'unknown' ? 'confused' : 'eyes'
  await new Thread(github, thread).react(id, reaction).catch((error: unknown) => log.warn(messageOf(error)))
}

await run(process).catch((error: unknown) =>
  error instanceof Skipped ? ignore(error.message) : log.fail(messageOf(error)),
)
