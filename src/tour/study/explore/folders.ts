import { posix } from 'node:path'
import { largestGroups } from '../../../base/collections.ts'
import { commonFolder } from '../../../base/paths.ts'
import { code, type Prose } from '../../../base/prose.ts'

/** The top of the repository is `''`. */
export function isBelow(folder: string, path: string): boolean {
  return folder === '' || path.startsWith(`${folder}/`)
}

export function pathFrom(folder: string, path: string): string {
  return posix.relative(`/${folder}`, `/${path}`)
}

/** Those directly below what holds all of `paths`, the fullest first. */
export function foldersAmong(paths: readonly string[]): Prose[] {
  const top = commonFolder(paths)
  const inner = paths.map((path) => pathFrom(top, path)).filter((path) => path.includes('/'))
  return largestGroups(inner, (path) => path.split('/')[0]).map(([name]) => code(`${name}/`))
}
