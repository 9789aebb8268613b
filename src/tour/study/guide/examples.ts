import { posix } from 'node:path'
import { groupBy, largestGroups, unique } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import { languageOf } from '../../../code/languages/registry.ts'
import { type CodeSymbol, isType } from '../../../code/symbols.ts'
import { wordsOf } from '../../../code/words.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { entitiesOf } from '../../../survey/entities.ts'
import { entryPointsOf } from '../../../survey/entry-points.ts'
import { environmentOf } from '../../../survey/environment.ts'
import { type Route, routeLabel, type Site, UNKNOWN } from '../../../survey/facts.ts'
import { routesOf } from '../../../survey/routes.ts'
import { isAside } from '../../../survey/standing.ts'
import { singular } from '../../../survey/steps/names.ts'
import { filesLike, matchesIn, migrationsOf, pathsLike, withinProject } from './own-files.ts'

/** One existing thing of the kind that is to be added. */
export interface Example extends Site {
  label: string
  /** Set where it has a file to itself, so that a new one needs a new file. */
  isFile: boolean
  definition?: Definition
  route?: Route
}

export interface Kind {
  /** In the singular: "route". */
  name: string
  examples: Example[]
}

const MOST_ROUTE_FILES = 60
const SYNONYMS = new Map(
  Object.entries({
    endpoint: 'route',
    api: 'route',
    subcommand: 'command',
    cmd: 'command',
    entity: 'model',
    table: 'model',
    column: 'migration',
    spec: 'test',
    variable: 'setting',
    env: 'setting',
    worker: 'job',
  }),
)
/** What a folder or a file of the kind may be called. */
const ALSO_CALLED = new Map(
  Object.entries({ command: ['cmd'], middleware: ['plug', 'interceptor'], job: ['worker', 'task'] }),
)
const ROUTE_BY_PLACE = /(^|\/)(app\/.+\/route|pages\/api\/.+|routes\/.+\/\+server)\.[jt]s$/
const ROUTING_FILE = /(^|\/)(rout(es?|er|ing)|http|api)(\/[^.]+)?\.(php|go|rs|kt|[jt]s)$/
const ROUTING_LINE = /^\s*(?:Route::|\w*\.|\$\w+->)(?:get|post|route)\(\s*["'](\/[\w/{}:-]+)["'], *[\w[$]/i
/** What begins so gets or makes a thing, and is none. */
const ACCESSOR = /^(get|set|is|has|add|new|create|make|find)$/
const FACTS = new Map<string, (codebase: Codebase) => Example[] | Promise<Example[]>>([
  ['route', routes],
  ['command', (codebase) => entries(codebase, 'command')],
  ['job', (codebase) => entries(codebase, 'job')],
  ['model', models],
  ['setting', settings],
  ['migration', (codebase) => migrationsOf(codebase).reverse().map(wholeFile)],
  ['test', tests],
])

export const KNOWN_KINDS = [...FACTS.keys(), 'middleware']

/** The things of one kind, as facts know them, or else as folders, files and symbols are named. */
export async function kindNamed(codebase: Codebase, word: string): Promise<Kind | undefined> {
  const name = SYNONYMS.get(singular(word)) ?? singular(word)
  const known = await FACTS.get(name)?.(codebase)
  if (known?.length) return { name, examples: known }
  // A framework's `Router` or `Route` class is not a route.
  if (name === 'route') return undefined
  const files = filesOfKind(codebase, name)
  const examples = files.length > 1 || name === 'migration' ? files : ((await symbolsOfKind(codebase, name)) ?? files)
  return examples.length > 0 ? { name, examples } : undefined
}

async function routes(codebase: Codebase): Promise<Example[]> {
  const all = await routesOf(codebase)
  const own = all.filter(({ path }) => !isAside(codebase, path))
  if (own.length === 0) return routesByLook(codebase)
  const whole = own.filter(({ handler, url }) => handler && !url.includes(UNKNOWN))
  return (whole.length > 0 ? whole : own).map((route) => ({
    path: route.path,
    line: route.line,
    label: routeLabel(route),
    isFile: false,
    definition: route.handler,
    route,
  }))
}

/** For a framework that is not known: a file that is a route by its place, or a line that reads like one. */
async function routesByLook(codebase: Codebase): Promise<Example[]> {
  const isOwn = (path: string): boolean => codebase.roleOf(path) === 'source' && !isAside(codebase, path)
  const placed = pathsLike(codebase, ROUTE_BY_PLACE).filter(isOwn)
  if (placed.length > 0)
    return placed.map((path) => ({ path, line: 1, label: withinProject(codebase, path), isFile: true }))
  return (await filesLike(codebase, ROUTING_FILE, MOST_ROUTE_FILES))
    .filter(({ path }) => isOwn(path))
    .flatMap((file) => matchesIn(file, ROUTING_LINE))
    .map(({ path, line, groups: [label = ''] }) => ({ path, line, label, isFile: false }))
}

async function entries(codebase: Codebase, kind: 'command' | 'job'): Promise<Example[]> {
  const found = (await entryPointsOf(codebase)).filter((entry) => entry.kind === kind && !entry.isAside)
  return alone(found.map(({ site, label, definition }) => ({ ...site, label, definition })))
}

async function models(codebase: Codebase): Promise<Example[]> {
  const examples = (await entitiesOf(codebase))
    .filter(({ path }) => !isAside(codebase, path) || path.endsWith('.prisma'))
    .map(async ({ path, line, name }) => ({
      path,
      line,
      label: name,
      definition: await definedAt(codebase, path, name),
    }))
  return alone(await Promise.all(examples))
}

async function settings(codebase: Codebase): Promise<Example[]> {
  const reads = (await environmentOf(codebase)).filter(({ path }) => !isAside(codebase, path))
  return unique(reads, ({ name }) => name).map(({ path, line, name }) => ({ path, line, label: name, isFile: false }))
}

function tests({ files }: Codebase): Example[] {
  return files
    .filter(({ path, role }) => role === 'test' && languageOf(path))
    .filter(({ path }) => /test|spec/i.test(posix.basename(path)) && !/helper|conftest|util/i.test(path))
    .map(({ path }) => wholeFile(path))
}

/** Marks those that have a file to themselves. */
function alone(examples: Omit<Example, 'isFile'>[]): Example[] {
  const byPath = groupBy(examples, ({ path }) => path)
  return examples.map((example) => ({ ...example, isFile: byPath.size > 1 && byPath.get(example.path)?.length === 1 }))
}

async function definedAt(codebase: Codebase, path: string, name: string): Promise<Definition | undefined> {
  const [file] = languageOf(path) ? await codebase.parse([path]) : []
  const symbol = file?.symbols.find((each) => isType(each) && each.shortName.split('.').at(-1) === name)
  return file && symbol && { file, symbol }
}

function wholeFile(path: string): Example {
  const { name, dir } = posix.parse(path)
  return {
    path,
    line: 1,
    label: /^(index|mod|__init__|main|migration|up)$/.test(name) ? posix.basename(dir) : name.replace(/\.up$/, ''),
    isFile: true,
  }
}

function spells(name: string, kind: string): boolean {
  return [kind, ...(ALSO_CALLED.get(kind) ?? [])].includes(singular(name.toLowerCase()))
}

/** `middleware/cors.ts`, `middleware/cors/index.ts` and `CorsMiddleware.php`. */
function filesOfKind(codebase: Codebase, kind: string): Example[] {
  const paths = codebase.files.flatMap(({ path, role }) =>
    role === 'source' && !isAside(codebase, path) && !/\.(h|hpp|d\.ts)$/.test(path) ? path : [],
  )
  const named = paths.filter((path) => {
    const { name, dir } = posix.parse(withinProject(codebase, path))
    const [holder = '', outer = ''] = dir.split('/').reverse()
    const isEntry = /^(index|mod|__init__)$/.test(name) || name === holder
    if (/^(base|abstract|application|types?|utils?|helpers?)$/.test(wordsOf(name)[0] ?? '')) return false
    return isEntry ? spells(outer, kind) : spells(holder, kind) || spells(wordsOf(name).at(-1) ?? '', kind)
  })
  const [, commonest = []] = largestGroups(named, (path) => posix.extname(path).replace(/x$/, ''))[0] ?? []
  return commonest.map(wholeFile)
}

async function symbolsOfKind(codebase: Codebase, kind: string): Promise<Example[] | undefined> {
  const isNamedSo = ({ shortName }: CodeSymbol): boolean => {
    const [first = '', ...rest] = wordsOf(shortName)
    return rest.length > 0 && singular(rest.at(-1) ?? '') === kind && !ACCESSOR.test(first)
  }
  const files = (await codebase.sources()).filter(({ path }) => !isAside(codebase, path))
  const found = files.flatMap((file) => {
    const { path } = file
    const isOwnFile = spells(posix.parse(path).name, kind)
    return file.symbols
      .filter((symbol) => (isType(symbol) ? symbol.kind !== 'interface' : symbol.kind === 'function' && symbol.body))
      .filter((symbol) => isNamedSo(symbol) || (isOwnFile && !symbol.parent))
      .map((symbol) => ({ path, line: symbol.start, label: symbol.name, isFile: false, definition: { file, symbol } }))
  })
  return found.length > 0 ? found : undefined
}
