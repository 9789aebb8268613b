import { unique } from '../../../base/collections.ts'
import { count, piecesOf, plainText, shorten } from '../../../base/prose.ts'
import { type Flow, type FlowLink, type FlowNode, isNumbered, type NodeType, type Stop } from '../../../tour/tour.ts'
import { linksBetweenStops } from '../../../tour/walkthrough/stop-links.ts'
import { MECHANICAL_HEADING } from '../../stop-parts.ts'
import type { View } from '../../view.ts'

/** `stop` is the one that a click opens. */
type Concept = FlowNode & { stop: string }

export interface ConceptMap extends Flow {
  nodes: Concept[]
}

const FEWEST_CONCEPTS = 5
const MOST_CONCEPTS = 12
const MOST_SUPPORTING = 3
const MOST_THEMES = 2
const LONGEST_LABEL = 44
const LONGEST_TITLE = 30
const DATA_KINDS = ['struct', 'interface', 'enum', 'type', 'constant', 'variable', 'field']

/** At most twelve concepts: those that the planner of a tour of code drew, or else the stops. */
export function conceptMap(view: View): ConceptMap {
  const { nodes, links } = (view.tour.subject && plannedMap(view)) ?? mapOfStops(view)
  return { nodes: nodes.map((node) => ({ ...node, label: shorten(node.label, LONGEST_LABEL) })), links }
}

/** The tour's flow, or else the first chart in a stop. A node with no stop opens that of a neighbor. */
function plannedMap({ tour: { flow, stops } }: View): ConceptMap | undefined {
  const charts = stops.flatMap((owner) =>
    (owner.passages ?? []).flatMap((passage) => (passage.kind === 'chart' ? { ...passage.flow, owner } : [])),
  )
  const { nodes = [], links = [], owner } = (flow.nodes.length > 1 ? { ...flow, owner: stops[0] } : charts[0]) ?? {}
  if (!owner || nodes.length === 0) return undefined
  const neighborsOf = ({ id }: FlowNode): FlowNode[] =>
    nodes.filter((other) => links.some(({ from, to }) => (from === id ? to : to === id && from) === other.id))
  const weights = new Map(nodes.map((node) => [node, (node.stop ? nodes.length : 0) + neighborsOf(node).length]))
  const kept = nodes.toSorted((a, b) => (weights.get(b) ?? 0) - (weights.get(a) ?? 0)).slice(0, MOST_CONCEPTS)
  const concepts = nodes
    .filter((node) => kept.includes(node))
    .map((node): Concept => {
      const own = stops.find(({ id }) => id === node.stop)
      const type = node.type ?? (own ? typeOf(own) : flow.nodes.length > 1 ? 'external' : undefined)
      return { ...node, type, stop: own?.id ?? neighborsOf(node).find(({ stop }) => stop)?.stop ?? owner.id }
    })
  // A chart in a stop says for itself what its arrows mean.
  const verb = links === flow.links ? 'calls' : undefined
  return { nodes: concepts, links: links.map((link) => ({ verb, ...link })) }
}

/** The weightiest stops, then the code next to them, in at most four groups. */
function mapOfStops(view: View): ConceptMap {
  const { tour } = view
  const between = linksBetweenStops(tour)
  const ofStops = stopConcepts(view, between)
  const ofFiles = supportingConcepts(view, Math.min(MOST_SUPPORTING, MOST_CONCEPTS - ofStops.length))
  const concepts = new Map([...ofStops, ...ofFiles].map((concept) => [concept.id, concept]))
  const links = [
    ...between.map(({ from, to, isCall, inferred }): FlowLink => ({
      from,
      to,
      inferred,
      verb: isCall ? 'calls' : 'uses',
    })),
    ...addOuterCode(concepts, tour.flow),
  ]
  if (tour.subject?.command === 'guide' && links.length === 0) {
    links.push(
      ...ofStops.slice(1).map(({ id }, index) => ({ from: ofStops[index]?.id ?? id, to: id, inferred: false })),
    )
  }
  // Beside a large chart, a box with no arrow only makes the labels smaller.
  const drawn = links.filter(({ from, to }) => concepts.has(from) && concepts.has(to))
  const linked = [...concepts.values()].filter(({ id }) => id === tour.start || isLinked(id, drawn))
  return { nodes: linked.length >= FEWEST_CONCEPTS ? linked : [...concepts.values()], links }
}

function isLinked(id: string, links: readonly FlowLink[]): boolean {
  return links.some(({ from, to }) => from === id || to === id)
}

/** In reading order. Where there are too many, the start is kept first, then what is linked and not mechanical. */
function stopConcepts(view: View, links: readonly FlowLink[]): Concept[] {
  const { tour, numbered, supporting } = view
  const weight = ({ id, kind }: Stop): number =>
    id === tour.start ? Infinity : Number(kind !== 'mechanical') + Number(isLinked(id, links))
  const room = MOST_CONCEPTS - Math.min(1, supporting.length)
  const kept = numbered.toSorted((a, b) => weight(b) - weight(a)).slice(0, room)
  const themes = unique(kept.filter(({ kind }) => kind !== 'mechanical').map(({ theme }) => theme))
  const boxed = themes.slice(0, MOST_THEMES)
  const otherGroup = themes.length > boxed.length ? 'Elsewhere' : MECHANICAL_HEADING
  return numbered
    .filter((stop) => kept.includes(stop))
    .map((stop) => ({
      id: stop.id,
      label: `${view.mark(stop.id)}. ${nameOf(stop)}`,
      type: tour.subject && stop.symbols.length === 0 ? undefined : typeOf(stop),
      group: stop.kind !== 'mechanical' && boxed.includes(stop.theme) ? plainText(stop.theme) : otherGroup,
      stop: stop.id,
    }))
}

/** Adds the code with no stop that is next to a concept, while there is room, and returns its links. */
function addOuterCode(concepts: Map<string, Concept>, { nodes, links }: Flow): FlowLink[] {
  const stopAt = new Map(nodes.map(({ id, stop }) => [id, stop]))
  return links.flatMap(({ from, to, inferred }) => {
    const outer = nodes.find(({ id, stop }) => stop === undefined && (id === from || id === to))
    const next = concepts.get(stopAt.get(from) ?? stopAt.get(to) ?? '')
    if (!outer || !next || (!concepts.has(outer.id) && concepts.size >= MOST_CONCEPTS)) return []
    if (!concepts.has(outer.id)) concepts.set(outer.id, { ...next, id: outer.id, label: outer.label, type: 'external' })
    return { from: stopAt.get(from) ?? from, to: stopAt.get(to) ?? to, inferred, verb: 'calls' }
  })
}

/** The last stands for all that have no room. */
function supportingConcepts(view: View, room: number): Concept[] {
  return view.supporting.slice(0, room).map((stop, index) => {
    const stops = index === room - 1 ? view.supporting.slice(index) : [stop]
    const [path = '', ...others] = unique(stops.flatMap(({ changes }) => changes.map((change) => change.path)))
    const name = view.shortPath(path) || plainText(stop.title)
    const label = `${view.mark(stop.id)}. ${name}${others.length > 0 ? ` and ${count(others.length, 'more file')}` : ''}`
    return { id: stop.id, label, type: typeOf(stop), group: 'Supporting files', stop: stop.id }
  })
}

/** A title full of code makes a box too large to read in a chart, where the code's name is enough. */
function nameOf({ title, symbols, kind }: Stop): string {
  const named = piecesOf(title).find(({ value }) => symbols.some(({ name }) => name === value))?.value
  const text = plainText(title)
  return kind !== 'mechanical' && text.length > LONGEST_TITLE && named ? named : text
}

function typeOf(stop: Stop): NodeType {
  if (stop.kind === 'mechanical') return 'utility'
  const { kind = '', name = '' } = stop.symbols[0] ?? {}
  const shortName = name.split('.').at(-1) ?? ''
  if (!isNumbered(stop) || DATA_KINDS.includes(kind)) return 'data'
  if (kind === 'route' || /^(?:[oO]n|[hH]andle)[A-Z_]/.test(shortName)) return 'event'
  if (kind === 'function' && /^use[A-Z]/.test(shortName)) return 'hook'
  return kind === 'class' || kind === 'method' ? 'component' : 'utility'
}
