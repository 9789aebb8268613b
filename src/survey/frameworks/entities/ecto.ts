import type { Entity } from '../../facts.ts'
import { argumentOf, type Invocation, invocationsIn, siteOf } from '../reading/invocations.ts'
import { literalOf, oneLine } from '../reading/literals.ts'
import type { Values } from '../reading/values.ts'
import { callsOf } from '../routes/blocks.ts'
import { type Column, innermostName, type Relation } from './models.ts'

const LINKS = new Map<string, Relation['cardinality']>([
  ['belongs_to', 'many-to-one'],
  ['has_one', 'one-to-one'],
  ['has_many', 'one-to-many'],
  ['many_to_many', 'many-to-many'],
])

export function ectoEntities(values: Values): Entity[] {
  return values.filesOf('elixir', /^ {0,8}schema[ (]"/m).flatMap((file) =>
    invocationsIn(file.root, (name) => name === 'schema').flatMap(({ node, block, arguments: [table] }) => {
      const module = file.symbolAt(node)
      if (!block || module?.kind !== 'module') return []
      const calls = callsOf(block)
      const declaredKey = module.members.find(({ shortName }) => shortName === 'primary_key')?.body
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
  const isPrimary = argumentOf(call, 'primary_key')?.text === 'true'
  if (call.name === 'timestamps')
    return ['inserted_at', 'updated_at']
      .filter((each) => argumentOf(call, each)?.text !== 'false')
      .map((each) => ({
        name: literalOf(argumentOf(call, each)) ?? each,
        type: literalOf(argumentOf(call, 'type')) ?? 'datetime',
      }))
  if (call.name === 'belongs_to' && argumentOf(call, 'define_field')?.text !== 'false')
    return [
      {
        name: literalOf(argumentOf(call, 'foreign_key')) ?? `${name}_id`,
        type: 'id',
        key: isPrimary ? 'primary' : 'foreign',
      },
    ]
  if (!/^(field|embeds_(one|many))$/.test(call.name) || !name || argumentOf(call, 'virtual')?.text === 'true') return []
  return [
    { name, type: type ? (literalOf(type) ?? oneLine(type.text)) : 'string', key: isPrimary ? 'primary' : undefined },
  ]
}
