import * as z from 'zod/mini'
import { type Lineage, MOST_COMMITS } from '../../repository/repository.ts'
import { type GitHub, shaSchema, unlessMissing } from './client.ts'
import type { PullRequest } from './pulls.ts'

/** How a pull request stands to its base branch. */
export interface Comparison {
  /** The branch's tip: now, or as recorded once the pull request is closed. */
  baseTip: string
  mergeBase: string
  /** Those that the branch lacks, oldest first and merges aside: the last `MOST_COMMITS` of them. */
  commits: (Lineage & { message: string })[]
}

const named = z.object({ sha: shaSchema })
const comparisonSchema = z.object({
  base_commit: named,
  merge_base_commit: named,
  commits: z.array(z.extend(named, { commit: z.object({ message: z.string() }), parents: z.array(named) })),
})

export async function readComparison(github: GitHub, pull: PullRequest): Promise<Comparison> {
  const current = pull.isOpen ? await unlessMissing(compare(github, pull.base.ref, pull.head.sha)) : undefined
  // Once the branch holds the pull request's commits, or is deleted, only the recorded base shows what changed.
  return current && current.mergeBase !== pull.head.sha ? current : compare(github, pull.base.sha, pull.head.sha)
}

async function compare(github: GitHub, base: string, head: string): Promise<Comparison> {
  // Asked with no paging, GitHub lists up to 250 commits, and ends with the newest.
  const compared = await github.ask('find the merge base', comparisonSchema, ({ repos }) =>
    repos.compareCommitsWithBasehead({ ...github.name, basehead: `${base}...${head}` }),
  )
  return {
    baseTip: compared.base_commit.sha,
    mergeBase: compared.merge_base_commit.sha,
    commits: compared.commits
      .filter(({ parents }) => parents.length <= 1)
      .slice(-MOST_COMMITS)
      .map(({ sha, commit, parents }) => ({ sha, parent: parents[0]?.sha, message: commit.message.trim() })),
  }
}
