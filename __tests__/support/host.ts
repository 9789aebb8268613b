import { type ChildProcess, fork } from 'node:child_process'
import { once } from 'node:events'
import { text } from 'node:stream/consumers'

export interface Call {
  /** The script, and its arguments. */
  args: string[]
  env: NodeJS.ProcessEnv
  cwd: string
}

export interface Ending {
  status: number
  stdout: string
  stderr: string
}

/** A Node process that makes one run after another, since starting up is most of a short run's time. */
export class Host {
  readonly #child: ChildProcess
  readonly #crash: Promise<string>

  constructor(execPath: string, execArgv: string[]) {
    const script = new URL('host-main.mjs', import.meta.url)
    this.#child = fork(script, { execPath, execArgv, env: {}, stdio: ['ignore', 'ignore', 'pipe', 'ipc'] })
    this.#crash = text(this.#child.stderr!)
  }

  async run(call: Call): Promise<Ending> {
    this.#child.send(call)
    const answer = await Promise.race([once(this.#child, 'message'), this.#crash])
    if (typeof answer === 'string') throw new Error(`The process ended in the middle of a run:\n${answer}`)
    return answer[0]
  }

  async stop() {
    if (this.#child.kill()) await once(this.#child, 'exit')
  }
}
