import type { Prose } from '../base/prose.ts'
import type { Flow, Span } from './tour.ts'

/** A line of text, followed by a link to `at`. */
export interface Remark {
  text: Prose
  at?: Span
}

export interface Item extends Remark {
  items?: Item[]
}

/** A part of a stop in a tour of something other than a change. */
export type Passage = { title?: Prose } & (
  | ({ kind: 'paragraph' } & Remark)
  | { kind: 'list'; ordered?: boolean; items: Item[] }
  | { kind: 'table'; columns: string[]; rows: Remark[][] }
  /** Commands, a tree of folders, or the like. `language` is one word. */
  | { kind: 'verbatim'; language: string; lines: string[] }
  | { kind: 'chart'; flow: Flow }
)

/** Every place that the passage links. */
export function spansIn(passage: Passage): Span[] {
  const ofItems = (items: Item[] = []): Span[] =>
    items.flatMap(({ at, items }) => [...(at ? [at] : []), ...ofItems(items)])
  if (passage.kind === 'paragraph') return ofItems([passage])
  if (passage.kind === 'list') return ofItems(passage.items)
  return passage.kind === 'table' ? ofItems(passage.rows.flat()) : []
}
