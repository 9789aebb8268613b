import { askGit, type GitOptions } from './git-process.ts'

/** The commit that last changed a line. */
export interface Blame {
  line: number
  sha: string
  /** Empty for uncommitted work. */
  subject: string
  /** The author's day in UTC, as `2024-01-31`. */
  date: string
  /** Set where the history begins with it, as a shallow clone's does with a commit that seems to add everything. */
  isFirst: boolean
}

// No setting may run a program or pass over a commit.
const FLAGS = ['--line-porcelain', '-w', '--no-textconv', '--no-ignore-revs-file', '--encoding=UTF-8']
const LONGEST_WAIT_MS = 20_000

export async function readBlame(
  commit: string,
  path: string,
  lines: readonly number[],
  options: GitOptions,
): Promise<Blame[]> {
  const ranges = lines.map((line) => `-L${line},${line}`)
  const output = await askGit(['blame', ...FLAGS, ...ranges, commit, '--', path], {
    ...options,
    config: { 'blame.showRoot': 'false' },
    timeoutMs: LONGEST_WAIT_MS,
  })
  return (output ?? '').split(/\n\t[^\n]*(?:\n|$)/).flatMap((record) => {
    const [, sha, line] = /^([\da-f]{40,64}) \d+ (\d+)/.exec(record) ?? []
    const field = (name: string): string | undefined => new RegExp(`^${name} (.*)`, 'm').exec(record)?.[1]
    if (sha === undefined) return []
    const subject = field('summary') ?? ''
    return {
      line: Number(line),
      sha,
      // Git stands the hash in for an empty message.
      subject: subject === `(${sha})` ? '' : subject,
      date: new Date(1000 * Number(field('author-time') ?? 0)).toJSON()?.slice(0, 10) ?? '',
      isFirst: /^boundary$/m.test(record),
    }
  })
}
