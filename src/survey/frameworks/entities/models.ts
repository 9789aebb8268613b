import { unique } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Column, Entity, Relation } from '../../facts.ts'
import { siteOfName, typesIn } from '../reading/outline.ts'
import type { Values } from '../reading/values.ts'

/** What one member of a class adds to its entity. */
export interface Mapping {
  column?: Column
  relation?: Relation
}

/** A library in which a class is an entity and its fields are the columns. */
export interface ModelTable {
  family: string
  /** Matches the text of some file of each application that uses it. */
  sign: RegExp
  isEntity: (type: Definition, values: Values) => boolean
  table?: (type: CodeSymbol, values: Values) => string | undefined
  read: (field: CodeSymbol, owner: Definition, values: Values) => Mapping | undefined
  /** The key that the library adds to an entity that declares none. */
  impliedKey?: Column
}

/** Each may be compared with all the others. */
export const MOST_MEMBERS = 500

export function modelEntities(table: ModelTable, values: Values): Entity[] {
  return typesIn(values.filesOf(table.family, table.sign)).flatMap((type) => {
    // It is asked for first, since a pull request reads the base classes that it misses.
    const ancestry = values.ancestry(type)
    if (!table.isEntity(type, values)) return []
    const fields = ancestry.flatMap(({ symbol }) => fieldsOf(symbol).reverse())
    const mappings = unique(fields, ({ shortName }) => shortName)
      .reverse()
      .flatMap((field) => table.read(field, type, values) ?? [])
    const { columns, relations } = mapped(mappings)
    const implied = table.impliedKey && !columns.some(({ key }) => key === 'primary') ? [table.impliedKey] : []
    return {
      ...siteOfName(type.symbol),
      name: type.symbol.shortName,
      table: table.table?.(type.symbol, values) || undefined,
      columns: [...implied, ...columns],
      relations,
    }
  })
}

/** A column that is several kinds of key is shown as the strongest. */
export function keyOf(is: Partial<Record<NonNullable<Column['key']>, boolean>>): Column['key'] {
  return (['primary', 'foreign', 'unique'] as const).find((key) => is[key])
}

export function cardinalityOf(isFromMany: boolean, isToMany: boolean): Relation['cardinality'] {
  return `${isFromMany ? 'many' : 'one'}-to-${isToMany ? 'many' : 'one'}`
}

export function mapped(mappings: readonly Mapping[]): Pick<Entity, 'columns' | 'relations'> {
  return {
    columns: mappings.flatMap(({ column }) => column ?? []),
    relations: mappings.flatMap(({ relation }) => relation ?? []),
  }
}

function fieldsOf({ members }: CodeSymbol): CodeSymbol[] {
  return members.slice(0, MOST_MEMBERS).flatMap((member): CodeSymbol[] => {
    if (member.clauses[0]?.node.type === 'property_declaration' && member.body && exposesField(member)) return [member]
    if (!member.isConstructor) return member.kind === 'field' && !member.modifiers?.includes('static') ? [member] : []
    // Kotlin declares properties among a constructor's parameters.
    return (member.parameters ?? [])
      .filter(({ node }) => node.child('val', 'var'))
      .map(({ name, type, node }) => ({
        ...member,
        kind: 'field',
        shortName: name,
        type,
        nodes: [node],
        clauses: [{ kind: 'field', name: undefined, node }],
      }))
  })
}

/** C#'s `Items => _items.AsReadOnly()`, by which an entity keeps a collection to itself. */
function exposesField({ shortName, body, type }: CodeSymbol): boolean {
  const field = /^(?:=> ?)?_?(\w+)(?:\.(?:AsReadOnly|ToList)\(\))?$/.exec(body?.text ?? '')?.[1]
  return field?.toLowerCase() === shortName.toLowerCase() && (type?.text.includes('<') ?? false)
}

/** The name at the heart of a type: `Pet` for `List<Pet>`, `Mapped[list["Pet"]]` and `Pet | None`. */
export function innermostName(type: string | undefined): string {
  return type?.match(/\w+/g)?.findLast((word) => !/^(None|null|undefined)$/.test(word)) ?? ''
}
