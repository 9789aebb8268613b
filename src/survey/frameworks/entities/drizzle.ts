import type { Entity } from '../../facts.ts'
import { chainOf, entriesOf, type Invocation, invocationsAmong, invocationsIn, siteOf } from '../reading/invocations.ts'
import { literalOf } from '../reading/literals.ts'
import type { Values } from '../reading/values.ts'
import { keyOf, mapped, type Mapping } from './models.ts'

export function drizzleEntities(values: Values): Entity[] {
  const tables = invocationsAmong(values.filesOf('javascript', /["']drizzle-orm\b/), /^(pg|sqlite|mysql)Table$/)
  return tables.flatMap(({ node, arguments: [table, shape, extras] }) => {
    const name = values.holderOf(node)?.symbol.name
    const keyFields: string[] = (extras && invocationsIn(extras, 'primaryKey')[0]?.node.text.match(/(?<=\.)\w+/g)) ?? []
    const mappings = [...entriesOf(shape)].map(([field, value]) =>
      mappingOf(field, chainOf(values.origin(value)), keyFields.includes(field)),
    )
    return name && mappings.length > 0 ? { ...siteOf(node), name, table: literalOf(table), ...mapped(mappings) } : []
  })
}

function mappingOf(name: string, calls: Invocation[], isPartOfKey: boolean): Mapping {
  const named = (wanted: string): Invocation | undefined => calls.find((call) => call.name === wanted)
  const to = /(\w+)\.\w+$/.exec(named('references')?.arguments[0]?.text.slice(-200) ?? '')?.[1]
  const [isPrimary, unique] = [!!named('primaryKey'), !!named('unique')]
  const key = keyOf({ primary: isPrimary || isPartOfKey, foreign: !!to, unique })
  return {
    column: { name, type: calls[0]?.name ?? '', key },
    relation: to ? { to, name, cardinality: unique || isPrimary ? 'one-to-one' : 'many-to-one' } : undefined,
  }
}
