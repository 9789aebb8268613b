import { groupBy, only, unique } from '../../base/collections.ts'
import { keyOfNamed, type Named, type Tour } from '../tour.ts'

export interface StopLink {
  from: string
  to: string
  /** Whether control passes along it, where otherwise one stop only uses what the other declares. */
  isCall: boolean
  inferred: boolean
  /** Of the reference in `from`, where that is known. */
  line?: number
}

/** Whether a reader goes along the link: a call, or a mention that a path follows. */
export function isArrival({ isCall, line }: StopLink): boolean {
  return isCall || line !== undefined
}

/** One link for each pair of stops, the surest that the tour knows of. */
export function linksBetweenStops({ stops, flow, edges }: Tour): StopLink[] {
  const owners = groupBy(
    stops.flatMap(({ id, symbols }) => symbols.map((symbol) => ({ id, symbol }))),
    ({ symbol }) => keyOfNamed(symbol),
  )
  // An edge does not say which overload it means.
  const ownerOf = (named: Named): string | undefined =>
    only(unique(owners.get(keyOfNamed(named))?.map(({ id }) => id) ?? []))
  const stopAt = new Map(flow.nodes.map(({ id, stop }) => [id, stop]))
  const arrivals = stops.flatMap(({ id, reachedFrom = [] }) =>
    reachedFrom.map(({ stop, line, isCall, inferred = false }) => ({ from: stop, to: id, isCall, inferred, line })),
  )
  const others = [
    ...edges
      .filter(({ kind }) => kind !== 'tests')
      .map(({ from, to, kind, inferred }) => ({
        from: ownerOf(from),
        to: ownerOf(to),
        isCall: kind === 'calls',
        inferred,
      })),
    ...flow.links.map(({ from, to, inferred }) => ({
      from: stopAt.get(from),
      to: stopAt.get(to),
      isCall: false,
      inferred,
    })),
  ]
  const mechanical = new Set(stops.filter(({ kind }) => kind === 'mechanical').map(({ id }) => id))
  const links = [...arrivals, ...others]
    .flatMap(({ from, to, ...link }) => (from && to && from !== to ? { from, to, ...link } : []))
    .filter(({ from, to }) => !mechanical.has(from) && !mechanical.has(to))
    .sort((a, b) => Number(a.inferred) - Number(b.inferred) || Number(b.isCall) - Number(a.isCall))
  // That a callee uses its caller's types says nothing about the order of things.
  const isBackward = (link: StopLink): boolean =>
    !link.isCall && links.some(({ from, to, isCall }) => isCall && from === link.to && to === link.from)
  return unique(
    links.filter((link) => !isBackward(link)),
    ({ from, to }) => `${from} ${to}`,
  )
}
