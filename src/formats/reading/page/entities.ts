import type { Entity } from '../../../survey/facts.ts'
import { type Blocks, codeSpan, type Inline, paragraph, table, titledBullets } from '../../nodes.ts'
import type { View } from '../../view.ts'

/** Where an entity is declared, all of its columns, and its relations. `pointTo` names another entity. */
export function entityBlocks(view: View, entity: Entity, pointTo: (name: string) => Inline): Blocks {
  const { path, line, columns, relations } = entity
  const rows = columns.map(({ name, type, key }) => [codeSpan(name), type && codeSpan(type), key])
  const related = relations.map(({ name, cardinality, to }) => [
    name && [codeSpan(name), ': '],
    `${cardinality.replaceAll('-', ' ')} with `,
    pointTo(to),
  ])
  return [
    paragraph(view.link({ path, start: line }, codeSpan(`${path}:${line}`))),
    rows.length > 0 && table([['Column', 'Type', 'Key'], ...rows]),
    titledBullets('Relations', related),
  ]
}
