import { groupBy, maxBy, sum, unique } from '../../base/collections.ts'
import { isTestPart, type Use } from '../../change/uses.ts'
import { type Group, weightOf } from './groups.ts'

export interface GroupLink {
  from: Group
  to: Group
  inferred: boolean
}

/** Which stops call or use which, in the order of the references. */
export function linksBetween(groups: readonly Group[], uses: readonly Use[]): GroupLink[] {
  const working = groups.filter((group) => !group.mechanical)
  const groupAt = new Map(working.flatMap((group) => group.parts.map((part) => [part, group] as const)))
  const links = uses.flatMap(({ from: part, target, isTest, inferred }) => {
    const [from, to] = [part && groupAt.get(part), groupAt.get(target)]
    return from && to && from !== to && !isTest ? { from, to, inferred } : []
  })
  const sureFirst = links.sort((a, b) => Number(a.inferred) - Number(b.inferred))
  return unique(sureFirst, ({ from, to }) => `${groups.indexOf(from)} ${groups.indexOf(to)}`)
}

/** Stops that share a reference or a file are one theme. The weightiest comes first, and in it callers before callees. */
export function themesOf(groups: readonly Group[], links: readonly GroupLink[]): Group[][] {
  const themeOf = new Map(groups.map((group) => [group, group]))
  const join = (a: Group, b: Group): void => {
    const [kept, dropped] = [themeOf.get(a) ?? a, themeOf.get(b)]
    for (const [group, theme] of themeOf) if (theme === dropped) themeOf.set(group, kept)
  }
  for (const { from, to } of links) join(from, to)
  for (const a of groups) for (const b of groups) if (a.lead.file === b.lead.file) join(a, b)
  // Tests that sit with no stop are no strand of work of their own.
  const main = maxBy(groups, (group) => weightOf(group.parts))
  for (const group of groups) if (main && isTestPart(group.lead)) join(main, group)
  const weight = (theme: Group[]): number => sum(theme, (group) => weightOf(group.parts))
  const themes = [...groupBy(groups, (group) => themeOf.get(group)).values()]
  return themes.sort((a, b) => weight(b) - weight(a)).map((theme) => callersFirst(theme, links))
}

function callersFirst(theme: Group[], links: readonly GroupLink[]): Group[] {
  const left = new Set(theme)
  const order: Group[] = []
  const isReady = (group: Group): boolean =>
    left.has(group) && !links.some(({ from, to }) => to === group && left.has(from))
  const visit = (group: Group): void => {
    left.delete(group)
    order.push(group)
    for (const { from, to } of links) if (from === group && isReady(to)) visit(to)
  }
  // In a cycle none is ready, and the first will do.
  for (const first of theme) while (left.has(first)) visit([...left].find(isReady) ?? first)
  return order
}
