import { unique } from '../../../base/collections.ts'
import type { Passage } from '../../passage.ts'
import type { FlowNode } from '../../tour.ts'

export interface Arrow {
  from: string
  to: string
  weight: number
  verb?: string
}

const MOST_NODES = 12
const MOST_ARROWS = 16

/** Draws the first nodes that an arrow touches. Each keeps its strongest arrow out and in, and then the strongest of all fill the chart. */
export function chartOf(nodes: readonly FlowNode[], arrows: readonly Arrow[]): Passage | undefined {
  const between = (some: readonly FlowNode[], all: readonly Arrow[]): Arrow[] => {
    const ids = new Set(some.map(({ id }) => id))
    return all.filter(({ from, to }) => from !== to && ids.has(from) && ids.has(to))
  }
  const touched = (some: readonly FlowNode[], all: readonly Arrow[]): FlowNode[] => {
    const ends = new Set(all.flatMap(({ from, to }) => [from, to]))
    return some.filter(({ id }) => ends.has(id))
  }
  const chosen = touched(nodes, between(nodes, arrows)).slice(0, MOST_NODES)
  const all = between(chosen, arrows).sort((a, b) => b.weight - a.weight)
  const kept = new Set([
    ...unique(all, ({ from }) => from),
    ...unique(all, ({ to }) => to),
    ...all.filter(({ verb }) => verb),
  ])
  for (const arrow of all) if (kept.size < MOST_ARROWS) kept.add(arrow)
  if (kept.size === 0) return undefined
  const links = [...kept].map(({ from, to, verb }) => ({ from, to, inferred: false, ...(verb && { verb }) }))
  return {
    kind: 'chart',
    flow: { nodes: touched(chosen, [...kept]), links },
    title: 'An arrow with no words means “uses”; only the strongest are drawn',
  }
}
