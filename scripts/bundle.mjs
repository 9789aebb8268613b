// Builds dist/, or the folder given: the three entry points, the parser and its grammars, the page's script, and their licences.
import { build } from 'esbuild'
import { build as rolldown } from 'rolldown'
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, join, relative, resolve, sep } from 'node:path'
import { gzipSync } from 'node:zlib'

const outdir = process.argv[2] ?? 'dist'
const grammars = Object.values(JSON.parse(readFileSync('src/code/parsing/grammars.json', 'utf8')))

rmSync(outdir, { recursive: true, force: true })

/**
 * Each file costs Node about 2 ms to load, so what a pull request needs is in a few, in the order of need. Each takes
 * what these sources import, unless an earlier one has it.
 */
const CHUNKS = {
  options:
    /^src\/(code\/parsing\/parser|commands\/(renderers|grammar)|formats\/links|narration\/model-choice|services\/github\/host|tour\/study\/code\/wishes)\.ts/,
  reading: /^src\/(repository\/git-repository|commands\/(change-tour|range|reading|wording|write-file|marks))\.ts/,
  printing: /^src\/cli\/(checkout|output|wording)\.ts/,
  surface: /^src\/survey\/change\//,
  planning: /^src\/commands\/checked-tour\.ts/,
  comment: /^src\/formats\/comment\.ts/,
}

const programs = await bundle(
  { index: 'src/action/main.ts', cli: 'src/cli/main.ts', library: 'src/library/index.ts' },
  Object.entries(CHUNKS).map(([name, pattern]) => ({ name, test: (id) => pattern.test(pathOf(id)) })),
)
const thread = await bundle({ parser: 'src/code/parsing/worker.ts' }, [])

/** Answers with the files that went in. */
async function bundle(input, groups) {
  const { output } = await rolldown({
    input,
    platform: 'node',
    // The warning is about the parser's runtime, which is not ours to change.
    checks: { eval: false },
    resolve: {
      alias: {
        // Its main file loads its parts in a way that no bundler can follow.
        'jsonc-parser': resolve('node_modules/jsonc-parser/lib/esm/main.js'),
        // The same code as modules, which load faster.
        yaml: resolve('node_modules/yaml/browser/index.js'),
      },
    },
    // Of the toolkit, the Action uses nothing that needs its half a megabyte of HTTP client.
    treeshake: { moduleSideEffects: [{ test: /node_modules.(@actions|undici|tunnel)\b/, sideEffects: false }] },
    transform: { target: 'node20', define: { BUNDLED: 'true' } },
    output: { dir: outdir, codeSplitting: { groups }, minify: { mangle: false }, charset: 'ascii', comments: false },
  })
  return output.flatMap(({ moduleIds = [] }) => moduleIds.map(pathOf))
}

function pathOf(id) {
  return relative('.', id).replaceAll(sep, '/')
}

writeFileSync(join(outdir, 'package.json'), '{ "type": "module" }\n')
mkdirSync(join(outdir, 'wasm'))
copyFileSync('node_modules/web-tree-sitter/web-tree-sitter.wasm', join(outdir, 'wasm/web-tree-sitter.wasm'))
for (const grammar of grammars) {
  writeFileSync(join(outdir, 'wasm', `${basename(grammar)}.gz`), gzipSync(readFileSync(join('node_modules', grammar))))
}

// Mermaid loads each kind of chart on demand. The page draws only two, so the others are left out.
const onlyUsedCharts = {
  name: 'only-used-charts',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^katex$|\.mjs$/ }, ({ kind, path }) =>
      kind === 'dynamic-import' && !/\/(?:flowDiagram|erDiagram|dagre)-/.test(path) ? { external: true } : undefined,
    ),
}
const page = await build({
  entryPoints: ['src/page/main.ts'],
  bundle: true,
  minify: true,
  target: 'es2022',
  legalComments: 'none',
  metafile: true,
  write: false,
  plugins: [onlyUsedCharts],
})
writeFileSync(join(outdir, 'page.js.gz'), gzipSync(page.outputFiles[0].contents))

const sources = [
  ...programs,
  ...thread,
  ...Object.keys(page.metafile.inputs),
  ...grammars.map((grammar) => `node_modules/${grammar}`),
]
const packages = new Set(sources.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []))
const notices = [...packages]
  .sort((a, b) => (a < b ? -1 : 1))
  .map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|third.?party)/i.test(file))
    const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim())
    return [`${name} ${version} (${license})`, ...texts].join('\n\n')
  })
// That package ships other people's grammars without their notices.
notices.push(readFileSync('scripts/grammar-notices.txt', 'utf8').trim())
writeFileSync(join(outdir, 'licenses.txt'), `${notices.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`)
