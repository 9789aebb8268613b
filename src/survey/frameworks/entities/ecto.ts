import type { Column, Entity, Relation } from '../../facts.ts'
import { argumentOf, callsOf, type Invocation, invocationsIn, isFalse, isTrue, siteOf } from '../reading/invocations.ts'
import { literalOf, oneLine } from '../reading/literals.ts'
import { memberNamed } from '../reading/outline.ts'
import type { Values } from '../reading/values.ts'
import { innermostName, keyOf } from './models.ts'

const LINKS = new Map<string, Relation['cardinality']>([
  ['belongs_to', 'many-to-one'],
  ['has_one', 'one-to-one'],
  ['has_many', 'one-to-many'],
  ['many_to_many', 'many-to-many'],
])

export function ectoEntities(values: Values): Entity[] {
  return values.filesOf('elixir', /^ {0,8}schema[ (]"/m).flatMap((file) =>
    invocationsIn(file.root, 'schema').flatMap(({ node, block, arguments: [table] }) => {
      const module = file.symbolAt(node)
      if (!block || module?.kind !== 'module') return []
      const calls = callsOf(block)
      const declaredKey = memberNamed(module, 'primary_key')?.body
      const [key = 'id', keyType = 'id'] =
        declaredKey?.parts.slice(0, 2).map((part) => literalOf(part) ?? part.text) ?? []
      const implied: Column[] = declaredKey?.text === 'false' ? [] : [{ name: key, type: keyType, key: 'primary' }]
      const relations = calls.flatMap(({ name, arguments: [field, target] }) => {
        const cardinality = LINKS.get(name)
        const to = target?.text === '__MODULE__' ? module.shortName : target?.text
        return cardinality && to ? { to: innermostName(to), name: literalOf(field) ?? '', cardinality } : []
      })
      return {
        ...siteOf(node),
        name: innermostName(module.shortName),
        table: literalOf(table),
        columns: [...implied, ...calls.flatMap(columnsOf)],
        relations,
      }
    }),
  )
}

function columnsOf(call: Invocation): Column[] {
  const [field, type] = call.arguments
  const name = literalOf(field) ?? ''
  const primary = isTrue(call, 'primary_key')
  if (call.name === 'timestamps')
    return ['inserted_at', 'updated_at']
      .filter((each) => !isFalse(call, each))
      .map((each) => ({
        name: literalOf(argumentOf(call, each)) ?? each,
        type: literalOf(argumentOf(call, 'type')) ?? 'datetime',
      }))
  if (call.name === 'belongs_to' && !isFalse(call, 'define_field')) {
    const column = literalOf(argumentOf(call, 'foreign_key')) ?? `${name}_id`
    return [{ name: column, type: 'id', key: keyOf({ primary, foreign: true }) }]
  }
  if (!/^(field|embeds_(one|many))$/.test(call.name) || !name || isTrue(call, 'virtual')) return []
  return [{ name, type: type ? (literalOf(type) ?? oneLine(type.text)) : 'string', key: keyOf({ primary }) }]
}
