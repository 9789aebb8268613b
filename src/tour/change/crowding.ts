import { groupBy, maxBy } from '../../base/collections.ts'
import { canLead, type Group } from './group.ts'
import type { GroupLink } from './order.ts'
import { isPeripheral } from './weight.ts'

/** Past this many stops, the lesser functions of a file join the greater. */
const COMFORTABLE = 7

export interface Crowd {
  importance: (group: Group) => number
  strand: (group: Group) => unknown
  links: readonly GroupLink[]
}

/** Merges the least important groups: within their files while there are many, and by folder past `most`. */
export function thinOut(groups: readonly Group[], most: number, { importance, strand, links }: Crowd): Group[] {
  const scores = new Map(groups.map((group) => [group, importance(group)]))
  const scoreOf = (group: Group): number => scores.get(group) ?? 0
  const left = new Set(groups.toSorted((a, b) => scoreOf(b) - scoreOf(a)))
  const merge = (host: Group, guest: Group): void => {
    host.parts = host.parts.concat(guest.parts)
    host.tests = host.tests.concat(guest.tests)
    for (const part of guest.strays) host.strays.add(part)
    left.delete(guest)
  }
  // Fields, constants and deletions in many files, or stand-ins, are one thing to read.
  const minor = [...left].filter(
    ({ lead, parts }) =>
      isPeripheral(lead) || (lead.kind === 'symbol' ? !parts.some(canLead) : lead.lines.new.length === 0),
  )
  for (const [host, ...guests] of groupBy(
    minor,
    (group) => `${String(strand(group))} ${isPeripheral(group.lead)}`,
  ).values()) {
    if (host && guests.length > 1) for (const guest of guests) merge(host, guest)
  }
  const byFile = groupBy(left, ({ lead }) => lead.file)
  const linksOf = groupBy(
    links.flatMap(({ from, to }) => [
      { own: from, other: to },
      { own: to, other: from },
    ]),
    ({ own }) => own,
  )
  for (const guest of [...left].reverse()) {
    if (left.size <= COMFORTABLE) break
    const greater = byFile.get(guest.lead.file)?.filter((group) => left.has(group) && group !== guest) ?? []
    const host = maxBy(greater, (group) => Number(linksOf.get(guest)?.some(({ other }) => other === group) ?? false))
    if (host) merge(host, guest)
  }

  const lesser = [...left].slice(Math.floor(most / 2))
  // At the last, even strands give way.
  for (let depth = 8; left.size > most; depth--) {
    const placeOf = (group: Group): string =>
      depth < 0
        ? ''
        : `${String(strand(group))} ${group.lead.file.path.split('/').slice(0, -1).slice(0, depth).join('/')}`
    for (const [host, ...guests] of [
      ...groupBy(
        lesser.filter((group) => left.has(group)),
        placeOf,
      ).values(),
    ].reverse()) {
      for (const guest of host && left.size > most ? guests : []) merge(host ?? guest, guest)
    }
  }
  return groups.filter((group) => left.has(group))
}
