import { groupBy } from '../../base/collections.ts'
import { shorten } from '../../base/prose.ts'
import type { Flow, FlowLink, FlowNode } from '../../tour/tour.ts'
import { chartLabel, distinctLinks } from '../chart.ts'

const LONGEST_GROUP = 28
const ARROWS = { call: '-->', watch: '-.->', event: '==>' }

/** A Mermaid flowchart with groups and verbs, where the node at each index is `n<index>` and its class is its type. */
export function flowChart(flow: Flow, direction: 'TD' | 'LR'): string {
  const names = new Map(flow.nodes.map(({ id }, index) => [id, `n${index}`]))
  const box = ({ id, label, type }: FlowNode): string =>
    `${names.get(id)}("${chartLabel(label)}")${type ? `:::${type}` : ''}`
  // Mermaid draws the last group first.
  const groups = [...groupBy(flow.nodes, ({ group }) => group)].reverse()
  const boxes = groups.flatMap(([group, nodes], index) =>
    group && groups.length > 1
      ? [
          `subgraph g${index}["${chartLabel(shorten(group, LONGEST_GROUP))}"]`,
          `direction ${direction === 'TD' ? 'TB' : direction}`,
          ...nodes.map(box),
          'end',
        ]
      : nodes.map(box),
  )
  const arrows = drawnLinks(flow).map((link) => {
    const arrow = ARROWS[link.inferred ? 'watch' : (link.style ?? 'call')]
    const label = link.verb ? `|"${chartLabel(link.inferred ? `perhaps ${link.verb}` : link.verb)}"|` : ''
    return `${names.get(link.from)} ${arrow}${label} ${names.get(link.to)}`
  })
  return [`flowchart ${direction}`, ...boxes, ...arrows].join('\n  ')
}

/** Two nodes may be linked twice, as both branches of a condition are, where the verbs differ. */
export function drawnLinks({ nodes, links }: Flow): FlowLink[] {
  const ids = new Set(nodes.map(({ id }) => id))
  const known = links.filter(({ from, to }) => ids.has(from) && ids.has(to))
  return [...groupBy(known, ({ verb }) => verb).values()]
    .flatMap(distinctLinks)
    .sort((a, b) => known.indexOf(a) - known.indexOf(b))
}
