import { Worker } from 'node:worker_threads'
import type { GrammarName, Parsed } from './engine.ts'
import type { FlatTree, Vocabulary } from './flat-tree.ts'

export interface Request {
  id: number
  text: string
  grammar: GrammarName
}

/** Only a grammar's first tree comes with its vocabulary. */
export type Answer =
  | { id: number; failure: Exclude<Parsed, FlatTree> }
  | { id: number; numbers: FlatTree['numbers']; vocabulary?: Vocabulary }

interface Asker extends Omit<Request, 'id'> {
  resolve: (parsed: Parsed) => void
  reject: (error: Error) => void
}

/** An `Engine` on a thread of its own. It holds the process open only while it has work. */
export class EngineThread {
  /** The characters that it has yet to parse. */
  backlog = 0
  readonly #worker: Worker
  readonly #askers = new Map<number, Asker>()
  readonly #vocabularies = new Map<GrammarName, Vocabulary>()
  #lastId = 0
  #fault?: Error

  constructor(script: URL, tunesV8: boolean) {
    // What the process preloads is not meant for it.
    this.#worker = new Worker(script, { workerData: tunesV8, execArgv: [], env: {} })
    this.#worker.on('message', (answer: Answer) => this.#receive(answer))
    this.#worker.on('error', (error) => {
      this.#fault = error
      for (const { reject } of this.#askers.values()) reject(error)
    })
    this.#worker.unref()
  }

  parse(text: string, grammar: GrammarName): Promise<Parsed> {
    if (this.#fault) return Promise.reject(this.#fault)
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId
      this.#askers.set(id, { text, grammar, resolve, reject })
      this.backlog += text.length
      this.#worker.ref()
      this.#worker.postMessage({ id, text, grammar } satisfies Request)
    })
  }

  #receive(answer: Answer): void {
    const asker = this.#askers.get(answer.id)
    if (!asker) return
    this.#askers.delete(answer.id)
    this.backlog -= asker.text.length
    if (this.#askers.size === 0) this.#worker.unref()
    if ('failure' in answer) return asker.resolve(answer.failure)
    const { numbers, vocabulary = this.#vocabularies.get(asker.grammar) } = answer
    if (!vocabulary) return asker.reject(new Error(`The parser gave no vocabulary for ${asker.grammar}.`))
    this.#vocabularies.set(asker.grammar, vocabulary)
    asker.resolve({ numbers, vocabulary })
  }
}
