import { stat } from 'node:fs/promises'
import { resolve } from 'node:path'
import { UserError } from '../base/errors.ts'
import { askGit, GitError } from '../repository/git-process.ts'

/** Where a folder lies. */
export interface Whereabouts {
  /** The top of its work tree, or else the folder itself. */
  top: string
  /** From `top`, which is `''`. */
  folder: string
  /** Why no commit holds its files. It reads after the folder's name. */
  unversioned?: string
}

export async function locate(dir: string): Promise<Whereabouts> {
  if (!(await stat(dir).catch(() => undefined))?.isDirectory()) {
    throw new UserError(`There is no folder at ${dir}: name a project's folder with --repo.`)
  }
  const ask = (...args: string[]): Promise<string | undefined> => askGit(args, { cwd: dir })
  let answers: (string | undefined)[]
  try {
    answers = await Promise.all([
      ask('rev-parse', '--is-inside-work-tree', '--show-prefix'),
      ask('rev-parse', '--quiet', '--verify', 'HEAD'),
    ])
  } catch (error) {
    if (!(error instanceof GitError && error.stderr.includes('not a git repository'))) throw error
    return { top: resolve(dir), folder: '', unversioned: 'is not a git repository' }
  }
  const [place = '', head] = answers
  if (!place.startsWith('true\n')) return { top: resolve(dir), folder: '' }
  const folder = place.slice('true\n'.length, -1)
  const top = resolve((folder && (await ask('rev-parse', '--show-toplevel'))) || dir)
  if (head === undefined) return { top, folder, unversioned: 'has no commit yet' }
  const isIgnored = folder !== '' && (await ask('check-ignore', '--quiet', '.')) !== undefined
  return { top, folder, ...(isIgnored && { unversioned: 'is ignored by its git repository' }) }
}

/** The top of `dir`'s work tree, if it is in one. */
export function topOf(dir: string): Promise<string | undefined> {
  return askGit(['rev-parse', '--show-toplevel'], { cwd: dir }).catch(() => undefined)
}
