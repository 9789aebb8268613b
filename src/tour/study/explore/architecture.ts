import { groupBy, unique } from '../../../base/collections.ts'
import { commonFolder } from '../../../base/paths.ts'
import { count } from '../../../base/prose.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { EntryPoint } from '../../../survey/entry-points.ts'
import { type Module } from '../../../survey/modules.ts'
import type { Passage } from '../../passage.ts'
import { type Arrow, chartOf } from './chart.ts'
import { dataFlowChart } from './data-flow.ts'
import { homeOf } from './fact-sections.ts'
import type { Holdings } from './holdings.ts'

const MOST_WAYS_IN = 4

/** From where control enters, through the modules, to the entities. Code that is all in one place is drawn by its files. */
export function architectureChart(
  holdings: Holdings,
  modules: Module[],
  entries: EntryPoint[],
  files: SourceFile[],
): Passage | undefined {
  const { uses, moduleOf } = holdings.graph
  if (modules.filter((module) => module.files.length > 1).length < 2) {
    return dataFlowChart(holdings, files, commonFolder(modules[0]?.files ?? []))
  }
  const ways = entries
    .filter(({ kind, isAside }) => !isAside && kind !== 'export')
    .flatMap(({ site }) => moduleOf(site.path) ?? [])
  // A lone `main` only hands over.
  const next = ways[0]?.files.length === 1 ? uses.find(({ from }) => from === ways[0])?.to : undefined
  const ordered = unique([
    ...ways.slice(0, 1),
    ...(next ? [next] : []),
    ...modules.filter((each) => ways.includes(each)).slice(0, MOST_WAYS_IN),
    ...modules,
  ])
  const byModule = (paths: string[]): [string, number][] =>
    [...groupBy(paths, moduleOf)].flatMap(([module, { length }]): [string, number][] =>
      module ? [[module.path, length]] : [],
    )
  const arrows: Arrow[] = [
    ...uses.map(({ from, to, mentions }) => ({ from: from.path, to: to.path, weight: mentions.length })),
    ...byModule(holdings.routes.map(homeOf)).map(([to, weight]) => ({
      from: '/requests',
      to,
      weight,
      verb: count(weight, 'route'),
    })),
    ...byModule(holdings.entities.map(({ path }) => path)).map(([from, weight]) => ({
      from,
      to: '/database',
      weight,
      verb: count(weight, 'entity', 'entities'),
    })),
  ]
  return chartOf(
    [
      { id: '/requests', label: 'Requests', type: 'event' },
      { id: '/database', label: 'The database', type: 'data' },
      ...ordered.map((module) => ({ id: module.path, label: holdings.labelOf(module), type: 'component' as const })),
    ],
    arrows,
  )
}
