import { compareText } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { snakeCase } from '../reading/inflection.ts'
import {
  argumentOf,
  type Invocation,
  invocationAt,
  invocationsAmong,
  invocationsIn,
  isFalse,
  isTrue,
  siteOf,
} from '../reading/invocations.ts'
import { isString, literalOf, literalsOf, oneLine } from '../reading/literals.ts'
import type { Values } from '../reading/values.ts'
import { innermostName, keyOf, type Mapping, type ModelTable } from './models.ts'
import type { Schema } from './schema.ts'

interface ColumnOptions {
  type: string
  isPrimary: boolean
  isUnique: boolean
  /** The table that it refers to. */
  target?: string
}

const SIGN = /^(from|import) (sqlalchemy|flask_sqlalchemy|sqlmodel|alembic)\b|\bdb\.Model\b/m
const COLUMN = /^(Column|mapped_column|Field)$/
const OPERATION = /^((create|drop|rename)_table|(add|drop)_column|create_(primary|foreign)_key)$/

/** SQLModel too, which is a layer over it. */
export const sqlAlchemy: ModelTable = {
  family: 'python',
  sign: SIGN,
  isEntity: (type, values) => {
    const { members, clauses, supertypes = [] } = type.symbol
    if (settingOf(type.symbol, '__abstract__')?.text === 'True') return false
    const isFlask = values.basesOf(type).some(({ text }) => text === 'db.Model')
    const isTable = /\btable=True\b/.test(clauses[0]?.node.field('superclasses')?.text ?? '')
    const hasFields = members.some(({ kind, shortName }) => kind === 'field' && !shortName.startsWith('__'))
    const isMapped = hasFields && supertypes.length > 0 && values.member(type, '__tablename__') !== undefined
    return isFlask || isTable || isMapped
  },
  table: tableOf,
  read: (field, owner, values) => {
    const call = invocationAt(field.body)
    if (call && /^[rR]elationship$/.test(call.name)) return relationship(field, call, owner, values)
    const isPlain =
      field.type && !call && (field.type.text.includes('Mapped[') || owner.file.root.source.text.includes('SQLModel'))
    if (!(call ? COLUMN.test(call.name) : isPlain) || field.shortName.startsWith('__')) return undefined
    const { type, isPrimary, isUnique, target } = describe(call)
    const declared = oneLine(field.type?.text.replace(/^[\w.]*Mapped\[(.*)\]$/s, '$1') ?? '')
    const name = field.shortName
    return {
      column: { name, type: type || declared, key: keyOf({ primary: isPrimary, foreign: !!target, unique: isUnique }) },
      relation: target ? { to: target, name, cardinality: isUnique ? 'one-to-one' : 'many-to-one' } : undefined,
    }
  },
}

function settingOf({ members }: CodeSymbol, name: string): Syntax | undefined {
  return members.find(({ shortName, kind }) => shortName === name && kind === 'field')?.body
}

function tableOf(type: CodeSymbol, values: Values): string {
  return values.text(settingOf(type, '__tablename__'))
}

function describe(call: Invocation | undefined): ColumnOptions {
  const given = (call?.arguments ?? []).filter((each) => !isString(each))
  const link = given.map(invocationAt).find((each) => each?.name === 'ForeignKey')
  const type = call?.name === 'Field' ? undefined : given.find((each) => each !== link?.node)
  const target = argumentOf(link, 'column', 0) ?? argumentOf(call, 'foreign_key')
  return {
    type: oneLine(type?.text.replace(/^(\w+\.)+|\(\)$/g, '') ?? ''),
    isPrimary: isTrue(call, 'primary_key'),
    isUnique: isTrue(call, 'unique'),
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
    .membersOf(owner)
    .some(({ symbol }) => spellings.includes(describe(invocationAt(symbol.body)).target ?? '-'))
  const holdsKey = refers && (to !== owner.symbol.shortName || call.options.has('remote_side'))
  const isMany = type
    ? /\b([lL]ist|[sS]et|WriteOnlyMapped|DynamicMapped)\[/.test(type.text)
    : !holdsKey && !isFalse(call, 'uselist')
  return { relation: { to, name, cardinality: isMany ? 'one-to-many' : holdsKey ? 'many-to-one' : 'one-to-one' } }
}

/** `Table(…)` objects. */
export function applyTables(schema: Schema, values: Values): void {
  const files = values.filesOf('python', SIGN).filter((file) => !isRevision(file))
  for (const call of invocationsAmong(files, 'Table')) createTable(schema, call, values)
}

/** Alembic's migrations, each after the one that it revises. */
export function applyRevisions(schema: Schema, values: Values): void {
  for (const file of inOrderOfRevision(values.filesOf('python', SIGN).filter(isRevision))) {
    const upgrades = invocationsIn(file.root, OPERATION).filter(({ node }) => file.symbolAt(node)?.name !== 'downgrade')
    for (const call of upgrades) migrate(schema, call, values)
  }
}

function inOrderOfRevision(files: SourceFile[]): SourceFile[] {
  const setting = ({ symbols }: SourceFile, name: string): string | undefined =>
    literalsOf(symbols.find((each) => each.name === name)?.body)[0]
  const byId = new Map(files.map((file) => [setting(file, 'revision'), file]))
  const parents = new Map(files.map((file) => [file, byId.get(setting(file, 'down_revision') ?? '')]))
  const depthOf = (file: SourceFile): number => {
    // A set visits what is added to it meanwhile, and nothing twice.
    const lineage = new Set([file])
    for (const each of lineage) lineage.add(parents.get(each) ?? each)
    return lineage.size
  }
  return files
    .map((file) => ({ file, depth: depthOf(file) }))
    .sort((a, b) => a.depth - b.depth || compareText(a.file.path, b.file.path))
    .map(({ file }) => file)
}

function isRevision({ symbols }: SourceFile): boolean {
  return symbols.some(({ name }) => name === 'down_revision')
}

function migrate(schema: Schema, call: Invocation, values: Values): void {
  // In a batch, the `with` around the call names the table.
  const batch =
    call.receiver?.text === 'op' ? undefined : call.node.closest(({ type }) => type === 'with_statement')?.parts[0]
  const named = batch && invocationsIn(batch, 'batch_alter_table')[0]?.arguments[0]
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
