import type { Engine, GrammarName, Parsed } from './engine.ts'
import { EngineThread } from './thread.ts'

/** Set by the bundler, which builds the thread's script. Source that is not bundled parses on its own thread. */
declare const BUNDLED: boolean | undefined

let tunesV8 = true
let engine: Promise<Pick<Engine, 'parse'>> | undefined

/** V8's flags hold for the whole process, which a library does not own. */
export function leaveV8Alone(): void {
  tunesV8 = false
}

/** Whoever will parse may call this early, so that the parser loads while git runs. */
export function startParser(): Promise<Pick<Engine, 'parse'>> {
  return (engine ??=
    typeof BUNDLED === 'undefined'
      ? import('./engine.ts').then(({ Engine }) => Engine.start(tunesV8))
      : Promise.resolve(new EngineThread(new URL('parser.js', import.meta.url), tunesV8)))
}

/** Ask for many at once, so that one is parsed while another is read. The answers come in order. */
export async function parse(text: string, grammar: GrammarName): Promise<Parsed> {
  return (await startParser()).parse(text, grammar)
}
