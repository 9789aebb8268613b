import { groupBy } from '../../base/collections.ts'
import { INFERENCE } from '../../base/prose.ts'
import type { Flow, FlowNode } from '../../tour/tour.ts'
import { type Inline, joined, strong } from '../nodes.ts'
import { drawnLinks } from '../parts/flow-chart.ts'

/** A chart in words, for where none can be drawn: a line for each node that leads somewhere, or that stands alone. */
export function arrowLines(flow: Flow, nameOf = ({ label }: FlowNode): Inline => label): Inline[] {
  const links = drawnLinks(flow)
  const nodes = new Map(flow.nodes.map((node) => [node.id, node]))
  return flow.nodes.flatMap((node): Inline[] => {
    const own = links.filter(({ from }) => from === node.id)
    if (own.length === 0) return links.some(({ to }) => to === node.id) ? [] : [strong(nameOf(node))]
    const arrows = [...groupBy(own, ({ verb }) => verb)].map(([verb, same]) => {
      const targets = same.map(({ to, inferred }) => [nameOf(nodes.get(to) ?? node), inferred && ` ${INFERENCE}`])
      return [verb ? `—${verb}→ ` : '→ ', joined(targets, ', ')]
    })
    return [[strong(nameOf(node)), ' ', joined(arrows, '; ')]]
  })
}
