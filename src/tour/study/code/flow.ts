import { unique } from '../../../base/collections.ts'
import { capitalized } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isType } from '../../../code/symbols.ts'
import { wordsOf } from '../../../code/words.ts'
import type { SideEffect } from '../../../survey/facts.ts'
import { sideEffectsIn } from '../../../survey/side-effects.ts'
import { stopId } from '../../assemble.ts'
import type { Flow, FlowLink, FlowNode } from '../../tour.ts'
import type { Ground, Visit } from './ground.ts'
import { STORY_THEME } from './story/story.ts'

const NODES = { least: 4, most: 12, path: 7 }
const GROUPS = { entry: 'Way in', path: 'Main path', concepts: 'Core concepts', outside: 'Outside' }
const OUTSIDES: Partial<Record<SideEffect['kind'], { label: string; verb: string }>> = {
  database: { label: 'Database', verb: 'queries' },
  network: { label: 'Network', verb: 'calls out to' },
  file: { label: 'Files', verb: 'touches' },
  process: { label: 'Other programs', verb: 'runs' },
  event: { label: 'Listeners', verb: 'notifies' },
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
  const nodes: FlowNode[] = hops.map(({ id, definition }) => ({
    id,
    stop: id,
    label: labelOf(definition),
    group: GROUPS.path,
    type: /^use[A-Z]/.test(definition.symbol.shortName) ? 'hook' : 'component',
  }))
  const links: FlowLink[] = hops.flatMap(({ id, reachedFrom = [], isGuess = false }) =>
    reachedFrom.map(({ stop, isCall }) => ({
      from: stop,
      to: id,
      inferred: isGuess,
      verb: isCall ? 'calls' : 'hands on',
    })),
  )
  const [first] = hops
  const entry = first?.start?.entry
  if (first && entry && entry.kind !== 'export') {
    const stop = visits.find(({ key }) => key === `${entry.kind}s`)?.key
    nodes.unshift({
      id: 'entry',
      label: entry.label,
      group: GROUPS.entry,
      type: 'event',
      stop: stop === undefined ? first.id : stopId(stop),
    })
    links.unshift({ from: 'entry', to: first.id, inferred: false, verb: 'starts', style: 'event' })
  }
  for (const { id, definition } of hops) {
    for (const { kind } of unique(sideEffectsIn(definition), (effect) => effect.kind)) {
      const outside = OUTSIDES[kind]
      if (!outside) continue
      const stop = visits.find(({ key }) => key === (kind === 'database' ? 'schema' : 'integrations'))?.key
      nodes.push({
        id: kind,
        label: outside.label,
        group: GROUPS.outside,
        type: kind === 'event' ? 'event' : kind === 'database' ? 'data' : 'external',
        stop: stop === undefined ? id : stopId(stop),
      })
      links.push({
        from: id,
        to: kind,
        inferred: false,
        verb: outside.verb,
        ...(kind === 'event' && { style: 'event' }),
      })
    }
  }
  for (const type of unique(types, ({ definition }) => definition.symbol.shortName)) {
    const name = type.definition.symbol.shortName
    const user = hops.find(
      ({ definition: { symbol } }) => symbol.owner !== name && symbol.nodes.at(-1)?.text.match(/\w+/g)?.includes(name),
    )
    const member = hops.find(({ definition }) => definition.symbol.owner === name)
    const other = user ?? member
    if (!other) continue
    nodes.push({ id: type.id, stop: type.id, label: labelOf(type.definition), group: GROUPS.concepts, type: 'data' })
    links.push({ from: other.id, to: type.id, inferred: false, verb: user ? 'uses' : 'belongs to' })
  }
  const schema = visits.find(({ entities }) => entities)
  for (const { name } of schema?.entities?.slice(0, NODES.most) ?? []) {
    const user = hops.find(({ definition: { symbol } }) =>
      symbol.body?.text.match(/\w+/g)?.some((word) => word === name),
    )
    if (!schema || !user || types.some(({ definition }) => definition.symbol.shortName === name)) continue
    nodes.push({ id: `entity ${name}`, stop: stopId(schema.key), label: name, group: GROUPS.concepts, type: 'data' })
    links.push({ from: user.id, to: `entity ${name}`, inferred: false, verb: 'works on' })
  }
  return joined(
    unique(nodes, ({ id }) => id),
    links,
  )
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
