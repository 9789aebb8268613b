import { append, compareText, unique } from '../base/collections.ts'
import { escapePattern } from '../base/patterns.ts'
import { type Repository, textOf } from '../repository/repository.ts'
import { extensionsOf, languageOf } from './languages/registry.ts'
import { type Reference, referencesTo } from './references.ts'
import { type Catalog, type Definition, Resolver } from './resolver.ts'
import { SourceFile } from './source-file.ts'
import { isNamed } from './symbols.ts'

/** What one search may read and parse. Rare names are served first, since their few files say the most. */
export const SEARCH_BUDGET = { names: 300, filesRead: 1500, filesForAName: 40, characters: 1_500_000 }

/** The parsed files of one commit: those that it is given, and those that a search for names turns up. */
export class Workspace implements Catalog {
  readonly resolver = new Resolver(this)
  readonly #repository: Repository
  readonly #commit: string
  readonly #isWanted: (path: string) => boolean
  readonly #files = new Map<string, SourceFile>()
  readonly #definitions = new Map<string, Definition[]>()
  readonly #searched = new Map<string, { isComplete: boolean }>()

  /** A search passes over the paths that `isWanted` refuses. */
  constructor(repository: Repository, commit: string, isWanted: (path: string) => boolean) {
    this.#repository = repository
    this.#commit = commit
    this.#isWanted = isWanted
  }

  /** The workspace disposes of the file. */
  add(file: SourceFile): void {
    this.#files.set(file.path, file)
    for (const symbol of file.symbols) {
      if (isNamed(symbol) && !symbol.isConstructor) append(this.#definitions, symbol.shortName, { symbol, file })
    }
  }

  file(path: string): SourceFile | undefined {
    return this.#files.get(path)
  }

  named(shortName: string): Definition[] {
    return this.#definitions.get(shortName) ?? []
  }

  isComplete(shortName: string): boolean {
    return this.#searched.get(shortName)?.isComplete ?? false
  }

  /** Parses the files that mention these names, within the budget. The most important name comes first. */
  async search(wanted: readonly string[]): Promise<void> {
    const names = unique(wanted.filter((name) => !this.#searched.has(name))).slice(0, SEARCH_BUDGET.names)
    const families = unique([...this.#files.values()].map((file) => file.language.family))
    const hits = await this.#repository.search(this.#commit, names, families.flatMap(extensionsOf))
    const unread = hits.filter((path) => !this.#files.has(path) && this.#isWanted(path))
    const contents = await this.#repository.read(this.#commit, unread.slice(0, SEARCH_BUDGET.filesRead))
    const mentions = new Map<string, { path: string; text: string }[]>(names.map((name) => [name, []]))
    const pattern = new RegExp(`(?<![\\w$])(?:${names.map(escapePattern).join('|')})(?![\\w$])`, 'g')
    for (const [path, content] of contents) {
      const text = textOf(content) ?? ''
      for (const name of new Set(text.match(pattern))) mentions.get(name)?.push({ path, text })
    }
    let characters = SEARCH_BUDGET.characters
    for (const [name, files] of [...mentions].sort(([, a], [, b]) => a.length - b.length)) {
      let isComplete = contents.size === unread.length && files.length <= SEARCH_BUDGET.filesForAName
      for (const { path, text } of this.#likeliest(name, files)) {
        if (this.#files.has(path)) continue
        const language = languageOf(path, text)
        const file = language && text.length <= characters ? await SourceFile.parse(path, text, language) : undefined
        if (file instanceof SourceFile) {
          this.add(file)
          characters -= text.length
        } else isComplete = false
      }
      this.#searched.set(name, { isComplete })
    }
  }

  /** Mentions of `names` in every file that has been parsed, by path. */
  referencesTo(names: ReadonlySet<string>): Reference[] {
    const files = [...this.#files.values()].sort((a, b) => compareText(a.path, b.path))
    return files.flatMap((file) => referencesTo(file, names))
  }

  dispose(): void {
    for (const file of this.#files.values()) file.dispose()
  }

  /** Of the many files that hold a common word, the few that also name its owner or its module may really use it. */
  #likeliest<File extends { text: string }>(name: string, files: File[]): File[] {
    if (files.length <= SEARCH_BUDGET.filesForAName) return files
    const clues = this.named(name).map(({ symbol }) => symbol.owner ?? /([^/.]+)[^/]*$/.exec(symbol.path)?.[1] ?? name)
    return files
      .filter(({ text }) => clues.some((clue) => text.includes(clue)))
      .slice(0, SEARCH_BUDGET.filesForAName / 4)
  }
}
