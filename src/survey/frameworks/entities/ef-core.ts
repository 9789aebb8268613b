import type { Definition } from '../../../code/catalog.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Values } from '../reading/values.ts'
import { markOf, typeOf } from './annotated.ts'
import { innermostName, type ModelTable } from './models.ts'

const COLLECTION = /^(virtual )?I?(ReadOnly)?(List|Collection|Enumerable|HashSet|Set)</
const sets = new WeakMap<Values, Set<CodeSymbol>>()

/** By its conventions. What `OnModelCreating` changes is not read. */
export const efCore: ModelTable = {
  family: 'c-sharp',
  sign: /\bDbSet</,
  isEntity: ([type], values) => type !== undefined && storedTypes(values).has(type.symbol),
  read: (field, owner, values) => {
    const { shortName: name, modifiers, clauses } = field
    if (
      !modifiers?.includes('public') ||
      clauses[0]?.node.type !== 'property_declaration' ||
      markOf(field, /^NotMapped$/)
    )
      return undefined
    const type = typeOf(field)
    const other = [...storedTypes(values)].find(({ shortName }) => shortName === innermostName(type))
    if (other) return { relation: relationTo(other, field, owner) }
    if (field.kind !== 'field') return undefined
    const isPrimary = markOf(field, /^Key$/) || name === 'Id' || name === `${owner.symbol.shortName}Id`
    const isForeign = owner.symbol.members.some(({ shortName }) => `${shortName}Id` === name)
    return { column: { name, type, key: isPrimary ? 'primary' : isForeign ? 'foreign' : undefined } }
  },
}

function relationTo(
  other: CodeSymbol,
  field: CodeSymbol,
  owner: Definition,
): NonNullable<ReturnType<ModelTable['read']>>['relation'] {
  const back = other.members.find(
    (each) => each !== field && each.kind === 'field' && innermostName(each.type?.text) === owner.symbol.shortName,
  )
  const isMany = (each: CodeSymbol): boolean => COLLECTION.test(typeOf(each))
  const [from, to] = [(back ? isMany(back) : !isMany(field)) ? 'many' : 'one', isMany(field) ? 'many' : 'one'] as const
  return { to: other.shortName, name: field.shortName, cardinality: `${from}-to-${to}` }
}

/** The types that some context has a `DbSet` of. */
function storedTypes(values: Values): Set<CodeSymbol> {
  const known =
    sets.get(values) ??
    new Set(
      values.files
        .flatMap(({ symbols }) => symbols)
        .flatMap(
          ({ type }) => (type?.text.startsWith('DbSet<') && values.definitionOf(type.parts[1]?.parts[0])?.symbol) || [],
        ),
    )
  sets.set(values, known)
  return known
}
