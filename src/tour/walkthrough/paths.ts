import { groupBy, isDefined, unique } from '../../base/collections.ts'
import { roleOfPath } from '../../change/roles/path-roles.ts'
import type { Definition } from '../../code/catalog.ts'
import { type CodeSymbol, isInTest, isRunnable, isType } from '../../code/symbols.ts'
import type { Workspace } from '../../code/workspace.ts'
import type { Entry } from '../../survey/calls/beginnings.ts'
import { CallGraph, type Link } from '../../survey/calls/call-graph.ts'
import { SIDE_FOLDER } from '../../survey/calls/off-path.ts'
import { type Standing, WayFinder } from '../../survey/calls/way-in.ts'
import { touches } from '../ranges.ts'
import { isNumbered, MOST_STOPS, type Stop, type Tour } from '../tour.ts'
import { findOutcomes } from './outcomes.ts'

/** A function that a path passes through. */
export interface Waypoint extends Definition {
  /** The stop that it changed in; or for an unchanged one, the stop that it was added for. */
  stop: Stop
  isHop: boolean
  /** Set where a path begins. */
  entry?: Entry
  /** The functions that refer to it, on the path or not. */
  callers: Definition[]
}

export interface Paths {
  waypoints: Map<CodeSymbol, Waypoint>
  links: Link[]
}

const MOST = { targets: 12, targetsInAStop: 3, hops: 10, hopsInAProcess: 6, hopsToFirst: 5, hopsToOther: 3 }

/** The way into each focus stop and, for each theme, one way on from it. */
export async function findPaths(tour: Tour, workspace: Workspace): Promise<Paths> {
  const isOnPath = pathTest(tour)
  const focuses = tour.stops
    .filter(({ kind }) => kind === 'focus')
    .sort((a, b) => Number(b.id === tour.start) - Number(a.id === tour.start))
  const changed = new Map(
    focuses.map((stop) => [
      stop,
      definitionsOf(stop, workspace).filter(({ file, symbol }) => isOnPath(file.path, symbol)),
    ]),
  )
  const stopOf = new Map([...changed].flatMap(([stop, own]) => own.map(({ symbol }) => [symbol, stop] as const)))
  const isChanged = changeTest(tour)
  const standingOf = ({ symbol }: Definition): Standing =>
    stopOf.has(symbol) ? 'focus' : isChanged(symbol.path, symbol.top, symbol.end) ? 'barred' : 'unchanged'

  const graph = new CallGraph(workspace, isOnPath)
  const finder = new WayFinder(graph, standingOf)
  const targets = [...changed]
    .map(([stop, own]) => ({ stop, choices: targetsAmong(own) }))
    .filter(({ choices }) => choices.length > 0)
    .slice(0, MOST.targets)
  await finder.explore(targets.flatMap(({ choices }) => choices))

  const paths = new PathBuilder(graph, stopOf, standingOf, MOST_STOPS - tour.stops.filter(isNumbered).length)
  for (const { stop, choices } of targets) paths.addWayIn(stop, choices, finder)
  const chosen = targets.flatMap(({ choices }) => choices)
  paths.addCallsTo(chosen)
  const functions = chosen.filter(({ symbol }) => isRunnable(symbol))
  paths.addWaysOn(await findOutcomes(graph, functions, ({ file, node }) => isChanged(file.path, node.line, node.line)))
  return paths
}

class PathBuilder implements Paths {
  readonly waypoints = new Map<CodeSymbol, Waypoint>()
  readonly links: Link[] = []
  readonly #graph: CallGraph
  readonly #stopOf: ReadonlyMap<CodeSymbol, Stop>
  readonly #standingOf: (definition: Definition) => Standing
  readonly #mostHops: number

  constructor(
    graph: CallGraph,
    stopOf: ReadonlyMap<CodeSymbol, Stop>,
    standingOf: (definition: Definition) => Standing,
    spareStops: number,
  ) {
    this.#graph = graph
    this.#stopOf = stopOf
    this.#standingOf = standingOf
    this.#mostHops = Math.min(MOST.hops, spareStops)
  }

  addWayIn(stop: Stop, choices: readonly Definition[], finder: WayFinder): void {
    if (choices.some(this.#has)) return
    const room = Math.min(this.#roomFor(stop), this.#hops.length === 0 ? MOST.hopsToFirst : MOST.hopsToOther)
    const ways = choices.map((target) => ({ target, ...finder.wayTo(target, room, this.#has) }))
    // The stop is named for its first symbol, so another will do only where that one leads nowhere.
    const way = ways.find(({ links, entry }) => links.length > 0 || entry?.kind !== 'untraced') ?? ways[0]
    if (!way) return
    this.#add(way.links[0]?.from ?? way.target, stop, way.entry)
    for (const link of way.links) this.#addLink(link, stop)
  }

  /** Those from changed code, or from code that is on a path already. */
  addCallsTo(targets: readonly Definition[]): void {
    for (const link of targets.flatMap((target) => this.#graph.mentionsOf(target)?.links ?? [])) {
      const isOnPaths = this.#standingOf(link.from) === 'focus' || this.#has(link.from)
      const stop = this.#stopOf.get(link.to.symbol)
      if (stop && isOnPaths && link.reference.call && !this.links.includes(link)) this.#addLink(link, stop)
    }
  }

  /** For each theme, the first of `outcomes` that leads somewhere new. */
  addWaysOn(outcomes: readonly Link[]): void {
    for (const links of groupBy(outcomes, ({ from }) => this.#stopOf.get(from.symbol)?.theme).values()) {
      const link = links.find(({ to }) => this.#standingOf(to) === 'unchanged' && !this.#has(to))
      const stop = link && this.#stopOf.get(link.from.symbol)
      if (link && stop && this.#roomFor(stop) > 0) this.#addLink(link, stop)
    }
  }

  readonly #has = ({ symbol }: Definition): boolean => this.waypoints.has(symbol)

  get #hops(): Waypoint[] {
    return [...this.waypoints.values()].filter(({ isHop }) => isHop)
  }

  #roomFor({ theme }: Stop): number {
    const inProcess = this.#hops.filter(({ stop }) => stop.theme === theme)
    return Math.min(this.#mostHops - this.#hops.length, MOST.hopsInAProcess - inProcess.length)
  }

  #addLink(link: Link, purpose: Stop): void {
    for (const end of [link.from, link.to]) this.#add(end, purpose)
    this.links.push(link)
  }

  #add(definition: Definition, purpose: Stop, entry?: Entry): void {
    if (this.#has(definition)) return
    const stop = this.#stopOf.get(definition.symbol)
    const callers = this.#graph.mentionsOf(definition)?.links.map(({ from }) => from) ?? []
    this.waypoints.set(definition.symbol, { ...definition, stop: stop ?? purpose, isHop: !stop, entry, callers })
  }
}

function definitionsOf({ symbols }: Stop, workspace: Workspace): Definition[] {
  return symbols
    .filter(({ change }) => change !== 'removed')
    .map(({ path, name, start }) => {
      const file = workspace.file(path)
      const symbol = file?.symbols.find((each) => each.start === start && each.name === name)
      return file && symbol && { file, symbol }
    })
    .filter(isDefined)
}

/** Functions, or else values that some function reads. A type or a field is used in too many places to have a path. */
function targetsAmong(definitions: readonly Definition[]): Definition[] {
  const functions = definitions.filter(({ symbol }) => isRunnable(symbol) && symbol.body)
  const values = definitions.filter(({ symbol }) => !isType(symbol) && symbol.kind !== 'field' && symbol.body)
  return unique(functions.length > 0 ? functions : values).slice(0, MOST.targetsInAStop)
}

function pathTest({ files }: Tour): (path: string, symbol?: CodeSymbol) => boolean {
  const roles = new Map(files.map(({ path, role }) => [path, role]))
  const isAboutSideCode = files.every(({ path, role }) => role !== 'source' || SIDE_FOLDER.test(path))
  return (path, symbol) =>
    (roles.get(path) ?? roleOfPath(path)) === 'source' &&
    (isAboutSideCode || !SIDE_FOLDER.test(path)) &&
    !isInTest(symbol)
}

/** Whether a stop owns any of these lines at the head, or a symbol that begins among them. */
function changeTest({ stops }: Tour): (path: string, start: number, end: number) => boolean {
  const spans = groupBy(
    stops.flatMap(({ changes, symbols }) => [
      ...changes.filter(({ side }) => side === 'new'),
      ...symbols.filter(({ change }) => change !== 'removed').map(({ path, start }) => ({ path, start, end: start })),
    ]),
    ({ path }) => path,
  )
  return (path, first, last) => spans.get(path)?.some((span) => touches(span, first, last)) ?? false
}
