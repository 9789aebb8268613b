import { posix } from 'node:path'
import { groupBy, largestGroups, sum } from '../../../base/collections.ts'
import { code, codeList, count, list } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isBorrowed } from '../../../survey/borrowed.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { environmentOf } from '../../../survey/environment.ts'
import type { Site } from '../../../survey/facts.ts'
import type { FileMention } from '../../../survey/mentions.ts'
import type { Item } from '../../passage.ts'
import type { StudyStop } from '../assemble.ts'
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
import { foldersAmong } from './folders.ts'
import { hazardsSection } from './hazards.ts'
import type { Holdings } from './holdings.ts'
import { packagesIn } from './packages.ts'
import { at, bullets, type Page, paragraph, section, sentences } from './page.ts'
import { callOf, functionsIn, membersOf, namesOf, parsedAmong } from './symbols.ts'
import { testsSection } from './tests.ts'

const MOST_KEYS = 6

export async function modulePage(codebase: Codebase, holdings: Holdings, folder: string): Promise<Page> {
  const { graph } = holdings
  const paths = holdings.filesIn(folder)
  const own = new Set(paths)
  const liesHere = (path: string): boolean => posix.dirname(path) === (folder || '.')
  const isOwn = ({ path }: Site): boolean => own.has(path) || (liesHere(path) && !graph.moduleOf(path))
  const files = parsedAmong(codebase, holdings.inReadingOrder(paths)).filter(
    ({ path }) => codebase.roleOf(path) === 'source',
  )
  const routes = holdings.routesIn(paths)
  const entities = holdings.entities.filter(isOwn)
  const purpose = await holdings.purposeOfFolder(folder, paths)
  const lines = sum(files, ({ root }) => root.endLine)
  const inner = holdings.modulesInside(folder).length
  const folders = foldersAmong(paths)
  const borrowed = codebase.files
    .filter(({ path }) => liesHere(path) && !own.has(path) && isBorrowed(codebase, path))
    .map(({ path }) => code(posix.basename(path)))
  const packages = await packagesIn(codebase, files)

  return {
    title: `Module: ${folder || 'the top folder'}`,
    summary: sentences(
      purpose && `“${purpose}”`,
      lines > 0
        ? `Read here: ${count(files.length, 'source file')} of ${count(lines, 'line')}`
        : count(paths.length, 'file'),
      routes.length > 0 && `${count(routes.length, 'endpoint was', 'endpoints were')} found`,
      borrowed.length > 0 && `Left out as minified or another project’s: ${list(borrowed, 4)}`,
      inner === 1 && 'The module inside it has a page of its own',
      inner > 1 && `The ${inner} modules inside it have pages of their own`,
    ),
    ...(entities.length > 1 && { entities }),
    sections: [
      section('Overview', [
        paragraph(folders.length > 2 && `Its folders, the fullest first: ${list(folders, 20)}.`),
        bullets(
          keySymbolsOf(holdings, paths, files.length).map((each) => keyItem(holdings, each)),
          'Start with',
        ),
      ]),
      endpointsSection(routes),
      section('Data flow', [dataFlowChart(holdings, files, folder)]),
      usesSection(holdings, own, packages),
      requestTypesSection(await holdings.requestTypesIn(paths)),
      entitiesSection(entities),
      errorsSection(files.flatMap(functionsIn)),
      environmentSection((await environmentOf(codebase)).filter(isOwn)),
      await testsSection(codebase, files, folder),
      hazardsSection(files, { first: unguardedAmong(routes, holdings.routes) }),
    ],
  }
}

/** One long file must not crowd the others out. */
function keySymbolsOf(holdings: Holdings, paths: string[], files: number): Definition[] {
  const ranked = holdings.keySymbols(paths)
  const mostOfFile = Math.ceil(MOST_KEYS / files) + 1
  const spread = new Set([...groupBy(ranked, ({ file }) => file).values()].flatMap((own) => own.slice(0, mostOfFile)))
  return ranked.filter((each) => spread.has(each)).slice(0, MOST_KEYS)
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

function usesSection(holdings: Holdings, own: Set<string>, packages: string[]): StudyStop | undefined {
  const { mentions } = holdings.graph
  const outward = mentions.filter(({ from, to }) => own.has(from) && !own.has(to.file.path))
  const inward = mentions.filter(({ from, to }) => !own.has(from) && own.has(to.file.path))
  const used = byModule(holdings, outward, ({ to }) => to.file.path)
  const users = byModule(holdings, inward, ({ from }) => from)
  return section('Imports, exports and users', [
    bullets(used, 'It uses', 10),
    paragraph(packages.length > 0 && `From outside the repository it imports ${codeList(packages, 12)}.`),
    bullets(users, 'It is used by', 10),
  ])
}

/** One item for each module at the far end of `mentions`, with the names that cross most often. */
function byModule(holdings: Holdings, mentions: FileMention[], farEnd: (mention: FileMention) => string): Item[] {
  return [...groupBy(mentions, (mention) => holdings.graph.moduleOf(farEnd(mention)))]
    .sort(([a, x], [b, y]) => Number(a?.isAside) - Number(b?.isAside) || y.length - x.length)
    .flatMap(([module, own]) => {
      const firsts = largestGroups(own, ({ to }) => to.symbol).flatMap(([, [first]]) => first ?? [])
      const named = firsts.map(({ to }) => to)
      if (!module || !firsts[0]) return []
      return {
        text: `${code(holdings.labelOf(module))}, for ${namesOf(named, 4)}`,
        at: { path: firsts[0].from, start: firsts[0].line },
      }
    })
}
