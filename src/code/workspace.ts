import { posix } from 'node:path'
import { append, compareText, groupBy, sum, unique } from '../base/collections.ts'
import { escapePattern } from '../base/patterns.ts'
import { type Repository, textOf } from '../repository/repository.ts'
import type { Catalog, Definition } from './catalog.ts'
import type { Package } from './language.ts'
import { extensionsOf, languageOf } from './languages/registry.ts'
import { type Reference, referencesTo } from './references.ts'
import { Resolver } from './resolver.ts'
import { SourceFile, type Unparsed } from './source-file.ts'
import { type CodeSymbol, isNamed } from './symbols.ts'
import { stepsOf } from './type-text.ts'

/** What one search may read and parse. Rare names are served first, since their few files say the most. */
const SEARCH_BUDGET = { names: 300, filesRead: 1500, filesForAName: 40, characters: 1_500_000 }

/** What it may then spend on the types that lie between a reference and its definition. */
const DECLARER_BUDGET = { rounds: 2, phrases: 200, filesForAName: 6, characters: 300_000 }

interface Text {
  path: string
  text: string
}

/** The parsed files of one commit: those that it is given, and those that a search for names turns up. */
export class Workspace implements Catalog {
  readonly resolver = new Resolver(this)
  readonly #repository: Repository
  readonly #commit: string
  readonly #isWanted: (path: string) => boolean
  readonly #files = new Map<string, SourceFile>()
  readonly #definitions = new Map<string, Definition[]>()
  readonly #importers = new Map<string, SourceFile[]>()
  readonly #packages: Package[] = []
  readonly #manifests = new Set<string>()
  readonly #searched = new Map<string, { isComplete: boolean }>()
  #isWhole = false

  /** A search passes over the paths that `isWanted` refuses. */
  constructor(repository: Repository, commit: string, isWanted: (path: string) => boolean) {
    this.#repository = repository
    this.#commit = commit
    this.#isWanted = isWanted
  }

  /** The workspace disposes of the file. */
  add(file: SourceFile): void {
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

  file(path: string): SourceFile | undefined {
    return this.#files.get(path)
  }

  named(shortName: string): Definition[] {
    return this.#definitions.get(shortName) ?? []
  }

  importing(local: string): SourceFile[] {
    return this.#importers.get(local) ?? []
  }

  get isWhole(): boolean {
    return this.#isWhole
  }

  isComplete(shortName: string): boolean {
    return this.#isWhole || (this.#searched.get(shortName)?.isComplete ?? false)
  }

  /** Says that every wanted file has been added, so that no search is needed any more. */
  markWhole(): void {
    this.#isWhole = true
    for (const namesakes of this.#definitions.values()) shareDefaults(namesakes)
  }

  /** Parses the files that mention these names, within the budget. The most important name comes first. */
  async search(wanted: readonly string[]): Promise<void> {
    if (this.#isWhole) return
    await this.#parseMentions(wanted)
    await this.readManifests()
    await this.#parseDeclarers(new Set(wanted))
    for (const name of wanted) shareDefaults(this.named(name))
  }

  async #parseMentions(wanted: readonly string[]): Promise<void> {
    const names = unique(wanted.filter((name) => !this.#searched.has(name))).slice(0, SEARCH_BUDGET.names)
    const { mentions, isWhole } = await this.#mentionsOf(names)
    let characters = SEARCH_BUDGET.characters
    for (const [name, files] of mentions) {
      let isComplete = isWhole && files.length <= SEARCH_BUDGET.filesForAName
      for (const { path, text } of this.#likeliest(name, files)) {
        if (this.#files.has(path)) continue
        if (text.length <= characters && !(await this.parse(path, text))) characters -= text.length
        else isComplete = false
      }
      this.#searched.set(name, { isComplete })
    }
  }

  /** Mentions of `names` in every file that has been parsed, by path. */
  referencesTo(names: ReadonlySet<string>): Reference[] {
    const files = [...this.#files.values()].sort((a, b) => compareText(a.path, b.path))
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

  dispose(): void {
    for (const file of this.#files.values()) file.dispose()
  }

  /** A receiver's type, or its supertype, is often declared in a file that does not mention the name searched for. */
  async #parseDeclarers(names: ReadonlySet<string>): Promise<void> {
    let open = this.referencesTo(names).filter(({ isImport }) => !isImport)
    let characters = DECLARER_BUDGET.characters
    for (let round = 0; round < DECLARER_BUDGET.rounds; round++) {
      const missing = new Map(open.map((reference) => [reference, this.resolver.missingFor(reference)]))
      open = open.filter((reference) => missing.get(reference)?.length)
      const all = [...missing].flatMap(([{ file }, wanted]) =>
        wanted.flatMap((name) => file.language.declaringWords.map((word) => `${word} ${name}`)),
      )
      const phrases = unique(all)
        .filter((phrase) => !this.#searched.has(phrase))
        .slice(0, DECLARER_BUDGET.phrases)
      const before = characters
      for (const [phrase, files] of (await this.#mentionsOf(phrases)).mentions) {
        this.#searched.set(phrase, { isComplete: false })
        // `struct Node;` only announces it.
        const declaration = new RegExp(`${escapePattern(phrase)}(?![\\w;*&])`)
        const declarers = files.filter(({ text }) => declaration.test(text))
        for (const { path, text } of declarers.length > DECLARER_BUDGET.filesForAName ? [] : declarers) {
          if (!this.#files.has(path) && text.length <= characters && !(await this.parse(path, text)))
            characters -= text.length
        }
      }
      if (characters === before) return
      await this.readManifests()
    }
  }

  /** For each of `words`, the files that hold it and have not been parsed. The rarest comes first. */
  async #mentionsOf(words: string[]): Promise<{ mentions: [string, Text[]][]; isWhole: boolean }> {
    const families = unique([...this.#files.values()].map((file) => file.language.family))
    const hits = await this.#repository.search(this.#commit, words, families.flatMap(extensionsOf))
    const unread = (hits ?? []).filter((path) => !this.#files.has(path) && this.#isWanted(path))
    const contents = await this.#repository.read(this.#commit, unread.slice(0, SEARCH_BUDGET.filesRead))
    const mentions = new Map<string, Text[]>(words.map((word) => [word, []]))
    // `empty?` must be tried before `empty`.
    const longestFirst = words.toSorted((a, b) => b.length - a.length)
    const pattern = new RegExp(`(?<![\\w$])(?:${longestFirst.map(escapePattern).join('|')})(?![\\w$])`, 'g')
    for (const [path, content] of contents) {
      const text = textOf(content) ?? ''
      for (const word of new Set(text.match(pattern))) mentions.get(word)?.push({ path, text })
    }
    return {
      mentions: [...mentions].sort(([, a], [, b]) => a.length - b.length),
      isWhole: hits !== undefined && contents.size === unread.length,
    }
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
    for (const [path, { folder, name }] of wanted) {
      this.#manifests.add(path)
      const text = texts.get(path)
      const found = text === undefined ? undefined : name.exec(text)?.[1]
      if (found !== undefined) this.#packages.push({ name: found, folder })
    }
  }

  /** Of the many files that hold a common word, the few that also name its owner or its module may really use it. */
  #likeliest(name: string, files: Text[]): Text[] {
    if (files.length <= SEARCH_BUDGET.filesForAName) return files
    const homes = this.named(name)
      .slice(0, SEARCH_BUDGET.filesForAName)
      .map(({ symbol }) => ({ ...posix.parse(symbol.path), owner: symbol.owner }))
    const scoreOf = ({ path, text }: Text): number =>
      sum(homes, ({ dir, name: stem, owner }) => {
        const isNear = posix.dirname(path) === dir || (dir.includes('/') && text.includes(`${dir}"`))
        return Number(text.includes(owner ?? stem)) + Number(isNear)
      })
    const scored = files.map((file) => ({ file, score: scoreOf(file) })).filter(({ score }) => score > 0)
    return scored
      .sort((a, b) => b.score - a.score)
      .slice(0, SEARCH_BUDGET.filesForAName / 4)
      .map(({ file }) => file)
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
