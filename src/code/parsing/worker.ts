// The script of an `EngineThread`.
import { parentPort, workerData } from 'node:worker_threads'
import { Engine, type GrammarName } from './engine.ts'
import type { Answer, Request } from './thread.ts'

const engine = await Engine.start(workerData === true)
const told = new Set<GrammarName>()

parentPort?.on('message', (request: Request) => void answer(request))

async function answer({ id, text, grammar }: Request): Promise<void> {
  const parsed = await engine.parse(text, grammar)
  if (typeof parsed === 'string') return parentPort?.postMessage({ id, failure: parsed } satisfies Answer)
  const { numbers } = parsed
  const vocabulary = told.has(grammar) ? undefined : parsed.vocabulary
  told.add(grammar)
  parentPort?.postMessage({ id, numbers, vocabulary } satisfies Answer, [numbers.buffer])
}
