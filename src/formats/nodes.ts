import type {
  BlockContent,
  Code,
  Heading,
  Html,
  InlineCode,
  Link,
  List,
  Paragraph,
  PhrasingContent,
  Table,
} from 'mdast'
import { piecesOf, type Prose, shorten } from '../base/prose.ts'
import { visible } from './visible.ts'

export type Block = BlockContent

/** Part of a line. A string is literal text, and a part that is absent or false is left out. */
export type Inline = string | PhrasingContent | undefined | false | Inline[]

/** Blocks in order, where one that is absent or false is left out. */
export type Blocks = Block | undefined | false | Blocks[]

const LONGEST_PROSE = 2_000
/** GitHub's parser counts no more than 255 backticks in a fence, so a longer run in the text could close any fence. */
const LONGEST_FENCED_LINE = 240

export function phrasing(part: Inline): PhrasingContent[] {
  if (!part) return []
  if (Array.isArray(part)) return part.flatMap(phrasing)
  return [typeof part === 'string' ? { type: 'text', value: part } : part]
}

export function blocks(part: Blocks): Block[] {
  if (!part) return []
  return Array.isArray(part) ? part.flatMap(blocks) : [part]
}

export function isEmpty(part: Inline): boolean {
  return Array.isArray(part) ? part.every(isEmpty) : !part
}

export function prose(text: Prose = '', most = LONGEST_PROSE): Inline {
  const line = shorten(text, most).replace(/[ \t\r\n]*[\r\n][ \t]*/g, ' ')
  return piecesOf(line.replace(/^[ \t]+|[ \t]+$/g, '')).map(({ kind, value }) =>
    kind === 'code' ? codeSpan(value) : value,
  )
}

/** `text` with a full stop, unless it has an ending already. */
export function sentence(text: Prose = ''): Inline {
  return text !== '' && [prose(text), !/[.!?…:。]\s*$/.test(text) && '.']
}

export function codeSpan(value: string): InlineCode {
  return { type: 'inlineCode', value: shorten(value, LONGEST_PROSE) }
}

export function link(url: string, ...label: Inline[]): Link {
  return { type: 'link', url, children: phrasing(label) }
}

export function strong(...parts: Inline[]): Inline {
  return !isEmpty(parts) && { type: 'strong', children: phrasing(parts) }
}

/** Never for a stranger's text: `value` is printed as it is. */
export function html(value: string): Html {
  return { type: 'html', value }
}

export function joined(parts: Inline[], separator: Inline): Inline {
  return parts.filter((part) => !isEmpty(part)).map((part, index) => [index > 0 && separator, part])
}

export function paragraph(...parts: Inline[]): Paragraph | undefined {
  return isEmpty(parts) ? undefined : { type: 'paragraph', children: phrasing(parts) }
}

/** One paragraph, with a line break between the parts. */
export function lines(parts: Inline[]): Paragraph | undefined {
  return paragraph(joined(parts, { type: 'break' }))
}

export function smallPrint(...parts: Inline[]): Paragraph | undefined {
  return isEmpty(parts) ? undefined : paragraph(html('<sub>'), parts, html('</sub>'))
}

export function heading(depth: Heading['depth'], ...parts: Inline[]): Heading {
  return { type: 'heading', depth, children: phrasing(parts) }
}

/** An empty part is left out. */
export function bullets(items: Inline[], ordered = false): List | undefined {
  return listOf(blocks(items.map((item) => paragraph(item))), ordered)
}

export function listOf(items: Blocks[], ordered: boolean): List | undefined {
  const children = items.map((item) => ({ type: 'listItem' as const, spread: false, children: blocks(item) }))
  return children.length > 0 ? { type: 'list', ordered, spread: false, children } : undefined
}

/** Nothing, not even the title, where no item has anything to say. */
export function titledBullets(title: string, items: Inline[]): Blocks {
  const list = bullets(items)
  return list && [paragraph(strong(title)), list]
}

export function table(rows: Inline[][]): Table {
  return {
    type: 'table',
    children: rows.map((cells) => ({
      type: 'tableRow',
      children: cells.map((cell) => ({ type: 'tableCell', children: phrasing(cell) })),
    })),
  }
}

export function fence(lang: string, rows: string[]): Code {
  return { type: 'code', lang, value: rows.map((row) => shorten(visible(row), LONGEST_FENCED_LINE)).join('\n') }
}

export function diffFence(rows: string[]): Code {
  return fence('diff', rows)
}

/** Never for a stranger's text, unless it is in a label made by `chartLabel`. */
export function mermaid(source: string): Code {
  return { type: 'code', lang: 'mermaid', value: source }
}
