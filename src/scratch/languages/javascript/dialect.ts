import { posix } from 'node:path'
import { groupBy, unique } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { Import } from '../../../code/language.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { NODE_KIT } from '../../kits/node.ts'
import { nodeLoader } from '../../kits/node-loader.ts'
import { FOLDER } from '../../script.ts'
import { captionOf, type Dialect, type Place, quoted } from '../dialect.ts'
import { snippetPiece } from './pieces.ts'
import { testsIn } from './tests.ts'

const BUILT_IN = new Set(
  `show showError console undefined NaN Infinity arguments Object Array String Number Boolean Symbol BigInt Map Set WeakMap
  WeakSet Date RegExp JSON Math Promise Proxy Reflect Intl Error TypeError RangeError SyntaxError parseInt parseFloat isNaN
  isFinite encodeURI decodeURI encodeURIComponent decodeURIComponent atob btoa structuredClone setTimeout clearTimeout
  setImmediate queueMicrotask Buffer ArrayBuffer DataView Uint8Array Uint16Array Uint32Array Int32Array Float64Array URL
  URLSearchParams Request Response Headers FormData Blob File TextEncoder TextDecoder ReadableStream WritableStream
  TransformStream AbortController AbortSignal Event EventTarget crypto`.split(/\s+/),
)
const FRAMEWORK = /\b(vitest|jest|chai|sinon|mocha|node:test|ava|expect)\b/
const TYPESCRIPT = /\.[cm]?tsx?$/

export const javascript: Dialect = {
  fence: /^([jt]s|[jt]sx|[cm]js|javascript|typescript)?$/,
  unwantedImport:
    /^(node:)?(fs|child_process|net|tls|https?|http2|dgram|dns|cluster|worker_threads|test|assert|process)(\/|$)|^(@?(vitest|jest|playwright|testing-library|prisma)|chai|sinon|ava|tap|tape|uvu|msw|nock|bun:\w+|fs-extra|rimraf|execa|axios|got|node-fetch|undici|ws|pg|mysql2?|mongodb|mongoose|(io)?redis|puppeteer)(\/|$)/,
  isBuiltIn: (name) => BUILT_IN.has(name),
  testsIn,
  snippetPiece,
  imported,
  importOf,
  call: ({ symbol }, given, receiver) => {
    const callee =
      symbol.kind === 'class' ? `new ${symbol.shortName}` : [receiver, symbol.shortName].filter(Boolean).join('.')
    return `${symbol.modifiers?.includes('async') ? 'await ' : ''}${callee}(${given.join(', ')})`
  },
  assign: (name, value) => `const ${name} = ${value}`,
  listing: ({ path }) => ({
    imports: [{ specifier: fromFolder(path), local: 'exported' }],
    lines: ['show("{ ...exported }", { ...exported })'],
  }),
  tidy: (lines) => {
    // `let app`, and then a hook's `app = …`.
    const tidied = [...lines]
    for (const [index, line] of lines.entries()) {
      const name = /^let ([\w$]+);?$/.exec(line)?.[1]
      const assigned = name ? lines.findIndex((other) => other.startsWith(`${name} = `)) : -1
      if (assigned > index) [tidied[index], tidied[assigned]] = ['', `let ${lines[assigned]}`]
    }
    return tidied.filter(Boolean)
  },
  script(stem, examples, file, place) {
    const imports = examples.flatMap((example) => example.imports)
    const files = [
      file,
      ...imports.flatMap(({ specifier }) => place.codebase.workspace.file(posix.join(FOLDER, specifier)) ?? []),
    ]
    const isCompiled = files.some(needsCompiler)
    const isCommon = !isCompiled && !files.some(isModule)
    const name = `${stem}.${files.some(({ path }) => TYPESCRIPT.test(path)) ? 'ts' : isCommon ? 'cjs' : 'mjs'}`
    const helpers = ['example', 'findings', 'show', 'showError'].filter(
      (helper) => helper !== 'showError' || examples.some(({ lines }) => lines.join().includes(helper)),
    )
    const all = [...helpers.map((helper) => ({ specifier: './kit.cjs', name: helper, local: helper })), ...imports]
    const blocks = examples.map((example) =>
      [`example(${quoted(captionOf(example))}, async () => {`, ...example.lines.map((line) => `  ${line}`), '})'].join(
        '\n',
      ),
    )
    return {
      name,
      body: [importLines(all, isCommon).join('\n'), ...blocks, 'findings()'].join('\n\n'),
      command: ['node', ...(isCompiled ? [`${FOLDER}/run.cjs`] : []), `${FOLDER}/${name}`],
      kit: { 'kit.cjs': NODE_KIT, ...(isCompiled && { 'run.cjs': nodeLoader(place.home) }) },
    }
  },
}

function isModule({ root }: SourceFile): boolean {
  return root.child('import_statement', 'export_statement') !== undefined
}

/** Node loads no types, no JSX, and no `import` that leaves out a file's extension. */
function needsCompiler({ path, imports }: SourceFile): boolean {
  const isShort = ({ specifier }: Import): boolean => specifier.startsWith('.') && !/\.[cm]?js(on)?$/.test(specifier)
  return (
    TYPESCRIPT.test(path) ||
    path.endsWith('x') ||
    imports.some(({ node, imports }) => node.type.endsWith('_statement') && imports.some(isShort))
  )
}

function fromFolder(path: string): string {
  return `../${path}`
}

function imported(found: Import, file: SourceFile, place: Place): Import | undefined {
  const { codebase } = place
  const { specifier } = found
  const parsed = codebase.files.flatMap(({ path }) => codebase.workspace.file(path) ?? [])
  const home = file.packages?.find(({ name }) => `${specifier}/`.startsWith(`${name}/`))
  const target = parsed.find(
    (each) =>
      each.language.family === 'javascript' &&
      !each.path.endsWith('.d.ts') &&
      file.language.locates(specifier, file, each) === 'file',
  )
  if (target) {
    if (codebase.roleOf(target.path) === 'test' && FRAMEWORK.test(target.root.text)) return undefined
    // What `require` gives, `import` calls the default.
    const name = found.name ?? (isModule(target) ? undefined : 'default')
    return { ...found, name, specifier: fromFolder(target.path) }
  }
  if (!home && !specifier.startsWith('.'))
    return { ...found, name: found.name ?? (isModule(file) ? undefined : 'default') }
  // The package's own name, or its folder, leads to a build, which may be missing or stale.
  const [own, ...others] = codebase.workspace
    .named(found.name ?? '')
    .filter(
      (each) =>
        each.file.path.startsWith(home?.folder ?? place.home) &&
        codebase.roleOf(each.file.path) === 'source' &&
        importOf(each),
    )
  if (own && others.length === 0 && found.name !== 'default')
    return { ...importOf(own), specifier: fromFolder(own.file.path), local: found.local }
  const path = posix.join(posix.dirname(file.path), specifier)
  const isThere =
    specifier.startsWith('.') && (codebase.roleOf(path) ?? codebase.roleOf(posix.join(path, 'package.json')))
  return home || isThere
    ? { ...found, name: found.name ?? 'default', specifier: home ? specifier : fromFolder(path) }
    : undefined
}

function importOf({ symbol, file }: Definition): Import | undefined {
  const { shortName: local, modifiers = [], parent } = symbol
  if (
    parent ||
    symbol.owner ||
    ['type', 'interface'].includes(symbol.kind) ||
    !/^[\w$]+$/.test(local) ||
    local === 'default'
  )
    return undefined
  const alias = file.language.exportAliasesOf?.(file.root).find(({ name }) => name === local)?.alias
  const listed = file.root.parts.filter(({ text }) =>
    /^(export \{|module\.exports = \{|(module\.)?exports\.)/.test(text),
  )
  const isListed = listed.some(({ text }) =>
    (text.startsWith('export ') || text.includes('exports = ') ? text : (text.split('=')[0] ?? ''))
      .split(/[^\w$]+/)
      .includes(local),
  )
  const name = modifiers.includes('default')
    ? 'default'
    : modifiers.includes('export')
      ? local
      : (alias ?? (isListed ? local : undefined))
  return name === undefined ? undefined : { specifier: fromFolder(file.path), name, local }
}

function importLines(imports: Import[], isCommon: boolean): string[] {
  const distinct = unique(imports, ({ local }) => local)
  return [...groupBy(distinct, ({ specifier }) => specifier)].flatMap(([specifier, group]) => {
    const line = (names: string): string =>
      isCommon ? `const ${names} = require(${quoted(specifier)})` : `import ${names} from ${quoted(specifier)}`
    const wholes = group.filter(({ name }) => name === undefined || name === 'default')
    const named = group
      .filter((each) => !wholes.includes(each))
      .map(({ name, local }) => (name === local ? name : `${name}${isCommon ? ':' : ' as'} ${local}`))
    return [
      ...wholes.map(({ name, local = '' }) => line(name || isCommon ? local : `* as ${local}`)),
      ...(named.length > 0 ? [line(`{ ${named.join(', ')} }`)] : []),
    ]
  })
}
