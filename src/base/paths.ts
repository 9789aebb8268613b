/** The folders that hold a path of the repository, the outermost first. */
export function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index))
}

/** `b/c` for `a/b/c` and 2. */
export function lastSteps(path: string, steps: number): string {
  return path.split('/').slice(-steps).join('/')
}

/** What stands before the file's name: empty, or ending in a slash. */
export function folderPrefixOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1)
}

/** `''` for a file at the top. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0))
}

/** The deepest folder that holds all of `paths`. */
export function commonFolder(paths: readonly string[]): string {
  let folder = folderOf(paths[0] ?? '')
  for (const path of paths) while (folder && !path.startsWith(`${folder}/`)) folder = folderOf(folder)
  return folder
}

/** As `folderPrefixOf` has it: empty, or ending in a slash. */
export function commonPrefix(paths: readonly string[]): string {
  const folder = commonFolder(paths)
  return folder && `${folder}/`
}
