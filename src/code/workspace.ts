import { append, compareText, groupBy, unique } from '../base/collections.ts'
import { type Repository, textOf } from '../repository/repository.ts'
import type { Catalog, Definition } from './catalog.ts'
import type { Package } from './language.ts'
import { languageOf } from './languages/registry.ts'
import { NameSearch } from './name-search.ts'
import { Names } from './names.ts'
import { type Reference, referencesTo } from './references.ts'
import { Resolver } from './resolver.ts'
import { SourceFile, type Unparsed } from './source-file.ts'
import { type CodeSymbol, isNamed } from './symbols.ts'
import { stepsOf } from './type-text.ts'

/** The parsed files of one commit: those that it is given, and those that a search for names turns up. */
export class Workspace implements Catalog {
  readonly names = new Names(this)
  readonly resolver = new Resolver(this, this.names)
  readonly #repository: Repository
  readonly #commit: string
  readonly #search: NameSearch
  readonly #files = new Map<string, SourceFile>()
  readonly #definitions = new Map<string, Definition[]>()
  readonly #importers = new Map<string, SourceFile[]>()
  readonly #packages: Package[] = []
  readonly #manifests = new Set<string>()
  #isWhole = false
  #version = 0

  /** A search passes over the paths that `isWanted` refuses. */
  constructor(repository: Repository, commit: string, isWanted: (path: string) => boolean) {
    this.#repository = repository
    this.#commit = commit
    this.#search = new NameSearch(this, async (words, extensions) =>
      (await repository.search(commit, words, extensions)).filter((path) => isWanted(path)),
    )
  }

  add(file: SourceFile): void {
    this.#version++
    this.#files.set(file.path, file)
    file.packages = this.#packages
    const aliases = groupBy(file.language.exportAliasesOf?.(file.root) ?? [], ({ name }) => name)
    for (const symbol of file.symbols.filter((each) => isNamed(each) && !each.isConstructor)) {
      const exported = symbol.parent
        ? []
        : [
            ...(aliases.get(symbol.shortName) ?? []).map(({ alias }) => alias),
            ...(symbol.modifiers ?? []).filter((word) => word === 'default'),
          ]
      const keys = [
        symbol.shortName,
        ...(symbol.kind === 'module' ? stepsOf(symbol.shortName).slice(-1) : []),
        ...exported,
      ]
      for (const key of unique(keys)) append(this.#definitions, key, { symbol, file })
    }
    for (const { local } of file.imports.flatMap(({ imports }) => imports))
      if (local) append(this.#importers, local, file)
  }

  get files(): SourceFile[] {
    return [...this.#files.values()]
  }

  file(path: string): SourceFile | undefined {
    return this.#files.get(path)
  }

  named(shortName: string): Definition[] {
    return this.#definitions.get(shortName) ?? []
  }

  importing(local: string): SourceFile[] {
    return this.#importers.get(local) ?? []
  }

  get version(): number {
    return this.#version
  }

  get isWhole(): boolean {
    return this.#isWhole
  }

  isComplete(shortName: string): boolean {
    return this.#isWhole || this.#search.isComplete(shortName)
  }

  /** Says that every wanted file has been added, so that no search is needed any more. */
  markWhole(): void {
    this.#isWhole = true
    for (const namesakes of this.#definitions.values()) shareDefaults(namesakes)
  }

  /** Parses the files that mention these names, within the budget. The most important name comes first. */
  async search(wanted: readonly string[]): Promise<void> {
    if (this.#isWhole) return
    await this.#search.run(wanted)
    for (const name of wanted) shareDefaults(this.named(name))
  }

  /** Mentions of `names` in every file that has been parsed, by path. */
  referencesTo(names: ReadonlySet<string>): Reference[] {
    const files = this.files.sort((a, b) => compareText(a.path, b.path))
    const defaults = this.named('default').filter(({ symbol }) => names.has(symbol.shortName))
    return files.flatMap((file) => {
      // An importer gives a default export whatever name it likes.
      const imports = defaults.length > 0 ? file.imports.flatMap((statement) => statement.imports) : []
      const renamed = imports.flatMap(({ specifier, name = 'default', local }) =>
        local &&
        name === 'default' &&
        defaults.some((found) => file.language.locates(specifier, file, found.file) === 'file')
          ? local
          : [],
      )
      return referencesTo(file, renamed.length > 0 ? new Set([...names, ...renamed]) : names)
    })
  }

  /** The texts of those of `paths` that the commit has. They are not parsed. */
  async read(paths: readonly string[]): Promise<Map<string, string | undefined>> {
    const contents = await this.#repository.read(this.#commit, paths)
    return new Map([...contents].map(([path, content]) => [path, textOf(content)]))
  }

  /** Adds the file, or says why it could not be parsed. */
  async parse(path: string, text: string): Promise<Unparsed | 'no grammar' | undefined> {
    const language = languageOf(path, text)
    const file = language && (await SourceFile.parse(path, text, language))
    if (!(file instanceof SourceFile)) return file ?? 'no grammar'
    this.add(file)
    return undefined
  }

  /** A package's name is in a manifest in some folder above its files. */
  async readManifests(): Promise<void> {
    const wanted = new Map<string, { folder: string; name: RegExp }>()
    for (const {
      path,
      language: { manifest },
    } of this.#files.values()) {
      for (const { index } of manifest ? `/${path}`.matchAll(/\//g) : []) {
        const folder = path.slice(0, index)
        if (manifest && !this.#manifests.has(folder + manifest.file))
          wanted.set(folder + manifest.file, { folder, name: manifest.name })
      }
    }
    if (wanted.size === 0) return
    const texts = await this.read([...wanted.keys()])
    this.#version++
    for (const [path, { folder, name }] of wanted) {
      this.#manifests.add(path)
      const text = texts.get(path)
      const found = text === undefined ? undefined : name.exec(text)?.[1]
      if (found !== undefined) this.#packages.push({ name: found, folder })
    }
  }
}

/** A C++ definition has the defaults of its prototype, and a Kotlin function those of the one that it implements. */
function shareDefaults(namesakes: Definition[]): void {
  const symbols = namesakes.filter(({ file }) => file.language.overloads).map(({ symbol }) => symbol)
  const givers = groupBy(
    symbols.filter(({ parameters }) => parameters?.some((each) => each.default)),
    ({ parameters }) => parameters?.length,
  )
  for (const symbol of symbols) {
    const implementsAny = symbol.modifiers?.some((word) => word === 'override' || word === 'actual')
    const isGiver = (other: CodeSymbol): boolean =>
      other !== symbol && (implementsAny || (!other.body && other.name === symbol.name))
    const giver = givers.get(symbol.parameters?.length)?.find(isGiver)
    if (giver) symbol.fewestArguments = giver.parameters?.filter((each) => !each.default && !each.isRest).length
  }
}
