import { compareText } from '../base/collections.ts'
import { ROLLBACK_FILE } from '../change/files/migrations.ts'
import { languageOf } from '../code/languages/registry.ts'
import { SourceFile } from '../code/source-file.ts'
import type { Codebase } from './codebase.ts'
import { compareSites, type Entity } from './facts.ts'
import { applyRailsModels, applyRailsSchema } from './frameworks/entities/active-record.ts'
import { isMigration } from './frameworks/entities/migrations.ts'
import { prismaEntities } from './frameworks/entities/prisma.ts'
import { linked, modelsAmong, stemOf } from './frameworks/entities/registry.ts'
import { Schema } from './frameworks/entities/schema.ts'
import { applySql } from './frameworks/entities/sql.ts'
import { applyRevisions } from './frameworks/entities/sqlalchemy.ts'
import { siteOf } from './frameworks/reading/invocations.ts'
import { contentOf, isString } from './frameworks/reading/literals.ts'
import { valuesOf } from './frameworks/reading/survey.ts'
import { Values } from './frameworks/reading/values.ts'

const MOST_SCHEMA_FILES = 3000
const CHANGES_TABLE = /\b(create|alter|drop) table\b|\bcreate unique index\b/gi

/** By path and line. Where models describe a database, its SQL is not told a second time. */
export function entitiesOf(codebase: Codebase): Promise<Entity[]> {
  return codebase.once(entitiesOf, async () => {
    const values = await valuesOf(codebase)
    const models = [
      ...prismaEntities(await codebase.workspace.read(pathsLike(codebase, /\.prisma$/))),
      ...modelsAmong(values).filter(({ path }) => !isMigration(path)),
    ]
    const tables = await tablesOf(codebase, values)
    const modelled = new Set(models.flatMap(({ name, table = name }) => [stemOf(name), stemOf(table)]))
    const others = tables.filter(({ name }) => !modelled.has(stemOf(name)))
    const isSameDatabase = others.length < tables.length && others.length <= tables.length / 2
    return linked([...models, ...(isSameDatabase ? [] : others)]).sort(compareSites)
  })
}

async function tablesOf(codebase: Codebase, values: Values): Promise<Entity[]> {
  const schema = new Schema()
  for (const [path, text] of await codebase.workspace.read(pathsLike(codebase, /(^|\/)db\/schema\.rb$/))) {
    // It says that it is generated, so the survey has not parsed it.
    const language = languageOf(path)
    const file = language && text !== undefined && (await SourceFile.parse(path, text, language))
    if (!(file instanceof SourceFile)) continue
    applyRailsSchema(schema, file)
  }
  if (schema.entities().length === 0) await applyMigrations(schema, codebase, values)
  applyRailsModels(schema, values)
  return schema.entities()
}

async function applyMigrations(schema: Schema, codebase: Codebase, values: Values): Promise<void> {
  const scripts = pathsLike(codebase, /\.sql$/i).filter((path) => !ROLLBACK_FILE.test(path))
  const texts = await codebase.workspace.read(scripts)
  for (const path of scripts) applySql(schema, texts.get(path) ?? '', { path, line: 1 })
  const migrations = await codebase.parse(pathsLike(codebase, /(^|\/)(migrations?|versions)\/.*\.(py|go|[jt]s)$/))
  const withMigrations = new Values([...new Set([...values.files, ...migrations])], codebase.workspace)
  for (const file of withMigrations.files) applyEmbeddedSql(schema, file)
  applyRevisions(schema, withMigrations)
}

/** In the order in which migrations run: `V2` before `V10`. */
function pathsLike({ files }: Codebase, pattern: RegExp): string[] {
  const padded = (path: string): string => path.replace(/\d+/g, (digits) => digits.padStart(20, '0'))
  return files
    .filter(
      ({ path, role }) =>
        pattern.test(path) && role !== 'test' && !/(^|\/)(node_modules|vendor|testdata|fixtures)\//.test(path),
    )
    .slice(0, MOST_SCHEMA_FILES)
    .map(({ path }) => path)
    .sort((a, b) => compareText(padded(a), padded(b)))
}

function applyEmbeddedSql(schema: Schema, file: SourceFile): void {
  let end = 0
  for (const { index } of file.root.source.text.matchAll(CHANGES_TABLE)) {
    const leaf = index < end ? undefined : file.root.leafAt(index)
    const string = leaf && (isString(leaf) ? leaf : leaf.closest(isString))
    if (!string || string.closest(({ isComment }) => isComment)) continue
    end = string.end
    if (!/down|drop|revert|reset|rollback/i.test(file.symbolAt(string)?.shortName ?? ''))
      applySql(schema, contentOf(string), siteOf(string))
  }
}
