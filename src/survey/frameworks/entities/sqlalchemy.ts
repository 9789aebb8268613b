import { compareText } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { snakeCase } from '../reading/inflection.ts'
import { argumentOf, type Invocation, invocationAt, invocationsIn, siteOf } from '../reading/invocations.ts'
import { isString, literalOf, literalsOf, oneLine } from '../reading/literals.ts'
import type { Values } from '../reading/values.ts'
import { innermostName, type Mapping, type ModelTable } from './models.ts'
import type { Schema } from './schema.ts'

const SIGN = /^(from|import) (sqlalchemy|flask_sqlalchemy|sqlmodel|alembic)\b|\bdb\.Model\b/m
const COLUMN = /^(Column|mapped_column|Field)$/

/** SQLModel too, which is a layer over it. */
export const sqlAlchemy: ModelTable = {
  family: 'python',
  sign: SIGN,
  isEntity: (ancestry) => {
    const own = ancestry[0]?.symbol
    if (!own || settingOf(own, '__abstract__')?.text === 'True') return false
    const isFlask = ancestry.some(({ symbol }) => symbol.supertypes?.some(({ text }) => text === 'db.Model'))
    const isTable = /\btable=True\b/.test(own.clauses[0]?.node.field('superclasses')?.text ?? '')
    const isMapped = ancestry.some(({ symbol }) =>
      symbol.members.some(({ shortName }) => shortName === '__tablename__'),
    )
    return (
      isFlask ||
      isTable ||
      (isMapped &&
        own.members.some(({ kind, shortName }) => kind === 'field' && !shortName.startsWith('__')) &&
        !!own.supertypes?.length)
    )
  },
  table: (type, values) => tableOf(type, values),
  read: (field, owner, values) => {
    const call = invocationAt(field.body)
    if (call && /^[rR]elationship$/.test(call.name)) return relationship(field, call, owner, values)
    const isPlain =
      field.type && !call && (field.type.text.includes('Mapped[') || owner.file.root.source.text.includes('SQLModel'))
    if (!(call ? COLUMN.test(call.name) : isPlain) || field.shortName.startsWith('__')) return undefined
    const { type, isPrimary, isUnique, target } = describe(call)
    const declared = oneLine(field.type?.text.replace(/^[\w.]*Mapped\[(.*)\]$/s, '$1') ?? '')
    const key = isPrimary ? 'primary' : target ? 'foreign' : isUnique ? 'unique' : undefined
    const column = { name: field.shortName, type: type || declared, key } as const
    return {
      column,
      relation: target
        ? { to: target, name: field.shortName, cardinality: isUnique ? 'one-to-one' : 'many-to-one' }
        : undefined,
    }
  },
}

function settingOf({ members }: CodeSymbol, name: string): Syntax | undefined {
  return members.find(({ shortName, kind }) => shortName === name && kind === 'field')?.body
}

function tableOf(type: CodeSymbol, values: Values): string {
  return values.text(settingOf(type, '__tablename__'))
}

function describe(call: Invocation | undefined): {
  type: string
  isPrimary: boolean
  isUnique: boolean
  target?: string
} {
  const given = (call?.arguments ?? []).filter((each) => !isString(each))
  const link = given.map(invocationAt).find((each) => each?.name === 'ForeignKey')
  const type = call?.name === 'Field' ? undefined : given.find((each) => each !== link?.node)
  const target = argumentOf(link, 'column', 0) ?? argumentOf(call, 'foreign_key')
  return {
    type: oneLine(type?.text.replace(/^(\w+\.)+|\(\)$/g, '') ?? ''),
    isPrimary: argumentOf(call, 'primary_key')?.text === 'True',
    isUnique: argumentOf(call, 'unique')?.text === 'True',
    target: (literalOf(target) ?? target?.text)?.split('.').at(-2),
  }
}

/** Which side holds the key decides, where the type does not say. */
function relationship(field: CodeSymbol, call: Invocation, owner: Definition, values: Values): Mapping {
  const { shortName: name, type } = field
  const to = innermostName(argumentOf(call, 'argument', 0)?.text ?? type?.text)
  if (call.options.has('secondary') || call.options.has('link_model'))
    return { relation: { to, name, cardinality: 'many-to-many' } }
  const other = values.workspace.named(to).find(({ symbol }) => symbol.kind === 'class')?.symbol
  const spellings = [to, snakeCase(to), to.toLowerCase(), other && tableOf(other, values)]
  const refers = values
    .ancestry(owner)
    .some(({ symbol }) =>
      symbol.members.some(({ body }) => spellings.includes(describe(invocationAt(body)).target ?? '-')),
    )
  const holdsKey = refers && (to !== owner.symbol.shortName || call.options.has('remote_side'))
  const isMany = type
    ? /\b([lL]ist|[sS]et|WriteOnlyMapped|DynamicMapped)\[/.test(type.text)
    : !holdsKey && argumentOf(call, 'uselist')?.text !== 'False'
  return { relation: { to, name, cardinality: isMany ? 'one-to-many' : holdsKey ? 'many-to-one' : 'one-to-one' } }
}

/** `Table(…)` objects. */
export function applyTables(schema: Schema, values: Values): void {
  for (const { root } of values.filesOf('python', SIGN).filter((file) => !isRevision(file)))
    for (const call of invocationsIn(root, (name) => name === 'Table')) createTable(schema, call, values)
}

/** Alembic's migrations, each after the one that it revises. */
export function applyRevisions(schema: Schema, values: Values): void {
  const files = values.filesOf('python', SIGN).filter(isRevision)
  const setting = (file: SourceFile, name: string): string[] =>
    literalsOf(file.symbols.find((each) => each.name === name)?.body)
  const byId = new Map(files.map((file) => [setting(file, 'revision')[0], file]))
  const depths = new Map<SourceFile, number>()
  for (const file of files) {
    const line = new Set<SourceFile>()
    for (
      let at: SourceFile | undefined = file;
      at && !line.has(at);
      at = byId.get(setting(at, 'down_revision')[0] ?? '')
    )
      line.add(at)
    depths.set(file, line.size)
  }
  for (const file of files.sort((a, b) => (depths.get(a) ?? 0) - (depths.get(b) ?? 0) || compareText(a.path, b.path))) {
    const calls = invocationsIn(file.root, (name) =>
      /^((create|drop|rename)_table|(add|drop)_column|create_(primary|foreign)_key)$/.test(name),
    )
    for (const call of calls.filter(({ node }) => file.symbolAt(node)?.name !== 'downgrade'))
      migrate(schema, call, values)
  }
}

function isRevision({ symbols }: SourceFile): boolean {
  return symbols.some(({ name }) => name === 'down_revision')
}

function migrate(schema: Schema, call: Invocation, values: Values): void {
  // In a batch, the `with` around the call names the table.
  const batch =
    call.receiver?.text === 'op' ? undefined : call.node.closest(({ type }) => type === 'with_statement')?.parts[0]
  const named = batch && invocationsIn(batch, (name) => name === 'batch_alter_table')[0]?.arguments[0]
  const given = named ? call.arguments.toSpliced(call.name.endsWith('_key') ? 1 : 0, 0, named) : call.arguments
  const [first = '', second = '', third = ''] = given.map((each) => values.text(each))
  if (call.name === 'create_table') createTable(schema, call, values)
  else if (call.name === 'drop_table') schema.drop(first)
  else if (call.name === 'rename_table') schema.rename(first, second)
  else if (call.name === 'drop_column') schema.remove(first, second)
  else if (call.name === 'add_column' && given[1]) define(schema, first, given[1], values)
  else if (call.name === 'create_primary_key') schema.mark(second, literalsOf(given[2]), 'primary')
  else if (call.name === 'create_foreign_key') schema.refer(second, literalsOf(given[3])[0] ?? '', third)
}

function createTable(schema: Schema, { node, arguments: [name, ...parts] }: Invocation, values: Values): void {
  const table = literalOf(name && values.origin(name))
  if (table && parts.some((part) => /Column\(/.test(part.text)) && schema.create(table, siteOf(node)))
    for (const part of parts) define(schema, table, part, values)
}

function define(schema: Schema, table: string, node: Syntax, values: Values): void {
  const call = invocationAt(node)
  const [first, second] = call?.arguments ?? []
  if (node.type === 'list_splat' && node.parts[0]) {
    const [result] = values.resultsOf(node.parts[0])
    for (const part of result?.parts ?? []) if (part.type !== 'list_splat') define(schema, table, part, values)
  } else if (call?.name === 'ForeignKeyConstraint')
    schema.refer(table, literalsOf(first)[0] ?? '', literalsOf(second)[0]?.split('.').at(-2) ?? '')
  else if (call?.name.endsWith('Constraint'))
    schema.mark(
      table,
      call.name.startsWith('Check') ? [] : call.arguments.flatMap(literalsOf),
      call.name.startsWith('Primary') ? 'primary' : 'unique',
    )
  const name = call?.name === 'Column' ? literalOf(first) : undefined
  if (!name) return
  const { type, isPrimary, isUnique, target } = describe(call)
  schema.add(table, name, type)
  if (isPrimary || isUnique) schema.mark(table, [name], isPrimary ? 'primary' : 'unique')
  if (target) schema.refer(table, name, target)
}
