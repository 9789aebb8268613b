import { posix } from 'node:path'
import { cached, sum, unique } from '../base/collections.ts'
import { escapePattern } from '../base/patterns.ts'
import { extensionsOf } from './languages/registry.ts'
import { Spending, type Text } from './spending.ts'
import type { Workspace } from './workspace.ts'

/** What one search may read and parse. Rare names are served first, since their few files say the most. */
const SEARCH_BUDGET = { names: 300, filesRead: 1500, filesForAName: 40, characters: 1_500_000 }

/** What it may then spend on the types that lie between a reference and its definition. */
const DECLARER_BUDGET = { rounds: 2, phrases: 200, filesForAName: 6, characters: 300_000 }

/** The paths of the files with one of `extensions` that hold one of `words`. */
type Find = (words: readonly string[], extensions: readonly string[]) => Promise<string[]>

/** Chooses which files a workspace must parse in order to know the uses of some names. */
export class NameSearch {
  readonly #workspace: Workspace
  readonly #find: Find
  readonly #searched = new Map<string, { isComplete: boolean }>()
  /** By path, whether a file holds a clue. Many names share their clues. */
  readonly #holdings = new Map<string, Map<string, boolean>>()

  constructor(workspace: Workspace, find: Find) {
    this.#workspace = workspace
    this.#find = find
  }

  /** Whether every file that mentions the name has been parsed. */
  isComplete(name: string): boolean {
    return this.#searched.get(name)?.isComplete ?? false
  }

  async run(wanted: readonly string[]): Promise<void> {
    await this.#parseMentions(wanted)
    await this.#workspace.readManifests()
    await this.#parseDeclarers(new Set(wanted))
  }

  async #parseMentions(wanted: readonly string[]): Promise<void> {
    const names = unique(wanted.filter((name) => !this.#searched.has(name))).slice(0, SEARCH_BUDGET.names)
    const { mentions, areAllRead } = await this.#mentionsOf(names)
    const spending = new Spending(this.#workspace, SEARCH_BUDGET.characters)
    for (const [name, files] of mentions) {
      const isCommon = files.length > SEARCH_BUDGET.filesForAName
      if (isCommon) await spending.settled()
      spending.parse(isCommon ? this.#likeliest(name, files) : files)
    }
    await spending.settled()
    for (const [name, files] of mentions) {
      const isRare = files.length <= SEARCH_BUDGET.filesForAName
      this.#searched.set(name, {
        isComplete: areAllRead && isRare && files.every(({ path }) => this.#workspace.file(path)),
      })
    }
  }

  /** A receiver's type, or its supertype, is often declared in a file that does not mention the name searched for. */
  async #parseDeclarers(names: ReadonlySet<string>): Promise<void> {
    let open = this.#workspace.referencesTo(names).filter(({ isImport }) => !isImport)
    const spending = new Spending(this.#workspace, DECLARER_BUDGET.characters)
    for (let round = 0; round < DECLARER_BUDGET.rounds; round++) {
      const missing = new Map(open.map((reference) => [reference, this.#workspace.resolver.missingFor(reference)]))
      open = open.filter((reference) => missing.get(reference)?.length)
      const all = [...missing].flatMap(([{ file }, wanted]) =>
        wanted.flatMap((name) => file.language.declaringWords.map((word) => `${word} ${name}`)),
      )
      const phrases = unique(all)
        .filter((phrase) => !this.#searched.has(phrase))
        .slice(0, DECLARER_BUDGET.phrases)
      const before = this.#workspace.version
      for (const [phrase, files] of (await this.#mentionsOf(phrases)).mentions) {
        this.#searched.set(phrase, { isComplete: false })
        // `struct Node;` only announces it.
        const declaration = new RegExp(`${escapePattern(phrase)}(?![\\w;*&])`)
        const declarers = files.filter(({ text }) => declaration.test(text))
        if (declarers.length <= DECLARER_BUDGET.filesForAName) spending.parse(declarers)
      }
      await spending.settled()
      if (this.#workspace.version === before) return
      await this.#workspace.readManifests()
    }
  }

  /** For each of `words`, the files that hold it and have not been parsed. The rarest comes first. */
  async #mentionsOf(words: string[]): Promise<{ mentions: [string, Text[]][]; areAllRead: boolean }> {
    const families = unique(this.#workspace.files.map((file) => file.language.family))
    const hits = await this.#find(words, families.flatMap(extensionsOf))
    const unread = hits.filter((path) => !this.#workspace.file(path))
    const texts = await this.#workspace.read(unread.slice(0, SEARCH_BUDGET.filesRead))
    const mentions = new Map<string, Text[]>(words.map((word) => [word, []]))
    // `empty?` must be tried before `empty`.
    const longestFirst = words.toSorted((a, b) => b.length - a.length)
    const pattern = new RegExp(`(?<![\\w$])(?:${longestFirst.map(escapePattern).join('|')})(?![\\w$])`, 'g')
    for (const [path, text = ''] of texts) {
      for (const word of new Set(text.match(pattern))) mentions.get(word)?.push({ path, text })
    }
    return {
      mentions: [...mentions].sort(([, a], [, b]) => a.length - b.length),
      areAllRead: texts.size === unread.length,
    }
  }

  /** Of the many files that hold a common word, the few that also name its owner or its module may really use it. */
  #likeliest(name: string, files: Text[]): Text[] {
    const homes = this.#workspace
      .named(name)
      .slice(0, SEARCH_BUDGET.filesForAName)
      .map(({ symbol }) => ({ ...posix.parse(symbol.path), owner: symbol.owner }))
    const scoreOf = ({ path, text }: Text): number => {
      const folder = posix.dirname(path)
      const answers = cached(this.#holdings, path, () => new Map<string, boolean>())
      const holds = (clue: string): boolean => cached(answers, clue, () => text.includes(clue))
      return sum(homes, ({ dir, name: stem, owner }) => {
        const isNear = folder === dir || (dir.includes('/') && holds(`${dir}"`))
        return Number(holds(owner ?? stem)) + Number(isNear)
      })
    }
    const scored = files.map((file) => ({ file, score: scoreOf(file) })).filter(({ score }) => score > 0)
    return scored
      .sort((a, b) => b.score - a.score)
      .slice(0, SEARCH_BUDGET.filesForAName / 4)
      .map(({ file }) => file)
  }
}
