// Runs a TypeScript script, which Node 20 cannot do alone: node scripts/run.mjs SCRIPT [ARGUMENTS]
import { build } from 'esbuild'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'

const [script] = process.argv.splice(2, 1)
const outfile = resolve('.demo', `${script.replace(/\W/g, '-')}.mjs`)
await build({ entryPoints: [script], outfile, bundle: true, packages: 'external', platform: 'node', format: 'esm' })
await import(pathToFileURL(outfile).href)
