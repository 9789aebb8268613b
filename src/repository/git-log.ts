import { askGit, fieldsOf, type GitOptions } from './git-process.ts'
import type { Commit, Lineage } from './repository.ts'

const FLAGS = ['--stdin', '--always', '-r', '-z', '--name-only', '--encoding=UTF-8', '--format=%x00%H %B']

/** Each parent is named, since a shallow repository hides them. No file's content is read. */
export async function readCommits(commits: readonly Lineage[], options: GitOptions): Promise<Commit[]> {
  if (commits.length === 0) return []
  const input = commits.map(({ sha, parent }) => (parent ? `${sha} ${parent}\n` : `${sha}\n`)).join('')
  const output = await askGit(['diff-tree', ...FLAGS], { ...options, input })
  return `\0${output}`.split('\0\0').flatMap((record) => {
    const [header = '', ...paths] = fieldsOf(record)
    const [, sha, message = ''] = /^([0-9a-f]{40,64}) (.*)/s.exec(header) ?? []
    return sha ? [{ sha, message: message.trim(), paths: paths.map((path) => path.replace(/^\n/, '')) }] : []
  })
}
