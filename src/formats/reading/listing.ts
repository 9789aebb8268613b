import { posix } from 'node:path'
import type { Code } from 'mdast'
import { languageOf } from '../../code/languages/registry.ts'
import type { Snippet, SnippetLine } from '../../tour/tour.ts'
import { commonIndent, SIGNS } from '../snippets.ts'
import { visible } from '../visible.ts'

/** A snippet made ready to draw, with nothing invisible in it. */
export interface Listing {
  /** A name that highlighters know, or else the file's extension. */
  language: string
  rows: { kind: SnippetLine['kind']; line: string; sign: string; text: string }[]
}

declare module 'mdast' {
  interface CodeData {
    listing?: Listing
    /** Set where only a few rows are shown until the reader asks: the index of the first. */
    glance?: number
  }
}

export function listingOf({ path, lines }: Snippet): Listing {
  const indent = commonIndent(lines.flatMap((line) => (line.kind !== 'skipped' && line.text.trim() ? line.text : [])))
  const rows = lines.map((row) => {
    if (row.kind === 'skipped') return { kind: row.kind, line: '⋮', sign: ' ', text: '' }
    const text = visible(row.text.startsWith(indent) ? row.text.slice(indent.length) : row.text) + (row.cut ? '…' : '')
    return { kind: row.kind, line: String(row.line), sign: SIGNS[row.kind], text }
  })
  const grammar = languageOf(path)?.grammar.replace('-', '')
  return { language: grammar ?? /^\.(\w+)$/.exec(posix.extname(path))?.[1] ?? '', rows }
}

/** A block of code that a view draws from its `listing`. */
export function listingBlock(snippet: Snippet): Code {
  return { type: 'code', value: '', data: { listing: listingOf(snippet) } }
}
