import { sqlStatements } from '../../../change/files/migrations.ts'
import type { Site } from '../../facts.ts'
import { unqualified } from '../reading/literals.ts'
import type { Schema } from './schema.ts'

const NAME = String.raw`(?:[\w$]+\.)?([\w$]+)`
const IF = '(?:if (?:not )?exists )?'
const pattern = (source: string): RegExp => new RegExp(`^${source}`, 'i')

const CREATE = pattern(String.raw`create (?:unlogged )?table ${IF}${NAME} ?\(`)
const ALTER = pattern(`alter table ${IF}(?:only )?${IF}${NAME} (?:with check )?(.*)`)
const DROP = pattern(String.raw`drop table ${IF}([\w$., ]+)`)
const UNIQUE_INDEX = pattern(
  String.raw`create unique index (?:\S+ ){0,5}?on (?:only )?${NAME} ?(?:using \w+ )?\( ?(\w+) ?\)$`,
)
const CONSTRAINT = pattern(String.raw`(?:constraint \S+ )?(primary key|foreign key|unique)\b[^(]{0,100}\(([^)]*)\)`)
const NO_COLUMN = pattern(
  String.raw`(constraint|primary key|foreign key|unique|check|exclude|like|fulltext|spatial|period for)\b|^(key|index) (?!(var)?char|text|int)[\w$]* ?\(`,
)
const COLUMN = pattern(
  String.raw`([\w$]+)(?: ((?!not |primary |unique|references |default )[\w.]+(?: varying| precision)?(?: ?\([^)]{0,20}\))?))?`,
)
/** Those of `ALTER TABLE`. */
const CLAUSES = {
  add: pattern(`add (?:column )?${IF}(.*)`),
  drop: pattern(String.raw`drop (?:column |(?!constraint|primary|foreign|index|key|default))${IF}([\w$]+)`),
  renameTable: pattern(`rename to ${NAME}`),
  renameColumn: pattern(
    String.raw`(?:rename|change) (?:column )?(?!to |constraint |index |column )([\w$]+) (?:to )?([\w$]+)`,
  ),
  retype: pattern(
    String.raw`(?:alter (?:column )?(?=\S+ (?:set data )?type )|modify (?:column )?)([\w$]+) (?:(?:set data )?type )?(\w+(?:\([^)]{0,20}\))?)`,
  ),
  alter: pattern(String.raw`(?:alter|modify|change) (?:column )?([\w$]+)`),
}
const REFERENCES = new RegExp(String.raw`\breferences ${NAME}`, 'i')
const NOT_NULL = /(?<!\b(?:is|drop)) not null\b/i
const MOST_STATEMENTS = 20_000

/** Runs the statements of `text`, which begins at `site`, against what earlier ones have built. */
export function applySql(schema: Schema, text: string, site: Site): void {
  for (const { sql, start } of sqlStatements(text, MOST_STATEMENTS)) {
    const [head = '', created] = CREATE.exec(sql) ?? []
    const [, altered, clauses = ''] = ALTER.exec(sql) ?? []
    const [, indexed, column = ''] = UNIQUE_INDEX.exec(sql) ?? []
    // The same schema is often there once for each kind of database.
    if (created && schema.create(created, { path: site.path, line: site.line + start - 1 }))
      for (const item of itemsIn(sql.slice(head.length))) define(schema, created, item)
    if (altered) for (const clause of itemsIn(clauses)) alter(schema, altered, clause)
    if (indexed) schema.mark(indexed, [column], 'unique')
    for (const name of DROP.exec(sql)?.[1]?.split(',') ?? []) schema.drop(unqualified(firstWord(name)))
  }
}

function define(schema: Schema, table: string, item: string): void {
  const [, kind, listed = ''] = CONSTRAINT.exec(item) ?? []
  const target = REFERENCES.exec(item)?.[1]
  if (kind) {
    const columns = listed.split(',').map(firstWord)
    if (target) schema.refer(table, columns[0] ?? '', target)
    else schema.mark(table, columns, /^p/i.test(kind) ? 'primary' : 'unique')
    return
  }
  const [, name, type = ''] = (!NO_COLUMN.test(item) && COLUMN.exec(item)) || []
  if (!name) return
  schema.add(table, name, type.toLowerCase())
  if (/ primary key\b/i.test(item)) schema.mark(table, [name], 'primary')
  if (/ unique\b/i.test(item)) schema.mark(table, [name], 'unique')
  if (NOT_NULL.test(item)) schema.require(table, name, true)
  if (target) schema.refer(table, name, target)
}

function alter(schema: Schema, table: string, clause: string): void {
  const [, added] = CLAUSES.add.exec(clause) ?? []
  const [, dropped] = CLAUSES.drop.exec(clause) ?? []
  const [, renamed] = CLAUSES.renameTable.exec(clause) ?? []
  const [, from, to] = CLAUSES.renameColumn.exec(clause) ?? []
  const [, retyped, type] = CLAUSES.retype.exec(clause) ?? []
  const [, altered] = CLAUSES.alter.exec(clause) ?? []
  if (altered) schema.require(table, altered, NOT_NULL.test(clause))
  if (added) define(schema, table, added)
  else if (dropped) schema.remove(table, dropped)
  else if (renamed) schema.rename(table, renamed)
  else if (from && to) schema.renameColumn(table, from, to)
  else if (retyped && type) schema.add(table, retyped, type.toLowerCase())
}

function firstWord(text: string): string {
  return text.trim().split(' ')[0] ?? ''
}

/** The items of a list, up to the bracket that closes it. */
function itemsIn(list: string): string[] {
  const items: string[] = []
  let [depth, start] = [0, 0]
  for (const { 0: mark, index } of `${list})`.matchAll(/[(),]/g)) {
    depth += mark === '(' ? 1 : mark === ')' ? -1 : 0
    if (depth > 0 || (depth === 0 && mark !== ',')) continue
    items.push(list.slice(start, index).trim())
    start = index + 1
    if (depth < 0) break
  }
  return items
}
