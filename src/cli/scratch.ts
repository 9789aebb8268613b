import { realpath } from 'node:fs/promises'
import { join, relative } from 'node:path'
import { createInterface } from 'node:readline'
import { UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { printable } from '../base/printable.ts'
import { Model } from '../narration/model.ts'
import { askGit } from '../repository/git-process.ts'
import { scratch, type ScratchTask, TUTORIAL } from '../scratch/scratch.ts'
import { FOLDER } from '../scratch/script.ts'
import { type CodebaseOptions, withCodebase } from './codebase.ts'
import { topOf } from './locate.ts'
import { wordingOf, type WordingOptions } from './wording.ts'

export interface ScratchOptions
  extends Pick<CodebaseOptions, 'repo' | 'config'>, Pick<WordingOptions, 'model' | 'modelBaseUrl'> {
  yes?: boolean
  run: boolean
  timeout: number
}

export async function runScratch(topic: string | undefined, options: ScratchOptions, log: Log): Promise<void> {
  const top = await topOf(options.repo)
  if (!top)
    throw new UserError(
      `${options.repo} is not in a project's git work tree: run scratch inside one, or name one with --repo.`,
    )
  const root = await realpath(top)
  const choice = (await wordingOf(options)).model
  const model = choice && new Model(choice)
  const task = { root, topic, model, seconds: options.timeout, env: process.env, consent: consentOf(options, log) }
  const { wasInterrupted } = await withCodebase(options, log, ({ codebase }) => scratch(codebase, task, log))

  if (model) log.info(`The model used ${model.usage}.`)
  if ((await askGit(['check-ignore', `${FOLDER}/${TUTORIAL}`], { cwd: root })) === undefined)
    log.info(`Add ${FOLDER}/ to .gitignore, to keep it out of your commits.`)
  console.log(printable(relative('.', join(root, FOLDER, TUTORIAL))))
  if (wasInterrupted) throw new UserError('Interrupted: the tutorial tells of the scripts that had run.')
}

function consentOf({ run, yes }: ScratchOptions, log: Log): ScratchTask['consent'] {
  if (!run) return undefined
  return async (question) => {
    if (yes) return true
    if (process.stdin.isTTY && process.stderr.isTTY)
      return /^y(es)?$/i.test((await answerTo(`${question} [y/N] `)).trim())
    log.warn('Nothing was run, since there is no terminal to ask in. Read the scripts, then pass --yes.')
    return false
  }
}

/** Empty after Ctrl-C or Ctrl-D. */
function answerTo(question: string): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr })
  return new Promise<string>((resolve) => terminal.on('close', () => resolve('')).question(question, resolve)).finally(
    () => terminal.close(),
  )
}
