import type { Entity, Relation, Site } from '../../facts.ts'
import { cardinalityOf, keyOf, MOST_MEMBERS } from './models.ts'

interface Field {
  name: string
  type: string
  /** `[]`, `?` or nothing. */
  modifier: string
  attributes: string
}

interface Model extends Site {
  name: string
  fields: Field[]
  /** The `@@` lines. */
  settings: string
}

const LONGEST_LINE = 500

/** `texts` are the schema's files, by path. */
export function prismaEntities(texts: ReadonlyMap<string, string | undefined>): Entity[] {
  const models = [...texts].flatMap(([path, text = '']) => modelsIn(path, text))
  const byName = new Map(models.map((model) => [model.name, model]))
  return models.map((model) => {
    const { fields, settings, ...site } = model
    const foreign = fields.flatMap(({ attributes }) => namesIn(attributes, /fields: ?\[([^\]]*)/))
    const primary = namesIn(settings, /@@id\([^[]*\[([^\]]*)/)
    const columns = fields
      .filter(({ type }) => !byName.has(type))
      .map(({ name, type, modifier, attributes }) => ({
        name,
        type: type + modifier,
        key: keyOf({
          primary: /@id\b/.test(attributes) || primary.includes(name),
          foreign: foreign.includes(name),
          unique: /@unique\b/.test(attributes),
        }),
      }))
    const relations = fields.flatMap((field) => {
      const other = byName.get(field.type)
      return other ? relationOf(field, model, other) : []
    })
    return { ...site, table: /@@map\([^")]*"([^"]*)"/.exec(settings)?.[1], columns, relations }
  })
}

function namesIn(text: string, list: RegExp): string[] {
  return list.exec(text)?.[1]?.match(/\w+/g) ?? []
}

function relationOf(field: Field, owner: Model, other: Model): Relation {
  const labelOf = ({ attributes }: Field): string | undefined => /@relation\([^")]*"([^"]*)"/.exec(attributes)?.[1]
  const back = other.fields.find(
    (each) => each !== field && each.type === owner.name && labelOf(each) === labelOf(field),
  )
  const cardinality = cardinalityOf(!back || back.modifier === '[]', field.modifier === '[]')
  return { to: other.name, name: field.name, cardinality, isRequired: field.modifier === '' }
}

function modelsIn(path: string, text: string): Model[] {
  const models: Model[] = []
  let open: Model | undefined
  for (const [index, whole] of text.split('\n').entries()) {
    const line = whole
      .slice(0, LONGEST_LINE)
      .replace(/(^|\s)\/\/.*/, '')
      .trim()
    const name = /^model\s+(\w+)\s*\{/.exec(line)?.[1]
    const [, field, type = '', modifier = '', attributes = ''] = /^(\w+)\s+(\w+)(\[\]|\?)?(.*)/.exec(line) ?? []
    if (name) models.push((open = { path, line: index + 1, name, fields: [], settings: '' }))
    else if (line.startsWith('}')) open = undefined
    else if (field && (open?.fields.length ?? 0) < MOST_MEMBERS)
      open?.fields.push({ name: field, type, modifier, attributes })
    else if (open) open.settings += line
  }
  return models
}
