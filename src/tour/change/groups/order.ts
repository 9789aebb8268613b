import { groupBy, unique } from '../../../base/collections.ts'
import type { Use } from '../../../change/uses.ts'
import { type Group, groupsByPart } from './group.ts'

export interface GroupLink {
  from: Group
  to: Group
  /** The reference that makes the link. */
  use: Use
}

/** Which stops call or use which, in the order of the references. */
export function linksBetween(groups: readonly Group[], uses: readonly Use[]): GroupLink[] {
  const groupAt = groupsByPart(groups)
  const indexOf = new Map(groups.map((group, index) => [group, index]))
  const links = uses.flatMap((use) => {
    const [from, to] = [use.from && groupAt.get(use.from), groupAt.get(use.target)]
    return from && to && from !== to && !use.isTest ? { from, to, use } : []
  })
  const rank = ({ use }: GroupLink): number => 2 * Number(use.inferred) + Number(!use.reference.call)
  return unique(
    links.sort((a, b) => rank(a) - rank(b)),
    ({ from, to }) => `${indexOf.get(from)} ${indexOf.get(to)}`,
  )
}

/** Callers before callees, beginning with what leads to the first of `ranked`. */
export function callersFirst(ranked: readonly Group[], links: readonly GroupLink[]): Group[] {
  const [callersOf, calleesOf] = [groupBy(links, ({ to }) => to), groupBy(links, ({ from }) => from)]
  const left = new Set(ranked)
  const order: Group[] = []
  const visit = (group: Group): void => {
    if (!left.delete(group)) return
    for (const { from } of callersOf.get(group) ?? []) visit(from)
    order.push(group)
    for (const { to } of calleesOf.get(group) ?? []) {
      if (callersOf.get(to)?.every(({ from }) => order.includes(from))) visit(to)
    }
  }
  const rootOf = (group: Group, seen: Group[] = []): Group => {
    const caller = callersOf.get(group)?.find(({ from }) => left.has(from) && !seen.includes(from))?.from
    return caller ? rootOf(caller, [...seen, group]) : group
  }
  for (const group of ranked) for (const each of [rootOf(group), group]) visit(each)
  return order
}
