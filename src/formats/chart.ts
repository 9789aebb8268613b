import type { Code } from 'mdast'
import { shorten } from '../base/prose.ts'
import type { FlowLink } from '../tour/tour.ts'
import { mermaid } from './nodes.ts'
import { visible } from './visible.ts'

export interface ChartNode {
  id: string
  label: string
  /** A rectangle is a focus; a trapezoid is plumbing or unchanged code. */
  shape: 'rectangle' | 'trapezoid'
}

const LONGEST_LABEL = 120

/**
 * Inside quotes Mermaid still reads Markdown, HTML, math, icons and even the statement `direction TB`. So all but
 * letters, digits, ordinary spaces and the dot in `Cart.total` is written as an entity.
 */
const MEANINGFUL = /[^\p{L}\p{N} .]|(?<!\p{L})\.|(?<=www)\.|(?<=^|direction| ) /giu

/** Side by side, more nodes than this would be drawn too small to read. */
const MOST_ABREAST = 3

/**
 * A top-down Mermaid chart. A link to a node that is not given is dropped. Nodes that no arrow leads to stand side by
 * side, unless they are many and `stacked`.
 */
export function chart(nodes: ChartNode[], links: FlowLink[], layout?: 'stacked'): Code {
  const names = new Map(nodes.map(({ id }, index) => [id, `n${index + 1}`]))
  const boxes = nodes.map(({ id, label, shape }) => {
    const text = chartLabel(label)
    return shape === 'rectangle' ? `${names.get(id)}["${text}"]` : `${names.get(id)}[/"${text}"\\]`
  })
  const drawn = links.filter(({ from, to }) => names.has(from) && names.has(to))
  const tops = nodes.flatMap(({ id }, index) => (drawn.some(({ to }) => to === id) ? [] : index))
  // An invisible link hangs each under the node before it.
  const spacers =
    layout && tops.length > MOST_ABREAST ? tops.slice(1).map((index) => `n${index} ~~~ n${index + 1}`) : []
  const arrows = drawn.map(
    ({ from, to, inferred }) => `${names.get(from)} ${inferred ? '-.->' : '-->'} ${names.get(to)}`,
  )
  return mermaid(['flowchart TD', ...boxes, ...arrows, ...spacers].join('\n  '))
}

/** What goes between a label's quotes. */
export function chartLabel(label: string): string {
  return shorten(visible(label), LONGEST_LABEL).replace(MEANINGFUL, (mark) => `#${mark.codePointAt(0)};`) || ' '
}

/** One link for each pair of different nodes, inferred only where every link between them is. */
export function distinctLinks(links: FlowLink[]): FlowLink[] {
  const byEnds = new Map<string, FlowLink>()
  for (const link of links) {
    const ends = JSON.stringify([link.from, link.to])
    if (link.from !== link.to && byEnds.get(ends)?.inferred !== false) byEnds.set(ends, link)
  }
  return [...byEnds.values()]
}
