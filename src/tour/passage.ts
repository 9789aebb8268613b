import type { Prose } from '../base/prose.ts'
import type { Flow, Span } from './tour.ts'

/** A line of text, followed by a link to `at`. */
export interface Remark {
  text: Prose
  at?: Span
  /** A page outside the repository, by http or https, to which `text` links. */
  url?: string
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

/** Its paragraph, its items at any depth, or its cells. */
export function remarksIn(passage: Passage): Remark[] {
  const flat = (items: Item[] = []): Remark[] => items.flatMap((item) => [item, ...flat(item.items)])
  if (passage.kind === 'paragraph') return [passage]
  if (passage.kind === 'list') return flat(passage.items)
  return passage.kind === 'table' ? passage.rows.flat() : []
}

/** Every place that the passage links. */
export function spansIn(passage: Passage): Span[] {
  return remarksIn(passage).flatMap(({ at }) => at ?? [])
}

/** The items at any depth, numbered `1.`, `1.1.` and so on after `prefix`. */
export function numberedItems(
  items: readonly Item[] = [],
  prefix = '',
  depth = 0,
): { number: string; text: Prose; depth: number }[] {
  return items.flatMap((item, index) => {
    const number = `${prefix}${index + 1}.`
    return [{ number, text: item.text, depth }, ...numberedItems(item.items, number, depth + 1)]
  })
}
