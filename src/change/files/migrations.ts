import { countWhile } from '../../base/collections.ts'
import { code, type Prose } from '../../base/prose.ts'
import type { ChangedFile } from '../changed-file.ts'
import { changedLinesOf, type Fact } from './fact.ts'

interface Rule {
  pattern: RegExp
  /** `name` is qualified by its table in a clause of `ALTER TABLE`. */
  say: (name: Prose, other: Prose) => Prose
  destroys?: true
}

const NAME = String.raw`([\w.$]+)`
const IF = String.raw`(?:if (?:not )?exists )?`
const NO_COLUMN = String.raw`(?!(?:constraint|primary|foreign|unique|index|key|check|partition|fulltext|column|if)\b)`
const rule = (source: string, say: Rule['say'], destroys?: true): Rule => ({
  pattern: new RegExp(`^${source}`, 'i'),
  say,
  destroys,
})

const STATEMENTS = [
  rule(`create table ${IF}${NAME}`, (name) => `creates the table ${name}`),
  rule(String.raw`drop table ${IF}([\w.$]+(?: ?, ?[\w.$]+)*)`, (name) => `drops the table ${name}`, true),
  rule(`drop (?:schema|database) ${IF}${NAME}`, (name) => `drops all of ${name}`, true),
  rule(`truncate (?:table )?(?:only )?${NAME}`, (name) => `empties ${name}`, true),
  rule(`delete from ${NAME}$`, (name) => `deletes every row of ${name}`, true),
  rule(`delete from ${NAME}`, (name) => `deletes rows of ${name}`),
  rule(`update (?:only )?${NAME} `, (name) => `updates rows of ${name}`),
  rule(`insert into ${NAME}`, (name) => `inserts into ${name}`),
  rule(String.raw`create (?:unique )?index (?:\S+ ){0,5}?on (?:only )?${NAME}`, (name) => `indexes ${name}`),
  rule(`drop index (?:concurrently )?${IF}${NAME}`, (name) => `drops the index ${name}`),
  rule(
    `create (?:or replace )?(?:materialized )?(?:view|function|trigger|type) ${IF}${NAME}`,
    (name) => `defines ${name}`,
  ),
]
const ALTER_TABLE = new RegExp(`^alter table ${IF}(?:only )?${NAME} (.*)`, 'i')
const CLAUSES = [
  rule(`add (?:column )?${IF}${NO_COLUMN}${NAME}`, (name) => `adds ${name}`),
  rule(`drop (?:column )?${IF}${NO_COLUMN}${NAME}`, (name) => `drops ${name}`, true),
  rule(`rename (?:column )?${NO_COLUMN}${NAME} to ${NAME}`, (name, other) => `renames ${name} to ${other}`),
  rule(`(?:alter|modify|change) (?:column )?${NO_COLUMN}${NAME}`, (name) => `alters ${name}`),
]
/** Comments, strings and the bodies of functions, none of which runs now. */
const INERT = /--.*|\/\*[^]*?(?:\*\/|$)|'[^']*'?|\$(\w{0,30})\$[^]*?(?:\$\1\$|$)/g
const ROLLBACK_SECTION = /^-- ?(\+goose down|\+migrate down|migrate:down|\/\/@undo)/im
export const ROLLBACK_FILE = /(^|[/._-])(down|undo|rollback|revert)(\.sql$|\/)|(^|\/)U\d[\d._]*__/i
const MOST_STATEMENTS = 500

/** What the statements on added lines do. A rollback is expected to destroy, and raises no concern. */
export function migrationFacts(file: ChangedFile): Fact[] {
  if (ROLLBACK_FILE.test(file.path) && file.status === 'added') return [{ text: 'a rollback' }]
  const added = changedLinesOf(file, 'new').map(({ line }) => line)
  const known = new Set(sqlStatements(file.text.old ?? '').flatMap(({ sql }) => effectsOf(sql).map(({ text }) => text)))
  const statements = sqlStatements(file.text.new ?? '')
  // A table that the same file creates, or renames another to, is scratch space or is being rebuilt.
  const made = statements.map(
    ({ sql }) => /(?:^create (?:temp\w* )?table (?:if not exists )?| rename to )([\w.$]+)/i.exec(sql)?.[1],
  )
  const migration = code(
    file.path
      .split('/')
      .slice(/\/(up|migration)\.sql$/.test(file.path) ? -2 : -1)
      .join('/'),
  )
  return statements.flatMap(({ sql, start, end }, index) => {
    const line = added[countWhile(added, (each) => each < start)]
    if (line === undefined || line > end) return []
    return effectsOf(sql)
      .filter(({ text }) => !known.has(text))
      .map(({ text, name, destroys }): Fact => {
        const isRebuilt = made.some(
          (table, other) => table === name && (other < index || / rename to /i.test(statements[other]?.sql ?? '')),
        )
        const isGrave = destroys && !isRebuilt && !ROLLBACK_FILE.test(file.path)
        return { text, at: { side: 'new', line }, concern: isGrave ? `Migration ${migration} ${text}.` : undefined }
      })
  })
}

/** Each on one line, without comments, strings and quotes, up to where a rollback begins. */
export function sqlStatements(text: string, most = MOST_STATEMENTS): { sql: string; start: number; end: number }[] {
  const forward = text.slice(0, ROLLBACK_SECTION.exec(text)?.index)
  const breaks = (part: string): number => part.split('\n').length - 1
  let line = 1
  return forward
    .replace(INERT, (inert) => ` ${'\n'.repeat(breaks(inert))}`)
    .split(';', most)
    .map((part) => {
      const start = line + breaks(part) - breaks(part.trimStart())
      line += breaks(part)
      return {
        sql: part
          .replace(/["`[\]]/g, '')
          .replace(/\s+/g, ' ')
          .trim(),
        start,
        end: line,
      }
    })
}

function effectsOf(sql: string): { text: Prose; name: string; destroys?: true }[] {
  const [, table, clauses] = ALTER_TABLE.exec(sql) ?? []
  const effectOf = (rules: Rule[], text: string, prefix: string): ReturnType<typeof effectsOf> => {
    for (const { pattern, say, destroys } of rules) {
      const [, name, other = ''] = pattern.exec(text) ?? []
      if (name) return [{ text: say(code(prefix + name), code(other)), name: prefix + name, destroys }]
    }
    return []
  }
  if (!table || !clauses) return effectOf(STATEMENTS, sql, '')
  const renamed = /^rename to ([\w.$]+)/i.exec(clauses)?.[1]
  if (renamed) return [{ text: `renames ${code(table)} to ${code(renamed)}`, name: table }]
  const effects = clauses.split(/, ?/, MOST_STATEMENTS).flatMap((clause) => effectOf(CLAUSES, clause, `${table}.`))
  return effects.length > 0 ? effects : [{ text: `alters ${code(table)}`, name: table }]
}
