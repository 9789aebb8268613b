import { posix } from 'node:path'
import { groupBy, sum, unique } from '../../../base/collections.ts'
import { code, count, list } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { environmentOf } from '../../../survey/environment.ts'
import type { Route } from '../../../survey/facts.ts'
import type { FileMention } from '../../../survey/mentions.ts'
import type { ModuleGraph } from '../../../survey/modules.ts'
import { purposeOf } from '../../../survey/purpose.ts'
import { requestTypesOf } from '../../../survey/request-types.ts'
import { sideEffectsIn } from '../../../survey/side-effects.ts'
import type { Item, Passage } from '../../passage.ts'
import type { FlowNode } from '../../tour.ts'
import { type Arrow, chartOf } from './chart.ts'
import {
  EFFECTS,
  endpointsSection,
  entitiesSection,
  environmentSection,
  errorsSection,
  homeOf,
  requestTypesSection,
} from './fact-sections.ts'
import { hazardItem, hazardsIn, todosIn, unguardedAmong } from './hazards.ts'
import type { Holdings } from './holdings.ts'
import { packagesIn } from './packages.ts'
import { at, bullets, type Page, paragraph, section, sentences } from './page.ts'
import { callOf, fieldsOf, functionsIn, isExported, lengthOf, namesOf, parsedAmong } from './symbols.ts'
import { testsSection } from './tests.ts'

const MOST_CHARTED_FILES = 8
const LEAST_CHARTED_SHARE = 0.1
const OUTSIDE_EFFECTS = ['database', 'network', 'file', 'process'] as const

/** A module's own files, or else all the code below a folder, or else whatever is there. The most used come first. */
export function filesIn(codebase: Codebase, graph: ModuleGraph, folder: string): string[] {
  const isBelow = (path: string): boolean => folder === '' || path.startsWith(`${folder}/`)
  const module = graph.modules.find(({ path }) => path === folder)
  const sources = module?.files ?? graph.modules.flatMap(({ files }) => files).filter(isBelow)
  return sources.length > 0 ? sources : codebase.files.map(({ path }) => path).filter(isBelow)
}

export async function modulePage(codebase: Codebase, holdings: Holdings, folder: string): Promise<Page> {
  const { graph } = holdings
  const paths = filesIn(codebase, graph, folder)
  const own = new Set(paths)
  const isOwn = ({ path }: { path: string }): boolean =>
    own.has(path) || (posix.dirname(path) === (folder || '.') && !graph.moduleOf(path))
  const files = parsedAmong(codebase, paths).filter(({ path }) => codebase.roleOf(path) === 'source')
  const routes = holdings.routesIn(paths)
  const entities = holdings.entities.filter(isOwn)
  const outward = graph.mentions.filter(({ from, to }) => own.has(from) && !own.has(to.file.path))
  const inward = graph.mentions.filter(({ from, to }) => !own.has(from) && own.has(to.file.path))
  const handlerFiles = new Set(routes.map(homeOf))
  const taken = outward.filter(({ from }) => handlerFiles.has(from))
  const requestTypes = (await requestTypesOf(codebase)).filter(
    (type) => isOwn(type) || taken.some(({ to }) => to.file.path === type.path && to.symbol.name === type.name),
  )
  const purpose = await holdings.purposeOfFolder(folder, paths)
  const lines = sum(files, ({ root }) => root.endLine)
  const inner = graph.modules.filter(
    ({ path, files: [first = ''] }) =>
      path !== folder && (folder === '' || path.startsWith(`${folder}/`)) && !own.has(first),
  )
  const packages = await packagesIn(codebase, files)
  const keys = holdings
    .keySymbols(paths)
    .slice(0, 6)
    .map((definition) => keyItem(holdings, definition))

  return {
    title: `Module: ${folder || 'the top folder'}`,
    summary: sentences(
      purpose && `“${purpose}”`,
      `It has ${list([count(paths.length, 'file'), ...(lines > 0 ? [count(lines, 'line')] : []), ...(routes.length > 0 ? [count(routes.length, 'endpoint')] : [])])}`,
      inner.length > 0 &&
        `The ${inner.length > 1 ? `${inner.length} modules` : 'module'} inside it ${inner.length > 1 ? 'have pages of their' : 'has a page of its'} own`,
    ),
    sections: [
      section('Overview', [bullets(keys, 'Start with')]),
      endpointsSection(routes),
      section('Data flow', [dataFlowChart(graph, files, routes, folder)]),
      section('Imports, exports and users', [
        bullets(
          byModule(holdings, outward, ({ to }) => to.file.path),
          'It uses',
          10,
        ),
        paragraph(
          packages.length > 0 &&
            `From outside the repository it imports ${list(
              packages.map((name) => code(name)),
              12,
            )}.`,
        ),
        bullets(
          byModule(holdings, inward, ({ from }) => from),
          'It is used by',
          10,
        ),
        paragraph(files.length > 0 && inward.length === 0 && 'No use of it was found in another module.'),
      ]),
      requestTypesSection(requestTypes),
      entitiesSection(entities),
      errorsSection(files.flatMap(functionsIn)),
      environmentSection((await environmentOf(codebase)).filter(isOwn)),
      await testsSection(codebase, files),
      section('TODOs and hazards', [
        bullets([unguardedAmong(routes, holdings.routes), ...files.flatMap(hazardsIn).map(hazardItem)], undefined, 10),
        bullets(
          files.flatMap(todosIn).map((todo) => ({ text: todo.text, at: at(todo) })),
          'Left to do',
          10,
        ),
      ]),
    ],
  }
}

function keyItem({ graph, routes }: Holdings, definition: Definition): Item {
  const { symbol, file } = definition
  const users = graph.usersOf(definition).length
  const route = routes.find(({ handler }) => handler?.symbol === symbol)
  const methods = functionsIn(file).filter(
    (each) => each.symbol.owner === symbol.shortName && !each.symbol.isConstructor && isExported(each),
  )
  const longest = methods
    .sort((a, b) => lengthOf(b.symbol) - lengthOf(a.symbol))
    .map((each) => code(each.symbol.shortName))
  const about =
    purposeOf(definition) ??
    (route && `Answers ${code(`${route.method} ${route.url}`)}`) ??
    (longest.length > 1 ? `Has the methods ${list(unique(longest), 4)}` : fieldsOf(definition))
  const words = sentences(about, users > 1 && `Used in ${count(users, 'file')}`)
  return { text: [callOf(definition), words].filter(Boolean).join(': '), at: at(definition) }
}

/** One item for each module at the far end of `mentions`, with the names that cross most often. */
function byModule(holdings: Holdings, mentions: FileMention[], farEnd: (mention: FileMention) => string): Item[] {
  return [...groupBy(mentions, (mention) => holdings.graph.moduleOf(farEnd(mention)))]
    .sort(([a, x], [b, y]) => Number(a?.isAside) - Number(b?.isAside) || y.length - x.length)
    .flatMap(([module, own]) => {
      const firsts = [...groupBy(own, ({ to }) => to.symbol).values()]
        .sort((a, b) => b.length - a.length)
        .flatMap(([first]) => first ?? [])
      const names = namesOf(
        firsts.map(({ to }) => to),
        4,
      )
      return module && firsts[0]
        ? {
            text: `${code(holdings.labelOf(module))}, for ${names}`,
            at: { path: firsts[0].from, start: firsts[0].line },
          }
        : []
    })
}

/** From requests or other modules, through the files with the most code to run, to what lies outside the process. */
function dataFlowChart(graph: ModuleGraph, all: SourceFile[], routes: Route[], folder: string): Passage | undefined {
  const served = groupBy(routes, homeOf)
  const weightOf = (file: SourceFile): number =>
    sum(functionsIn(file), ({ symbol }) => symbol.end - symbol.start + 1) *
    (served.has(file.path) ? 3 : 1) *
    Math.sqrt(1 + graph.usersOf(file.path).length)
  const weighed = all.map((file) => ({ file, weight: weightOf(file) })).sort((a, b) => b.weight - a.weight)
  const least = (weighed[0]?.weight ?? 0) * LEAST_CHARTED_SHARE
  const files = weighed
    .filter(({ file, weight }) => weight > least || served.has(file.path))
    .slice(0, MOST_CHARTED_FILES)
    .map(({ file }) => file)
  const own = new Set(all.map(({ path }) => path))
  const charted = new Set(files.map(({ path }) => path))
  const idOf = (path: string): string => (own.has(path) ? path : `${graph.moduleOf(path)?.name}/`)
  const mentions = graph.mentions.filter(
    ({ from, to }) =>
      (charted.has(from)
        ? charted.has(to.file.path) || !own.has(to.file.path)
        : !own.has(from) && charted.has(to.file.path)) &&
      !graph.moduleOf(from)?.isAside === !graph.moduleOf(to.file.path)?.isAside,
  )
  const arrows: Arrow[] = [...groupBy(mentions, ({ from, to }) => `${idOf(from)}\0${idOf(to.file.path)}`)].map(
    ([ends, { length }]) => {
      const [from = '', to = ''] = ends.split('\0')
      return { from, to, weight: length }
    },
  )
  const neighbors = unique(arrows.toSorted((a, b) => b.weight - a.weight).flatMap(({ from, to }) => [from, to])).filter(
    (id) => !own.has(id),
  )
  for (const { path } of files) {
    const { length = 0 } = served.get(path) ?? {}
    if (length > 0) arrows.push({ from: 'requests', to: path, weight: Infinity, verb: count(length, 'route') })
  }
  for (const file of files) {
    const kinds = new Set(
      functionsIn(file)
        .flatMap(sideEffectsIn)
        .map(({ kind }) => kind),
    )
    for (const kind of OUTSIDE_EFFECTS.filter((each) => kinds.has(each)))
      arrows.push({ from: file.path, to: `effect ${kind}`, weight: Infinity })
  }
  const nodes: FlowNode[] = [
    { id: 'requests', label: 'Requests', type: 'event' },
    ...files.map(({ path }): FlowNode => ({
      id: path,
      label: posix.relative(`/${folder}`, `/${path}`),
      type: 'component',
    })),
    ...OUTSIDE_EFFECTS.map((kind): FlowNode => ({
      id: `effect ${kind}`,
      label: `The ${EFFECTS[kind]}`,
      type: kind === 'database' ? 'data' : 'external',
    })),
    ...neighbors.slice(0, 3).map((id): FlowNode => ({ id, label: id, type: 'utility' })),
  ]
  return chartOf(nodes, arrows, 'An arrow means “uses”; only the strongest are drawn')
}
