import * as z from 'zod/mini'
import { UserError } from '../base/errors.ts'

const issue = z.object({
  identifier: z.string().check(z.regex(/^\w+-\d+$/)),
  title: z.string(),
  description: z.nullish(z.string()),
  url: z.string().check(z.regex(/^https:\/\/[\w.-]+\/[\w%-]+\/issue\//)),
})
export type LinearIssue = z.infer<typeof issue>

const FIELDS = '{ identifier title description url }'
const answer = z.object({
  data: z.optional(z.unknown()),
  errors: z.optional(z.array(z.object({ message: z.string() }))),
})

/** All its requests share `signal`. No error quotes an answer, which could hold the key or a ticket's text. */
export class Linear {
  readonly #key: string
  readonly #signal: AbortSignal

  constructor(key: string, signal: AbortSignal) {
    this.#key = key
    this.#signal = signal
  }

  byId(id: string): Promise<LinearIssue | undefined> {
    return this.#find(`issue(id: $text) ${FIELDS}`, id, issue)
  }

  byBranch(branch: string): Promise<LinearIssue | undefined> {
    return this.#find(`issueVcsBranchSearch(branchName: $text) ${FIELDS}`, branch, issue)
  }

  async search(term: string): Promise<LinearIssue[]> {
    const field = `searchIssues(term: $text, first: 10) { nodes ${FIELDS} }`
    return (await this.#find(field, term, z.object({ nodes: z.array(issue) })))?.nodes ?? []
  }

  async #find<Found>(field: string, text: string, schema: z.ZodMiniType<Found>): Promise<Found | undefined> {
    // The key is sent there, so only the environment may name the address.
    const response = await fetch(process.env.LINEAR_API_URL || 'https://api.linear.app/graphql', {
      method: 'POST',
      headers: { authorization: this.#key, 'content-type': 'application/json' },
      body: JSON.stringify({ query: `query($text: String!) { found: ${field} }`, variables: { text } }),
      redirect: 'error',
      signal: this.#signal,
    }).catch(() => {
      throw new UserError('Linear did not answer: check the key for stray characters, or try again later.')
    })
    const { data, errors } = answer.safeParse(await response.json().catch(() => undefined)).data ?? {}
    if (errors?.some(({ message }) => /^entity not found/i.test(message))) return undefined
    const parsed = z.object({ found: z.nullable(schema) }).safeParse(data)
    if (parsed.success) return parsed.data.found ?? undefined
    throw new UserError(`Linear gave no usable answer (status ${response.status}): check the key, or try again later.`)
  }
}
