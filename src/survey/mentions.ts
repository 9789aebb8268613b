import { append, cached } from '../base/collections.ts'
import type { Definition } from '../code/catalog.ts'
import type { Names } from '../code/names.ts'
import type { SourceFile } from '../code/source-file.ts'
import { type CodeSymbol, isRunnable, isType } from '../code/symbols.ts'
import { stepsOf } from '../code/type-text.ts'
import type { Codebase } from './codebase.ts'
import { isMigration } from './frameworks/entities/migrations.ts'

/** The first place where one file names what another declares. */
export interface FileMention {
  from: string
  line: number
  to: Definition
}

/** A comment or a string, which is passed over, or else a name with its qualifiers. */
const TOKEN =
  /(?<![\w:])(?:\/\/|#(?= ))[^\n]*|(?<![^\s{])\/\*[^]*?(?:\*\/|$)|(?<![\w<&])'(?:[^'\\\n]|\\.){0,200}'|"""[^]*?(?:"""|$)|"(?:[^"\\\n]|\\.)*"?|([A-Za-z_$][\w$]*(?:(?:\.|::|\\)[A-Za-z_$][\w$]*){0,8})/g
/** Where a Ruby application adds to the classes of its libraries. */
const PATCHES = /(?:^|\/)(?:initializers|core_ext\w*|(?:monkey_?)?patches)\/.*\.rb$/
/** With no import to go by, a shorter name is too often a local variable. */
const SHORTEST_UNIMPORTED = 6

/**
 * Which files name which types, functions and constants of other files. It reads text and imports, and walks no syntax
 * tree, so that it can cover a whole repository; `CallIndex` is the exact answer for one function.
 */
export class Mentions {
  readonly all: FileMention[] = []
  readonly #users = new Map<CodeSymbol, string[]>()
  readonly #words = new Map<string, Set<string>>()
  readonly #names: Names

  private constructor(codebase: Codebase, files: SourceFile[]) {
    this.#names = codebase.workspace.names
    for (const file of files) this.#read(file)
  }

  static async of(codebase: Codebase): Promise<Mentions> {
    const files = await codebase.sources()
    return codebase.once(Mentions, () => new Mentions(codebase, files))
  }

  /** The other source files that name it. For a method: those that name both it and its type. */
  usersOf({ symbol, file }: Definition): string[] {
    return cached(this.#users, symbol, () => {
      const [owner] = symbol.owner === undefined ? [] : (this.#names.typeAround({ symbol, file })?.definitions ?? [])
      if (!owner || owner.symbol === symbol) return []
      const name = symbol.shortName.replace(/[?!]$/, '')
      return this.usersOf(owner).filter((path) => this.#words.get(path)?.has(name))
    })
  }

  #read(file: SourceFile): void {
    const { source } = file.root
    const [words, spellings, named] = [new Set<string>(), new Set<string>(), new Set<CodeSymbol>()]
    this.#words.set(file.path, words)
    const imported = new Set(file.imports.flatMap(({ imports }) => imports.map(({ local }) => local)))
    // Ruby's methods stand bare, like the functions of other files.
    const declared = new Set(
      file.language.implicitSelf
        ? file.symbols
            .filter(isRunnable)
            .filter((each) => each.owner && !each.isConstructor)
            .map(({ shortName }) => shortName)
        : [],
    )
    const isImport = (offset: number): boolean =>
      file.imports.some(({ node }) => node.start <= offset && offset < node.end)
    const lastImport = file.imports.at(-1)?.node.end ?? 0
    for (const { 1: spelling, index } of source.text.matchAll(TOKEN)) {
      if (!spelling || spellings.has(spelling) || (index < lastImport && isImport(index))) continue
      spellings.add(spelling)
      const path = stepsOf(spelling)
      for (const step of path) words.add(step)
      if (source.text[index - 1] === '.' && source.text[index - 2] !== '.') continue
      if (declared.has(spelling)) continue
      const found = this.#meaning(file, path, imported.has(path[0]), index)
      if (!found || found.file === file || named.has(found.symbol) || isCopy(found)) continue
      named.add(found.symbol)
      append(this.#users, found.symbol, file.path)
      this.all.push({ from: file.path, line: source.lineAt(index), to: found })
    }
  }

  /** The outermost symbol that `path` begins with. */
  #meaning(file: SourceFile, path: string[], isImported: boolean, offset: number): Definition | undefined {
    const fits = ({ symbol }: Definition): boolean =>
      (isType(symbol) && (symbol.kind !== 'type' || /^\p{Lu}/u.test(symbol.shortName))) ||
      (symbol.owner === undefined && (isImported || symbol.shortName.length >= SHORTEST_UNIMPORTED))
    let best: Definition | undefined
    for (let length = 1; length <= path.length && (!best || best.symbol.kind === 'module'); length++) {
      const namesakes = this.#names.named(path[length - 1] ?? '', file)
      // Most names are of members and variables. A longer path may lead through a module that renames them.
      if (!isImported && !namesakes.some((each) => length > 1 || fits(each))) continue
      const holder = file.symbols.findLast(
        ({ nodes, members }) => members.length > 0 && nodes.some(({ start, end }) => start <= offset && offset < end),
      )
      const found = this.#names.lookup({ path: path.slice(0, length), file, holder }, fits)
      // A module that many files reopen is a namespace, and belongs to none of them.
      const homes = found.filter(({ symbol }) => symbol.kind === 'module').length > 1 ? [] : found
      const bodies = homes.filter(({ symbol }) => symbol.body ?? symbol.members.length > 0)
      best = homes.find((each) => each.file === file) ?? bodies[0] ?? homes[0] ?? best
    }
    this.#names.misses = []
    return best
  }
}

/** Whether it only bears the name of something that is declared elsewhere. */
function isCopy({ symbol }: Definition): boolean {
  return isMigration(symbol.path) || (isType(symbol) && !symbol.supertypes?.length && PATCHES.test(symbol.path))
}
