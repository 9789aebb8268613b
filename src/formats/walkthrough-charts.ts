import { groupBy, only, unique } from '../base/collections.ts'
import { number, plainText } from '../base/prose.ts'
import type { Flow, Named, Stop, Tour } from '../tour/tour.ts'
import { chart, type ChartNode, distinctLinks } from './chart.ts'
import { type Blocks, paragraph, prose, strong } from './nodes.ts'
import { MECHANICAL_HEADING } from './stop-parts.ts'
import { SUPPORTING_HEADING } from './supporting.ts'
import type { View } from './view.ts'

/** Unconnected boxes stand side by side, and more than this would be too small to read. */
const MOST_LETTERED_BOXES = 12

/** A chart for each process, and one for the files off the runtime path. */
export function walkthroughCharts(view: View): Blocks {
  const links = linksBetweenStops(view.tour)
  const charts = [...groupBy(view.numbered, processOf)].map(([name, stops]) => {
    const nodes = stops.map((stop) => stepNode(view, stop))
    return { name, drawing: chart(nodes, links) }
  })
  if (view.supporting.length > 0) charts.push({ name: SUPPORTING_HEADING, drawing: chart(letteredNodes(view), []) })
  return charts.map(({ name, drawing }) => [charts.length > 1 && paragraph(strong(prose(name))), drawing])
}

export function processOf({ theme, kind }: Stop): string {
  return theme || (kind === 'mechanical' ? MECHANICAL_HEADING : 'Changes')
}

function stepNode(view: View, { id, kind, title }: Stop): ChartNode {
  return { id, label: `${view.mark(id)}. ${plainText(title)}`, shape: kind === 'focus' ? 'rectangle' : 'trapezoid' }
}

function letteredNodes(view: View): ChartNode[] {
  const nodes = view.supporting.slice(0, MOST_LETTERED_BOXES).map(({ id, changes, subtitle, title }): ChartNode => {
    const path = only(unique(changes.map(({ path }) => path)))
    const name = path === undefined ? plainText(subtitle ?? title) : view.shortPath(path)
    return { id, label: `${view.mark(id)}. ${name}`, shape: 'rectangle' }
  })
  const more = view.supporting.length - nodes.length
  return more > 0 ? [...nodes, { id: '', label: `and ${number(more)} more`, shape: 'rectangle' }] : nodes
}

/** From the flow, and from the calls between the stops' symbols, since the flow may leave unchanged hops out. */
function linksBetweenStops({ stops, flow, edges }: Tour): Flow['links'] {
  const keyOf = ({ path, name }: Named): string => JSON.stringify([path, name])
  const bySymbol = new Map(stops.flatMap(({ id, symbols }) => symbols.map((symbol) => [keyOf(symbol), id] as const)))
  const byNode = new Map(flow.nodes.map(({ id, stop }) => [id, stop]))
  const links = [
    ...flow.links.map(({ from, to, inferred }) => ({ from: byNode.get(from), to: byNode.get(to), inferred })),
    ...edges
      .filter(({ kind }) => kind === 'calls')
      .map(({ from, to, inferred }) => ({ from: bySymbol.get(keyOf(from)), to: bySymbol.get(keyOf(to)), inferred })),
  ]
  return distinctLinks(links.flatMap(({ from, to, inferred }) => (from && to ? { from, to, inferred } : [])))
}
