import { unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import { isType } from '../../code/symbols.ts'
import { blocks, type Blocks, bullets, codeSpan, heading, type Inline, paragraph } from '../../formats/nodes.ts'
import { ENDS_NOTE, entityChart } from '../../formats/reading/entity-chart.ts'
import { entitiesOf } from '../../survey/entities.ts'
import { environmentOf } from '../../survey/environment.ts'
import type { Entity, RequestType, Site } from '../../survey/facts.ts'
import { purposeOf } from '../../survey/purpose.ts'
import { requestTypesOf } from '../../survey/request-types.ts'
import { listed, quotedLast } from '../print.ts'
import { filesOf, isOwn, type Setting } from './setting.ts'

const MOST = { entities: 8, requests: 6, types: 4, fields: 10, rules: 3, variables: 12, relations: 4 }
const FEWEST_FIELDS = 3
/** What it counts for that a told function names a type, beside the logarithm of its uses. */
const TOLD_WEIGHT = 3
const RELATIONS: Record<Entity['relations'][number]['cardinality'], string> = {
  'one-to-one': 'one',
  'many-to-one': 'one',
  'one-to-many': 'many',
  'many-to-many': 'many',
}

/** What comes in, what is stored, what is passed around, and what is read from the environment. */
export async function dataBlocks(setting: Setting, told: readonly Definition[]): Promise<Blocks> {
  const { codebase, plan, section } = setting
  const isHere = (site: Site): boolean => plan.sectionAt(site) === section
  const isUsed = usageTest(setting)
  const ownFirst = (a: Site, b: Site): number => Number(isHere(b)) - Number(isHere(a))

  const entities = (await entitiesOf(codebase)).filter(isUsed).sort(ownFirst).slice(0, MOST.entities)
  const parameters = new Set(
    section.entries.flatMap(
      ({ definition }) => definition?.symbol.parameters?.flatMap(({ node }) => node.text.match(/\w+/g) ?? []) ?? [],
    ),
  )
  const requests = (await requestTypesOf(codebase))
    .filter((type) => isUsed(type) && (parameters.has(type.name) || !entities.some(({ name }) => name === type.name)))
    .sort(ownFirst)
    .slice(0, MOST.requests)
  const variables = unique((await environmentOf(codebase)).filter(isHere), ({ name }) => name)
  const types = typesOf(setting, told, new Set([...requests, ...entities].map(({ name }) => name)))
  const isRelated = entities.some(({ name, relations }) =>
    relations.some(({ to }) => to !== name && entities.some((each) => each.name === to)),
  )
  const content = blocks([
    requests.length > 0 && [
      paragraph('What comes in with a request:'),
      bullets(requests.map((each) => requestLine(each, setting))),
    ],
    entities.length > 0 && [paragraph('What is stored:'), bullets(entities.map((each) => entityLine(each, setting)))],
    isRelated &&
      entities.filter(isHere).length > 1 && [
        { type: 'code', lang: 'mermaid', value: entityChart(entities).source },
        paragraph(ENDS_NOTE),
      ],
    types.length > 0 && [paragraph('What the code keeps and passes around:'), bullets(types)],
    variables.length > 0 &&
      paragraph(
        'From the environment it reads ',
        listed(
          variables.map((each) => variableWords(each, setting)),
          MOST.variables,
        ),
        '.',
      ),
  ])
  return content.length > 0 && [heading(2, 'The data'), content]
}

/** Whether the section declares or uses an entity or a type. */
function usageTest(setting: Setting): (fact: Site & { name: string }) => boolean {
  const { graph, plan, section } = setting
  const files = filesOf(setting)
  const used = new Set(
    files.flatMap(({ path }) => graph.usesIn(path).map(({ to, named }) => `${to} ${named?.symbol.shortName}`)),
  )
  const words = new Set(files.flatMap(({ root }) => root.text.toLowerCase().match(/(?<=\.)\w+(?=\.)/g) ?? []))
  return (fact) => {
    const home = plan.sectionAt(fact)
    if (home === section || used.has(`${fact.path} ${fact.name}`)) return true
    // A schema outside the code is used through a client that bears the table's name.
    return !home && words.has(fact.name.toLowerCase())
  }
}

function variableWords(variable: Site & { name: string; fallback?: string }, { links }: Setting): Inline {
  const { name, fallback } = variable
  return [codeSpan(name), ' (', links.site(variable), fallback && [', or else ', codeSpan(fallback)], ')']
}

function recordSentence(record: Site & { name: string }, fields: Inline[], { links }: Setting): Inline {
  const has = fields.length > 0 && [' has ', listed(fields, MOST.fields)]
  return [codeSpan(record.name), ' (', links.site(record), ')', has, '.']
}

function requestLine(type: RequestType, setting: Setting): Inline {
  const fields = type.fields.map(({ name, rules }) => [
    codeSpan(name),
    rules.length > 0 && [' (', listed(rules.map(codeSpan), MOST.rules), ')'],
  ])
  return recordSentence(type, fields, setting)
}

function entityLine(entity: Entity, setting: Setting): Inline {
  const columns = entity.columns.map(({ name, key }) => [codeSpan(name), key === 'unique' && ' (unique)'])
  const relations = entity.relations.map(({ to, name, cardinality }) => [
    `${RELATIONS[cardinality]} `,
    codeSpan(to),
    ' as ',
    codeSpan(name),
  ])
  return [
    recordSentence(entity, columns, setting),
    relations.length > 0 && [' It refers to ', listed(relations, MOST.relations), '.'],
  ]
}

/** The section's records: those that its told functions name come first, then those that other files use. */
function typesOf(setting: Setting, told: readonly Definition[], taken: ReadonlySet<string>): Inline[] {
  const named = new Set(
    told.flatMap(({ symbol }) => [symbol.owner, ...symbol.nodes.flatMap(({ text }) => text.match(/\w+/g) ?? [])]),
  )
  return filesOf(setting)
    .flatMap((file) => {
      const users = setting.graph.usesOf(file.path)
      return file.symbols.filter(isType).map((symbol) => ({
        symbol,
        file,
        fields: symbol.members.filter(({ kind }) => kind === 'field'),
        weight:
          TOLD_WEIGHT * Number(named.has(symbol.shortName)) +
          Math.log2(1 + users.filter((use) => use.named?.symbol === symbol).length),
      }))
    })
    .filter(
      (type) =>
        type.fields.length >= FEWEST_FIELDS &&
        type.weight > 0 &&
        !taken.has(type.symbol.shortName) &&
        isOwn(setting, type),
    )
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MOST.types)
    .map((type) => {
      const purpose = quotedLast(purposeOf(type))
      const fields = listed(
        type.fields.map(({ shortName }) => codeSpan(shortName)),
        MOST.fields,
      )
      return [
        setting.links.symbol(type),
        type.symbol.kind === 'enum' ? ' is one of ' : ' has ',
        fields,
        '.',
        purpose && [' ', purpose],
      ]
    })
}
