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
