import { execFile, execFileSync } from 'node:child_process'
import { hash } from 'node:crypto'
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { Ajv } from 'ajv'
import { FORMATS } from '../../src/commands/renderers.ts'
import { scratchFolder, TestRepo } from '../support/repo.ts'
import { built, QUICK_START } from '../support/run.ts'
import { commitSample } from '../support/sample.ts'

const sample = new TestRepo()
const { base, head } = commitSample(sample)
const range = `${base}...${head}`
// Without the settings that `npm test` passes down, and with no way to download anything.
const env = { PATH: process.env.PATH, HOME: scratchFolder(), npm_config_offline: 'true' }

async function run(cwd: string, command: string, ...args: string[]) {
  return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 1e8 })).stdout
}

/** This repository's files, with the build under test. */
function publish() {
  const copy = new TestRepo()
  const tracked = execFileSync('git', ['ls-files', '-z', '--', ':!dist'], { encoding: 'utf8' }).split('\0')
  for (const path of tracked.filter((each) => existsSync(each))) cpSync(path, join(copy.dir, path))
  cpSync(built('dist'), join(copy.dir, 'dist'), { recursive: true })
  copy.commit()
  return copy.dir
}

const projects = { tarball: scratchFolder(), 'git URL': scratchFolder() }

async function install(project: string, source: string) {
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }')
  await run(project, 'npm', 'install', '--no-audit', source)
}

beforeAll(async () => {
  const published = publish()
  await install(projects.tarball, `./${(await run(projects.tarball, 'npm', 'pack', '--silent', published)).trim()}`)
  await install(projects['git URL'], `git+${pathToFileURL(published).href}`)
}, 180_000)

it.each(Object.entries(projects))('from a %s, brings no other package, and runs through npx', async (_, project) => {
  expect(readdirSync(join(project, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['pr-tour'])
  expect(await run(project, 'npx', 'pr-tour', 'diff', range, '--repo', sample.dir)).toContain('isReserved')
})

it('is the same from both, in every byte and mode', () => {
  const [packed, cloned] = Object.values(projects).map((project) => {
    const folder = join(project, 'node_modules/pr-tour')
    return readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .sort()
      .map((name) => {
        const stats = statSync(join(folder, name))
        return [name, stats.mode, stats.isFile() && hash('sha256', readFileSync(join(folder, name)))]
      })
  })
  expect(cloned).toEqual(packed)
})

describe('once installed', () => {
  const project = projects.tarball
  const cli = [...QUICK_START, join(project, 'node_modules/pr-tour/dist/cli.js')]

  it('prints every format, and the library prints the same', async () => {
    const program = `
      import { buildTour, FORMATS, formatTour } from 'pr-tour'
      const [repo, range] = process.argv.slice(2)
      const texts = []
      for (const format of FORMATS) {
        const tour = await buildTour({ repo, range, walkthrough: format === 'walkthrough' })
        texts.push(await formatTour(tour, format, { repo, prUrl: 'https://github.com/acme/shop/pull/7' }))
      }
      console.log(JSON.stringify(texts))`
    writeFileSync(join(project, 'print.js'), program)
    const texts = JSON.parse(await run(project, 'node', 'print.js', sample.dir, range))
    const flags = ['--repo', sample.dir, '--pr-url', 'https://github.com/acme/shop/pull/7']
    for (const [index, format] of FORMATS.entries()) {
      expect(texts[index]).toContain('isReserved')
      expect(await run(project, 'node', ...cli, 'diff', range, ...flags, '--format', format)).toBe(texts[index])
    }
  })

  it('has types that need no other package', async () => {
    const program = `
      import { buildTour, formatTour, type Tour } from 'pr-tour'
      const tour: Tour = await buildTour({ command: 'trace', target: 'renew' })
      // @ts-expect-error
      await formatTour(tour, 'pdf')`
    writeFileSync(join(project, 'typed.ts'), program)
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022']
    expect(await run(project, 'node', resolve('node_modules/typescript/bin/tsc'), ...flags, 'typed.ts')).toBe('')
  })

  it("has a schema that the tour's JSON fits", async () => {
    const schema = JSON.parse(readFileSync(join(project, 'node_modules/pr-tour/schemas/tour.schema.json'), 'utf8'))
    const fits = new Ajv({ strict: false }).compile(schema)
    const tour = JSON.parse(await run(sample.dir, 'node', ...cli, 'diff', range, '--format', 'json'))
    expect([fits(tour), fits({ ...tour, stops: [{ id: 1 }] })]).toEqual([true, false])
  })
})
