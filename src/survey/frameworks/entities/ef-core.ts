import { cached } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Relation } from '../../facts.ts'
import type { Values } from '../reading/values.ts'
import { markOf, typeOf } from './annotated.ts'
import { cardinalityOf, innermostName, keyOf, type ModelTable } from './models.ts'

const COLLECTION = /^(virtual )?I?(ReadOnly)?(List|Collection|Enumerable|HashSet|Set)</
const sets = new WeakMap<Values, Set<CodeSymbol>>()

/** By its conventions. What `OnModelCreating` changes is not read. */
export const efCore: ModelTable = {
  family: 'c-sharp',
  sign: /\bDbSet</,
  isEntity: ({ symbol }, values) => storedTypes(values).has(symbol),
  read: (field, owner, values) => {
    const { shortName: name, modifiers, clauses } = field
    const isProperty = modifiers?.includes('public') && clauses[0]?.node.type === 'property_declaration'
    if (!isProperty || markOf(field, /^NotMapped$/)) return undefined
    const type = typeOf(field)
    const other = [...storedTypes(values)].find(({ shortName }) => shortName === innermostName(type))
    if (other) return { relation: relationTo(other, field, owner) }
    if (field.kind !== 'field') return undefined
    const primary = !!markOf(field, /^Key$/) || name === 'Id' || name === `${owner.symbol.shortName}Id`
    const foreign = owner.symbol.members.some(({ shortName }) => `${shortName}Id` === name)
    return { column: { name, type, key: keyOf({ primary, foreign }) } }
  },
}

function relationTo(other: CodeSymbol, field: CodeSymbol, owner: Definition): Relation {
  const back = other.members.find(
    (each) => each !== field && each.kind === 'field' && innermostName(each.type?.text) === owner.symbol.shortName,
  )
  const isMany = (each: CodeSymbol): boolean => COLLECTION.test(typeOf(each))
  const cardinality = cardinalityOf(back ? isMany(back) : !isMany(field), isMany(field))
  return { to: other.shortName, name: field.shortName, cardinality }
}

/** The types that some context has a `DbSet` of. */
function storedTypes(values: Values): Set<CodeSymbol> {
  return cached(sets, values, () => {
    const types = values.files.flatMap(({ symbols }) => symbols.map(({ type }) => type))
    const items = types.map((type) => (type?.text.startsWith('DbSet<') ? type.parts[1]?.parts[0] : undefined))
    return new Set(items.flatMap((item) => values.definitionOf(item)?.symbol ?? []))
  })
}
