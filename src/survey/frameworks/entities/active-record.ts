import type { SourceFile } from '../../../code/source-file.ts'
import { plural, singular, snakeCase } from '../reading/inflection.ts'
import { argumentOf, callsOf, type Invocation, invocationsIn, isFalse, isTrue, siteOf } from '../reading/invocations.ts'
import { literalOf, literalsOf } from '../reading/literals.ts'
import type { Values } from '../reading/values.ts'
import type { Schema } from './schema.ts'

export const RAILS_MODEL = /(^|\/)app\/models\/[^/]+\.rb$/

/** Rails' `db/schema.rb`. */
export function applyRailsSchema(schema: Schema, file: SourceFile): void {
  for (const call of invocationsIn(file.root, /^(create_table|add_index|add_foreign_key)$/)) {
    const [table = '', other = ''] = call.arguments.map(literalOf)
    if (call.name === 'create_table') createTable(schema, table, call)
    else if (call.name === 'add_index') markUnique(schema, table, call, 1)
    else schema.refer(table, literalOf(argumentOf(call, 'column')) ?? `${singular(other)}_id`, other)
  }
}

/** Adds the keys that only the models' `belongs_to` tell, and drops the tables that Rails keeps for itself. */
export function applyRailsModels(schema: Schema, values: Values): void {
  const models = values.files.filter(({ path }) => RAILS_MODEL.test(path))
  if (models.length > 0) for (const table of ['ar_internal_metadata', 'schema_migrations']) schema.drop(table)
  for (const model of models) {
    for (const call of invocationsIn(model.root, 'belongs_to')) {
      const [name, owner] = [literalOf(call.arguments[0]), model.symbolAt(call.node)]
      if (!name || owner?.kind !== 'class' || call.options.has('polymorphic')) continue
      const tableOf = (type: string): string => plural(snakeCase(type.replace(/^::/, '')))
      const column = literalOf(argumentOf(call, 'foreign_key')) ?? `${name}_id`
      schema.refer(tableOf(owner.shortName), column, tableOf(literalOf(argumentOf(call, 'class_name')) ?? name))
    }
  }
}

function createTable(schema: Schema, table: string, call: Invocation): void {
  if (!table || !schema.create(table, siteOf(call.node))) return
  const keys = call.options.has('primary_key') ? literalsOf(argumentOf(call, 'primary_key')) : ['id']
  const hasId = !isFalse(call, 'id')
  if (hasId && keys.length === 1) schema.add(table, keys[0] ?? '', literalOf(argumentOf(call, 'id')) ?? 'integer')
  for (const each of callsOf(call.block)) {
    const name = literalOf(each.arguments[0])
    if (each.name === 'index') markUnique(schema, table, each, 0)
    else if (name && !each.name.endsWith('constraint')) schema.add(table, name, each.name)
  }
  if (hasId || call.options.has('primary_key')) schema.mark(table, keys, 'primary')
}

function markUnique(schema: Schema, table: string, index: Invocation, position: number): void {
  if (isTrue(index, 'unique') && !index.options.has('where'))
    schema.mark(table, literalsOf(index.arguments[position]), 'unique')
}
