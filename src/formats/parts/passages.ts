import type { Code } from 'mdast'
import type { Item, Passage, Remark } from '../../tour/passage.ts'
import type { Flow, Stop } from '../../tour/tour.ts'
import {
  type Blocks,
  blocks,
  fence,
  type Inline,
  joined,
  listOf,
  mermaid,
  paragraph,
  phrasing,
  prose,
  strong,
  table,
} from '../nodes.ts'
import type { View } from '../view.ts'
import { flowChart } from './flow-chart.ts'

declare module 'mdast' {
  interface CodeData {
    /** What a chart draws, for a view that cannot draw it. */
    flow?: Flow
  }
  interface LinkData {
    /** Set where the label is no path, and so does not say where the link leads. */
    isOutside?: true
  }
}

export function passageBlocks(view: View, { passages = [] }: Stop): Blocks {
  return passages.map((passage) => {
    const body = blocks(bodyOf(view, passage))
    return body.length > 0 && [paragraph(strong(prose(passage.title))), body]
  })
}

function bodyOf(view: View, passage: Passage): Blocks {
  switch (passage.kind) {
    case 'paragraph':
      return paragraph(remark(view, passage))
    case 'list':
      return itemList(view, passage.items, passage.ordered)
    case 'table':
      return (
        passage.rows.length > 0 &&
        table([passage.columns, ...passage.rows.map((row) => row.map((cell) => remark(view, cell)))])
      )
    case 'verbatim':
      return passage.lines.length > 0 && fence(passage.language, passage.lines)
    case 'chart':
      return passage.flow.nodes.length > 0 && chartBlock(passage.flow)
  }
}

export function chartBlock(flow: Flow): Code {
  return { ...mermaid(flowChart(flow, 'TD')), data: { flow } }
}

function remark(view: View, { text, at, url = '' }: Remark): Inline {
  const label: Inline = /^https?:\/\//.test(url)
    ? { type: 'link', url, children: phrasing(prose(text)), data: { isOutside: true } }
    : prose(text)
  const link = at && view.linkToLine(at)
  return joined([label, link && (text ? ['(', link, ')'] : link)], ' ')
}

function itemList(view: View, items: Item[] = [], ordered = false): Blocks {
  return listOf(
    items.map((item) => [paragraph(remark(view, item)), itemList(view, item.items, ordered)]),
    ordered,
  )
}
