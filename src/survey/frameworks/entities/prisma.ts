import type { Entity } from '../../facts.ts'
import { MOST_MEMBERS } from './models.ts'

interface Model extends Pick<Entity, 'path' | 'line' | 'name'> {
  fields: { name: string; type: string; modifier: string; attributes: string }[]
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
    const listed = (text: string, pattern: RegExp): string[] => pattern.exec(text)?.[1]?.match(/\w+/g) ?? []
    const foreign = fields.flatMap(({ attributes }) => listed(attributes, /fields: ?\[([^\]]*)/))
    const primary = listed(settings, /@@id\([^[]*\[([^\]]*)/)
    const columns = fields
      .filter(({ type }) => !byName.has(type))
      .map(({ name, type, modifier, attributes }): Entity['columns'][number] => {
        const isPrimary = /@id\b/.test(attributes) || primary.includes(name)
        const key = isPrimary
          ? 'primary'
          : foreign.includes(name)
            ? 'foreign'
            : /@unique\b/.test(attributes)
              ? 'unique'
              : undefined
        return { name, type: type + modifier, key }
      })
    const relations = fields.flatMap((field): Entity['relations'] => {
      const label = ({ attributes }: typeof field): string | undefined =>
        /@relation\([^")]*"([^"]*)"/.exec(attributes)?.[1]
      const other = byName.get(field.type)
      const back = other?.fields.find(
        (each) => each !== field && each.type === model.name && label(each) === label(field),
      )
      const [from, to] = [
        back?.modifier === '[]' || !back ? 'many' : 'one',
        field.modifier === '[]' ? 'many' : 'one',
      ] as const
      return other
        ? [{ to: other.name, name: field.name, cardinality: `${from}-to-${to}`, isRequired: field.modifier === '' }]
        : []
    })
    return { ...site, table: /@@map\([^")]*"([^"]*)"/.exec(settings)?.[1], columns, relations }
  })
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
