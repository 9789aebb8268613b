import { groupBy, unique } from '../../base/collections.ts'
import { code } from '../../base/prose.ts'
import type { Stop } from '../tour.ts'
import { isArrival, type StopLink } from './stop-links.ts'

/**
 * Puts each process in the order that it runs. Themes that one path passes through become one process, named for where
 * it starts. `stops` are the numbered ones, with the hops after those that changed.
 */
export function inRunningOrder(stops: readonly Stop[], links: readonly StopLink[]): Stop[] {
  const processes = new Map(stops.map(({ id, theme }) => [id, theme]))
  for (const { id, reachedFrom = [] } of stops) {
    for (const { stop } of reachedFrom) {
      const [kept = '', dropped] = [processes.get(stop), processes.get(id)]
      for (const [each, process] of processes) if (process === dropped) processes.set(each, kept)
    }
  }
  return [...groupBy(stops, ({ id }) => processes.get(id)).values()].flatMap((process) => {
    const ordered = callersFirst(process, links)
    const first = ordered[0]?.symbols[0]
    if (!first || unique(process.map(({ theme }) => theme)).length === 1) return ordered
    return ordered.map((stop) => ({ ...stop, theme: `From ${code(first.name)}` }))
  })
}

function callersFirst(process: readonly Stop[], allLinks: readonly StopLink[]): Stop[] {
  // A stop that calls others goes by its calls, whoever uses its types.
  const callers = new Set(allLinks.filter(isArrival).map(({ from }) => from))
  const links = allLinks.filter((link) => isArrival(link) || !callers.has(link.to))
  const left = new Map(process.map((stop) => [stop.id, stop]))
  const inCallOrder = links.toSorted((a, b) => (a.line ?? Number.MAX_VALUE) - (b.line ?? Number.MAX_VALUE))
  const callerOf = (id: string): string | undefined => links.find(({ from, to }) => to === id && left.has(from))?.from
  const order: Stop[] = []
  const visit = (id: string): void => {
    const stop = left.get(id)
    if (!stop) return
    left.delete(id)
    order.push(stop)
    for (const { from, to } of inCallOrder) if (from === id && callerOf(to) === undefined) visit(to)
  }
  // In a cycle, the climb ends where it would come round.
  const topAbove = (id: string, seen: readonly string[]): string => {
    const caller = callerOf(id)
    return caller === undefined || seen.includes(caller) ? id : topAbove(caller, [...seen, id])
  }
  for (const { id } of process) while (left.has(id)) visit(topAbove(id, []))
  return order
}
