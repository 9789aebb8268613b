import { append, groupBy } from '../../../base/collections.ts'
import { canLead, type Group, mostImportantFirst } from './group.ts'
import type { GroupLink } from './order.ts'
import { isPeripheral } from './weight.ts'

/** Past this many stops, the lesser functions of a file join the greater. */
const COMFORTABLE = 7
const DEEPEST_FOLDER = 8

export interface Crowd {
  importance: (group: Group) => number
  strand: (group: Group) => number
  links: readonly GroupLink[]
}

/** Merges the least important groups: within their files while there are many, and by folder past `most`. */
export function thinOut(groups: readonly Group[], most: number, crowd: Crowd): Group[] {
  const left = new Set(mostImportantFirst(groups, crowd.importance))
  mergeMinor(left, crowd)
  mergeWithinFiles(left, crowd)
  mergeByFolder(left, most, crowd)
  return groups.filter((group) => left.has(group))
}

function merge(left: Set<Group>, host: Group, guest: Group): void {
  host.parts = host.parts.concat(guest.parts)
  host.tests = host.tests.concat(guest.tests)
  for (const part of guest.strays) host.strays.add(part)
  left.delete(guest)
}

/** Fields, constants and deletions in many files, or stand-ins, are one thing to read. */
function mergeMinor(left: Set<Group>, { strand }: Crowd): void {
  const minor = [...left].filter(
    ({ lead, parts }) =>
      isPeripheral(lead) || (lead.kind === 'symbol' ? !parts.some(canLead) : lead.lines.new.length === 0),
  )
  const alike = groupBy(minor, (group) => `${strand(group)} ${isPeripheral(group.lead)}`)
  for (const [host, ...guests] of alike.values()) {
    if (host && guests.length > 1) for (const guest of guests) merge(left, host, guest)
  }
}

/** A guest goes to a group that it is linked with, or else to the most important of its file. */
function mergeWithinFiles(left: Set<Group>, { links }: Crowd): void {
  const byFile = groupBy(left, ({ lead }) => lead.file)
  const linked = new Map<Group, Group[]>()
  for (const { from, to } of links) {
    append(linked, from, to)
    append(linked, to, from)
  }
  for (const guest of [...left].reverse()) {
    if (left.size <= COMFORTABLE) break
    const others = byFile.get(guest.lead.file)?.filter((group) => left.has(group) && group !== guest) ?? []
    const host = others.find((group) => linked.get(guest)?.includes(group)) ?? others[0]
    if (host) merge(left, host, guest)
  }
}

/** By ever wider folders, and at the last across strands. The most important half of `most` stay as they are. */
function mergeByFolder(left: Set<Group>, most: number, { strand }: Crowd): void {
  const lesser = [...left].slice(Math.floor(most / 2))
  for (let depth = DEEPEST_FOLDER; left.size > most; depth--) {
    const placeOf = (group: Group): string =>
      depth < 0 ? '' : `${strand(group)} ${group.lead.file.path.split('/').slice(0, -1).slice(0, depth).join('/')}`
    const remaining = lesser.filter((group) => left.has(group))
    for (const [host, ...guests] of [...groupBy(remaining, placeOf).values()].reverse()) {
      if (host && left.size > most) for (const guest of guests) merge(left, host, guest)
    }
  }
}
