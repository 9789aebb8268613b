/** `.scratch/kit.cjs`, which a JavaScript or TypeScript script loads before the project's code. */
export const NODE_KIT = String.raw`// What the scripts share: it prints each example's code with its values, and notes which functions ran.
// It also stops writes outside this folder, new processes and connections. That catches accidents; it is no sandbox.
const fs = require('node:fs')
const net = require('node:net')
const path = require('node:path')
const { Session } = require('node:inspector')
const { fileURLToPath } = require('node:url')
const { inspect, isDeepStrictEqual } = require('node:util')

const ROOT = path.dirname(__dirname)
const SHOW = /^\s*(await )?show(Error)?\(/
const examples = []
let unprinted = []

const cut = (text) => (text.length > 300 ? text.slice(0, 299) + '…' : text)
const told = (error) => cut((error instanceof Error ? error.constructor.name + ': ' + error.message : inspect(error)).replace(/\s*\n\s*/g, ' '))
const format = (value) => cut(inspect(value, { depth: 4, breakLength: Infinity, compact: true }).replace(/\n\s*/g, ' '))

function echo(count) {
  for (const line of unprinted.splice(0, count)) if (line.trim() && !SHOW.test(line)) console.log(line)
}

function print(label, result) {
  const at = unprinted.findIndex((line) => SHOW.test(line) && line.includes(label))
  const indent = /^ */.exec(unprinted[at] ?? '  ')[0]
  echo(at + 1)
  console.log(indent + label + ' → ' + result)
}

function isAlike(value, expected) {
  try {
    return isDeepStrictEqual(JSON.parse(JSON.stringify([value])), JSON.parse(JSON.stringify([expected])))
  } catch {
    return isDeepStrictEqual(value, expected)
  }
}

exports.example = (title, run) => void examples.push({ title, run })

exports.show = (label, value, ...expected) => {
  print(label, format(value))
  if (expected.length > 0 && !isAlike(value, expected[0])) console.log('UNEXPECTED: ' + label + ' is ' + format(value) + ', not ' + format(expected[0]))
}

exports.showError = async (label, run) => {
  try {
    print(label, format(await run()))
  } catch (error) {
    if (error?.code === 'BLOCKED') throw error
    print(label, 'throws ' + told(error))
  }
}

exports.findings = async () => {
  const lines = fs.readFileSync(process.argv[1], 'utf8').split('\n')
  const starts = lines.flatMap((line, at) => (line.startsWith('example(') ? at + 1 : []))
  let [passed, fail] = [0, undefined]
  process.on('uncaughtException', (error) => fail(error))
  process.on('beforeExit', () => setImmediate(fail, new Error('it waits for something that never happens')))
  functionsRun()
  for (const [index, { title, run }] of examples.entries()) {
    console.log('\n## ' + title)
    unprinted = lines.slice(starts[index], lines.indexOf('})', starts[index]))
    try {
      await new Promise((resolve, reject) => ((fail = reject), Promise.resolve().then(run).then(resolve, reject)))
      echo(Infinity)
      passed++
    } catch (error) {
      const next = unprinted.findIndex((line) => SHOW.test(line))
      const tried = /^( *)show\((.)(.*?)\2, /.exec(unprinted[next] ?? '')
      echo(next < 0 ? Infinity : next)
      if (tried) console.log(tried[1] + tried[3])
      console.log('FAILED: ' + told(error))
    }
  }
  console.log('\nFINDINGS: examples that ran to the end: ' + passed + ' of ' + examples.length)
  for (const [file, names] of functionsRun()) console.log('RAN ' + file + ': ' + [...names].join(', '))
  process.stdout.write('', () => process.exit(passed === examples.length ? 0 : 1))
}

const session = new Session()
session.connect()
session.post('Profiler.enable')
session.post('Profiler.startPreciseCoverage', { callCount: true })

/** By file, since the last call. A bundle has a comment that names each of its files. */
function functionsRun() {
  const found = new Map()
  session.post('Profiler.takePreciseCoverage', (_, { result }) => {
    for (const { url, functions } of result.filter(({ url }) => url.startsWith('file:') && !url.includes('/node_modules/'))) {
      const file = fileURLToPath(url)
      const bundle = file.endsWith('.bundle.cjs') ? fs.readFileSync(file, 'utf8') : ''
      const parts = [...bundle.matchAll(/^\/\/ (\S+\.\w+)$/gm)]
      for (const { functionName, ranges: [{ startOffset, endOffset }] } of functions.filter(({ ranges }) => ranges[0].count)) {
        // The bundler renames functions, and notes their own names beside them.
        const unnumbered = functionName.replace(/^_|\d+$/g, '')
        const noted = /^, "([^"]+)"\)/.exec(bundle.slice(endOffset, endOffset + 80))?.[1]
        const name = bundle.includes(', "' + unnumbered + '");') ? unnumbered : functionName || (bundle.endsWith('__name(', startOffset) && noted) || ''
        const home = parts.findLast(({ index }) => index < startOffset)?.[1] ?? path.relative(ROOT, file).replaceAll('\\', '/')
        if (/^[\w$#][\w$#. ]*$/.test(name) && !home.startsWith('.')) found.set(home, (found.get(home) ?? new Set()).add(name.replace(/^(module\.)?exports\.|^[gs]et /, '')))
      }
    }
  })
  return found
}

function forbid(owner, names, isHarmless = () => false) {
  for (const name of names.split(' ').flatMap((name) => [name, name + 'Sync']).filter((name) => owner[name])) {
    const original = owner[name]
    owner[name] = function (...args) {
      if (isHarmless.apply(this, args)) return original.apply(this, args)
      const what = name + '(' + (typeof args[0] === 'string' ? args[0] : '') + ')'
      const error = Object.assign(new Error('scratch blocked ' + what), { code: 'BLOCKED' })
      // This one reports a failure in its result, and libraries probe the machine with it as they load.
      if (name === 'spawnSync') return { error, status: null, signal: null, stdout: '', stderr: '' }
      throw error
    }
  }
}

function isInside(file) {
  if (typeof file === 'number' || typeof file?.fd === 'number') return true
  return path.resolve(file instanceof URL ? fileURLToPath(file) : String(file)).startsWith(__dirname + path.sep)
}

const WRITING = fs.constants.O_WRONLY | fs.constants.O_RDWR | fs.constants.O_CREAT
for (const owner of [fs, fs.promises]) {
  forbid(owner, 'writeFile appendFile truncate mkdir mkdtemp rm rmdir unlink chmod chown utimes createWriteStream', isInside)
  forbid(owner, 'rename link symlink', (from, to) => isInside(from) && isInside(to))
  forbid(owner, 'copyFile cp', (_, to) => isInside(to))
  forbid(owner, 'open', (file, flags) => isInside(file) || !(typeof flags === 'number' ? flags & WRITING : typeof flags === 'string' && /[wa+]/.test(flags)))
}
forbid(require('node:child_process'), 'spawn exec execFile fork')
forbid(require('node:dgram'), 'createSocket')

// A test client may serve the app on a free port and call it there.
const servers = []
forbid(net.Server.prototype, 'listen', function (port) {
  return (port?.port ?? port) === 0 && servers.push(this)
})
forbid(net.Socket.prototype, 'connect', (first, host) => {
  const to = typeof first === 'object' ? [first].flat()[0] : { port: first, host }
  return ['localhost', '127.0.0.1', '::1'].includes(to.host ?? 'localhost') && servers.some((server) => server.address()?.port === Number(to.port))
})
require('node:module').syncBuiltinESMExports()
`
