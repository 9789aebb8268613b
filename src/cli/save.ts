import { lstat, mkdir, readFile } from 'node:fs/promises'
import { join, relative } from 'node:path'
import { UserError } from '../base/errors.ts'
import { writeWhole } from '../commands/write-file.ts'
import { askGit } from '../repository/git-process.ts'

/** It ends the file, so a file that someone has added notes to is theirs. */
const MARK = '<!-- Written by pr-tour, which replaces this file while this is its last line. -->'
/** At three bytes a character, a name stays under the usual 255 bytes. */
const LONGEST_NAME = 80

/** Writes `walkthroughs/<branch>.plan.md` at the top of `dir`'s work tree, or else in `dir`, and returns its path. */
export async function saveWalkthrough(dir: string, branch: string, text: string): Promise<string> {
  const top = await askGit(['rev-parse', '--show-toplevel'], { cwd: dir }).catch(() => undefined)
  const folder = relative('.', join(top ?? dir, 'walkthroughs'))
  const name = branch.replaceAll('/', '-').replace(/[\\:*?"<>|\p{Cc}\p{Cf}]/gu, '')
  const path = join(folder, `${name.slice(0, LONGEST_NAME)}.plan.md`)

  // A link, which the branch under review may have added, could lead anywhere.
  await mkdir(folder || '.').catch(() => undefined)
  if (!(await lstat(folder || '.').catch(() => undefined))?.isDirectory()) {
    throw new UserError(`${folder} is not a plain folder, or could not be made: name another place with --output.`)
  }
  const existing = await lstat(path).catch(() => undefined)
  if (existing && !(existing.isFile() && (await readFile(path, 'utf8')).trimEnd().endsWith(MARK))) {
    throw new UserError(`${path} is not as pr-tour wrote it: move it, or name another place with --output.`)
  }
  await writeWhole(path, `${text}\n${MARK}\n`)
  return path
}
