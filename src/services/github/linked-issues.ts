import * as z from 'zod/mini'
import type { Ticket } from '../../tour/tour.ts'
import { type GitHub, unlessMissing } from './client.ts'

const CLOSING =
  /\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?):? +(?:([\w-]+\/[\w.-]+)?#|(https?:\/\/[^\s/]+)\/([\w-]+\/[\w.-]+)\/issues\/)([1-9]\d{0,8})\b/gi
const issue = z.object({ title: z.string(), body: z.nullish(z.string()), repository_url: z.string() })

/**
 * The first issue that `description` closes, which whoever sees the comment can see too. One in another repository,
 * which may be private, is never read.
 */
export async function linkedIssue(
  github: GitHub,
  description: string,

  signal: AbortSignal,
): Promise<Ticket | undefined> {
  const own = `${github.name.owner}/${github.name.repo}`.toLowerCase()
  const server = github.repoUrl.slice(0, -own.length - 1)
  const match = [...description.matchAll(CLOSING)].find(([, , host]) => !host || host === server)
  if (!match) return undefined
  const [, nameBeforeHash, , nameInAddress, digits] = match
  const name = (nameBeforeHash ?? nameInAddress ?? own).toLowerCase()
  const number = Number(digits)
  const id = `${name === own ? '' : name}#${number}`
  const ticket: Ticket = { id, url: `${server}/${name}/issues/${number}`, source: 'github', inferred: false }
  if (name !== own) return ticket
  const found = await unlessMissing(
    github.askOnce(`read issue ${number}`, issue, ({ issues }) =>
      issues.get({ ...github.name, issue_number: number, request: { signal } }),
    ),
  )
  // GitHub redirects to an issue that was moved to another repository.
  const isOwn = found?.repository_url.toLowerCase().endsWith(`/repos/${own}`)
  return found && isOwn ? { ...ticket, title: found.title, text: found.body ?? undefined } : ticket
}
