import { posix } from 'node:path'
import { groupBy, unique } from '../../../base/collections.ts'
import { capitalized, code, count, list, number } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { isTestCase, isType } from '../../../code/symbols.ts'
import { isBorrowed } from '../../../survey/borrowed.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { environmentOf } from '../../../survey/environment.ts'
import type { Site } from '../../../survey/facts.ts'
import { stemOf } from '../../../survey/frameworks/entities/registry.ts'
import { injectionsOf } from '../../../survey/injections.ts'
import { languageNameOf } from '../../../survey/project.ts'
import type { StudyStop } from '../assemble.ts'
import { aboutOf } from './about.ts'
import { conductOf } from './conduct.ts'
import { endpointsSection, entitiesSection, environmentSection, requestTypesSection } from './fact-sections.ts'
import { hazardsSection } from './hazards.ts'
import { type Holdings, purposeOfFile } from './holdings.ts'
import { at, bullets, linkTo, type Page, paragraph, section, sentences, table } from './page.ts'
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
  const exported = outermostIn(file).filter((each) => each.symbol.kind !== 'route' && isExported(each))
  const users = holdings.graph.usersOf(path)
  const injections = (await injectionsOf(codebase)).filter(isHere)
  return {
    title,
    summary: sentences(
      `${capitalized([languageNameOf(path), kind].filter(Boolean).join(' '))}: ${count(file.root.endLine, 'line')}`,
      purpose && `“${purpose}”`,
      isBorrowed(codebase, path) && 'Going by its opening credit, it is a copy of another project’s script',
    ),
    sections: [
      section(
        'Exports and users',
        [
          bullets([
            exported.length > 0 && `Exports ${namesOf(exported, 12)}`,
            users.length > 0 &&
              `Named in ${list(
                users.map((user) =>
                  code(posix.relative(`/${posix.dirname(path)}`, `/${user}`).replace(/^\.\.\/.*/, user)),
                ),
                6,
              )}`,
          ]) || paragraph('No export or use by name was found.'),
        ],
        { locations: [{ path }] },
      ),
      symbolsSection(holdings, file),
      section('Tests', [bullets(tests.map((symbol) => ({ text: code(symbol.name, 120), at: at({ symbol, file }) })))]),
      section('Injected dependencies', [
        table(
          ['Dependency', 'Type', 'Given to', 'At'],
          [...groupBy(injections, ({ name, type }) => `${name} ${type}`).values()].flatMap((own) =>
            own[0]
              ? [
                  [
                    code(own[0].name),
                    own[0].type && code(own[0].type),
                    list(unique(own.map(({ owner }) => code(owner))), 3),
                    linkTo(own[0]),
                  ],
                ]
              : [],
          ),
        ),
      ]),
      dataTypesSection(holdings, file),
      ...facts,
      section('Notable patterns', [bullets(patternsIn(file))]),
      hazardsSection([file]),
    ],
  }
}

function symbolsSection(holdings: Holdings, file: SourceFile): StudyStop | undefined {
  const { graph } = holdings
  const all = definitionsIn(file).filter(({ symbol }) => symbol.kind !== 'field' || symbol.parent === undefined)
  const isMinor = (each: Definition): boolean => !isType(each.symbol) && !isFunction(each)
  const minor = all.filter(isMinor)
  const major = all.length > MOST_SYMBOLS / 2 ? all.filter((each) => !isMinor(each)) : all
  const kept = new Set(mostTelling(major, (each) => graph.usersOf(each).length))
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

/** As many as a page holds: those that other files use, and the longest. */
export function mostTelling(
  definitions: readonly Definition[],
  usersOf: (definition: Definition) => number,
): Definition[] {
  const weights = new Map(
    definitions.map((each) => [
      each,
      Math.sqrt(lengthOf(each.symbol)) * (1 + Math.sqrt(usersOf(each))) * (isExported(each) ? 2 : 1),
    ]),
  )
  const kept = new Set(
    definitions.toSorted((a, b) => (weights.get(b) ?? 0) - (weights.get(a) ?? 0)).slice(0, MOST_SYMBOLS),
  )
  return definitions.filter((each) => kept.has(each))
}

function dataTypesSection({ graph, entities }: Holdings, { path }: SourceFile): StudyStop | undefined {
  const types = graph.mentions.filter(({ from, to }) => from === path && isType(to.symbol)).map(({ to }) => to)
  const rows = types
    .map((definition) => {
      const { symbol } = definition
      const stem = stemOf(symbol.shortName.split('.').at(-1) ?? '')
      const entity = entities.find((each) => each.path === symbol.path && stemOf(each.name) === stem)
      const fields = entity
        ? list(
            entity.columns.map(({ name }) => code(name)),
            8,
          )
        : fieldsOf(definition)
      const isData =
        entity !== undefined ||
        (fields !== undefined && symbol.members.filter(({ body, parameters }) => body && parameters).length < 4)
      return {
        isData,
        row: [
          code(symbol.name),
          entity ? 'entity' : symbol.kind,
          aboutOf(definition) ?? (isData ? fields : undefined),
          linkTo(definition),
        ],
      }
    })
    .sort((a, b) => Number(b.isData) - Number(a.isData))
  return section('Data types used', [
    table(
      ['Type', 'Kind', 'About', 'Declared at'],
      rows.map(({ row }) => row),
      undefined,
      15,
    ),
  ])
}
