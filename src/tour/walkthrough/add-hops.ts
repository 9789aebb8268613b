import { isDefined, unique } from '../../base/collections.ts'
import { code, list, type Prose } from '../../base/prose.ts'
import type { Analysis } from '../../change/analysis.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import { finishStop } from '../assemble.ts'
import { ChangedLines } from '../changed-lines.ts'
import { isNumbered, type Stop, type Tour } from '../tour.ts'
import { planHop } from './hop-stop.ts'
import { inRunningOrder } from './order.ts'
import { findPaths, type Paths, type Waypoint } from './paths.ts'
import { isArrival, linksBetweenStops } from './stop-links.ts'
import { surroundingsOf } from './surroundings.ts'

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
  const sources = ordered.map(({ kind, locations: [first] }) => {
    const isSource = (tour.files.find(({ path }) => path === first?.path)?.role ?? 'source') === 'source'
    return first && isSource && kind !== 'mechanical' ? workspace.file(first.path) : undefined
  })
  const surroundings = await surroundingsOf(sources, workspace)
  const numbered = ordered.map((stop, index) => {
    const points = [...paths.waypoints.values()].filter(({ symbol }) => stopAt.get(symbol)?.id === stop.id)
    const isReached = links.some((link) => link.to === stop.id && isArrival(link))
    const arrival = points.map((point) => arrivalAt(point, paths, isReached)).find(isDefined)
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

/** Why the path begins here, or which other ways lead here. A changed stop lists its callers by itself. */
function arrivalAt(
  { symbol, entry, isHop, callers }: Waypoint,
  { links }: Paths,
  isReached: boolean,
): Prose | undefined {
  if (entry && !isReached)
    return isHop || entry.kind === 'declared' || entry.kind === 'uncalled' ? entry.text : undefined
  const others = callers.filter(
    (caller) => !links.some(({ from, to }) => from.symbol === caller.symbol && to.symbol === symbol),
  )
  const names = unique(others.map((caller) => code(caller.symbol.name)))
  return isHop && names.length > 0 ? `It is also reached from ${list(names, MOST_NAMED_CALLERS)}.` : undefined
}
