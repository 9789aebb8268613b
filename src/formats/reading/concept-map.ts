import { groupBy, unique } from '../../base/collections.ts'
import { count, piecesOf, plainText, shorten } from '../../base/prose.ts'
import { isNumbered, type Stop } from '../../tour/tour.ts'
import { linksBetweenStops } from '../../tour/walkthrough/stop-links.ts'
import { chartLabel } from '../chart.ts'
import { MECHANICAL_HEADING } from '../stop-parts.ts'
import type { View } from '../view.ts'

export const NODE_TYPES = {
  component: 'Component: a class or its methods',
  hook: 'Hook: a function named use…',
  utility: 'Utility: other code',
  event: 'Event: a route, or named on… or handle…',
  data: 'Data: types, values, settings, docs',
  external: 'External: code with no stop',
}

export interface Concept {
  label: string
  type: keyof typeof NODE_TYPES
  group?: string
  /** The id of the stop that it opens. */
  stop: string
}

export interface ConceptMap {
  /** In Mermaid, where the concept at each index is the node `n<index>`. */
  source: string
  concepts: Concept[]
  hasGuesses: boolean
}

const MOST_CONCEPTS = 12
const MOST_THEMES = 2
const LONGEST_LABEL = 44
const LONGEST_TITLE = 30

/** The weightiest stops, then the code next to them, in at most four groups. */
export function conceptMap(view: View): ConceptMap {
  const { tour, numbered, supporting } = view
  const stopAt = new Map(tour.flow.nodes.map(({ id, stop }) => [id, stop]))
  const between = linksBetweenStops(tour)
  const weight = ({ id, kind }: Stop): number =>
    id === tour.start
      ? 3
      : Number(kind !== 'mechanical') + Number(between.some(({ from, to }) => from === id || to === id))
  const kept = numbered
    .toSorted((a, b) => weight(b) - weight(a))
    .slice(0, MOST_CONCEPTS - Math.min(1, supporting.length))
  const stops = numbered.filter((stop) => kept.includes(stop))
  const themes = unique(kept.filter(({ kind }) => kind !== 'mechanical').map(({ theme }) => theme)).slice(
    0,
    MOST_THEMES,
  )
  const otherGroup = stops.every(({ kind, theme }) => kind === 'mechanical' || themes.includes(theme))
    ? MECHANICAL_HEADING
    : 'Elsewhere'
  const concepts = new Map<string, Concept>()
  for (const stop of stops) {
    const group = stop.kind !== 'mechanical' && themes.includes(stop.theme) ? plainText(stop.theme) : otherGroup
    concepts.set(stop.id, {
      label: `${view.mark(stop.id)}. ${nameOf(stop)}`,
      type: typeOf(stop),
      group,
      stop: stop.id,
    })
  }
  for (const concept of supportingConcepts(view, Math.min(3, MOST_CONCEPTS - concepts.size)))
    concepts.set(concept.stop, concept)

  const links = between.map(({ from, to, isCall, inferred }) => ({ from, to, inferred, verb: isCall ? 'call' : 'use' }))
  for (const { from, to, inferred } of tour.flow.links) {
    const outer = tour.flow.nodes.find(({ id, stop }) => stop === undefined && (id === from || id === to))
    const next = concepts.get(stopAt.get(from) ?? stopAt.get(to) ?? '')
    if (!outer || !next || (!concepts.has(outer.id) && concepts.size >= MOST_CONCEPTS)) continue
    if (!concepts.has(outer.id)) concepts.set(outer.id, { ...next, label: outer.label, type: 'external' })
    links.push({ from: stopAt.get(from) ?? from, to: stopAt.get(to) ?? to, inferred, verb: 'call' })
  }

  const names = new Map([...concepts.keys()].map((id, index) => [id, `n${index}`]))
  const drawn = links.filter(({ from, to }) => names.has(from) && names.has(to))
  // Mermaid draws the last group first.
  const groups = [...groupBy(concepts, ([, { group }]) => group)].reverse()
  const boxes = groups.flatMap(([group = '', members], index) => {
    const nodes = members.map(
      ([id, { label, type }]) => `${names.get(id)}("${chartLabel(shorten(label, LONGEST_LABEL))}"):::${type}`,
    )
    return groups.length > 1
      ? [`subgraph g${index}["${chartLabel(shorten(group, 28))}"]`, 'direction LR', ...nodes, 'end']
      : nodes
  })
  const arrows = drawn.map(
    ({ from, to, verb, inferred }) =>
      `${names.get(from)} ${inferred ? `-. may ${verb} .->` : `-- ${verb}s -->`} ${names.get(to)}`,
  )
  return {
    source: ['flowchart LR', ...boxes, ...arrows].join('\n'),
    concepts: [...concepts.values()],
    hasGuesses: drawn.some(({ inferred }) => inferred),
  }
}

/** The last stands for all that have no room. */
function supportingConcepts(view: View, room: number): Concept[] {
  return view.supporting.slice(0, room).map((stop, index) => {
    const stops = index === room - 1 ? view.supporting.slice(index) : [stop]
    const [path = '', ...others] = unique(stops.flatMap(({ changes }) => changes.map((change) => change.path)))
    const name = view.shortPath(path) || plainText(stop.title)
    const label = `${view.mark(stop.id)}. ${name}${others.length > 0 ? ` and ${count(others.length, 'more file')}` : ''}`
    return { label, type: typeOf(stop), group: 'Supporting files', stop: stop.id }
  })
}

/** A title full of code makes a box too large to read in a chart, where the code's name is enough. */
function nameOf({ title, symbols, kind }: Stop): string {
  const named = piecesOf(title).find(({ value }) => symbols.some(({ name }) => name === value))?.value
  const text = plainText(title)
  return kind !== 'mechanical' && text.length > LONGEST_TITLE && named ? named : text
}

function typeOf(stop: Stop): Concept['type'] {
  const { kind = '', name = '' } = stop.symbols[0] ?? {}
  const shortName = name.split('.').at(-1) ?? ''
  if (!isNumbered(stop) || ['struct', 'interface', 'enum', 'type', 'constant', 'variable', 'field'].includes(kind))
    return 'data'
  if (kind === 'route' || /^(?:[oO]n|[hH]andle)[A-Z_]/.test(shortName)) return 'event'
  if (kind === 'function' && /^use[A-Z]/.test(shortName)) return 'hook'
  return kind === 'class' || kind === 'method' ? 'component' : 'utility'
}
