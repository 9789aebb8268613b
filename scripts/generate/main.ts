// Writes the files that are made from the source. With --check, it only says which are stale.
import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { generateDtsBundle } from 'dts-bundle-generator'
import { format, type FormatConfig } from 'oxfmt'
import { createGenerator } from 'ts-json-schema-generator'
import * as z from 'zod'
import { settingsSchema } from '../../src/commands/settings-schema.ts'
import { narrationSchema } from '../../src/narration/narration.ts'
import { reference } from './reference.ts'

const json = (value: unknown): string => JSON.stringify(value, undefined, 2)

function tourSchema(): unknown {
  // Later releases add fields, which a reader with this schema must still accept.
  const config = {
    path: 'src/tour/tour.ts',
    tsconfig: 'tsconfig.json',
    skipTypeCheck: true,
    additionalProperties: true,
  }
  return createGenerator(config).createSchema('Tour')
}

/** The project's own compiler writes them many times as fast as the older one that the bundler brings. */
function declarations(): string {
  const compiler = ['node_modules/typescript/bin/tsc', '-p', 'scripts/generate/tsconfig.emit.json']
  execFileSync(process.execPath, compiler, { stdio: 'inherit' })
  const entry = { filePath: '.demo/types/library/index.d.ts', output: { noBanner: true, exportReferencedTypes: false } }
  return generateDtsBundle([entry], { preferredConfigPath: 'scripts/generate/tsconfig.bundle.json' }).join('')
}

const files = {
  'docs/reference.md': reference(),
  'library.d.ts': `// Made by "npm run generate".\n${declarations()}`,
  'schemas/narration.schema.json': json(z.toJSONSchema(narrationSchema, { target: 'draft-7', io: 'input' })),
  'schemas/settings.schema.json': json(z.toJSONSchema(settingsSchema, { target: 'draft-7' })),
  'schemas/tour.schema.json': json(tourSchema()),
}

const style = JSON.parse(readFileSync('.oxfmtrc.json', 'utf8')) as FormatConfig
for (const [filepath, text] of Object.entries(files)) {
  const { code: fresh, errors } = await format(filepath, text, style)
  if (errors[0]) throw new Error(`${filepath}: ${errors[0].message}`)
  if (!process.argv.includes('--check')) writeFileSync(filepath, fresh)
  else if (!existsSync(filepath) || readFileSync(filepath, 'utf8') !== fresh) {
    console.error(`${filepath} is stale: run "npm run generate" and commit it.`)
    process.exitCode = 1
  }
}
