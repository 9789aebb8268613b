import { unique } from '../../base/collections.ts'
import { code, type Prose } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import { isRunnable } from '../../code/symbols.ts'
import { CallIndex } from '../../survey/call-index.ts'
import type { Codebase } from '../../survey/codebase.ts'
import type { SideEffect } from '../../survey/facts.ts'
import { isPublic } from '../../survey/standing.ts'
import { Driver } from '../compiled/driver.ts'
import type { Place } from '../languages/dialect.ts'
import { dialectOf } from '../languages/registry.ts'
import type { Example, Script } from '../script.ts'
import { chooseFor, parsedTests, spanning, testFilesFor } from './choose.ts'
import { composeHeader, moduleHeader, sourceOf, sourcesOf } from './headers.ts'
import { type KeyModule, rankModules, stemOf, topicWords } from './key-modules.ts'
import { type Sample, Samples } from './samples.ts'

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
  /** Must be disposed of. */
  samples: Samples
}

const SCRIPTS = { least: 3, most: 6 }
const MOST_TRIED = 24
const MOST_EXAMPLES = 4
/** With fewer examples than this from tests and documents, inputs are made up. */
const FEWEST_REAL = 2
export const COMPOSE = '99-compose'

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

  const pool = new Set<Sample>()
  const taken = new Set<string>()
  const accepts = (sample: Sample, chosen: Sample[]): boolean =>
    !taken.has(sample.lines.join()) && chosen.every((other) => goTogether(sample, other)) && !samples.hazardIn(sample)
  const tried: { module: KeyModule; write?: (stem: string) => Script }[] = []
  const written = (): number => tried.filter(({ write }) => write).length
  for (const module of ranked.slice(0, MOST_TRIED)) {
    if (written() === SCRIPTS.most) break
    const dialect = dialectOf(module.file)
    const offered = dialect ? await samples.about(module.file, dialect) : []
    const real = chooseFor(
      module,
      offered.filter(({ origin }) => origin !== 'types'),
      MOST_EXAMPLES,
      words,
      accepts,
    )
    const madeUp = real.length < FEWEST_REAL ? offered.filter(({ origin }) => origin === 'types') : []
    const examples = [
      ...real,
      ...chooseFor(module, madeUp, MOST_EXAMPLES - real.length, words, (sample, chosen) =>
        accepts(sample, [...real, ...chosen]),
      ),
    ]
    for (const sample of offered) pool.add(sample)
    for (const { lines } of examples) taken.add(lines.join())
    const write = examples.length > 0 ? (stem: string) => moduleScript(stem, module, examples, place) : undefined
    tried.push({
      module,
      write: dialect
        ? (write ?? (hasModel ? listingOf(module, place) : undefined))
        : await driver.scriptFor(module, words),
    })
  }
  for (const each of tried) if (written() < SCRIPTS.least) each.write ??= listingOf(each.module, place)

  const kept = tried.flatMap(({ module, write }) => (write ? { module, write } : []))
  const modules = kept.map(({ module }) => module)
  const paths = modules.map(({ file }) => file.path)
  const scripts = kept.map(({ module, write }, index) =>
    write(`0${index + 1}-${nameOf(module.file.path, paths.slice(0, index))}`),
  )
  const direct = spanning(paths, [...pool], words)
  // Where no example names two modules, one may still lead from one into another.
  const across =
    direct.length > 0
      ? direct
      : spanning(
          paths,
          [...pool].map((sample) => ({ ...sample, named: samples.reach.through(sample.named) })),
          words,
        )
  const wide =
    across.find(({ option }) => accepts(option, [])) ?? across.find(({ option }) => !samples.hazardIn(option))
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
    avoided: modules.flatMap(({ file }) =>
      unique(file.symbols, ({ name }) => name).flatMap((symbol) => {
        const effect =
          isRunnable(symbol) && !symbol.isTest && isPublic({ symbol, file }) && samples.reach.hazardOf({ symbol, file })
        return effect ? { symbol, file, effect } : []
      }),
    ),
    untested: modules
      .filter(({ file }) => testFilesFor(file, tests).length === 0 && !file.symbols.some(({ isTest }) => isTest))
      .map(({ file }) => file.path),
    samples,
  }
}

/** With its folder, where an earlier module has the same name. */
function nameOf(path: string, earlier: string[]): string {
  const folder = earlier.some((other) => stemOf(other) === stemOf(path)) ? path.split('/').at(-2) : undefined
  return [folder, stemOf(path)]
    .filter(Boolean)
    .join('-')
    .replace(/[^\w-]+/g, '-')
    .slice(0, 60)
}

const NO_EXAMPLE = `no test, documented example or simple signature gives it inputs that are safe to run. With ${code('--model')}, a model writes some`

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
function listingOf(module: KeyModule, place: Place): ((stem: string) => Script) | undefined {
  const { file } = module
  const dialect = dialectOf(file)
  const listing =
    file.symbols.some((symbol) => dialect?.importOf({ symbol, file }, place)) && dialect?.listing(file, place)
  return listing
    ? (stem) => moduleScript(stem, module, [{ ...listing, title: 'What the module offers', origin: 'exports' }], place)
    : undefined
}

/** Whether no name means one import in `a` and another in `b`. */
export function goTogether(a: Example, b: Example): boolean {
  return a.imports.every(({ local, specifier, name }) =>
    b.imports.every(
      (other) => !local || other.local !== local || (other.specifier === specifier && other.name === name),
    ),
  )
}
