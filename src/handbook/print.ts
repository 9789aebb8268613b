import type { Link, List, Nodes } from 'mdast'
import { unique } from '../base/collections.ts'
import { number, type Prose } from '../base/prose.ts'
import { toMarkdown } from '../formats/escape.ts'
import { type Blocks, blocks, type Inline, isEmpty, link, prose } from '../formats/nodes.ts'
import type { Codebase } from '../survey/codebase.ts'
import type { Section } from './discover/section.ts'
import { sectionFile } from './layout.ts'
import type { CodeLinks } from './links.ts'
import { hiderFor } from './snippet.ts'

/** Markdown in which no sentence gives away a secret of a file that it links. */
export async function print(content: Blocks, codebase: Codebase, links: CodeLinks): Promise<string> {
  const tree = structuredClone(blocks(content))
  const nodes = tree.flatMap(within)
  const paths = unique(nodes.flatMap((node) => (node.type === 'link' && links.placeAt(node.url)?.path) || []))
  const hide = await hiderFor(codebase, paths)
  for (const node of nodes) if (node.type === 'text' || node.type === 'inlineCode') node.value = hide(node.value)
  return toMarkdown(tree)
}

/** From a page at the top of the handbook, or from another section. */
export function sectionLink({ id, title }: Section, from: 'top' | 'section'): Link {
  return link(from === 'top' ? sectionFile(id) : sectionFile(id).replace(/^.*\//, ''), prose(title))
}

/** "a, b and c", or "a, b and 3 more" past `most` items. */
export function listed(items: Inline[], most = Infinity): Inline {
  const all = items.filter((item) => !isEmpty(item))
  const shown = all.length > most ? [...all.slice(0, most), `${number(all.length - most)} more`] : all
  return shown.map((item, index) => [index > 0 && (index === shown.length - 1 ? ' and ' : ', '), item])
}

/** The authors' own words. Validation looks for whatever stands between these marks. */
export function quoted(text: Prose | undefined): Inline {
  return text && ['“', unquoted(text), '”']
}

/** A quotation that ends a sentence. */
export function quotedLast(text: Prose | undefined): Inline {
  return text && [quoted(text), !/[.!?…。]$/.test(text) && '.']
}

/** Words of pr-tour's own, which must not pass for a quotation. */
export function unquoted(text: Prose): Inline {
  return prose(text.replace(/[“”]/g, '"'))
}

export function numbered(items: Blocks[]): List | undefined {
  const children = items.map((item) => ({ type: 'listItem' as const, spread: false, children: blocks(item) }))
  return children.length > 0 ? { type: 'list', ordered: true, spread: false, children } : undefined
}

function within(node: Nodes): Nodes[] {
  return [node, ...('children' in node ? node.children.flatMap(within) : [])]
}
