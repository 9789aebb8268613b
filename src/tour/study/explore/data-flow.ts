import { groupBy, sum, unique } from '../../../base/collections.ts'
import { count } from '../../../base/prose.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { isType } from '../../../code/symbols.ts'
import type { FileMention } from '../../../survey/mentions.ts'
import { sideEffectsIn } from '../../../survey/side-effects.ts'
import type { Passage } from '../../passage.ts'
import type { FlowNode } from '../../tour.ts'
import { type Arrow, chartOf } from './chart.ts'
import { EFFECTS, homeOf, OUTSIDE_EFFECTS } from './fact-sections.ts'
import { pathFrom } from './folders.ts'
import type { Holdings } from './holdings.ts'
import { mapGroups } from './page.ts'
import { functionsIn, isFunction, lengthOf } from './symbols.ts'

const MOST_FILES = 7
const MOST_NEIGHBORS = 5
const LEAST_SHARE = 0.1

/** From requests or other modules, through the files with the most code to run, to what lies outside the process. */
export function dataFlowChart(holdings: Holdings, all: SourceFile[], folder: string): Passage | undefined {
  const { graph } = holdings
  const served = groupBy(holdings.routes, homeOf)
  const weighed = all
    .map((file) => {
      const lines = sum(functionsIn(file), ({ symbol }) => lengthOf(symbol))
      return { file, weight: lines * (served.has(file.path) ? 3 : 1) * Math.sqrt(1 + graph.usersOf(file.path).length) }
    })
    .sort((a, b) => b.weight - a.weight)
  const least = (weighed[0]?.weight ?? 0) * LEAST_SHARE
  const files = weighed
    .filter(({ file, weight }) => weight > least || served.has(file.path))
    .slice(0, MOST_FILES)
    .map(({ file }) => file)

  const between = usesAround(holdings, new Set(all.map(({ path }) => path)), new Set(files.map(({ path }) => path)))
  const neighbors = unique(between.flatMap(({ from, to }) => [from, to])).filter((id) => id.endsWith('/'))
  const outward = files.flatMap((file): Arrow[] => {
    const routes = served.get(file.path)?.length
    const kinds = new Set(
      functionsIn(file)
        .flatMap(sideEffectsIn)
        .map(({ kind }) => kind),
    )
    return [
      ...(routes ? [{ from: '/requests', to: file.path, weight: Infinity, verb: count(routes, 'route') }] : []),
      ...OUTSIDE_EFFECTS.filter((kind) => kinds.has(kind)).map((kind) => ({
        from: file.path,
        to: `/${kind}`,
        weight: 100,
      })),
    ]
  })
  const nodes: FlowNode[] = [
    { id: '/requests', label: 'Requests', type: 'event' },
    ...files.map(({ path }): FlowNode => ({
      id: path,
      label: pathFrom(folder, path),
      type: 'component',
    })),
    ...OUTSIDE_EFFECTS.map((kind): FlowNode => ({
      id: `/${kind}`,
      label: `The ${EFFECTS[kind]}`,
      type: kind === 'database' ? 'data' : 'external',
    })),
    ...neighbors.slice(0, MOST_NEIGHBORS).map((id): FlowNode => ({ id, label: id, type: 'utility' })),
  ]
  return chartOf(nodes, [...between, ...outward])
}

/** Among the charted files, and between them and other modules, whose ids end in a slash. The strongest come first. */
function usesAround(holdings: Holdings, own: Set<string>, charted: Set<string>): Arrow[] {
  const { moduleOf, mentions } = holdings.graph
  const idOf = (path: string): string | undefined => {
    if (own.has(path)) return charted.has(path) ? path : undefined
    const module = moduleOf(path)
    return module && !module.isAside ? `${holdings.labelOf(module)}/` : undefined
  }
  // Data flows along calls, and hardly along the name of a constant.
  const weightOf = ({ to }: FileMention): number => (isFunction(to) ? 4 : isType(to.symbol) ? 1 : 0.2)
  const near = mentions.filter(({ from, to }) => charted.has(from) || charted.has(to.file.path))
  const arrows = mapGroups(
    near,
    ({ from, to }) => `${idOf(from)}\0${idOf(to.file.path)}`,
    (first, group) => {
      const [from, to] = [idOf(first.from), idOf(first.to.file.path)]
      return from && to ? [{ from, to, weight: sum(group, weightOf) }] : []
    },
  )
  return arrows.flat().sort((a, b) => b.weight - a.weight)
}
