import type { Nodes } from 'mdast'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import { unified } from 'unified'
import { code, type Prose } from '../base/prose.ts'
import { escapeHtml } from './escape.ts'

const reader = unified().use(remarkParse).use(remarkGfm).freeze()
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"' }

/** The words of a printed tour, run together, with their code in backticks and no other markup. */
export function proseIn(markdown: string): Prose {
  // GitHub's editor turns line ends into CRLF.
  return htmlOf(reader.parse(markdown.replaceAll('\r\n', '\n')))
    .split(/<code>(.*?)<\/code>/)
    .map((part, index) => (index % 2 === 1 ? code(decoded(part), Infinity) : decoded(part)))
    .join('')
}

/** A stop's first line is HTML already, so all is brought to that form. */
function htmlOf(node: Nodes): string {
  if (node.type === 'html') return node.value
  if (node.type === 'text') return escapeHtml(node.value)
  if (node.type === 'inlineCode') return `<code>${escapeHtml(node.value)}</code>`
  return 'children' in node ? node.children.map(htmlOf).join('') : ''
}

function decoded(html: string): string {
  return html
    .replace(/<[^<>]*>/g, '')
    .replace(/&(?:#(\d{1,3})|(amp|lt|gt|quot));/g, (_, digits: string, name: string) => {
      return ENTITIES[name] ?? String.fromCharCode(Number(digits))
    })
}
