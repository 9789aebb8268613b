import { randomUUID } from 'node:crypto'
import { rename, rm, stat, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { UserError } from '../base/errors.ts'

/** By way of a second file, so that a failure leaves nothing half written. A device or a pipe is written as it is. */
export async function writeWhole(path: string, text: string): Promise<void> {
  const draft = join(dirname(path), `.pr-tour-${randomUUID()}.tmp`)
  try {
    if ((await stat(path).catch(() => undefined))?.isFile() === false) return await writeFile(path, text)
    await writeFile(draft, text, { flag: 'wx' })
    await rename(draft, path)
  } catch {
    await rm(draft, { force: true }).catch(() => undefined)
    throw new UserError(`${path} could not be written: check that its folder exists and that you may write there.`)
  }
}
