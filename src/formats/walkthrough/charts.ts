import { groupBy, maxBy, only, unique } from '../../base/collections.ts'
import { number, plainText } from '../../base/prose.ts'
import type { Stop, Tour } from '../../tour/tour.ts'
import type { StopLink } from '../../tour/walkthrough/stop-links.ts'
import { chart, type ChartNode } from '../chart.ts'
import { type Blocks, paragraph, prose, strong } from '../nodes.ts'
import { SUPPORTING_HEADING } from '../parts/supporting.ts'
import { MECHANICAL_HEADING } from '../stop-parts.ts'
import type { View } from '../view.ts'

/** Unconnected boxes stand side by side, and more than this would be too small to read. */
const MOST_LETTERED_BOXES = 12
const MOST_ARROWS_A_STEP = 1.5

/** A chart for each process, and one for the files off the runtime path. */
export function walkthroughCharts(view: View, links: StopLink[]): Blocks {
  const charts = [...groupBy(view.numbered, (stop) => processOf(view.tour, stop))].map(([name, stops]) => {
    const nodes = stops.map((stop) => stepNode(view, stop))
    return { name, drawing: chart(nodes, arrowsAmong(stops, links), 'stacked') }
  })
  if (view.supporting.length > 0) charts.push({ name: SUPPORTING_HEADING, drawing: chart(letteredNodes(view), []) })
  return charts.map(({ name, drawing }) => [charts.length > 1 && paragraph(strong(prose(name))), drawing])
}

export function processOf({ subject, title }: Tour, { theme, kind }: Stop): string {
  if (subject) return theme || title
  return theme || (kind === 'mechanical' ? MECHANICAL_HEADING : 'Changes')
}

/** Where arrows would make a thicket, each step keeps only the one from the nearest step above it. */
function arrowsAmong(stops: Stop[], links: StopLink[]): StopLink[] {
  const places = new Map(stops.map(({ id }, index) => [id, index]))
  const own = links.filter(({ from, to }) => places.has(from) && places.has(to))
  if (own.length <= stops.length * MOST_ARROWS_A_STEP) return own
  const placeOf = (id: string): number => places.get(id) ?? 0
  const downward = own.filter(({ from, to }) => placeOf(from) < placeOf(to))
  return [...groupBy(downward, ({ to }) => to).values()].flatMap(
    (inward) => maxBy(inward, ({ from }) => placeOf(from)) ?? [],
  )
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
