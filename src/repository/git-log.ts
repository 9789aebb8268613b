import { askGit, fieldsOf, type GitOptions } from './git-process.ts'
import type { Commit, Lineage } from './repository.ts'

const FLAGS = ['--stdin', '--always', '-r', '-z', '--name-only', '--encoding=UTF-8', '--format=%x00%H %B']
const MOST_SEARCHED = 400

export interface ChangeFilter {
  /** Only commits that added the file. */
  adds?: boolean
  /** Only commits that changed how often the file has this text. */
  text?: string
}

/** A commit whose parent is not here, in a shallow repository or at the root, is never found. */
export async function findCommits(
  commit: string,
  paths: readonly string[],
  most: number,
  { adds, text }: ChangeFilter,
  options: GitOptions,
): Promise<Commit[]> {
  if (paths.length === 0) return []
  const within = ['--', ...paths.map((path) => `:(top,literal)${path}`)]
  const listed = await askGit(
    ['rev-list', '--topo-order', '--no-merges', `--max-count=${MOST_SEARCHED}`, commit, ...within],
    options,
  )
  const filters = [...(adds ? ['--diff-filter=A'] : []), ...(text ? [`-S${text.replaceAll('\0', '')}`] : [])]
  const found = await askGit(['diff-tree', '--stdin', '-r', '-s', '--format=%H', ...filters, ...within], {
    ...options,
    input: `${listed ?? ''}\n`,
  })
  return readCommits(
    (found?.match(/^[\da-f]{40,64}$/gm) ?? []).slice(0, most).map((sha) => ({ sha })),
    options,
  )
}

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
