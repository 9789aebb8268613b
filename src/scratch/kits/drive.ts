/** `.scratch/drive.cjs`, for a script that drives a toolchain. */
export const DRIVE_KIT = String.raw`// What the scripts share: it runs each step in a copy of the project, so that builds leave the project as it is.
const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')

const ROOT = path.dirname(__dirname)
const WORK = path.join(__dirname, '.work')
const COPY = path.join(WORK, 'copy')
const NO_TEST = /no tests to run|running 0 tests|Running 0 tests|No tests? (executed|matches)/
const steps = []

/** A file that is unchanged keeps its time, so that the next build is short. */
function copyProject() {
  const list = ['-c', 'core.fsmonitor=false', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']
  const names = spawnSync('git', list, { cwd: ROOT, encoding: 'utf8', maxBuffer: Infinity }).stdout.split('\0')
  const record = path.join(WORK, 'copied.json')
  const before = fs.existsSync(record) ? JSON.parse(fs.readFileSync(record, 'utf8')) : {}
  const stamps = {}
  for (const name of names.filter((name) => name && !name.startsWith('.scratch/'))) {
    const found = fs.lstatSync(path.join(ROOT, name), { throwIfNoEntry: false })
    if (found) stamps[name] = found.mtimeMs
  }
  for (const name of Object.keys({ ...before, ...stamps }).filter((name) => before[name] !== stamps[name])) {
    if (!path.join(COPY, name).startsWith(COPY + path.sep)) continue
    fs.rmSync(path.join(COPY, name), { force: true, recursive: true })
    if (name in stamps) fs.cpSync(path.join(ROOT, name), path.join(COPY, name), { recursive: true, verbatimSymlinks: true })
  }
  fs.writeFileSync(record, JSON.stringify(stamps))
}

function run({ source, folder = '', command, env = {}, isBuild, isHelp }) {
  if (source) {
    const lines = fs.readFileSync(path.join(ROOT, source.path), 'utf8').split(/\r?\n/).slice(source.start - 1, source.end)
    for (const line of lines) console.log('  ' + line.replace(/^\s*/.exec(lines[0])[0], '').replaceAll('\t', '    '))
  }
  console.log('  $ ' + command.join(' '))
  const placed = (text) => text.replace('{work}', () => WORK).replace('{root}', () => ROOT)
  const [program, ...args] = command.map(placed)
  const given = Object.fromEntries(Object.entries(env).map(([name, value]) => [name, placed(value)]))
  const options = { cwd: path.join(COPY, folder), env: { ...process.env, ...given }, encoding: 'utf8', maxBuffer: Infinity }
  const { error, status, stdout, stderr } = spawnSync(program, args, options)
  if (error) return error.code === 'ENOENT' ? program + ' is not installed, or not on the PATH' : error.message
  // A build reports its progress on standard error.
  const lines = (status === 0 && stdout.trim() ? stdout : stdout + stderr).split('\n').filter((line) => line.trim())
  if (!isBuild || status !== 0) for (const line of isHelp ? lines.slice(0, 25) : lines.slice(-12)) console.log('  ' + line)
  if (status === 0 || (isHelp && /^\s*usage/im.test(lines.join('\n')))) return NO_TEST.test(stdout) ? 'the toolchain did not find the test' : undefined
  const said = lines.find((line) => /offline mode|GOPROXY=off|no matching package/.test(line)) ?? lines.find((line) => /error|cannot|could not|--- FAIL/i.test(line))
  return said?.trim() ?? program + ' exited with status ' + status
}

exports.step = (title, step) => void steps.push({ title, ...step })

exports.findings = () => {
  fs.mkdirSync(COPY, { recursive: true })
  copyProject()
  let passed = 0
  for (const step of steps) {
    console.log('\n## ' + step.title)
    const fault = run(step)
    if (!fault) passed++
    else console.log('FAILED: ' + fault)
    if (fault && (step.isBuild || /is not installed|offline mode|GOPROXY=off|no matching package/.test(fault))) break
  }
  console.log('\nFINDINGS: steps that succeeded: ' + passed + ' of ' + steps.length)
  process.exitCode = passed === steps.length ? 0 : 1
}
`
