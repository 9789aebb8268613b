import { unique } from '../../../base/collections.ts'
import { capitalized } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isType } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { wordsOf } from '../../../code/words.ts'
import { outwardEffectsIn } from '../../../survey/calls/writes.ts'
import type { SideEffect } from '../../../survey/facts.ts'
import { stopId } from '../../assemble.ts'
import type { Flow, FlowLink, FlowNode } from '../../tour.ts'
import { type Ground, STORY_THEME, type Visit } from './ground.ts'

/** A stop that stands on a symbol. */
interface Placed extends Visit {
  id: string
  definition: Definition
}

/** A node, with the links that tie it to the main path. */
interface Part {
  node: FlowNode
  links: FlowLink[]
}

const NODES = { least: 4, most: 12, path: 7 }
const GROUPS = { entry: 'Way in', path: 'Main path', concepts: 'Core concepts', outside: 'Outside' }
const OUTSIDES: Partial<Record<SideEffect['kind'], { label: string; verb: string; type: FlowNode['type'] }>> = {
  database: { label: 'Database', verb: 'queries', type: 'data' },
  network: { label: 'Network', verb: 'calls out to', type: 'external' },
  file: { label: 'Files', verb: 'touches', type: 'external' },
  process: { label: 'Other programs', verb: 'runs', type: 'external' },
  event: { label: 'Listeners', verb: 'notifies', type: 'event' },
}

/** The main path with the concepts and the outside that it touches; or, where that is too little, the modules. */
export function flowOf(ground: Ground, visits: Visit[]): Flow {
  const path = pathFlow(visits)
  const parts = path.nodes.length >= NODES.least ? path : moduleFlow(ground, visits)
  return parts.nodes.length > path.nodes.length && !ground.topic ? parts : path
}

function pathFlow(visits: Visit[]): Flow {
  const placed = visits.flatMap(({ definition, ...visit }) =>
    definition ? { ...visit, definition, id: stopId(visit.key) } : [],
  )
  const hops = placed.filter(({ theme }) => theme === STORY_THEME).slice(0, NODES.path)
  const types = placed.filter(({ definition }) => isType(definition.symbol))
  const parts = [
    ...wayIn(visits, hops),
    ...hops.map(step),
    ...hops.flatMap((hop) => outsidesOf(visits, hop)),
    ...conceptsUsed(types, hops),
    ...entitiesUsed(visits, types, hops),
  ]
  return joined(
    unique(
      parts.map(({ node }) => node),
      ({ id }) => id,
    ),
    parts.flatMap(({ links }) => links),
  )
}

function wayIn(visits: Visit[], [first]: Placed[]): Part[] {
  const entry = first?.start?.entry
  if (!first || !entry || entry.kind === 'export') return []
  const stop = stopWithKey(visits, `${entry.kind}s`) ?? first.id
  return [
    {
      node: { id: 'entry', label: entry.label, group: GROUPS.entry, type: 'event', stop },
      links: [{ from: 'entry', to: first.id, inferred: false, verb: 'starts', style: 'event' }],
    },
  ]
}

function step({ id, definition, reachedFrom = [], isGuess = false }: Placed): Part {
  const type = /^use[A-Z]/.test(definition.symbol.shortName) ? 'hook' : 'component'
  return {
    node: { id, stop: id, label: labelOf(definition), group: GROUPS.path, type },
    links: reachedFrom.map(({ stop, isCall }) => ({
      from: stop,
      to: id,
      inferred: isGuess,
      verb: isCall ? 'calls' : 'hands on',
    })),
  }
}

function outsidesOf(visits: Visit[], { id, definition }: Placed): Part[] {
  return unique(outwardEffectsIn(definition).map(({ kind }) => kind)).flatMap((kind) => {
    const outside = OUTSIDES[kind]
    if (!outside) return []
    const { label, verb, type } = outside
    const stop = stopWithKey(visits, kind === 'database' ? 'schema' : 'integrations') ?? id
    return {
      node: { id: kind, label, group: GROUPS.outside, type, stop },
      links: [{ from: id, to: kind, inferred: false, verb, ...(kind === 'event' && { style: 'event' }) }],
    }
  })
}

function conceptsUsed(types: Placed[], hops: Placed[]): Part[] {
  return unique(types, ({ definition }) => definition.symbol.shortName).flatMap(({ id, definition }) => {
    const name = definition.symbol.shortName
    const user = hops.find(({ definition: { symbol } }) => symbol.owner !== name && hasWord(symbol.nodes.at(-1), name))
    const other = user ?? hops.find(({ definition: { symbol } }) => symbol.owner === name)
    if (!other) return []
    return {
      node: { id, stop: id, label: labelOf(definition), group: GROUPS.concepts, type: 'data' },
      links: [{ from: other.id, to: id, inferred: false, verb: user ? 'uses' : 'belongs to' }],
    }
  })
}

function entitiesUsed(visits: Visit[], types: Placed[], hops: Placed[]): Part[] {
  const schema = visits.find(({ entities }) => entities)
  if (!schema?.entities) return []
  return schema.entities.slice(0, NODES.most).flatMap(({ name }) => {
    const user = hops.find(({ definition }) => hasWord(definition.symbol.body, name))
    if (!user || types.some(({ definition }) => definition.symbol.shortName === name)) return []
    const id = `entity ${name}`
    return {
      node: { id, stop: stopId(schema.key), label: name, group: GROUPS.concepts, type: 'data' },
      links: [{ from: user.id, to: id, inferred: false, verb: 'works on' }],
    }
  })
}

function stopWithKey(visits: Visit[], key: string): string | undefined {
  return visits.some((visit) => visit.key === key) ? stopId(key) : undefined
}

function hasWord(node: Syntax | undefined, word: string): boolean {
  return node?.text.match(/\w+/g)?.includes(word) ?? false
}

function moduleFlow({ graph, entries }: Ground, visits: Visit[]): Flow {
  const modules = graph.modules.filter(({ isAside }) => !isAside).slice(0, NODES.most - 2)
  const uses = graph.uses.filter(({ from, to }) => modules.includes(from) && modules.includes(to))
  const doors = new Set(entries.filter(({ kind }) => kind !== 'export').map(({ site }) => graph.moduleOf(site.path)))
  const nodes = modules.map((module): FlowNode => {
    const visit =
      visits.find(({ locations = [] }) => locations.some(({ path }) => graph.moduleOf(path) === module)) ??
      visits.find(({ key }) => key === 'layout')
    const isBase = !uses.some(({ from }) => from === module)
    return {
      id: `module ${module.path}`,
      label: module.name,
      stop: visit && stopId(visit.key),
      group:
        doors.has(module) && uses.filter(({ to }) => to === module).length < 2
          ? GROUPS.entry
          : isBase
            ? 'Foundations'
            : 'Core',
      type: isBase ? 'utility' : 'component',
    }
  })
  // Each part's two heaviest uses keep the chart readable.
  const drawn = modules.flatMap((module) => uses.filter(({ from }) => from === module).slice(0, 2))
  return joined(
    nodes,
    drawn.map(({ from, to }) => ({
      from: `module ${from.path}`,
      to: `module ${to.path}`,
      inferred: false,
      verb: 'uses',
    })),
  )
}

/** No more nodes than a chart can hold, and none without a link. */
function joined(all: FlowNode[], links: FlowLink[]): Flow {
  const ids = new Set(all.slice(0, NODES.most).map(({ id }) => id))
  const kept = links.filter(({ from, to }) => ids.has(from) && ids.has(to))
  return { nodes: all.filter(({ id }) => kept.some(({ from, to }) => id === from || id === to)), links: kept }
}

/** In plain words: "Article service: create". */
function labelOf({ symbol: { kind, shortName, owner } }: Definition): string {
  if (kind === 'route') return 'Route handler'
  const words = wordsOf(shortName).join(' ') || shortName
  return capitalized(
    owner && !words.includes(' ') ? `${wordsOf(owner.split('.').at(-1) ?? '').join(' ')}: ${words}` : words,
  )
}
