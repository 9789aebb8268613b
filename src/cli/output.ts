import { rename, rm, stat, writeFile } from 'node:fs/promises'
import { UserError } from '../base/errors.ts'
import { renderComment } from '../formats/comment.ts'
import { renderJson } from '../formats/json.ts'
import type { LinkTarget } from '../formats/links.ts'
import { renderWalkthrough } from '../formats/walkthrough.ts'
import type { Tour } from '../tour/tour.ts'

export const FORMATS = ['comment', 'walkthrough', 'json'] as const

export interface OutputOptions {
  format: (typeof FORMATS)[number]
  output?: string
}

export async function printTour(tour: Tour, links: LinkTarget, { format, output }: OutputOptions): Promise<void> {
  const text = { comment: renderComment, walkthrough: renderWalkthrough, json: renderJson }[format](tour, { links })
  if (output === undefined) return void process.stdout.write(text)
  await writeWhole(output, text).catch(() => {
    throw new UserError(`${output} could not be written: check that its folder exists and that you may write there.`)
  })
}

/** By way of a second file, so that a failure leaves nothing half written. A device or a pipe is written as it is. */
async function writeWhole(path: string, text: string): Promise<void> {
  if ((await stat(path).catch(() => undefined))?.isFile() === false) return writeFile(path, text)
  const draft = `${path}.${process.pid}.tmp`
  try {
    await writeFile(draft, text)
    await rename(draft, path)
  } finally {
    await rm(draft, { force: true })
  }
}
