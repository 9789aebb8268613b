import type { Entity, Site } from '../../facts.ts'
import { keyOf } from './models.ts'

interface Column {
  name: string
  type: string
  isPrimary?: boolean
  isUnique?: boolean
  isRequired?: boolean
  /** The table that it refers to, which may yet be renamed, or only its name where it is not there yet. */
  target?: { name: string }
}

interface Table extends Site {
  name: string
  columns: Map<string, Column>
}

/** Tables, as migrations build and change them. Names are compared without case, and one that is unknown is passed over. */
export class Schema {
  readonly #tables = new Map<string, Table>()

  /** False where the table is there already. */
  create(name: string, site: Site): boolean {
    if (this.#table(name)) return false
    this.#tables.set(name.toLowerCase(), { ...site, name, columns: new Map() })
    return true
  }

  drop(name: string): void {
    this.#tables.delete(name.toLowerCase())
  }

  rename(from: string, to: string): void {
    const table = this.#table(from)
    if (!table) return
    this.drop(from)
    table.name = to
    this.#tables.set(to.toLowerCase(), table)
  }

  /** Gives a column that is there a new type. */
  add(table: string, name: string, type: string): void {
    this.#table(table)?.columns.set(name.toLowerCase(), { name, ...this.#column(table, name), type })
  }

  remove(table: string, name: string): void {
    this.#table(table)?.columns.delete(name.toLowerCase())
  }

  renameColumn(table: string, from: string, to: string): void {
    const [found, renamed] = [this.#table(table), this.#column(table, from)]
    if (!found || !renamed) return
    renamed.name = to
    found.columns = new Map([...found.columns.values()].map((column) => [column.name.toLowerCase(), column]))
  }

  /** Columns that are unique together are not so alone. */
  mark(table: string, names: readonly string[], key: 'primary' | 'unique'): void {
    for (const column of names.flatMap((name) => this.#column(table, name) ?? [])) {
      if (key === 'primary') column.isPrimary = true
      else if (names.length === 1) column.isUnique = true
    }
  }

  require(table: string, name: string, isRequired: boolean): void {
    const column = this.#column(table, name)
    if (column) column.isRequired = isRequired
  }

  refer(table: string, name: string, target: string): void {
    const column = this.#column(table, name)
    if (column) column.target = this.#table(target) ?? { name: target }
  }

  entities(): Entity[] {
    return [...this.#tables.values()].map(({ columns: byName, ...table }) => {
      const columns = [...byName.values()]
      const hasOneKey = columns.filter(({ isPrimary }) => isPrimary).length === 1
      return {
        ...table,
        columns: columns.map(({ name, type, isPrimary, isUnique, target }) => ({
          name,
          type,
          key: keyOf({ primary: isPrimary, foreign: !!target, unique: isUnique }),
        })),
        relations: columns.flatMap(({ name, target, isUnique, isPrimary, isRequired }) => {
          const to = target && (this.#table(target.name) ?? target).name
          return to
            ? { to, name, cardinality: isUnique || (isPrimary && hasOneKey) ? 'one-to-one' : 'many-to-one', isRequired }
            : []
        }),
      }
    })
  }

  #table(name: string): Table | undefined {
    return this.#tables.get(name.toLowerCase())
  }

  #column(table: string, name: string): Column | undefined {
    return this.#table(table)?.columns.get(name.toLowerCase())
  }
}
