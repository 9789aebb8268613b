import { only, unique } from '../../base/collections.ts'
import { list, plainText } from '../../base/prose.ts'
import type { Part } from '../../change/parts.ts'
import type { Use } from '../../change/uses.ts'
import { isRunnable } from '../../code/symbols.ts'
import type { Edge, Flow } from '../tour.ts'
import type { Group } from './groups/group.ts'
import type { GroupLink } from './groups/order.ts'
import { fileNameOf, nameOf } from './wording.ts'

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

/** An arrow must be true of its labels, so a stop is labelled with the symbols that its arrows really join. */
function labelOf(group: Group, links: readonly GroupLink[]): string {
  const { lead } = group
  const ends = links.flatMap(({ from, to, use }) =>
    from === group ? (use.from ?? []) : to === group ? use.target : [],
  )
  const named = unique(
    ends.map((part): Part => (lead.new && !lead.old && part.new?.owner === lead.new.shortName ? lead : part)),
  )
  const names = unique(named.map(nameOf))
  return plainText(
    names.length <= 2 ? names.join(', ') : (only(unique(named.map(({ file }) => fileNameOf(file)))) ?? list(names, 2)),
  )
}

/** The calls between stops, and where a chain begins with few callers, the unchanged code that leads into it. */
export function flowOf(ids: ReadonlyMap<Group, string>, allLinks: readonly GroupLink[], uses: readonly Use[]): Flow {
  const calls = allLinks.filter(({ use }) => use.reference.call && use.target.new?.kind !== 'type')
  const isIn = (links: readonly GroupLink[], group: Group): boolean =>
    links.some(({ from, to }) => from === group || to === group)
  const shown = [...ids.keys()].filter((group) => isIn(calls, group)).slice(0, MOST_NODES)
  const links = calls.filter(({ from, to }) => shown.includes(from) && shown.includes(to))
  const idOf = (group: Group): string => ids.get(group) ?? ''
  const flow: Flow = {
    nodes: shown
      .filter((group) => isIn(links, group))
      .map((group) => ({ id: idOf(group), label: labelOf(group, links), stop: idOf(group) })),
    links: links.map(({ from, to, use }) => ({ from: idOf(from), to: idOf(to), inferred: use.inferred })),
  }
  for (const group of unique(links.map(({ from }) => from)).filter((first) => !links.some(({ to }) => to === first))) {
    if (labelOf(group, links) !== plainText(nameOf(group.lead))) continue
    const outside = uses.filter(
      (use) => use.target === group.lead && use.reference.call && !use.from && !use.isTest && !use.inferred,
    )
    const callers = unique(outside.flatMap(({ reference }) => reference.holder ?? []).filter(isRunnable))
    if (callers.length > MOST_OUTSIDE_CALLERS || flow.nodes.length + callers.length > MOST_NODES) continue
    for (const { path, name } of callers) {
      const id = `${path}:${name}`
      if (!flow.nodes.some((node) => node.id === id)) flow.nodes.push({ id, label: name })
      flow.links.push({ from: id, to: idOf(group), inferred: false })
    }
  }
  return flow
}
