import { posix } from 'node:path'
import type { Import } from '../../../code/language.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { nodeLoader } from '../../kits/node-loader.ts'
import { NODE_KIT } from '../../kits/node.ts'
import { captionOf, FOLDER } from '../../script.ts'
import type { Dialect } from '../dialect.ts'
import { quoted, shown } from '../literals.ts'
import { fromFolder, imported, importLines, importOf, isModule } from './imports.ts'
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
  blank: ({ shortName }) => `Object.create(${shortName}.prototype)`,
  assign: (name, value) => `const ${name} = ${value}`,
  listing(file) {
    const [type] = file.symbols.flatMap((symbol) => (symbol.kind === 'class' && importOf({ symbol, file })) || [])
    const value = type ? `Object.getOwnPropertyNames(${type.local}.prototype)` : '{ ...exported }'
    return {
      imports: [type ?? { specifier: fromFolder(file.path), local: 'exported' }],
      lines: [shown(value)],
    }
  },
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

/** Node loads no types, no JSX, and no `import` that leaves out a file's extension. */
function needsCompiler({ path, imports }: SourceFile): boolean {
  const isShort = ({ specifier }: Import): boolean => specifier.startsWith('.') && !/\.[cm]?js(on)?$/.test(specifier)
  return (
    TYPESCRIPT.test(path) ||
    path.endsWith('x') ||
    imports.some(({ node, imports }) => node.type.endsWith('_statement') && imports.some(isShort))
  )
}
