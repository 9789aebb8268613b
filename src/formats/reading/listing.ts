import { posix } from 'node:path'
import type { Code } from 'mdast'
import { languageOf } from '../../code/languages/registry.ts'
import type { Snippet } from '../../tour/tour.ts'
import { type DrawnRow, drawnRows } from '../parts/snippets.ts'
import { visible } from '../visible.ts'

/** A snippet made ready to draw, with nothing invisible in it. */
export interface Listing {
  /** A name that highlighters know, or else the file's extension. */
  language: string
  rows: DrawnRow[]
}

declare module 'mdast' {
  interface CodeData {
    listing?: Listing
    /** Set where only a few rows are shown until the reader asks: the index of the first. */
    glance?: number
  }
}

export function listingOf({ path, lines }: Snippet): Listing {
  const rows = drawnRows(lines).map((row) => ({ ...row, text: visible(row.text) }))
  const grammar = languageOf(path)?.grammar.replace('-', '')
  return { language: grammar ?? /^\.(\w+)$/.exec(posix.extname(path))?.[1] ?? '', rows }
}

/** A block of code that a view draws from its `listing`. */
export function listingBlock(snippet: Snippet): Code {
  return { type: 'code', value: '', data: { listing: listingOf(snippet) } }
}
