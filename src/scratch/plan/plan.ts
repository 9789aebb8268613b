import { unique } from '../../base/collections.ts'
import { code, type Prose } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { isRunnable } from '../../code/symbols.ts'
import { CallIndex } from '../../survey/call-index.ts'
import type { Codebase } from '../../survey/codebase.ts'
import type { SideEffect } from '../../survey/facts.ts'
import { isPublic } from '../../survey/standing.ts'
import { Driver } from '../compiled/driver.ts'
import type { Place } from '../languages/dialect.ts'
import { dialectOf } from '../languages/registry.ts'
import { COMPOSE, type Example, type Script, type Write } from '../script.ts'
import { composeHeader, moduleHeader, sourceOf, sourcesOf } from './headers.ts'
import { type KeyModule, rankModules, stemOf } from './key-modules.ts'
import { Picker } from './picker.ts'
import type { Reach } from './reach.ts'
import { Samples } from './samples.ts'
import { isUntested, parsedTests } from './test-files.ts'
import { topicWords } from './topic.ts'

export interface Plan {
  place: Place
  topic?: string
  packages: number
  /** In the order of their scripts. */
  modules: KeyModule[]
  scripts: Script[]
  /** Central modules that have no script, and why. */
  passedOver: { path: string; why: Prose }[]
  /** Public functions of the key modules that write, delete or call out. */
  avoided: (Definition & { effect: SideEffect })[]
  /** Key modules that no test names. */
  untested: string[]
  samples: Samples
}

const SCRIPTS = { least: 3, most: 6 }
const MOST_TRIED = 24
const LONGEST_NAME = 60
const NO_EXAMPLE = `no test, documented example or simple signature gives it inputs that are safe to run. With ${code('--model')}, a model writes some`

/** With `hasModel`, a central module gets its script even where the project offers no example of it. */
export async function planScripts(
  codebase: Codebase,
  root: string,
  topic: string | undefined,
  hasModel = false,
): Promise<Plan> {
  const { modules: ranked, home, packages } = await rankModules(codebase, topic)
  const place = { codebase, root, home }
  const tests = await parsedTests(codebase)
  const samples = new Samples(place, await CallIndex.of(codebase), tests)
  const driver = new Driver(place, samples.reach, tests)
  const words = topicWords(topic ?? '')
  const picker = new Picker(samples, words)

  const writerFor = async (module: KeyModule): Promise<Write | undefined> => {
    const dialect = dialectOf(module.file)
    if (!dialect) return driver.scriptFor(module, words)
    const examples = await picker.examplesFor(module, dialect)
    if (examples.length > 0) return (stem) => moduleScript(stem, module, examples, place)
    return hasModel ? listingOf(module, place) : undefined
  }
  const tried: { module: KeyModule; write?: Write }[] = []
  const written = (): number => tried.filter(({ write }) => write).length
  for (const module of ranked.slice(0, MOST_TRIED)) {
    if (written() < SCRIPTS.most) tried.push({ module, write: await writerFor(module) })
  }
  for (const each of tried) if (written() < SCRIPTS.least) each.write ??= listingOf(each.module, place)

  const kept = tried.flatMap(({ module, write }) => (write ? { module, write } : []))
  const modules = kept.map(({ module }) => module)
  const paths = modules.map(({ file }) => file.path)
  const scripts = kept.map(({ module, write }, index) =>
    write(`0${index + 1}-${nameOf(module.file.path, paths.slice(0, index))}`),
  )
  const wide = picker.exampleAcross(paths)
  const first = modules.find(({ file }) => file.path === wide?.paths[0])
  const compose =
    wide && first ? composeScript(first, wide.paths, [wide.option], place) : await driver.compose(COMPOSE, paths, words)

  return {
    place,
    topic,
    packages,
    modules,
    scripts: compose ? [...scripts, compose] : scripts,
    passedOver: tried
      .slice(0, SCRIPTS.most)
      .filter(({ write }) => !write)
      .map(({ module: { file } }) => ({ path: file.path, why: dialectOf(file) ? NO_EXAMPLE : driver.whyNot(file) })),
    avoided: modules.flatMap(({ file }) => hazardsOf(file, samples.reach)),
    untested: modules.filter(({ file }) => isUntested(file, tests)).map(({ file }) => file.path),
    samples,
  }
}

function hazardsOf(file: SourceFile, reach: Reach): Plan['avoided'] {
  return unique(file.symbols, ({ name }) => name).flatMap((symbol) => {
    const effect =
      isRunnable(symbol) && !symbol.isTest && isPublic({ symbol, file }) && reach.hazardOf({ symbol, file })
    return effect ? { symbol, file, effect } : []
  })
}

/** With its folder, where an earlier module has the same name. */
function nameOf(path: string, earlier: string[]): string {
  const folder = earlier.some((other) => stemOf(other) === stemOf(path)) ? path.split('/').at(-2) : undefined
  return [folder, stemOf(path)]
    .filter(Boolean)
    .join('-')
    .replace(/[^\w-]+/g, '-')
    .slice(0, LONGEST_NAME)
}

export function moduleScript(stem: string, module: KeyModule, examples: Example[], place: Place): Script {
  const header = moduleHeader(module, `${sourcesOf(examples)}, each printed with the values that it gives`)
  return { ...codeOf(stem, module, examples, place), modules: [module.file.path], header, examples }
}

/** In the language of `first`. */
export function composeScript(first: KeyModule, paths: string[], examples: Example[], place: Place): Script {
  const [{ title, ...source } = { title: '', origin: 'model' as const }] = examples
  return {
    ...codeOf(COMPOSE, first, examples, place),
    modules: paths,
    header: composeHeader(paths, title, sourceOf(source)),
    examples,
  }
}

function codeOf(
  stem: string,
  { file }: KeyModule,
  examples: Example[],
  place: Place,
): Pick<Script, 'name' | 'body' | 'command' | 'kit'> {
  const dialect = dialectOf(file)
  if (!dialect) throw new Error(`${file.path} cannot be imported`)
  return dialect.script(stem, examples, file, place)
}

/** A file that offers nothing by name is a program, and to load it is to start it. */
function listingOf(module: KeyModule, place: Place): Write | undefined {
  const { file } = module
  const dialect = dialectOf(file)
  const listing =
    file.symbols.some((symbol) => dialect?.importOf({ symbol, file }, place)) && dialect?.listing(file, place)
  return listing
    ? (stem) => moduleScript(stem, module, [{ ...listing, title: 'What the module offers', origin: 'exports' }], place)
    : undefined
}
