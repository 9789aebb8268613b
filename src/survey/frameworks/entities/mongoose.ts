import type { Syntax } from '../../../code/syntax.ts'
import type { Column, Entity } from '../../facts.ts'
import { entriesOf, invocationAt, invocationsAmong, siteOf } from '../reading/invocations.ts'
import { isList, literalOf } from '../reading/literals.ts'
import type { Values } from '../reading/values.ts'
import { innermostName, keyOf, mapped, type Mapping } from './models.ts'

const ID: Column = { name: '_id', type: 'ObjectId', key: 'primary' }
const TIMESTAMPS: Column[] = ['createdAt', 'updatedAt'].map((name) => ({ name, type: 'Date' }))

/** A schema is an entity once `model` gives it a name. */
export function mongooseEntities(values: Values): Entity[] {
  const models = invocationsAmong(values.filesOf('javascript', /["']mongoose["']/), 'model')
  return models.flatMap(({ arguments: [title, given] }) => {
    const [name, schema] = [literalOf(title && values.origin(title)), invocationAt(given && values.origin(given))]
    const [shape, settings] = schema?.name === 'Schema' ? schema.arguments : []
    if (!name || !schema || !shape) return []
    const fields = entriesOf(values.origin(shape))
    const implied = (columns: Column[]): Mapping[] =>
      columns.filter((column) => !fields.has(column.name)).map((column) => ({ column }))
    const mappings = [
      ...implied([ID]),
      ...[...fields].map(([field, value]) => mappingOf(field, value)),
      ...implied(entriesOf(settings).get('timestamps')?.text === 'true' ? TIMESTAMPS : []),
    ]
    return { ...siteOf(schema.node), name, ...mapped(mappings) }
  })
}

function mappingOf(name: string, value: Syntax): Mapping {
  const declared = isList(value) ? value : (entriesOf(value).get('type') ?? value)
  const item = isList(declared) ? declared.parts[0] : undefined
  const options = new Map([...entriesOf(value), ...entriesOf(item)])
  const kind = item ? (entriesOf(item).get('type') ?? item) : declared
  const type = /^[\w.'"]{1,80}$/.test(kind.text) ? innermostName(kind.text) : isList(kind) ? 'Mixed' : 'Object'
  const to = literalOf(options.get('ref'))
  const isUnique = options.get('unique')?.text === 'true'
  const key = keyOf({ primary: name === '_id', foreign: !!to, unique: isUnique })
  const cardinality = isList(declared) ? 'many-to-many' : isUnique ? 'one-to-one' : 'many-to-one'
  return {
    column: { name, type: isList(declared) ? `${type}[]` : type, key },
    relation: to ? { to, name, cardinality } : undefined,
  }
}
