import { posix } from 'node:path'
import { unique } from '../../../base/collections.ts'
import { capitalized, code, codeList, count, list, number } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { isTestCase, isType } from '../../../code/symbols.ts'
import { isBorrowed } from '../../../survey/borrowed.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { environmentOf } from '../../../survey/environment.ts'
import type { Injection, Site } from '../../../survey/facts.ts'
import { stemOf } from '../../../survey/frameworks/entities/registry.ts'
import { unqualified } from '../../../survey/frameworks/reading/literals.ts'
import { injectionsOf } from '../../../survey/injections.ts'
import { languageNameOf } from '../../../survey/project.ts'
import type { StudyStop } from '../assemble.ts'
import { aboutOf, purposeOfFile } from './about.ts'
import { conductOf } from './conduct.ts'
import { endpointsSection, entitiesSection, environmentSection, requestTypesSection } from './fact-sections.ts'
import { pathFrom } from './folders.ts'
import { hazardsSection } from './hazards.ts'
import type { Holdings } from './holdings.ts'
import { at, bullets, linkTo, mapGroups, type Page, paragraph, section, sentences, table } from './page.ts'
import { patternsIn } from './patterns.ts'
import {
  callOf,
  definitionsIn,
  fieldsOf,
  isExported,
  isFunction,
  isInlineTest,
  lengthOf,
  mainSymbolOf,
  mostTelling,
  namesOf,
  outermostIn,
  visibilityOf,
} from './symbols.ts'

const MOST_SYMBOLS = 60
/** Where a name ends so, its authors have said what kind of file it is. */
const KIND =
  /(controller|service|repository|middleware|handler|router|routes|model|entity|schema|serializer|dto|validator|guard|decorator|factory|adapter|provider|client|worker|job|view|form|helper|util|migration|module)s?$/i

export async function filePage(codebase: Codebase, holdings: Holdings, path: string): Promise<Page> {
  const [file] = await codebase.parse([path])
  const isHere = (site: Site): boolean => site.path === path
  const entities = holdings.entities.filter(isHere)
  const routes = holdings.routesIn([path])
  const facts = [
    endpointsSection(routes),
    requestTypesSection(await holdings.requestTypesIn([path])),
    entitiesSection(entities),
    environmentSection((await environmentOf(codebase)).filter(isHere)),
  ]
  const title = `File: ${path}`
  const role = codebase.roleOf(path)
  if (!file) {
    const why = codebase.unparsed.get(path)
    const bytes = codebase.files.find((each) => each.path === path)?.bytes ?? 0
    const text = `Its symbols are not listed: ${why === 'no grammar' ? 'pr-tour reads no code in a file of this kind' : `it is ${why}`}.`
    const kind = role === 'source' ? (languageNameOf(path) ?? 'A file') : `A ${role} file`
    return {
      title,
      summary: `${kind}, of ${count(bytes, 'byte')}.`,
      sections: [section('Type', [paragraph(text)], { locations: [{ path }] }), ...facts],
    }
  }

  const tests = file.symbols.filter(role === 'test' ? isTestCase : isInlineTest)
  const purpose = purposeOfFile(file)
  const named = KIND.exec(posix.parse(path).name)?.[1]?.toLowerCase()
  const kind = [
    role === 'test' && `test file, with ${count(tests.length, 'test')}`,
    routes.length > 0 && `${named ?? 'file'}, with ${count(routes.length, 'endpoint')}`,
    entities.length > 0 && `data model, with ${count(entities.length, 'entity', 'entities')}`,
    named ?? 'file',
  ].find(Boolean)
  const injections = (await injectionsOf(codebase)).filter((each) => isHere(each) && !each.isCompanion)
  return {
    title,
    summary: sentences(
      `${capitalized([languageNameOf(path), kind].filter(Boolean).join(' '))}: ${count(file.root.endLine, 'line')}`,
      purpose && `“${purpose}”`,
      isBorrowed(codebase, path) && 'Going by its opening credit, it is a copy of another project’s script',
    ),
    sections: [
      exportsSection(holdings, file),
      symbolsSection(holdings, file),
      section('Tests', [bullets(tests.map((symbol) => ({ text: code(symbol.name, 120), at: at({ symbol, file }) })))]),
      injectionsSection(injections),
      dataTypesSection(holdings, file),
      ...facts,
      section('Notable patterns', [bullets(patternsIn(file))]),
      hazardsSection([file]),
    ],
  }
}

function exportsSection({ graph }: Holdings, file: SourceFile): StudyStop | undefined {
  const { path } = file
  const exported = outermostIn(file).filter((each) => each.symbol.kind !== 'route' && isExported(each))
  // A user outside the file's folder keeps its whole path.
  const users = graph.usersOf(path).map((user) => pathFrom(posix.dirname(path), user).replace(/^\.\.\/.*/, () => user))
  const found = bullets([
    exported.length > 0 && `Exports ${namesOf(exported, 12)}`,
    users.length > 0 && `Named in ${codeList(users, 6)}`,
  ])
  return section('Exports and users', [found || paragraph('No export or use by name was found.')], {
    locations: [{ path }],
  })
}

function injectionsSection(injections: Injection[]): StudyStop | undefined {
  const rows = mapGroups(
    injections,
    ({ name, type }) => `${name} ${type}`,
    (first, own) => [
      code(first.name),
      first.type && code(first.type),
      list(unique(own.map(({ owner }) => code(owner))), 3),
      linkTo(first),
    ],
  )
  return section('Injected dependencies', [table(['Dependency', 'Type', 'Given to', 'At'], rows)])
}

function symbolsSection(holdings: Holdings, file: SourceFile): StudyStop | undefined {
  const all = definitionsIn(file).filter(({ symbol }) => symbol.kind !== 'field' || symbol.parent === undefined)
  const isMinor = (each: Definition): boolean => !isType(each.symbol) && !isFunction(each)
  const minor = all.filter(isMinor)
  const major = all.length > MOST_SYMBOLS / 2 ? all.filter((each) => !isMinor(each)) : all
  const kept = new Set(mostTelling(major, holdings.graph, MOST_SYMBOLS))
  const main = mainSymbolOf(file)?.symbol
  const rows = major
    .filter((each) => kept.has(each))
    .map((definition) => {
      const { symbol } = definition
      const name = symbol.parent === main && main ? symbol.shortName : symbol.name
      const kind = symbol.isConstructor ? 'constructor' : symbol.kind
      const [about, conduct] = [aboutOf(definition) ?? fieldsOf(definition), conductOf(holdings, definition)]
      return [
        callOf(definition, name),
        [kind, visibilityOf(definition)].filter(Boolean).join(', '),
        number(lengthOf(symbol)),
        conduct.length > 0 ? sentences(about, ...conduct) : about,
        linkTo(definition),
      ]
    })
  const left = [
    major.length > kept.size &&
      count(major.length - kept.size, 'smaller function or type', 'smaller functions and types'),
    major !== all && minor.length > 0 && count(minor.length, 'value'),
  ]
  return section('Symbols', [
    table(['Symbol', 'Kind', 'Lines', 'About', 'At'], rows, undefined, MOST_SYMBOLS),
    paragraph(left.some(Boolean) && `Not listed: ${list(left.filter((each) => each !== false))}.`),
  ])
}

function dataTypesSection({ graph, entities }: Holdings, { path }: SourceFile): StudyStop | undefined {
  const types = graph.mentions.filter(({ from, to }) => from === path && isType(to.symbol)).map(({ to }) => to)
  const described = types.map((definition) => {
    const { symbol } = definition
    const stem = stemOf(unqualified(symbol.shortName))
    const entity = entities.find((each) => each.path === symbol.path && stemOf(each.name) === stem)
    const columns = entity?.columns.map(({ name }) => name)
    const fields = columns ? codeList(columns, 8) : fieldsOf(definition)
    const methods = symbol.members.filter(({ body, parameters }) => body && parameters)
    const isData = entity !== undefined || (fields !== undefined && methods.length < 4)
    const about = aboutOf(definition) ?? (isData ? fields : undefined)
    return { isData, row: [code(symbol.name), entity ? 'entity' : symbol.kind, about, linkTo(definition)] }
  })
  const rows = described.sort((a, b) => Number(b.isData) - Number(a.isData)).map(({ row }) => row)
  return section('Data types used', [table(['Type', 'Kind', 'About', 'Declared at'], rows, undefined, 15)])
}
