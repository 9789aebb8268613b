import type { Repository } from '../../repository/repository.ts'

/** Where the extensions look. */
const CODETOUR = /^(?:\.tour|(?:\.vscode\/)?main\.tour|(?:\.tours|\.(?:vscode|github)\/tours)\/.+\.(?:tour|json))$/
const VIRGIL = /^(?:\.walkthrough|walkthroughs\/[^/]+)\.json$/
const ON_THE_WAY = /^(?:\.vscode|\.github|walkthroughs|(?:\.tours|\.(?:vscode|github)\/tours)(?:\/[^/]+){0,3})$/
const MOST_ENTRIES = 100

/** The paths of the CodeTour and Virgil files in a commit, below the folder `root`, which is `''` or ends with a slash. */
export async function findSavedTours(repository: Repository, commit: string, root = ''): Promise<string[]> {
  const found: string[] = []
  const folders = [root.slice(0, -1)]
  for (const folder of folders) {
    for (const path of await repository.list(commit, folder)) {
      const name = path.slice(root.length)
      if (CODETOUR.test(name) || VIRGIL.test(name)) found.push(path)
      else if (ON_THE_WAY.test(name) && folders.length < MOST_ENTRIES && !folders.includes(path)) folders.push(path)
    }
  }
  return found.slice(0, MOST_ENTRIES)
}
