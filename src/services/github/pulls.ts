import * as z from 'zod/mini'
import { UserError } from '../../base/errors.ts'
import { shorten } from '../../base/prose.ts'
import { type GitHub, shaSchema, unlessMissing, userSchema } from './client.ts'

export interface PullRequest {
  number: number
  url: string
  title: string
  description: string
  author?: string
  labels: string[]
  isDraft: boolean
  isOpen: boolean
  /** Also where the fork has been deleted. */
  isFromFork: boolean
  /** False where GitHub does not say. */
  isPrivate: boolean
  /** `sha` is some earlier tip of the base branch: neither its tip now, nor the merge base. */
  base: { ref: string; sha: string }
  head: { ref: string; sha: string }
  counts: { files: number; comments: number; reviewComments: number }
}

/** The branch that a workflow ran on, and the repository that has it. */
export interface HeadBranch {
  owner: string
  ref: string
  sha: string
}

const end = z.object({
  ref: z.string(),
  sha: shaSchema,
  repo: z.nullish(z.object({ full_name: z.string(), private: z.optional(z.boolean()) })),
})
const listedPull = z.object({ number: z.int(), title: z.string(), head: end })
const wholePull = z.extend(listedPull, {
  body: z.nullish(z.string()),
  user: userSchema,
  state: z.string(),
  draft: z.optional(z.boolean()),
  labels: z.optional(z.array(z.object({ name: z.string() }))),
  base: end,
  changed_files: z.int(),
  comments: z.int(),
  review_comments: z.optional(z.int()),
})

export async function readPull(github: GitHub, number: number): Promise<PullRequest> {
  const pull = await unlessMissing(
    github.ask(`read pull request ${number}`, wholePull, ({ pulls }) =>
      pulls.get({ ...github.name, pull_number: number }),
    ),
  )
  if (!pull) throw await unknownPull(github, number)
  const { base, head } = pull
  return {
    number,
    url: `${github.repoUrl}/pull/${number}`,
    title: pull.title,
    description: pull.body ?? '',
    author: pull.user?.login,
    labels: pull.labels?.map(({ name }) => name) ?? [],
    isDraft: pull.draft ?? false,
    isOpen: pull.state === 'open',
    isFromFork: head.repo?.full_name !== base.repo?.full_name,
    isPrivate: base.repo?.private ?? false,
    base: { ref: base.ref, sha: base.sha },
    head: { ref: head.ref, sha: head.sha },
    counts: { files: pull.changed_files, comments: pull.comments, reviewComments: pull.review_comments ?? 0 },
  }
}

async function unknownPull(github: GitHub, number: number): Promise<UserError> {
  const name = `${github.name.owner}/${github.name.repo}`
  const listed = await unlessMissing(listPulls(github, { state: 'all', per_page: 5 }))
  if (!listed) return new UserError(`${name} was not found: check its name, and that the token may read it.`)
  const newest = listed.map((pull) => `${pull.number} (${shorten(pull.title, 60)})`).join(', ')
  return new UserError(`${name} has no pull request ${number}; ${newest ? `the newest are ${newest}` : 'it has none'}.`)
}

/** The number of the branch's open pull request: of several, the one that is at its commit. */
export async function findPull(github: GitHub, { owner, ref, sha }: HeadBranch): Promise<number | undefined> {
  const open = await listPulls(github, { state: 'open', head: `${owner}:${ref}` })
  return (open.find(({ head }) => head.sha === sha) ?? open.find(({ head }) => head.ref === ref))?.number
}

function listPulls(
  github: GitHub,
  filter: { state: 'open' | 'all'; head?: string; per_page?: number },
): Promise<z.infer<typeof listedPull>[]> {
  return github.ask('list the pull requests', z.array(listedPull), ({ pulls }) =>
    pulls.list({ ...github.name, ...filter }),
  )
}

/** A comment's `author_association` would not do: it hides an organisation's private members. */
export async function canWrite(github: GitHub, username: string): Promise<boolean> {
  const found = await unlessMissing(
    github.ask("read the commenter's permission", z.object({ permission: z.string() }), ({ repos }) =>
      repos.getCollaboratorPermissionLevel({ ...github.name, username }),
    ),
  )
  return found?.permission === 'admin' || found?.permission === 'write'
}
