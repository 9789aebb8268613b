import { copyFile, mkdir, stat, utimes } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { askGit, runGit } from './git-process.ts'

export interface Snapshot {
  commit: string
  /** What git needs in order to find the commit. */
  env: Record<string, string>
}

/** Fixed, so that the same work gives the same hash. */
export const IDENTITY = Object.fromEntries(
  ['AUTHOR', 'COMMITTER'].flatMap((who): [string, string][] => [
    [`GIT_${who}_NAME`, 'pr-tour'],
    [`GIT_${who}_EMAIL`, 'pr-tour@localhost'],
    [`GIT_${who}_DATE`, '2000-01-01T00:00:00Z'],
  ]),
)

/** Commits the work tree on top of `parent`, into `scratch`: the user's index and objects are left as they are. */
export async function takeSnapshot(
  dir: string,
  parent: string,
  scratch: string,
  leftOut: readonly string[],
): Promise<Snapshot | undefined> {
  const places = await askGit(['rev-parse', '--git-path', 'objects', '--git-path', 'index'], { cwd: dir })
  const [objects = '', index = ''] = (places ?? '').split('\n').map((path) => resolve(dir, path))
  const env = {
    GIT_OBJECT_DIRECTORY: join(scratch, 'objects'),
    GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(objects),
  }
  await mkdir(env.GIT_OBJECT_DIRECTORY)
  await copyIndex(index, join(scratch, 'index'))
  const options = {
    cwd: dir,
    env: { ...env, ...IDENTITY, GIT_INDEX_FILE: join(scratch, 'index') },
    config: { ...(await filtersOff(dir)), 'core.splitIndex': 'false', 'core.safecrlf': 'false' },
  }
  await runGit(['add', '--all', '--', ':/', ...leftOut.map((path) => `:(top,literal,exclude)${path}`)], options)
  const tree = await askGit(['write-tree'], options)
  if (!tree || tree === (await askGit(['rev-parse', `${parent}^{tree}`], options))) return undefined
  const commit = await runGit(['commit-tree', '--no-gpg-sign', '-p', parent, tree], { ...options, input: '' })
  return { commit: commit.toString().trim(), env }
}

/** The copy keeps its time, by which git knows which files may have changed within the same second. */
async function copyIndex(from: string, to: string): Promise<void> {
  const times = await stat(from).catch(() => undefined)
  if (!times) return
  await copyFile(from, to)
  await utimes(to, times.atime, times.mtime)
}

/** A filter is a program, which the repository's attributes could have git run. */
async function filtersOff(dir: string): Promise<Record<string, string>> {
  const pattern = String.raw`^filter\..*\.(clean|process|required)$`
  const names = await askGit(['config', '--name-only', '--get-regexp', pattern], { cwd: dir })
  return Object.fromEntries(names?.split('\n').map((name) => [name, name.endsWith('.required') ? 'false' : '']) ?? [])
}
