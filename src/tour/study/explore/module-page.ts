import { posix } from 'node:path'
import { groupBy, sum } from '../../../base/collections.ts'
import { code, codeList, count, list } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isBorrowed } from '../../../survey/borrowed.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { environmentOf } from '../../../survey/environment.ts'
import type { FileMention } from '../../../survey/mentions.ts'
import type { ModuleGraph } from '../../../survey/modules.ts'
import type { Item } from '../../passage.ts'
import { aboutOf } from './about.ts'
import { unguardedAmong } from './access.ts'
import { conductOf } from './conduct.ts'
import { dataFlowChart } from './data-flow.ts'
import {
  endpointsSection,
  entitiesSection,
  environmentSection,
  errorsSection,
  requestTypesSection,
} from './fact-sections.ts'
import { hazardsSection } from './hazards.ts'
import { foldersAmong, type Holdings } from './holdings.ts'
import { packagesIn } from './packages.ts'
import { at, bullets, type Page, paragraph, section, sentences } from './page.ts'
import { callOf, functionsIn, membersOf, namesOf, parsedAmong } from './symbols.ts'
import { testsSection } from './tests.ts'

const MOST_KEYS = 6

/** The code below a folder, less the modules inside where it is one itself; or else whatever is there. */
export function filesIn(codebase: Codebase, graph: ModuleGraph, folder: string): string[] {
  const isBelow = (path: string): boolean => folder === '' || path.startsWith(`${folder}/`)
  const isModule = graph.modules.some(({ path }) => path === folder)
  // A module farther up may have claimed some of the folder's files.
  const holders = graph.modules.filter(({ path }) => !isModule || path === folder || !isBelow(path))
  const sources = holders.flatMap(({ files }) => files).filter(isBelow)
  return sources.length > 0 ? sources : codebase.files.map(({ path }) => path).filter(isBelow)
}

export async function modulePage(codebase: Codebase, holdings: Holdings, folder: string): Promise<Page> {
  const { graph } = holdings
  const paths = filesIn(codebase, graph, folder)
  const own = new Set(paths)
  const isOwn = ({ path }: { path: string }): boolean =>
    own.has(path) || (posix.dirname(path) === (folder || '.') && !graph.moduleOf(path))
  const files = parsedAmong(codebase, holdings.inReadingOrder(paths)).filter(
    ({ path }) => codebase.roleOf(path) === 'source',
  )
  const routes = holdings.routesIn(paths)
  const entities = holdings.entities.filter(isOwn)
  const outward = graph.mentions.filter(({ from, to }) => own.has(from) && !own.has(to.file.path))
  const inward = graph.mentions.filter(({ from, to }) => !own.has(from) && own.has(to.file.path))
  const purpose = await holdings.purposeOfFolder(folder, paths)
  const lines = sum(files, ({ root }) => root.endLine)
  const inner = graph.modules.filter(
    ({ path, files: [first = ''] }) =>
      path !== folder && (folder === '' || path.startsWith(`${folder}/`)) && !own.has(first),
  )
  const folders = foldersAmong(paths)
  const borrowed = codebase.files
    .filter(({ path }) => posix.dirname(path) === (folder || '.') && !own.has(path) && isBorrowed(codebase, path))
    .map(({ path }) => code(posix.basename(path)))
  const packages = await packagesIn(codebase, files)
  // One long file must not crowd the others out.
  const ranked = holdings.keySymbols(paths)
  const spread = new Set(
    [...groupBy(ranked, ({ file }) => file).values()].flatMap((each) =>
      each.slice(0, Math.ceil(MOST_KEYS / files.length) + 1),
    ),
  )
  const keys = ranked
    .filter((each) => spread.has(each))
    .slice(0, MOST_KEYS)
    .map((definition) => keyItem(holdings, definition))

  return {
    title: `Module: ${folder || 'the top folder'}`,
    summary: sentences(
      purpose && `“${purpose}”`,
      lines > 0
        ? `Read here: ${count(files.length, 'source file')} of ${count(lines, 'line')}`
        : count(paths.length, 'file'),
      routes.length > 0 && `${count(routes.length, 'endpoint was', 'endpoints were')} found`,
      borrowed.length > 0 && `Left out as minified or another project’s: ${list(borrowed, 4)}`,
      inner.length > 0 &&
        `The ${inner.length > 1 ? `${inner.length} modules` : 'module'} inside it ${inner.length > 1 ? 'have pages of their' : 'has a page of its'} own`,
    ),
    ...(entities.length > 1 && { entities }),
    sections: [
      section('Overview', [
        paragraph(folders.length > 2 && `Its folders, the fullest first: ${list(folders, 20)}.`),
        bullets(keys, 'Start with'),
      ]),
      endpointsSection(routes),
      section('Data flow', [dataFlowChart(holdings, files, folder)]),
      section('Imports, exports and users', [
        bullets(
          byModule(holdings, outward, ({ to }) => to.file.path),
          'It uses',
          10,
        ),
        paragraph(packages.length > 0 && `From outside the repository it imports ${codeList(packages, 12)}.`),
        bullets(
          byModule(holdings, inward, ({ from }) => from),
          'It is used by',
          10,
        ),
      ]),
      requestTypesSection(await holdings.requestTypesIn(paths)),
      entitiesSection(entities),
      errorsSection(files.flatMap(functionsIn)),
      environmentSection((await environmentOf(codebase)).filter(isOwn)),
      await testsSection(codebase, files, folder),
      hazardsSection(files, { first: unguardedAmong(routes, holdings.routes) }),
    ],
  }
}

function keyItem(holdings: Holdings, definition: Definition): Item {
  const users = holdings.graph.usersOf(definition).length
  const words = sentences(
    aboutOf(definition) ?? membersOf(definition),
    ...conductOf(holdings, definition),
    users > 1 && `Named in ${count(users, 'file')}`,
  )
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
