import { posix } from 'node:path'
import { cached, maxBy, unique } from '../../base/collections.ts'
import { folderPrefixOf } from '../../base/paths.ts'
import { count, type Prose } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { isTestCase } from '../../code/symbols.ts'
import { isProductByPath } from '../../survey/standing.ts'
import { DRIVE_KIT } from '../kits/drive.ts'
import type { Place } from '../languages/dialect.ts'
import { quoted } from '../languages/literals.ts'
import { chooseFor, type Option, spanning } from '../plan/choose.ts'
import { composeHeader, moduleHeader, sourceOf } from '../plan/headers.ts'
import type { KeyModule } from '../plan/key-modules.ts'
import type { Reach } from '../plan/reach.ts'
import { testFilesFor } from '../plan/test-files.ts'
import { captionOf, FOLDER, type Script, type Write } from '../script.ts'
import { type Build, type Command, type Toolchain, TOOLCHAINS } from './toolchains.ts'

interface Step extends Command {
  title: string
  folder: string
  env?: Record<string, string>
  source?: { path: string; start: number; end: number }
  isHelp?: boolean
}

interface Test extends Option {
  definition: Definition
  steps: Step[]
}

const MOST_TESTS = 3
const MOST_READ = 80
const LONGEST_TEST = 45
/** A program that ignored `--help` would go on to do its work. */
const READS_FLAGS = /--help|"help"|\bflag\.Parse\(|\bcobra\b|\bclap\b|\bgetopt/

/** Writes scripts for code that no script can import: they run its own tests, and its command line. */
export class Driver {
  readonly #place: Place
  readonly #reach: Reach
  readonly #testFiles: SourceFile[]
  readonly #tests = new Map<SourceFile, Promise<Test[]>>()
  readonly #taken = new Set<Test>()

  constructor(place: Place, reach: Reach, testFiles: SourceFile[]) {
    this.#place = place
    this.#reach = reach
    this.#testFiles = testFiles
  }

  async scriptFor(module: KeyModule, topic: string[]): Promise<Write | undefined> {
    const files = [module.file, ...testFilesFor(module.file, this.#testFiles)]
    const offered = await Promise.all(files.map((file) => cached(this.#tests, file, () => this.#testsIn(file))))
    const tests = chooseFor(module, offered.flat(), MOST_TESTS, topic, (test) => this.#accepts(test))
    for (const test of tests) this.#taken.add(test)
    const header = moduleHeader(
      module,
      `${count(tests.length, 'test')} of the project's own, each printed and then run alone`,
    )
    const steps = tests.flatMap((test) => test.steps)
    return tests.length > 0 ? (stem) => scriptOf(stem, [module.file.path], header, tests, steps) : undefined
  }

  /** The test that spans the most key modules, and the program's own account of what it does. */
  async compose(stem: string, paths: string[], topic: string[]): Promise<Script | undefined> {
    if (this.#tests.size === 0) return undefined
    const wide = spanning(paths, (await Promise.all(this.#tests.values())).flat(), topic).find(({ option }) =>
      this.#accepts(option),
    )
    const help = await this.#help()
    if (wide) {
      const header = composeHeader(wide.paths, wide.option.title, sourceOf(wide.option))
      return scriptOf(stem, wide.paths, header, [wide.option], [...wide.option.steps, ...(help?.steps ?? [])])
    }
    if (!help) return undefined
    const header = composeHeader([help.path], 'the program, asked for --help', 'through the command line')
    return scriptOf(stem, [help.path], header, [], help.steps)
  }

  whyNot({ path }: SourceFile): Prose {
    return this.#manifestOf(path)
      ? 'no short test names it without writing or calling out'
      : 'it has no build that pr-tour can drive'
  }

  #accepts(test: Test): boolean {
    const { symbol, file } = test.definition
    return !this.#taken.has(test) && !this.#reach.hazardIn(symbol.nodes, file)
  }

  async #testsIn(file: SourceFile): Promise<Test[]> {
    const symbols = file.symbols.filter(
      (each) => isTestCase(each) && !each.isSkipped && each.end - each.start < LONGEST_TEST,
    )
    const found = symbols.length > 0 ? await this.#buildOf(file.path) : undefined
    if (!found) return []
    const { toolchain, build, folder } = found
    return symbols.slice(0, MOST_READ).flatMap((symbol): Test[] => {
      const { start, end } = symbol
      const about = { title: symbol.name, origin: 'test' as const, at: { path: file.path, line: start } }
      const source = { path: file.path, start, end }
      const steps = toolchain
        .test({ symbol, file }, build)
        ?.map((each) => stepOf(each, folder, toolchain, { title: captionOf(about), source }))
      const named = this.#reach.exercisedBy(symbol.nodes, file)
      const lines = symbol.nodes.map(({ text }) => text)
      return steps ? [{ ...about, definition: { symbol, file }, steps, named, shows: 1, lines }] : []
    })
  }

  async #help(): Promise<{ path: string; steps: Step[] } | undefined> {
    const { codebase } = this.#place
    const mains = codebase.workspace
      .named('main')
      .filter(({ file }) => isProductByPath(codebase, file.path) && READS_FLAGS.test(file.root.text))
    const path = maxBy(mains, ({ file }) => file.root.text.length)?.file.path
    const found = path === undefined ? undefined : await this.#buildOf(path)
    const steps = found?.toolchain
      .help?.(found.build)
      ?.map((each) => stepOf(each, found.folder, found.toolchain, { title: 'The command line', isHelp: true }))
    return path !== undefined && steps ? { path, steps } : undefined
  }

  async #buildOf(path: string): Promise<{ toolchain: Toolchain; build: Build; folder: string } | undefined> {
    const { codebase } = this.#place
    const found = this.#manifestOf(path)
    if (!found) return undefined
    const folder = folderPrefixOf(found.path)
    const has = (each: string): boolean => codebase.roleOf(folder + each) !== undefined
    return {
      toolchain: found.toolchain,
      folder,
      build: { path: path.slice(folder.length), manifest: (await codebase.text(found.path)) ?? '', has },
    }
  }

  #manifestOf(path: string): { toolchain: Toolchain; path: string } | undefined {
    const above = this.#place.codebase.files.filter((file) => path.startsWith(folderPrefixOf(file.path)))
    const found = TOOLCHAINS.filter(({ extensions }) => extensions.test(path)).flatMap((toolchain) =>
      above
        .filter((file) => toolchain.manifest.test(posix.basename(file.path)))
        .map((file) => ({ toolchain, path: file.path })),
    )
    return maxBy(found, (each) => each.path.split('/').length)
  }
}

function stepOf(
  command: Command,
  folder: string,
  { env }: Toolchain,
  about: Pick<Step, 'title' | 'source' | 'isHelp'>,
): Step {
  return { ...(command.isBuild ? { title: 'Build' } : about), ...command, folder, env }
}

function scriptOf(
  stem: string,
  modules: string[],
  header: Script['header'],
  examples: Script['examples'],
  all: Step[],
): Script {
  const steps = unique(all, ({ folder, command }) => folder + command.join())
  const blocks = steps.map(({ title, ...step }) => {
    const fields = Object.entries(step).filter(([, value]) => value)
    return [
      `step(${quoted(title)}, {`,
      ...fields.map(([key, value]) => `  ${key}: ${JSON.stringify(value)},`),
      '})',
    ].join('\n')
  })
  const name = `${stem}.cjs`
  return {
    name,
    modules,
    header,
    examples,
    body: ['const { step, findings } = require("./drive.cjs")', ...blocks, 'findings()'].join('\n\n'),
    command: ['node', `${FOLDER}/${name}`],
    starts: steps.map(({ command }) => command),
    kit: { 'drive.cjs': DRIVE_KIT },
  }
}
