import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { basename } from 'node:path'
import { setFlagsFromString } from 'node:v8'
import { gunzipSync } from 'node:zlib'
import { Language as Grammar, Parser, type Tree } from 'web-tree-sitter'
import { cached } from '../base/collections.ts'
import grammars from './grammars.json' with { type: 'json' }
import type { Language } from './language.ts'

/** Set by the bundler, which puts the grammars beside the code, compressed. */
declare const BUNDLED: boolean | undefined

const RUNTIME = 'web-tree-sitter/web-tree-sitter.wasm'

const LONGEST_PARSE_MS = 5000

let tunesEngine = true
let runtime: Promise<void> | undefined
const parsers = new Map<string, Promise<Parser>>()

/** V8's flags hold for the whole process, which a library does not own. */
export function leaveEngineAlone(): void {
  tunesEngine = false
}

/** Nothing where parsing takes too long. The caller must `delete` the tree. */
export async function parse(text: string, language: Language): Promise<Tree | undefined> {
  const parser = await cached(parsers, language.grammar, () => loadParser(language))
  const deadline = performance.now() + LONGEST_PARSE_MS
  const tree = parser.parse(language.disguise?.(text) ?? text, null, {
    progressCallback: () => performance.now() > deadline,
  })
  if (!tree) parser.reset()
  return tree ?? undefined
}

async function loadParser(language: Language): Promise<Parser> {
  runtime ??= readWasm(RUNTIME, false)
    .then((wasmBinary) => Parser.init({ wasmBinary }))
    .then(stopOptimizing)
  const [bytes] = await Promise.all([readWasm(grammars[language.grammar], true), runtime])
  return new Parser().setLanguage(await Grammar.load(bytes))
}

/**
 * A grammar's lexer is one huge function: optimizing it takes longer than it saves, and holds up the exit by up to two
 * seconds. The runtime, which is compiled by now, is still optimized.
 */
function stopOptimizing(): void {
  if (!tunesEngine) return
  setFlagsFromString('--no-wasm-dynamic-tiering')
  setFlagsFromString('--no-wasm-tier-up')
}

async function readWasm(path: string, isCompressed: boolean): Promise<Buffer> {
  if (typeof BUNDLED === 'undefined') return readFile(createRequire(import.meta.url).resolve(path))
  const bytes = await readFile(new URL(`wasm/${basename(path)}${isCompressed ? '.gz' : ''}`, import.meta.url))
  return isCompressed ? gunzipSync(bytes) : bytes
}
