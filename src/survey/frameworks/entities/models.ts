import { unique } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import { type CodeSymbol, isType } from '../../../code/symbols.ts'
import type { Entity } from '../../facts.ts'
import type { Values } from '../reading/values.ts'

export type Column = Entity['columns'][number]
export type Relation = Entity['relations'][number]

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
  /** `ancestry` begins with the class itself. */
  isEntity: (ancestry: Definition[], values: Values) => boolean
  table?: (type: CodeSymbol, values: Values) => string | undefined
  read: (field: CodeSymbol, owner: Definition, values: Values) => Mapping | undefined
  /** The key that the library adds to an entity that declares none. */
  impliedKey?: Column
}

/** Each may be compared with all the others. */
export const MOST_MEMBERS = 500

export const CARDINALITIES: Record<string, Relation['cardinality']> = {
  OneToOne: 'one-to-one',
  OneToMany: 'one-to-many',
  ManyToOne: 'many-to-one',
  ManyToMany: 'many-to-many',
}

export function modelEntities(table: ModelTable, values: Values): Entity[] {
  const files = values.filesOf(table.family, table.sign)
  const types = files.flatMap((file) => file.symbols.filter(isType).map((symbol) => values.ancestry({ symbol, file })))
  return types.flatMap((ancestry) => {
    const [type] = ancestry
    if (!type || !table.isEntity(ancestry, values)) return []
    const fields = ancestry.flatMap(({ symbol }) => fieldsOf(symbol).reverse())
    const mappings = unique(fields, ({ shortName }) => shortName)
      .reverse()
      .flatMap((field) => table.read(field, type, values) ?? [])
    const { columns, relations } = mapped(mappings)
    const implied = table.impliedKey && !columns.some(({ key }) => key === 'primary') ? [table.impliedKey] : []
    return {
      path: type.file.path,
      line: type.symbol.nameNode?.line ?? type.symbol.start,
      name: type.symbol.shortName,
      table: table.table?.(type.symbol, values) || undefined,
      columns: [...implied, ...columns],
      relations,
    }
  })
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
