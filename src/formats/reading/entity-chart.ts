import { unique } from '../../base/collections.ts'
import { shorten } from '../../base/prose.ts'
import type { Entity } from '../../survey/facts.ts'
import { chartLabel } from '../chart.ts'

type Cardinality = Entity['relations'][number]['cardinality']

const MOST_ENTITIES = 12
const MOST_COLUMNS = 8
const LONGEST_NAME = 32
const KEYS = { primary: ' PK', foreign: ' FK', unique: ' UK' }
const ENDS: Record<Cardinality, string> = {
  'one-to-one': '|o--o|',
  'one-to-many': '|o--o{',
  'many-to-one': '}o--o|',
  'many-to-many': '}o--o{',
}

export const ENDS_NOTE = 'A fork means many, a bar at most one, and two bars that we found it to be required.'

/** A Mermaid `erDiagram` of the entities with the most relations, where the one at each index is `n<index>`. */
export function entityChart(entities: readonly Entity[]): { source: string; drawn: Entity[] } {
  const all = unique(entities, ({ name }) => name)
  const degree = ({ name, relations }: Entity): number =>
    relations.length + all.filter((other) => other.relations.some(({ to }) => to === name)).length
  const kept = new Set(all.toSorted((a, b) => degree(b) - degree(a)).slice(0, MOST_ENTITIES))
  const drawn = all.filter((entity) => kept.has(entity))
  const names = new Map(drawn.map(({ name }, index) => [name, `n${index}`]))
  const boxes = drawn.flatMap(({ name, columns }) => {
    const shown = new Set(columns.toSorted((a, b) => Number(!a.key) - Number(!b.key)).slice(0, MOST_COLUMNS))
    const rows = [...columns]
      .filter((column) => shown.has(column))
      .map((column) => `  ${word(column.type)} ${word(column.name)}${column.key ? KEYS[column.key] : ''}`)
    const more = columns.length > shown.size ? [`  … and\u202F${columns.length - shown.size}\u202Fmore`] : []
    return [`${names.get(name)}["${chartLabel(shorten(name, LONGEST_NAME))}"] {`, ...rows, ...more, '}']
  })
  const lines = relationsOf(drawn).flatMap(({ from, to, name, cardinality, isRequired }) => {
    const ends = isRequired ? ENDS[cardinality].replace(/o\|$/, '||') : ENDS[cardinality]
    return names.has(to) ? `${names.get(from)} ${ends} ${names.get(to)} : "${chartLabel(name)}"` : []
  })
  return { source: ['erDiagram', ...boxes, ...lines].join('\n  '), drawn }
}

/** A relation that both of its ends declare is one line, from the end that requires it. */
function relationsOf(entities: readonly Entity[]): (Entity['relations'][number] & { from: string })[] {
  const unpaired = new Map<string, number>()
  return entities
    .flatMap(({ name: from, relations }) => relations.map((relation) => ({ ...relation, from })))
    .sort((a, b) => Number(!a.isRequired) - Number(!b.isRequired))
    .flatMap((relation) => {
      const { from } = relation
      const key = JSON.stringify([from, relation.to, relation.cardinality])
      const mirror = JSON.stringify([relation.to, from, relation.cardinality.split('-').reverse().join('-')])
      const waiting = unpaired.get(mirror) ?? 0
      if (waiting > 0) unpaired.set(mirror, waiting - 1)
      else unpaired.set(key, (unpaired.get(key) ?? 0) + 1)
      return waiting > 0 ? [] : relation
    })
}

/** A column's name or type cannot be quoted, so it is cut down to one word that is no keyword. */
function word(text: string): string {
  const plain = shorten(text, LONGEST_NAME)
    .replace(/[?!]$/, '')
    .replace(/[^\p{L}\p{N}_…]+/gu, '_')
    .replace(/(?<=.)_$/, '')
    .replace(/[^\w\u00C0-\uD7FF]/gu, '_')
  return /^(\d|$|[pfu]k\b)|direction$/i.test(plain) ? `_${plain}_` : plain
}
