import type { Nodes, PhrasingContent, Root } from 'mdast'
import { gfmToMarkdown } from 'mdast-util-gfm'
import { type Options, toMarkdown as write } from 'mdast-util-to-markdown'
import type { Prose } from '../base/prose.ts'
import { inert } from './inert.ts'
import { type Blocks, blocks, html, type Inline, paragraph, phrasing, prose } from './nodes.ts'

/**
 * Code that backticks cannot be trusted with: parsers disagree on `\|` in a table and on long runs of backticks, and
 * the tags that fold a comment should appear in its source only where they do so.
 */
const UNFIT_FOR_BACKTICKS = /\\\||``|<\/?(?:details|summary)/i

/** Every format's way out to text. All text and inline code is treated as a stranger's. */
export function markdownWriter(options?: Options): (content: Blocks) => string {
  const extensions = [gfmToMarkdown({ tablePipeAlign: false })]
  const style: Options = { bullet: '-', rule: '-', resourceLink: true, extensions, ...options }
  return (content) => write(escaped<Root>({ type: 'root', children: blocks(content) }), style)
}

export const toMarkdown = markdownWriter()

/** One line of Markdown that shows `text` and does nothing else. */
export function proseToMarkdown(text: Prose): string {
  return toMarkdown(paragraph(prose(text))).trimEnd()
}

/** Markdown is not read inside `<summary>`, so that line is HTML. */
export function details(summary: Inline, body: Blocks, open = false): Blocks {
  const line = toHtml(inert(phrasing(summary)))
  return [html(`<details${open ? ' open' : ''}>\n<summary>${line}</summary>`), body, html('</details>')]
}

export function escapeHtml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;')
}

function escaped<Node extends Nodes>(node: Node): Node {
  if (node.type === 'paragraph' || node.type === 'heading' || node.type === 'tableCell') {
    return { ...node, children: inert(node.children).map(withSafeCode) }
  }
  return 'children' in node ? { ...node, children: node.children.map(escaped) } : node
}

function withSafeCode(node: PhrasingContent): PhrasingContent {
  if ('children' in node) return { ...node, children: node.children.map(withSafeCode) }
  if (node.type !== 'inlineCode' || !UNFIT_FOR_BACKTICKS.test(node.value)) return node
  // Markdown is still read between inline tags. Entities stop most of it, and an empty tag stops an autolink.
  const encode = (mark: string): string => `${'@:.'.includes(mark) ? '<wbr>' : ''}&#${mark.charCodeAt(0)};`
  return html(`<code>${node.value.replace(/[!-/:-@[-`{-~]/g, encode)}</code>`)
}

function toHtml(nodes: PhrasingContent[]): string {
  return nodes
    .map((node) => {
      if (node.type === 'strong') return `<strong>${toHtml(node.children)}</strong>`
      if (node.type === 'inlineCode') return `<code>${escapeHtml(node.value)}</code>`
      return 'value' in node ? escapeHtml(node.value) : ''
    })
    .join('')
}
