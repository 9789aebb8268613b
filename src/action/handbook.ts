import { setOutput } from '@actions/core'
import { join, posix } from 'node:path'
import { UserError } from '../base/errors.ts'
import { code } from '../base/prose.ts'
import type { Command } from '../commands/grammar.ts'
import { type Occasion, withFetchedCodebase } from '../commands/question.ts'
import { proseToMarkdown } from '../formats/escape.ts'
import { FOLDER } from '../handbook/layout.ts'
import { coverageOf, writeHandbook } from '../handbook/write.ts'
import type { GitHub } from '../services/github/client.ts'
import type { Inputs } from './inputs.ts'
import { log } from './log.ts'
import { folderFor, writeSummary } from './results.ts'

/** Writes into `output-dir`, and posts nothing. */
export async function runHandbook(
  github: GitHub,
  { scope = '.', singleFile }: Extract<Command, { kind: 'handbook' }>,
  occasion: Occasion,
  { outputDir }: Inputs,
): Promise<void> {
  const path = posix.normalize(`${scope.replaceAll('\\', '/')}/`)
  if (/^(?:\.\.\/|\/|-)/.test(path)) {
    throw new UserError(`The command handbook takes a folder of the repository and --single-file, not "${scope}".`)
  }
  const folder = path === './' ? '' : path.slice(0, -1)
  const handbook = await withFetchedCodebase(
    github,
    { ...occasion, folder },
    log,
    async ({ codebase, settings, wording }) => {
      const { model, ban } = wording
      if (model && ban) log.info(`The model is not asked, since ${ban}.`)
      return writeHandbook(codebase, {
        folder: join(await folderFor(outputDir), FOLDER),
        links: { repoUrl: github.repoUrl },
        singleFile,
        model: ban ? undefined : model,
        voice: settings,
        log,
      })
    },
  )
  const { start } = handbook
  const told = `The handbook's ${coverageOf(handbook)}.`
  await writeSummary(`${proseToMarkdown(`${told} It begins at ${code(start, 1000)}: upload its folder to keep it.`)}\n`)
  setOutput('handbook-path', start)
}
