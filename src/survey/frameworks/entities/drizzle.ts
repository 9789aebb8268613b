import type { Entity } from '../../facts.ts'
import { chainOf, entriesOf, invocationsIn, siteOf } from '../reading/invocations.ts'
import { literalOf } from '../reading/literals.ts'
import type { Values } from '../reading/values.ts'
import { mapped, type Mapping } from './models.ts'

export function drizzleEntities(values: Values): Entity[] {
  return values.filesOf('javascript', /["']drizzle-orm\b/).flatMap((file) =>
    invocationsIn(file.root, (name) => /^(pg|sqlite|mysql)Table$/.test(name)).flatMap(
      ({ node, arguments: [table, shape, extras] }) => {
        const name = file.symbolAt(node)?.name
        const together =
          extras && invocationsIn(extras, (word) => word === 'primaryKey')[0]?.node.text.match(/(?<=\.)\w+/g)
        const mappings = [...entriesOf(shape)].map(([field, value]): Mapping => {
          const calls = chainOf(values.origin(value))
          const has = (wanted: string): boolean => calls.some((call) => call.name === wanted)
          const to = /(\w+)\.\w+$/.exec(
            calls.find((call) => call.name === 'references')?.arguments[0]?.text.slice(-200) ?? '',
          )?.[1]
          const key =
            has('primaryKey') || together?.includes(field)
              ? 'primary'
              : to
                ? 'foreign'
                : has('unique')
                  ? 'unique'
                  : undefined
          const cardinality = has('unique') || has('primaryKey') ? 'one-to-one' : 'many-to-one'
          return {
            column: { name: field, type: calls[0]?.name ?? '', key },
            relation: to ? { to, name: field, cardinality } : undefined,
          }
        })
        if (!name || mappings.length === 0) return []
        return {
          ...siteOf(node),
          name,
          table: literalOf(table),
          ...mapped(mappings),
        }
      },
    ),
  )
}
