import type { Element, Nodes as Html } from 'hast'
import { h } from 'hastscript'
import type { Code } from 'mdast'
import { toHast } from 'mdast-util-to-hast'
import { type Blocks, blocks, type Inline, lines, paragraph } from '../../nodes.ts'
import { PIN } from '../../parts/places.ts'
import { visible } from '../../visible.ts'
import { arrowLines } from '../arrows.ts'
import type { Listing } from '../listing.ts'
import { LINES_AT_A_GLANCE } from './glance.ts'

export function inlineHtml(part: Inline): Html {
  return htmlOf(paragraph(part))
}

export function htmlOf(content: Blocks): Html {
  const code = (_: unknown, node: Code): Element => codeHtml(node)
  return shown(toHast({ type: 'root', children: blocks(content) }, { handlers: { code } }))
}

function codeHtml({ value, lang, data }: Code): Element {
  // The arrows stand until the script has drawn the chart.
  if (data?.flow) return h('div.diagram', { dataSource: value }, htmlOf(lines(arrowLines(data.flow))))
  if (!data?.listing) {
    const rows = value.split('\n').map((text) => h('span.row.bare', h('code', text || ' ')))
    return h('pre', { dataLanguage: lang }, rows)
  }
  const { language, rows } = data.listing
  if (data.glance === undefined || rows.length <= LINES_AT_A_GLANCE) return listingHtml(data.listing)
  return h('div.folded', [
    listingHtml({ language, rows: rows.slice(data.glance, data.glance + LINES_AT_A_GLANCE) }),
    h('details', [h('summary', 'More of the code'), listingHtml(data.listing)]),
  ])
}

function listingHtml({ language, rows }: Listing): Element {
  const spans = rows.map(({ kind, line, sign, text }) =>
    h('span', { className: ['row', kind] }, [h('span.line', line), h('span.sign', sign), h('code', text)]),
  )
  return h('pre', { dataLanguage: language }, spans)
}

/** Spells out what is invisible, and sends links that leave the page to another tab. */
function shown(node: Html): Html {
  // A system with no font for emoji would draw an empty box.
  if (node.type === 'text') node.value = node.value === PIN ? '' : node.value.split('\n').map(visible).join('\n')
  if (node.type === 'element' && node.tagName === 'a' && !String(node.properties.href).startsWith('#')) {
    Object.assign(node.properties, { target: '_blank', rel: 'noreferrer' })
  }
  if ('children' in node) node.children.forEach(shown)
  return node
}
