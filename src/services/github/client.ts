import { Octokit } from '@octokit/rest'
import { setTimeout } from 'node:timers/promises'
import * as z from 'zod/mini'
import { UserError } from '../../base/errors.ts'
import type { Log } from '../../base/log.ts'
import type { Remote } from '../../repository/fetch.ts'
import { failureOf, type Headers, NotFoundError, PassingError, rateLimited } from './failures.ts'
import { type GitHubHost, type RepoName, repoUrlOf } from './host.ts'
import { Retries } from './retries.ts'

export interface Connection {
  host: GitHubHost
  name: RepoName
  token: string
  log: Log
  timeoutMs?: number
  sleep?: (ms: number) => Promise<unknown>
}

interface Answer {
  data: unknown
  headers: Headers
}
type Call = (rest: Octokit['rest']) => Promise<Answer>

export const shaSchema = z.string().check(z.regex(/^[0-9a-f]{40,64}$/))
/** A deleted account has none. */
export const userSchema = z.nullish(z.object({ login: z.string(), type: z.optional(z.string()) }))

const graphqlErrors = z.object({ errors: z.array(z.object({ type: z.optional(z.string()), message: z.string() })) })

/** One repository's API. Every answer is checked, and every failure is a `UserError` that says what was being done. */
export class GitHub {
  readonly name: RepoName
  readonly repoUrl: string
  readonly retries: Retries
  readonly #token: string
  readonly #graphqlUrl: string
  readonly #octokit: Octokit

  constructor({ host, name, token, log, timeoutMs = 30_000, sleep = setTimeout }: Connection) {
    // The error for a header that cannot be sent would quote the token.
    if (!/^[!-~]+$/.test(token)) throw new UserError('The token has a space or a stray character in it: copy it again.')
    const silent = (): void => undefined
    const quiet = { debug: silent, info: silent, warn: silent, error: silent }
    this.#octokit = new Octokit({
      auth: token,
      baseUrl: host.apiUrl,
      userAgent: 'pr-tour',
      log: quiet,
      request: { log: quiet, fetch: (url: string, init: RequestInit) => fetchWhole(url, init, timeoutMs) },
    })
    this.#octokit.hook.before('request', ({ headers }) => void (headers['x-github-api-version'] = '2022-11-28'))
    this.#token = token
    this.#graphqlUrl = host.graphqlUrl
    this.name = name
    this.repoUrl = repoUrlOf(host, name)
    this.retries = new Retries(log, sleep)
  }

  get gitRemote(): Remote {
    return { url: `${this.repoUrl}.git`, token: this.#token }
  }

  /** For a request that is safe to repeat. `doing` reads after "failed to". */
  ask<Data>(doing: string, schema: z.ZodMiniType<Data>, call: Call): Promise<Data> {
    return this.retries.run(() => this.askOnce(doing, schema, call))
  }

  async askOnce<Data>(doing: string, schema: z.ZodMiniType<Data>, call: Call): Promise<Data> {
    const answer = await call(this.#octokit.rest).catch((error: unknown) => {
      throw failureOf(error, doing)
    })
    const parsed = schema.safeParse(answer.data)
    if (parsed.success) return parsed.data
    throw new UserError(`GitHub failed to ${doing} (its answer had an unexpected shape): check GITHUB_API_URL.`)
  }

  /** A list, at 100 items a page. */
  async list<Item>(
    doing: string,
    schema: z.ZodMiniType<Item>,
    call: (rest: Octokit['rest'], paging: { page: number; per_page: number }) => Promise<Answer>,
    mostPages = Infinity,
  ): Promise<Item[]> {
    const items: Item[] = []
    for (let page = 1, hasMore = true; hasMore && page <= mostPages; page++) {
      const found = await this.ask(doing, z.array(schema), async (rest) => {
        const answer = await call(rest, { page, per_page: 100 })
        hasMore = String(answer.headers.link).includes('rel="next"')
        return answer
      })
      items.push(...found)
    }
    return items
  }

  async query<Data>(doing: string, schema: z.ZodMiniType<Data>, query: string, variables: object = {}): Promise<Data> {
    const { data } = await this.ask(doing, z.object({ data: schema }), async () => {
      const answer = await this.#octokit.request({ method: 'POST', url: this.#graphqlUrl, data: { query, variables } })
      // GraphQL reports its failures with status 200. One with no type is a fault of the server's, such as a time-out.
      const [error] = graphqlErrors.safeParse(answer.data).data?.errors ?? []
      if (!error) return answer
      if (error.type === 'RATE_LIMITED') throw rateLimited(doing, answer.headers)
      const message = `GitHub failed to ${doing} (${error.message})`
      throw error.type ? new UserError(`${message}.`) : new PassingError(message)
    })
    return data
  }
}

export async function unlessMissing<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work
  } catch (error) {
    if (error instanceof NotFoundError) return undefined
    throw error
  }
}

/** Octokit takes a body that breaks off for an empty one, so the body is read here, within the time limit. */
async function fetchWhole(url: string, init: RequestInit, timeoutMs: number): Promise<Response> {
  const signal = AbortSignal.timeout(timeoutMs)
  try {
    const response = await fetch(url, {
      ...init,
      signal: init.signal ? AbortSignal.any([signal, init.signal]) : signal,
    })
    const body = await response.arrayBuffer()
    return new Response(body.byteLength > 0 ? body : null, response)
  } catch (error) {
    throw signal.aborted ? new Error('the request timed out') : error
  }
}
