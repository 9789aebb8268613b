import { DEFAULT_SETTINGS } from '../../../src/commands/settings-values.ts'
import { GitRepository } from '../../../src/repository/git-repository.ts'
import { Codebase } from '../../../src/survey/codebase.ts'
import { type Files, TestRepo } from '../../support/repo.ts'

const repo = new TestRepo()
let earlier: string[] = []

/** What `find` makes of a commit that has just these files. */
export async function surveyed<Facts>(files: Files, find: (codebase: Codebase) => Promise<Facts>) {
  const commit = repo.commit({ ...Object.fromEntries(earlier.map((path) => [path, null])), ...files })
  earlier = Object.keys(files)
  const repository = await GitRepository.open(repo.dir)
  const codebase = await Codebase.open(repository, commit, DEFAULT_SETTINGS)
  try {
    return await find(codebase)
  } finally {
    await repository.close()
  }
}

export const linesOf = (text: string) =>
  text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean)
