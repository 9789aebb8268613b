import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename } from 'node:path'
import { setFlagsFromString } from 'node:v8'
import { gunzipSync } from 'node:zlib'
import { Language as Grammar, Parser } from 'web-tree-sitter'
import { cached } from '../../base/collections.ts'
import type { FlatTree, Vocabulary } from './flat-tree.ts'
import { flatten, type Runtime, vocabularyOf } from './flatten.ts'
import grammars from './grammars.json' with { type: 'json' }

export type GrammarName = keyof typeof grammars
export type Parsed = FlatTree | 'too slow' | 'unreadable'

/** Set by the bundler, which puts the grammars beside the code, compressed. */
declare const BUNDLED: boolean | undefined

const RUNTIME = 'web-tree-sitter/web-tree-sitter.wasm'
const LONGEST_PARSE_MS = 5000

/** They hold for every thread. The runtime is compiled before they are set, and so is still optimized. */
const V8_FLAGS = [
  // A grammar's lexer is one huge function: optimizing it takes longer than it saves, and holds up the exit.
  '--no-wasm-dynamic-tiering',
  '--no-wasm-tier-up',
  // In so short a run, inlining takes more of the cores than it gives back.
  '--no-turbo-inlining',
  // By default the heap may grow fourfold between collections.
  '--heap-growing-percent=30',
]

/** Tree-sitter, with the grammars that have been asked for. A thread can hold only one. */
export class Engine {
  readonly #runtime: Runtime
  readonly #parsers = new Map<GrammarName, Promise<{ parser: Parser; vocabulary: Vocabulary }>>()

  private constructor(runtime: Runtime) {
    this.#runtime = runtime
  }

  static async start(tunesV8: boolean): Promise<Engine> {
    // The runtime adds its functions to the options that it is given.
    const runtime = { wasmBinary: readWasm(RUNTIME, false) }
    await Parser.init(runtime)
    if (tunesV8) setFlagsFromString(V8_FLAGS.join(' '))
    return new Engine(runtime as unknown as Runtime)
  }

  async parse(text: string, grammar: GrammarName): Promise<Parsed> {
    const { parser, vocabulary } = await cached(this.#parsers, grammar, async () => {
      const loaded = await Grammar.load(readWasm(grammars[grammar], true))
      return { parser: new Parser().setLanguage(loaded), vocabulary: vocabularyOf(loaded) }
    })
    const deadline = performance.now() + LONGEST_PARSE_MS
    try {
      const tree = parser.parse(text, null, { progressCallback: () => performance.now() > deadline })
      if (!tree) {
        parser.reset()
        return 'too slow'
      }
      const numbers = flatten(tree, this.#runtime)
      tree.delete()
      return { numbers, vocabulary }
    } catch (error) {
      // A grammar can trap on hostile input. Anything else is a fault of ours, and must not be hidden.
      if (error instanceof Error && ['RuntimeError', 'RangeError'].includes(error.name)) return 'unreadable'
      throw error
    }
  }
}

function readWasm(path: string, isCompressed: boolean): Buffer {
  if (typeof BUNDLED === 'undefined') return readFileSync(createRequire(import.meta.url).resolve(path))
  const bytes = readFileSync(new URL(`wasm/${basename(path)}${isCompressed ? '.gz' : ''}`, import.meta.url))
  return isCompressed ? gunzipSync(bytes) : bytes
}
