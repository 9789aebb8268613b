import { setTimeout as sleep } from 'node:timers/promises'
import * as z from 'zod'
import { sum } from '../base/collections.ts'
import { messageOf, UserError } from '../base/errors.ts'
import { count, number, shorten } from '../base/prose.ts'
import { HIDDEN, withoutSecrets } from '../base/secrets.ts'
import type { ModelChoice } from './model-choice.ts'
import { type Narration, parseNarration, REPLY_SCHEMA } from './narration.ts'
import type { Answer, Question } from './providers/provider.ts'

const TOKEN_BUDGET = 150_000
const MOST_REPLY_TOKENS = 8_000
/** Code takes more tokens than prose, so this errs high. */
const BYTES_A_TOKEN = 3
const MOST_TRIES = 3
const LONGEST_WAIT_SECONDS = 20
/** A local server is often given a dummy key, such as "ollama", which may be an ordinary word. */
const SHORTEST_REAL_KEY = 12
/** Of a server's message. */
const LONGEST = { searched: 1_000, shown: 200 }
/** The statuses with which servers turn down a schema. */
const SCHEMA_REFUSALS = [400, 422, 500, 501]
/** These may be about one request alone, so the next is still sent. */
const PASSING_REFUSALS = [400, 413]

const PROVIDERS = {
  anthropic: () => import('./providers/anthropic.ts'),
  openai: () => import('./providers/openai.ts'),
}

const httpError = z.object({
  status: z.number(),
  headers: z.instanceof(Headers).optional().catch(undefined),
})

/** A model for one run, with its budget. Each fault is thrown as a `UserError` that names the cause. */
export class Model {
  readonly #choice: ModelChoice
  readonly #cancel?: AbortSignal
  readonly #used = { requests: 0, input: 0, output: 0 }
  /** The requests under way, each with the most that it can cost. */
  readonly #pending = new Map<Promise<unknown>, number>()
  #takesSchema = true
  /** A fault that the next request would meet too. */
  #lastingFault?: UserError

  /** `cancel` ends whatever is under way. */
  constructor(choice: ModelChoice, cancel?: AbortSignal) {
    this.#cancel = cancel
    this.#choice = choice
  }

  get usage(): string {
    const { requests, input, output } = this.#used
    return `${number(input)} input and ${number(output)} output tokens in ${count(requests, 'request')}`
  }

  async narrate(system: string, user: string): Promise<Narration> {
    return parseNarration(await this.answer(system, user, REPLY_SCHEMA), 'the reply')
  }

  async answer(system: string, user: string, schema?: Question['schema']): Promise<string> {
    const input = tokensIn(system + user)
    const most = input + MOST_REPLY_TOKENS
    while (this.#used.input + this.#used.output + sum(this.#pending.values(), Number) + most > TOKEN_BUDGET) {
      if (this.#pending.size === 0) throw new UserError(`the budget of ${number(TOKEN_BUDGET)} tokens is spent`)
      await Promise.allSettled(this.#pending.keys())
    }
    if (this.#lastingFault) throw this.#lastingFault
    const request = this.#ask(system, user, schema)
    this.#pending.set(request, most)
    const answer = await request.finally(() => this.#pending.delete(request))
    this.#used.requests++
    this.#used.input += answer.tokens?.input ?? input
    this.#used.output += answer.tokens?.output ?? tokensIn(answer.text)
    if (answer.ending === 'refused') throw new UserError('the model refused to answer')
    if (answer.ending === 'cut off') throw new UserError("the reply was cut off at the model's limit")
    return this.#withoutKey(answer.text)
  }

  async #ask(system: string, user: string, wanted: Question['schema']): Promise<Answer> {
    const { ask } = await PROVIDERS[this.#choice.provider]()
    for (let tries = 1; ; tries++) {
      const late = AbortSignal.timeout(Math.ceil(this.#choice.timeoutSeconds * 1000))
      const signal = this.#cancel ? AbortSignal.any([late, this.#cancel]) : late
      const schema = this.#takesSchema ? wanted : undefined
      try {
        return await ask(this.#choice, { system, user, schema, mostTokens: MOST_REPLY_TOKENS, signal })
      } catch (error) {
        const { status = 0, headers } = httpError.safeParse(error).data ?? {}
        const lacksSchemas = /response_format|output_config|schema|structured output/i.test(messageOf(error))
        const seconds = Number.parseFloat(headers?.get('retry-after') ?? String(tries))
        if (schema && lacksSchemas && SCHEMA_REFUSALS.includes(status)) this.#takesSchema = false
        else if ((status === 429 || status >= 500) && tries < MOST_TRIES && seconds <= LONGEST_WAIT_SECONDS) {
          await sleep(seconds * 1000, undefined, { signal: this.#cancel })
        } else {
          const fault = new UserError(late.aborted ? this.#lateness() : this.#causeOf(error, status))
          if (!PASSING_REFUSALS.includes(status)) this.#lastingFault = fault
          throw fault
        }
      }
    }
  }

  #lateness(): string {
    return `no answer came in ${count(this.#choice.timeoutSeconds, 'second')}; PR_TOUR_MODEL_TIMEOUT sets the wait`
  }

  #causeOf(error: unknown, status: number): string {
    const said = shorten(withoutSecrets(this.#withoutKey(messageOf(error)).slice(0, LONGEST.searched)), LONGEST.shown)
    if (status === 401 || status === 403) return `the key was refused (${status}): check ${this.#choice.keyPlace}`
    if (status === 404) return `the model or the address was not found: check the model's id and base URL (${said})`
    if (status === 429) return `a rate limit or a quota was reached (${said})`
    if (status >= 500) return `the server failed (${said})`
    if (status > 0) return `the server refused the request (${said})`
    if (error instanceof z.ZodError || error instanceof SyntaxError) {
      return `the server's reply is not in the ${this.#choice.provider} format: check the base URL`
    }
    return `the server could not be reached: check the base URL and the network (${said})`
  }

  #withoutKey(text: string): string {
    const { key = '' } = this.#choice
    return key.length < SHORTEST_REAL_KEY ? text : text.replaceAll(key, HIDDEN)
  }
}

function tokensIn(text: string): number {
  return Math.ceil(Buffer.byteLength(text) / BYTES_A_TOKEN)
}
