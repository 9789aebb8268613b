import { availableParallelism } from 'node:os'
import { maxBy } from '../../base/collections.ts'
import type { Engine, GrammarName, Parsed } from './engine.ts'
import { EngineThread } from './thread.ts'

/** Set by the bundler, which builds the threads' script. Source that is not bundled parses on the main thread. */
declare const BUNDLED: boolean | undefined

/** With more, the main thread could not keep up. */
const MOST_THREADS = 2
/** In characters. For less, another thread does not earn its start. */
const LONG_BACKLOG = 500_000

const threads: EngineThread[] = []
let engine: Promise<Engine> | undefined
let tunesV8 = true
let lastAnswer: Promise<unknown> | undefined

/** V8's flags hold for the whole process, which a library does not own. */
export function leaveV8Alone(): void {
  tunesV8 = false
}

/** Whoever may parse can call this early, so that the parser loads while git runs. */
export function startParser(): void {
  if (typeof BUNDLED !== 'undefined') idlestThread()
}

/** Ask for many at once, so that one is parsed while another is read. The answers come in the order of the questions. */
export function parse(text: string, grammar: GrammarName): Promise<Parsed> {
  const parsed = typeof BUNDLED === 'undefined' ? parseHere(text, grammar) : idlestThread().parse(text, grammar)
  const answer = Promise.allSettled([lastAnswer, parsed]).then(() => parsed)
  lastAnswer = answer
  return answer
}

async function parseHere(text: string, grammar: GrammarName): Promise<Parsed> {
  engine ??= import('./engine.ts').then(({ Engine }) => Engine.start(tunesV8))
  return (await engine).parse(text, grammar)
}

function idlestThread(): EngineThread {
  const idlest = maxBy(threads, ({ backlog }) => -backlog)
  const hasRoom = threads.length < Math.min(MOST_THREADS, availableParallelism())
  if (idlest && !(hasRoom && idlest.backlog > LONG_BACKLOG)) return idlest
  const thread = new EngineThread(new URL('parser.js', import.meta.url), tunesV8)
  threads.push(thread)
  return thread
}
