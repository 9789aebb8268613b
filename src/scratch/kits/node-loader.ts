/** `.scratch/run.cjs`, for code that Node cannot load as it is written. `home` is the package's folder. */
export function nodeLoader(home: string): string {
  return String.raw`// Runs a script of this folder with the project's own esbuild or TypeScript.
const fs = require('node:fs')
const Module = require('node:module')
const path = require('node:path')
const { pathToFileURL } = require('node:url')

const ROOT = path.dirname(__dirname)
const HOME = path.join(ROOT, ${JSON.stringify(home)})
const script = path.resolve(process.argv[2])
process.argv.splice(1, 2, script)

function find(name, from = path.join(HOME, 'package.json')) {
  try {
    return Module.createRequire(from).resolve(name)
  } catch {
    return undefined
  }
}

/** Each file keeps its own place, wherever its compiled form lies. */
function placed(file) {
  const text = fs.readFileSync(file, 'utf8').replaceAll('import.meta.url', JSON.stringify(pathToFileURL(file).href))
  const folder = JSON.stringify(path.dirname(file))
  const own = /(const|let|var) __dirname/.test(text) ? text : text.replace(/(?<![\w.$])__dirname\b/g, () => folder)
  return own.replaceAll('import.meta.dirname', folder)
}

async function withEsbuild(esbuild) {
  const outfile = path.join(__dirname, '.work', path.basename(script) + '.bundle.cjs')
  const setup = (build) => {
    build.onResolve({ filter: /^\.\/kit\.cjs$/ }, () => ({ path: path.join(__dirname, 'kit.cjs'), external: true }))
    // Installed packages are loaded from where they are.
    build.onResolve({ filter: /^[^./]/ }, async ({ path: name, kind, importer, resolveDir, pluginData }) => {
      if (pluginData || kind === 'entry-point') return undefined
      const found = await build.resolve(name, { kind, resolveDir: importer === script ? HOME : resolveDir, pluginData: true })
      if (path.isAbsolute(found.path) && !found.path.includes('node_modules')) return { path: found.path }
      if (/\.(s?css|less)$/.test(found.path)) return { path: found.path }
      return { path: find(name, importer) ?? (found.path || name), external: true }
    })
    build.onLoad({ filter: /\.[cm]?[jt]sx?$/ }, ({ path: file }) => ({ contents: placed(file), loader: /\.[cm]?ts$/.test(file) ? 'ts' : 'tsx' }))
  }
  const loader = Object.fromEntries(['.css', '.scss', '.less', '.svg', '.png', '.woff2'].map((end) => [end, 'empty']))
  const options = { bundle: true, platform: 'node', format: 'cjs', target: 'node' + process.versions.node, keepNames: true, logLevel: 'silent' }
  await esbuild.build({ ...options, entryPoints: [script], outfile, loader, absWorkingDir: ROOT, define: { 'import.meta.env': '{}' }, plugins: [{ name: 'scratch', setup }] })
  return outfile
}

function withTypeScript(ts) {
  const config = ts.findConfigFile(HOME, fs.existsSync)
  const { options = {} } = config ? ts.parseJsonConfigFileContent(ts.readConfigFile(config, ts.sys.readFile).config, ts.sys, path.dirname(config)) : {}
  const { experimentalDecorators, emitDecoratorMetadata, useDefineForClassFields, jsxImportSource, jsxFactory, esModuleInterop = !config } = options
  const jsx = options.jsx > ts.JsxEmit.ReactNative ? options.jsx : ts.JsxEmit.React
  const compilerOptions = { experimentalDecorators, emitDecoratorMetadata, useDefineForClassFields, jsxImportSource, jsxFactory, jsx, module: 'commonjs', target: 'es2019' }
  // These kinds of module imply it.
  compilerOptions.esModuleInterop = esModuleInterop || options.module !== ts.ModuleKind.CommonJS
  for (const end of ['.ts', '.tsx', '.mts', '.cts', '.jsx', '.js', '.mjs']) {
    const usual = require.extensions[end] ?? require.extensions['.js']
    require.extensions[end] = (module, file) => {
      if (file.includes('node_modules') || file.endsWith('.cjs')) return usual(module, file)
      const fileName = file.replace(/\.m([jt]s)$/, '.$1')
      module._compile(ts.transpileModule(placed(file), { fileName, compilerOptions }).outputText, file)
    }
  }
  const resolve = Module._resolveFilename
  Module._resolveFilename = function (name, parent, ...rest) {
    const isOwn = parent?.filename && !parent.filename.includes('node_modules')
    const found = isOwn && ts.resolveModuleName(name, parent.filename, options, ts.sys).resolvedModule?.resolvedFileName
    return found && !/\.d\.[cm]?ts$|node_modules/.test(found) ? path.resolve(found) : resolve.call(this, name, parent, ...rest)
  }
  return script
}

async function compiled() {
  // A strict package manager shows esbuild only to the tool that depends on it.
  const hosts = [find('tsx'), find('tsup'), find('vite'), find('vitest') && find('vite', find('vitest'))].filter(Boolean)
  const esbuild = find('esbuild') ?? hosts.map((host) => find('esbuild', host)).find(Boolean)
  if (esbuild) return withEsbuild(require(esbuild))
  const ts = find('typescript') && require(find('typescript'))
  if (ts?.transpileModule) return withTypeScript(ts)
  if (process.features.typescript) return undefined
  throw new Error("neither esbuild nor typescript is installed in this project: install the project's dependencies")
}

compiled()
  .then((file) => {
    require('./kit.cjs')
    return file ? require(file) : import(pathToFileURL(script).href)
  })
  .catch((error) => {
    console.log('FAILED: ' + String(error).split('\n').slice(0, 2).join(' '))
    process.exit(1)
  })
`
}
