import { isDefined, unique } from '../../base/collections.ts'
import { code, list, type Prose } from '../../base/prose.ts'
import type { Analysis } from '../../change/analysis.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import type { Workspace } from '../../code/workspace.ts'
import { finishStop } from '../assemble.ts'
import { ChangedLines } from '../changed-lines.ts'
import { isNumbered, type Stop, type Tour } from '../tour.ts'
import { planHop } from './hop-stop.ts'
import { inRunningOrder } from './order.ts'
import { findPaths, type Paths, type Waypoint } from './paths.ts'
import { isArrival, linksBetweenStops } from './stop-links.ts'
import { type Place, surroundingsOf } from './surroundings.ts'

const MOST_NAMED_CALLERS = 3

/** The tour as a walkthrough reads it: in running order, with `context` stops for the unchanged code on the way. */
export async function addHops(tour: Tour, { workspace }: Analysis): Promise<Tour> {
  const paths = await findPaths(tour, workspace)
  const stopAt = new Map<CodeSymbol, Stop>()
  for (const [symbol, point] of paths.waypoints) stopAt.set(symbol, point.isHop ? hopAt(point, paths) : point.stop)

  const linked = unique([...tour.stops.filter(isNumbered), ...stopAt.values()]).map((stop): Stop => {
    const reachedFrom = paths.links.flatMap(({ from, to, reference: { node, call } }) => {
      const caller = stopAt.get(from.symbol)
      const isInward = caller && caller !== stop && stopAt.get(to.symbol) === stop
      return isInward ? { stop: caller.id, line: node.line, isCall: call !== undefined } : []
    })
    return { ...stop, reachedFrom }
  })
  const links = linksBetweenStops({ ...tour, stops: linked })
  const ordered = inRunningOrder(linked, links)
  const pointsOf = ({ id }: Stop): Waypoint[] =>
    [...paths.waypoints.values()].filter(({ symbol }) => stopAt.get(symbol)?.id === id)
  const places = ordered.map((stop) => placeOf(stop, pointsOf(stop), tour, workspace))
  const surroundings = await surroundingsOf(places, workspace)
  const numbered = ordered.map((stop, index) => {
    const isReached = links.some((link) => link.to === stop.id && isArrival(link))
    const arrival = pointsOf(stop)
      .map((point) => arrivalAt(point, paths, isReached))
      .find(isDefined)
    return { ...stop, bearings: [arrival, ...(surroundings[index] ?? [])].filter(isDefined) }
  })
  return { ...tour, stops: [...numbered, ...tour.stops.filter((stop) => !isNumbered(stop))] }
}

function hopAt(point: Waypoint, { links }: Paths): Stop {
  const onward = links
    .filter(({ from }) => from.symbol === point.symbol)
    .sort((a, b) => a.reference.node.start - b.reference.node.start)
  const inward = links.find(({ to }) => to.symbol === point.symbol)
  return finishStop({ ...planHop(point.symbol, onward, inward), theme: point.stop.theme }, new ChangedLines([]))
}

function placeOf({ kind, locations }: Stop, points: Waypoint[], tour: Tour, workspace: Workspace): Place | undefined {
  const file = locations[0] && workspace.file(locations[0].path)
  const role = tour.files.find(({ path }) => path === file?.path)?.role ?? 'source'
  if (!file || role !== 'source' || kind === 'mechanical') return undefined
  const own = points.filter((point) => point.file === file)
  const text = own.flatMap(({ symbol }) => symbol.nodes.map((node) => node.text)).join(' ')
  return { file, text, isHandler: own.some(({ entry }) => entry?.kind === 'declared') }
}

/** Why the path begins here, or which other ways lead here. A changed stop lists its callers by itself. */
function arrivalAt(point: Waypoint, { links }: Paths, isReached: boolean): Prose | undefined {
  const { symbol, entry, isHop, callers, stop } = point
  const isTelling = entry?.kind === 'declared' || (entry?.kind === 'uncalled' && stop.symbols[0]?.name === symbol.name)
  if (entry && !isReached) return isHop || isTelling ? entry.text : undefined
  const others = callers.filter(
    (caller) => !links.some(({ from, to }) => from.symbol === caller.symbol && to.symbol === symbol),
  )
  const names = unique(others.map((caller) => code(caller.symbol.name)))
  return isHop && names.length > 0 ? `It is also reached from ${list(names, MOST_NAMED_CALLERS)}.` : undefined
}
