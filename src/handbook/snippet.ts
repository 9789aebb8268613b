import type { Code } from 'mdast'
import { cached } from '../base/collections.ts'
import { hiderOf, secretsIn } from '../base/secrets.ts'
import { diffFence } from '../formats/nodes.ts'
import { listingOf } from '../formats/reading/listing.ts'
import type { Codebase } from '../survey/codebase.ts'
import { linesWithoutSecrets } from '../tour/hide-secrets.ts'
import type { Place } from './links.ts'

interface Masked {
  lines: string[]
  secrets: string[]
}

/** With their secrets hidden. None where the file cannot be read as text. */
export async function linesOf(codebase: Codebase, path: string): Promise<string[]> {
  return (await masked(codebase, path)).lines
}

/** Hides the secrets of these files in a sentence, which may quote one without its name. */
export async function hiderFor(codebase: Codebase, paths: readonly string[]): Promise<(text: string) => string> {
  const files = await Promise.all(paths.map((path) => masked(codebase, path)))
  return hiderOf(files.flatMap(({ secrets }) => secrets))
}

/** The file's own lines, less their common indent. */
export async function snippetOf(codebase: Codebase, { path, start = 1, end = start }: Place): Promise<Code> {
  const texts = (await linesOf(codebase, path)).slice(start - 1, end)
  const lines = texts.map((text, index) => ({ kind: 'context' as const, line: start + index, text }))
  const { language, rows } = listingOf({ path, lines })
  return { ...diffFence(rows.map(({ text }) => text.trimEnd())), lang: language }
}

function masked(codebase: Codebase, path: string): Promise<Masked> {
  const known = codebase.once(masked, () => new Map<string, Promise<Masked>>())
  return cached(known, path, async () => {
    const written = (await codebase.text(path))?.replace(/\r?\n$/, '').split(/\r?\n/) ?? []
    const lines = linesWithoutSecrets(path, written)
    return { lines, secrets: written.flatMap((line, index) => (line === lines[index] ? [] : secretsIn(line))) }
  })
}
