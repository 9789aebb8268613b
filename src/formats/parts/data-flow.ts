import { count, INFERENCE } from '../../base/prose.ts'
import type { Flow, FlowLink } from '../../tour/tour.ts'
import { chart, type ChartNode, distinctLinks } from '../chart.ts'
import { type Blocks, blocks, codeSpan, heading, type Inline, lines, smallPrint } from '../nodes.ts'
import type { View } from '../view.ts'

const MOST_NODES = 12

export function dataFlowSection(view: View, mayChart: boolean): Blocks {
  const body = blocks(dataFlow(view, mayChart))
  return body.length > 0 && [heading(3, 'Data flow summary'), body]
}

/** A line for each straight chain, or a chart where the flow branches and `mayChart` allows one. */
export function dataFlow(view: View, mayChart: boolean): Blocks {
  const flow = trimmed(view.tour.flow)
  const chains = chainsOf(flow)
  if (flow.links.length === 0 || (!chains && !mayChart)) return []
  const hidden = view.tour.flow.nodes.length - flow.nodes.length
  const notes = [
    flow.links.some(({ inferred }) => inferred) && `A dotted arrow is matched by name alone ${INFERENCE}.`,
    hidden > 0 && `Not shown: ${count(hidden, 'more node')}.`,
  ]
  const nodes = flow.nodes.map(({ id, label, stop }): ChartNode => {
    if (stop === undefined) return { id, label, shape: 'trapezoid' }
    return { id, label: `${view.mark(stop)}. ${label}`, shape: 'rectangle' }
  })
  return [chains ? lines(chains) : chart(nodes, flow.links), smallPrint(notes.filter(Boolean).join(' '))]
}

/** Keeps the links between stops first, then those that touch one, while the nodes stay few enough. */
function trimmed({ nodes, links }: Flow): Flow {
  const stops = new Set(nodes.filter(({ stop }) => stop !== undefined).map(({ id }) => id))
  const weight = ({ from, to }: FlowLink): number => Number(stops.has(from)) + Number(stops.has(to))
  const distinct = distinctLinks(links)
  let kept = new Set<string>()
  for (const { from, to } of distinct.toSorted((a, b) => weight(b) - weight(a))) {
    const grown = new Set([...kept, from, to])
    if (grown.size <= MOST_NODES) kept = grown
  }
  return {
    nodes: nodes.filter(({ id }) => kept.has(id)),
    links: distinct.filter(({ from, to }) => kept.has(from) && kept.has(to)),
  }
}

/** Nothing where the flow forks, joins or loops. */
function chainsOf({ nodes, links }: Flow): Inline[] | undefined {
  const outgoing = new Map(links.map((link) => [link.from, link]))
  const reached = new Set(links.map(({ to }) => to))
  if (outgoing.size < links.length || reached.size < links.length) return undefined
  const unvisited = new Map(nodes.map(({ id, label }) => [id, label]))
  const chainFrom = (id: string): Inline => {
    const [label = '', next] = [unvisited.get(id), outgoing.get(id)]
    unvisited.delete(id)
    return [codeSpan(label), next && [next.inferred ? ' ⇢ ' : ' → ', chainFrom(next.to)]]
  }
  const chains = nodes.filter(({ id }) => !reached.has(id)).map(({ id }) => chainFrom(id))
  return unvisited.size === 0 ? chains : undefined
}
