import { shortCommit } from '../../../base/hashes.ts'
import { compareText, groupBy, unique } from '../../../base/collections.ts'
import { code, type Prose, shorten } from '../../../base/prose.ts'
import type { Blame } from '../../../repository/git-blame.ts'
import { GitError } from '../../../repository/git-process.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { Passage } from '../../passage.ts'
import type { Spot } from './spot.ts'

const MOST = { files: 6, commits: 5, subject: 90 }

/** The commits that last touched the spots' lines, the newest first, or else why they are not known. */
export async function historyOf({ repository, commit }: Codebase, spots: readonly Spot[]): Promise<Passage | Prose> {
  const files = [...groupBy(spots, ({ file }) => file.path)].slice(0, MOST.files)
  let blames: (Blame & { path: string })[]
  try {
    const read = files.map(async ([path, own]) =>
      (await repository.blame(commit, path, unique(own.map(({ line }) => line)))).map((blame) => ({ ...blame, path })),
    )
    blames = (await Promise.all(read)).flat()
  } catch (error) {
    if (error instanceof GitError) return 'Git could not tell which commits last touched these lines'
    throw error
  }
  const isCut = blames.some(({ isFirst }) => isFirst) && (await repository.isShallow())
  const known = blames.filter(({ isFirst, subject }) => !isFirst || (!isCut && subject))
  if (known.length === 0)
    return isCut ? 'These lines are older than the history that this shallow clone has' : 'These files have no history'
  const isUncommitted = ({ sha, subject }: Blame): boolean => sha === commit && !subject
  const commits = unique(known, ({ sha }) => sha).sort(
    (a, b) => Number(isUncommitted(b)) - Number(isUncommitted(a)) || compareText(b.date, a.date),
  )
  const rows = commits.slice(0, MOST.commits).map((blame) => {
    const { sha, date, subject, path, line } = blame
    const texts = isUncommitted(blame)
      ? ['none yet', '', 'Uncommitted work']
      : [code(shortCommit(sha)), date, shorten(subject, MOST.subject)]
    return [...texts.map((text) => ({ text })), { text: '', at: { path, start: line } }]
  })
  const title = 'The commits that last touched these lines, the newest first'
  return { kind: 'table', title, columns: ['Commit', 'Date', 'Subject', 'Line'], rows }
}
