import { readChangedFiles, type RoleRules } from '../../src/change/read-files.ts'
import { GitRepository } from '../../src/repository/git-repository.ts'
import { type Files, TestRepo } from '../support/repo.ts'

export async function changedFiles(before: Files, after: Files, rules?: RoleRules) {
  const repo = new TestRepo()
  const commits = { base: repo.commit(before), head: repo.commit(after) }
  const repository = await GitRepository.open(repo.dir)
  return readChangedFiles(repository, commits, await repository.diff(commits.base, commits.head), rules)
}
