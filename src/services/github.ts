import { retry } from '@octokit/plugin-retry'
import { Octokit } from '@octokit/rest'
import * as z from 'zod/mini'
import { messageOf, UserError } from '../base/errors.ts'

export interface GitHubHost {
  serverUrl: string
  apiUrl: string
  graphqlUrl: string
}

export interface RepoName {
  owner: string
  repo: string
}

export interface PullRequest {
  number: number
  title: string
  description: string
  author?: string
  /** The merge base. */
  base: string
  head: string
  url: string
}

export interface Comment {
  id: number
  body: string
  url: string
}

/** The token may read, but was refused a write. */
export class WriteRefusedError extends UserError {}

const TIMEOUT_MS = 30_000
const sha = z.string().check(z.regex(/^[0-9a-f]{40,64}$/))
const user = z.nullish(z.object({ login: z.string(), type: z.optional(z.string()) }))
const pullSchema = z.object({
  title: z.string(),
  body: z.nullish(z.string()),
  user,
  base: z.object({ sha }),
  head: z.object({ sha }),
})
const commentSchema = z.object({ id: z.number(), body: z.nullish(z.string()), html_url: z.string(), user })

export function hostFrom(env: NodeJS.ProcessEnv): GitHubHost {
  const serverUrl = (env.GITHUB_SERVER_URL || 'https://github.com').replace(/\/$/, '')
  const apiUrl =
    env.GITHUB_API_URL || (serverUrl === 'https://github.com' ? 'https://api.github.com' : `${serverUrl}/api/v3`)
  return { serverUrl, apiUrl, graphqlUrl: env.GITHUB_GRAPHQL_URL || `${apiUrl.replace(/\/v3$/, '')}/graphql` }
}

/** One repository's API. Every failure is a `UserError` that says what was being done. */
export class GitHub {
  readonly repoUrl: string
  readonly #octokit: Octokit
  readonly #repo: RepoName
  readonly #graphqlUrl: string

  constructor(host: GitHubHost, repo: RepoName, token: string) {
    const silent = (): void => undefined
    this.#octokit = new (Octokit.plugin(retry))({
      auth: token,
      baseUrl: host.apiUrl,
      userAgent: 'pr-tour',
      log: { debug: silent, info: silent, warn: silent, error: silent },
      retry: { retries: 2 },
      request: {
        fetch: (url: string, init: RequestInit) => fetch(url, { ...init, signal: AbortSignal.timeout(TIMEOUT_MS) }),
      },
    })
    this.#octokit.hook.before('request', ({ headers }) => void (headers['x-github-api-version'] = '2022-11-28'))
    this.#repo = repo
    this.#graphqlUrl = host.graphqlUrl
    this.repoUrl = `${host.serverUrl}/${repo.owner}/${repo.repo}`
  }

  pullRequest(number: number): Promise<PullRequest> {
    return attempt(`read pull request ${number}`, async () => {
      const response = await this.#octokit.pulls
        .get({ ...this.#repo, pull_number: number })
        .catch(async (error: unknown) => {
          throw statusOf(error) === 404 ? await this.#unknownPull(number) : error
        })
      const { title, body, user: author, base, head } = pullSchema.parse(response.data)
      // The pull request's own `base.sha` is some earlier tip of its base branch, not the merge base.
      const compared = await this.#octokit.repos.compareCommitsWithBasehead({
        ...this.#repo,
        basehead: `${base.sha}...${head.sha}`,
        per_page: 1,
      })
      const mergeBase = sha.parse(compared.data.merge_base_commit.sha)
      return {
        number,
        title,
        description: body ?? '',
        author: author?.login,
        base: mergeBase,
        head: head.sha,
        url: `${this.repoUrl}/pull/${number}`,
      }
    })
  }

  canWrite(username: string): Promise<boolean> {
    return attempt("read the commenter's permission", async () => {
      try {
        const { data } = await this.#octokit.repos.getCollaboratorPermissionLevel({ ...this.#repo, username })
        return data.permission === 'admin' || data.permission === 'write'
      } catch (error) {
        if (statusOf(error) === 404) return false
        throw error
      }
    })
  }

  /** The first comment that begins with `marker` and that this token's owner wrote: anyone can paste a marker. */
  ownComment(number: number, marker: string): Promise<Comment | undefined> {
    return attempt('list the comments', async () => {
      let login: string | undefined
      const pages = this.#octokit.paginate.iterator(this.#octokit.issues.listComments, {
        ...this.#repo,
        issue_number: number,
        per_page: 100,
      })
      for await (const page of pages) {
        for (const { id, body, html_url: url, user: author } of z.array(commentSchema).parse(page.data)) {
          if (!body?.startsWith(marker)) continue
          login ??= await this.#ownLogin()
          if (author?.login === login || (author?.type === 'Bot' && author.login === `${login}[bot]`))
            return { id, body, url }
        }
      }
      return undefined
    })
  }

  /** Edits the comment `id`, or posts a new one, and returns its address. */
  writeComment(number: number, body: string, id?: number): Promise<string> {
    return attemptWrite('write the comment', async () => {
      const { data } =
        id === undefined
          ? // A failed reply may hide a comment that was made, so a retry could post twice.
            await this.#octokit.issues.createComment({
              ...this.#repo,
              issue_number: number,
              body,
              request: { retries: 0 },
            })
          : await this.#octokit.issues.updateComment({ ...this.#repo, comment_id: id, body })
      return commentSchema.parse(data).html_url
    })
  }

  async react(commentId: number): Promise<void> {
    await attemptWrite('add a reaction', () =>
      this.#octokit.reactions.createForIssueComment({ ...this.#repo, comment_id: commentId, content: 'eyes' }),
    )
  }

  /** `GET /user` is refused to the workflow's token, and this is not. */
  async #ownLogin(): Promise<string> {
    const response = await this.#octokit.request({
      method: 'POST',
      url: this.#graphqlUrl,
      data: { query: '{ viewer { login } }' },
    })
    return z.object({ data: z.object({ viewer: z.object({ login: z.string() }) }) }).parse(response.data).data.viewer
      .login
  }

  async #unknownPull(number: number): Promise<UserError> {
    const name = `${this.#repo.owner}/${this.#repo.repo}`
    const listed = await this.#octokit.pulls.list({ ...this.#repo, state: 'all', per_page: 5 }).catch(() => undefined)
    if (!listed)
      return new UserError(`The repository ${name} was not found: check its name, and that the token may read it.`)
    const newest = listed.data.map((pull) => `${pull.number} (${pull.title})`).join(', ')
    return new UserError(
      `${name} has no pull request ${number}; ${newest ? `the newest are ${newest}` : 'it has none at all'}.`,
    )
  }
}

function statusOf(error: unknown): unknown {
  return error instanceof Error && 'status' in error ? error.status : undefined
}

async function attempt<Result>(doing: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work()
  } catch (error) {
    if (error instanceof UserError) throw error
    if (statusOf(error) === 401)
      throw new UserError('GitHub refused the token: check that it is right and has not expired.')
    const reason = error instanceof z.core.$ZodError ? 'its answer had an unexpected shape' : messageOf(error)
    throw new UserError(`GitHub failed to ${doing}: ${reason}`)
  }
}

function attemptWrite<Result>(doing: string, work: () => Promise<Result>): Promise<Result> {
  return attempt(doing, () =>
    work().catch((error: unknown) => {
      if (statusOf(error) !== 403 || /rate limit/i.test(messageOf(error))) throw error
      throw new WriteRefusedError(
        `The token may not ${doing} (${messageOf(error)}): it needs "pull-requests: write", which a run for a fork never has.`,
      )
    }),
  )
}
