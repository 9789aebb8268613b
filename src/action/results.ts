import * as core from '@actions/core'
import { mkdir, mkdtemp } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { sum, unique } from '../base/collections.ts'
import { UserError } from '../base/errors.ts'
import type { Toured } from '../commands/pull-request.ts'
import { type Format, render } from '../commands/renderers.ts'
import { writeWhole } from '../commands/write-file.ts'
import { lineCount } from '../tour/tour.ts'
import type { Inputs } from './inputs.ts'

/** The runner drops a summary of over 1 MiB. */
export const MOST_SUMMARY_BYTES = 1_000_000
const FILE_NAMES: Record<Format, string> = {
  json: 'tour.json',
  comment: 'comment.md',
  walkthrough: 'walkthrough.md',
  brief: 'brief.md',
  codetour: 'codetour.tour',
  virgil: 'virgil.json',
  'virgil-md': 'virgil.md',
  markdown: 'tour.md',
  html: 'tour.html',
}

export async function writeSummary(markdown: string): Promise<void> {
  // Runners other than GitHub's may have no job summary.
  if (process.env.GITHUB_STEP_SUMMARY) await core.summary.addRaw(markdown).write()
}

/** Writes the files and the outputs. */
export async function writeResults(toured: Toured, { exports, outputDir }: Inputs): Promise<void> {
  const { tour, commentUrl = '' } = toured
  const folder = await folderFor(outputDir)
  for (const format of unique<Format>(['json', ...exports])) {
    await writeWhole(join(folder, FILE_NAMES[format]), await render(format, toured))
  }
  const changed = sum(tour.files, (file) => file.additions + file.deletions)
  const covered = sum(tour.stops, (stop) => lineCount(stop.changes))
  core.setOutput('comment-url', commentUrl)
  core.setOutput('tour-path', join(folder, FILE_NAMES.json))
  core.setOutput('stops', tour.stops.length)
  core.setOutput('coverage', changed === 0 ? 100 : Math.floor((100 * covered) / changed))
}

export async function folderFor(outputDir: string | undefined): Promise<string> {
  if (outputDir === undefined) return mkdtemp(join(process.env.RUNNER_TEMP || tmpdir(), 'tour-'))
  await mkdir(outputDir, { recursive: true }).catch(() => {
    throw new UserError(
      `The folder ${outputDir} could not be made: set the input output-dir to one that the job may write.`,
    )
  })
  return resolve(outputDir)
}
