import { lstat } from 'node:fs/promises'
import { join } from 'node:path'
import { compareText, unique } from '../../base/collections.ts'
import { askGit, fieldsOf } from '../../repository/git-process.ts'
import { FOLDER } from '../script.ts'

/** Notes the state of the work tree. The answer lists what has changed since; an untracked folder counts as one. */
export async function watchWorkTree(root: string): Promise<() => Promise<string[]>> {
  const before = await stampsOf(root)
  return async () => {
    const after = await stampsOf(root)
    return unique([...before.keys(), ...after.keys()])
      .filter((path) => before.get(path) !== after.get(path))
      .sort(compareText)
  }
}

async function stampsOf(root: string): Promise<Map<string, string>> {
  const listed = fieldsOf(await askGit(['ls-files', '-z', '--cached', '--others', '--directory'], { cwd: root }))
  const stamps = listed
    .filter((path) => !path.startsWith(`${FOLDER}/`))
    .map(async (path): Promise<[string, string]> => {
      const found = await lstat(join(root, path)).catch(() => undefined)
      return [path, `${found?.mtimeMs} ${found?.size}`]
    })
  return new Map(await Promise.all(stamps))
}
