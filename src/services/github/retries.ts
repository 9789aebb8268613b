import { UserError } from '../../base/errors.ts'
import type { Log } from '../../base/log.ts'
import { count } from '../../base/prose.ts'
import { PassingError } from './failures.ts'

const MOST_TRIES = 4
const MOST_WAITING_MS = 300_000
const FIRST_WAIT_MS = { fault: 1000, rateLimit: 60_000 }

/**
 * Tries again after a failure that may pass, within one allowance of waiting for the whole run. Octokit's plug-ins
 * repeat a request blindly, which would post twice, or write a tour that a push has outdated in the meantime.
 */
export class Retries {
  readonly #log: Log
  readonly #sleep: (ms: number) => Promise<unknown>
  #waitedMs = 0

  constructor(log: Log, sleep: (ms: number) => Promise<unknown>) {
    this.#log = log
    this.#sleep = sleep
  }

  async run<Result>(work: (isRetry: boolean) => Promise<Result>): Promise<Result> {
    for (let tries = 1; ; tries++) {
      try {
        return await work(tries > 1)
      } catch (error) {
        if (!(error instanceof PassingError)) throw error
        await this.#waitAfter(error, tries)
      }
    }
  }

  /** Gives up with a plain `UserError`, so that an outer `run` does not multiply the tries. */
  async #waitAfter({ message, rateLimit }: PassingError, tries: number): Promise<void> {
    const waitMs = rateLimit?.waitMs ?? FIRST_WAIT_MS[rateLimit ? 'rateLimit' : 'fault'] * 2 ** (tries - 1)
    if (tries === MOST_TRIES || this.#waitedMs + waitMs > MOST_WAITING_MS) {
      const when = rateLimit ? `in ${count(Math.ceil(waitMs / 60_000), 'minute')}` : 'later'
      throw new UserError(`${message}: try again ${when}.`)
    }
    this.#log.info(`${message}; trying again in ${count(waitMs / 1000, 'second')}.`)
    this.#waitedMs += waitMs
    await this.#sleep(waitMs)
  }
}
