import { Worker } from 'node:worker_threads'
import type { GrammarName, Parsed } from './engine.ts'
import type { FlatTree, Vocabulary } from './flat-tree.ts'

export interface Request {
  text: string
  grammar: GrammarName
}

/** Only a grammar's first tree comes with its vocabulary. */
export type Answer = Exclude<Parsed, FlatTree> | { numbers: FlatTree['numbers']; vocabulary?: Vocabulary }

interface Waiting {
  grammar: GrammarName
  resolve: (parsed: Parsed) => void
  reject: (error: Error) => void
}

/** An `Engine` on a second thread. It holds the process open only while it has work. */
export class EngineThread {
  readonly #worker: Worker
  readonly #waiting: Waiting[] = []
  readonly #vocabularies = new Map<GrammarName, Vocabulary>()
  #fault?: Error

  constructor(script: URL, tunesV8: boolean) {
    // What the process preloads is not meant for it.
    this.#worker = new Worker(script, { workerData: tunesV8, execArgv: [], env: {} })
    this.#worker.on('message', (answer: Answer) => this.#receive(answer))
    this.#worker.on('error', (error) => {
      this.#fault = error
      for (const { reject } of this.#waiting.splice(0)) reject(error)
    })
    this.#worker.unref()
  }

  parse(text: string, grammar: GrammarName): Promise<Parsed> {
    if (this.#fault) return Promise.reject(this.#fault)
    return new Promise((resolve, reject) => {
      this.#waiting.push({ grammar, resolve, reject })
      this.#worker.ref()
      this.#worker.postMessage({ text, grammar } satisfies Request)
    })
  }

  #receive(answer: Answer): void {
    const asker = this.#waiting.shift()
    if (this.#waiting.length === 0) this.#worker.unref()
    if (!asker || typeof answer === 'string') return asker?.resolve(answer as Parsed)
    const { numbers, vocabulary = this.#vocabularies.get(asker.grammar) } = answer
    if (!vocabulary) return asker.reject(new Error(`The parser gave no vocabulary for ${asker.grammar}.`))
    this.#vocabularies.set(asker.grammar, vocabulary)
    asker.resolve({ numbers, vocabulary })
  }
}
