import { unique } from '../../../base/collections.ts'
import type { Entity, Relation } from '../../facts.ts'
import { singular, snakeCase } from '../reading/inflection.ts'
import type { Values } from '../reading/values.ts'
import { jpa, typeOrm } from './annotated.ts'
import { djangoModels } from './django.ts'
import { drizzleEntities } from './drizzle.ts'
import { ectoEntities } from './ecto.ts'
import { efCore } from './ef-core.ts'
import { modelEntities, type ModelTable } from './models.ts'
import { mongooseEntities } from './mongoose.ts'
import { Schema } from './schema.ts'
import { applyTables, sqlAlchemy } from './sqlalchemy.ts'

const MODELS: readonly ModelTable[] = [typeOrm, jpa, sqlAlchemy, djangoModels, efCore]

/** Matches the text of a file that declares a model by itself. A pull request with none is not looked into. */
export const DECLARES_MODEL =
  /^@Entity\b|= models\.[A-Z]|\b(mapped_column|(pg|sqlite|mysql)Table|mongoose\.model)\(|= (\w{1,20}\.)?Column\(|\btable=True\b|^ {0,8}schema[ (]"/m

/** The entities that source code declares. A relation's `to` is still as it is written. */
export function modelsAmong(values: Values): Entity[] {
  const tables = new Schema()
  applyTables(tables, values)
  return [
    ...MODELS.flatMap((table) => modelEntities(table, values)),
    ...ectoEntities(values),
    ...drizzleEntities(values),
    ...mongooseEntities(values),
    ...tables.entities(),
  ]
}

/** The same for a model and its table, however each is spelled: `PetType`, `PetTypeEntity` and `pet_types`. */
export function stemOf(name: string): string {
  return singular(snakeCase(name.replace(/(?<=[a-z])(Entity|Model)$/, ''))).replaceAll('_', '')
}

/** Makes each relation lead to an entity's name, and drops those that lead elsewhere or repeat a key's. */
export function linked(entities: Entity[]): Entity[] {
  const names = new Map<string, string>([
    ...entities.map(({ name }) => [stemOf(name), name] as const),
    ...entities.flatMap(({ name, table }) => (table ? [[table, name] as const] : [])),
    ...entities.map(({ name }) => [name, name] as const),
  ])
  return entities.map((entity) => {
    const relations = entity.relations.flatMap((relation) => {
      const to = names.get(relation.to) ?? names.get(stemOf(relation.to))
      return to ? { ...relation, to } : []
    })
    const isKey = ({ name }: { name: string }): boolean => entity.columns.some((column) => column.name === name)
    const isRepeat = (key: Relation): boolean =>
      isKey(key) &&
      relations.some((other) => !isKey(other) && other.to === key.to && other.cardinality.endsWith('-one'))
    return {
      ...entity,
      columns: unique(entity.columns, ({ name }) => name),
      relations: relations.filter((each) => !isRepeat(each)),
    }
  })
}
