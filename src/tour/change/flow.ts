import { posix } from 'node:path'
import { only, unique } from '../../base/collections.ts'
import { list, plainText } from '../../base/prose.ts'
import type { Part } from '../../change/parts.ts'
import type { Use } from '../../change/uses.ts'
import { isRunnable } from '../../code/symbols.ts'
import type { Edge, Flow } from '../tour.ts'
import type { Group } from './groups.ts'
import type { GroupLink } from './order.ts'
import { nameOf } from './titles.ts'

const MOST_NODES = 12
const MOST_OUTSIDE_CALLERS = 2

export function edgesOf(uses: readonly Use[]): Edge[] {
  const edges = uses.flatMap(({ reference: { holder, call }, target, isTest, inferred }): Edge[] => {
    if (!holder || !target.new) return []
    const [from, to] = [holder, target.new].map(({ path, name }) => ({ path, name }))
    return from && to ? [{ from, to, kind: isTest ? 'tests' : call ? 'calls' : 'uses', inferred }] : []
  })
  return unique(edges, ({ from, to, kind }) => JSON.stringify([from, to, kind]))
}

/** An arrow must be true of its labels, so a stop that is reached by other symbols than its lead goes by its place. */
function labelOf({ lead, parts }: Group, groups: readonly Group[], uses: readonly Use[]): string {
  const own = new Set(parts)
  const others = new Set(groups.flatMap((group) => group.parts).filter((part) => !own.has(part)))
  const ends = uses.flatMap(({ from, target, isTest }) => {
    if (!from || isTest) return []
    return own.has(from) && others.has(target) ? from : own.has(target) && others.has(from) ? target : []
  })
  const isLead = (part: Part): boolean => part === lead || (lead.new !== undefined && part.new?.parent === lead.new)
  if (ends.every(isLead)) return plainText(nameOf(lead))
  const places = unique(ends.map((part) => posix.basename(part.file.path)))
  return plainText(only(unique(ends.map(nameOf))) ?? list(places, 2))
}

/** The links between stops, and where a chain begins with few callers, the unchanged code that leads into it. */
export function flowOf(ids: ReadonlyMap<Group, string>, links: readonly GroupLink[], uses: readonly Use[]): Flow {
  const linked = [...ids.keys()].filter((group) => links.some(({ from, to }) => from === group || to === group))
  const shown = linked.slice(0, MOST_NODES)
  const kept = links.filter(({ from, to }) => shown.includes(from) && shown.includes(to))
  const idOf = (group: Group): string => ids.get(group) ?? ''
  const flow: Flow = {
    nodes: shown
      .filter((group) => kept.some(({ from, to }) => from === group || to === group))
      .map((group) => ({ id: idOf(group), label: labelOf(group, shown, uses), stop: idOf(group) })),
    links: kept.map(({ from, to, inferred }) => ({ from: idOf(from), to: idOf(to), inferred })),
  }
  for (const group of unique(kept.map(({ from }) => from)).filter((first) => !kept.some(({ to }) => to === first))) {
    if (labelOf(group, shown, uses) !== plainText(nameOf(group.lead))) continue
    const calls = uses.filter(
      (use) => use.target === group.lead && use.reference.call && !use.from && !use.isTest && !use.inferred,
    )
    const callers = unique(calls.flatMap(({ reference }) => reference.holder ?? []).filter(isRunnable))
    if (callers.length > MOST_OUTSIDE_CALLERS || flow.nodes.length + callers.length > MOST_NODES) continue
    for (const { path, name } of callers) {
      const id = `${path}:${name}`
      if (!flow.nodes.some((node) => node.id === id)) flow.nodes.push({ id, label: name })
      flow.links.push({ from: id, to: idOf(group), inferred: false })
    }
  }
  return flow
}
