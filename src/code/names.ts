import { append, cached, isDefined, unique } from '../base/collections.ts'
import type { Catalog, Definition } from './catalog.ts'
import type { Import } from './language.ts'
import { bindingOf } from './scope.ts'
import type { SourceFile } from './source-file.ts'
import { type CodeSymbol, isRunnable, isType } from './symbols.ts'
import type { Syntax } from './syntax.ts'
import { pathOfType, stepsOf } from './type-text.ts'

/** Where something is written, which decides what its names mean. */
export interface Place {
  file: SourceFile
  holder?: CodeSymbol
  node?: Syntax
}

/** A name with its qualifiers, as some place spells it: `api.Client` is `['api', 'Client']`. */
export interface Spelling extends Place {
  path: string[]
}

/** A type: its definitions, one for each part of it, or only its spelling where none has been read. */
export interface Type {
  spelling: Spelling
  definitions: Definition[]
}

export interface Members {
  /** The type's own first, and then those of each generation of supertypes. */
  generations: Definition[][]
  /** Whether every supertype is known, so that there can be no others. */
  isClosed: boolean
}

/** What has been worked out from one version of the catalog. */
interface Memory {
  version: number
  /** By family and name. */
  namesakes: Map<string, Map<string, Definition[]>>
  types: Map<CodeSymbol, Type>
  /** By the symbol or file that spells them, and then by their spelling. */
  spelled: Map<CodeSymbol | SourceFile, Answers<string, Type>>
  /** By the nearest wildcard import, which settles the others, and then by their spelling. */
  starred: Map<Import, Map<string, Definition[]>>
  supertypes: Answers<CodeSymbol, Type[]>
  members: Map<Type, Answers<string, Members>>
  ownMembers: Map<Type, Answers<string, Definition[]>>
}

/** Each with the misses that were met on the way to it. */
type Answers<Key, Answer> = Map<Key, { answer: Answer; misses: string[] }>

const MOST_GENERATIONS = 8
const MOST_REEXPORTS = 3
/** A name with more definitions than this is taken to be ambiguous. */
const MOST_NAMESAKES = 200

/** Finds what a spelling means, through enclosing symbols, imports and namespaces. It knows nothing of variables. */
export class Names {
  /** The names that have led nowhere, perhaps because the file that declares them has not been read. */
  misses: string[] = []
  readonly #catalog: Catalog
  #memory?: Memory

  constructor(catalog: Catalog) {
    this.#catalog = catalog
  }

  get isWhole(): boolean {
    return this.#catalog.isWhole ?? false
  }

  named(name: string, file: SourceFile): Definition[] {
    const { family } = file.language
    return cached(within(this.#known.namesakes, family), name, () => {
      const all = this.#catalog.named(name)
      return all.length > MOST_NAMESAKES ? [] : all.filter((found) => found.file.language.family === family)
    })
  }

  /** The nearest definitions that pass `fits`. Inherited members are not among them. */
  lookup(spelling: Spelling, fits: (found: Definition) => boolean, reexports = 0): Definition[] {
    const found = this.#lookup(spelling, fits, reexports)
    if (found.length === 0) this.misses.push((importFor(spelling)?.rest ?? spelling.path).at(-1) ?? '')
    return found
  }

  #lookup(spelling: Spelling, fits: (found: Definition) => boolean, reexports: number): Definition[] {
    const { path, file } = spelling
    const { sees, separator } = file.language
    const candidates = this.named(path.at(-1) ?? '', file).filter(fits)
    const nearby = candidates.filter((found) => isAt(found, file) || (!isHidden(found) && sees?.(file, found.file)))
    for (const scope of nearby.length > 0 ? scopesAround(spelling) : []) {
      const whole = scope.concat(path)
      const inside = nearby.filter((found) => isSame(chainOf(found.symbol), whole))
      if (inside.length > 0) return inside
    }
    const topmost = nearby.filter((found) => isSame(chainOf(found.symbol), path))
    const imported = importFor(spelling)
    const isShadowed = imported && (file.language.implicitSelf || localImportOf(spelling))
    if (topmost.some((found) => isAt(found, file)) && !isShadowed) return topmost
    if (imported) return this.#imported(imported.from, imported.rest, file, fits, reexports)
    const starred = candidates.length > 0 ? this.#starred(spelling).filter((found) => candidates.includes(found)) : []
    if (topmost.length + starred.length > 0) return unique([...topmost, ...starred])
    return separator !== undefined && path.length > 1 ? this.#imported('', path, file, fits, reexports) : []
  }

  /** What wildcard imports bring in under this spelling. */
  #starred(spelling: Spelling): Definition[] {
    const { path, file } = spelling
    const wildcards = importsAt(spelling, '*')
    const [nearest] = wildcards
    if (!nearest) return []
    return cached(within(this.#known.starred, nearest), path.join('\0'), () => {
      const namesakes = this.named(path.at(-1) ?? '', file)
      return wildcards.flatMap(({ specifier }) => reached(specifier, path, file, namesakes, 'file'))
    })
  }

  typeSpelled(spelling: Spelling): Type {
    const find = (): Type => ({
      spelling,
      definitions: this.lookup(spelling, ({ symbol }) => isType(symbol) || symbol.hasMembers === true),
    })
    const { file, holder, path } = spelling
    if (localImportOf(spelling)) return find()
    return this.#remember(within(this.#known.spelled, holder ?? file), path.join('\0'), find)
  }

  /** The type that `symbol` is, or is a member of. */
  typeAround({ symbol, file }: Definition): Type | undefined {
    const { parent } = symbol
    if (isType(symbol) || symbol.hasMembers) return this.typeDefined({ symbol, file })
    const owner = outOfLineOwner(symbol)
    if (owner !== undefined) return this.typeSpelled({ path: stepsOf(owner), file, holder: parent })
    return parent && this.typeAround({ symbol: parent, file })
  }

  /** With its other parts, where a language lets a type be declared in several files. */
  typeDefined(definition: Definition): Type {
    return cached(this.#known.types, definition.symbol, () => this.#withOtherParts(definition))
  }

  #withOtherParts(definition: Definition): Type {
    const { symbol, file } = definition
    const path = chainOf(symbol)
    const isPart = (other: Definition): boolean =>
      other.symbol !== symbol &&
      isType(other.symbol) &&
      other.file.namespace === file.namespace &&
      isSame(chainOf(other.symbol), path) &&
      (isAt(other, file) ||
        (!isHidden(other) && !isHidden(definition) && file.language.sees?.(file, other.file) === true))
    return { spelling: { path, file }, definitions: [definition, ...this.named(symbol.shortName, file).filter(isPart)] }
  }

  membersOf(type: Type, name: string): Members {
    return this.#remember(within(this.#known.members, type), name, () => {
      const ancestry = this.ancestryOf(type)
      const own = (each: Type): Definition[] =>
        this.#remember(within(this.#known.ownMembers, each), name, () => this.#ownMembers(each, name))
      const generations = ancestry.map((types) => unique(types.flatMap(own)))
      return {
        generations,
        isClosed: ancestry.every((types) => types.every(({ definitions }) => definitions.length > 0)),
      }
    })
  }

  /** The type, and then each generation of its supertypes. */
  ancestryOf(type: Type): Type[][] {
    const ancestry: Type[][] = []
    const seen = new Set<CodeSymbol>()
    for (let types = [type]; types.length > 0 && ancestry.length < MOST_GENERATIONS;) {
      ancestry.push(types)
      const fresh = types
        .flatMap(({ definitions }) => definitions)
        .filter(({ symbol }) => !seen.has(symbol) && seen.add(symbol))
      types = fresh.flatMap((found) =>
        this.#remember(this.#known.supertypes, found.symbol, () => this.#supertypesOf(found)),
      )
    }
    return ancestry
  }

  get #known(): Memory {
    const { version } = this.#catalog
    if (this.#memory?.version !== version) {
      this.#memory = {
        version,
        namesakes: new Map(),
        types: new Map(),
        spelled: new Map(),
        starred: new Map(),
        supertypes: new Map(),
        members: new Map(),
        ownMembers: new Map(),
      }
    }
    return this.#memory
  }

  /** A remembered answer tells of its misses again. */
  #remember<Key, Answer>(answers: Answers<Key, Answer>, key: Key, find: () => Answer): Answer {
    const { answer, misses } = cached(answers, key, () => {
      const before = this.misses.length
      return { answer: find(), misses: this.misses.splice(before) }
    })
    this.misses.push(...misses)
    return answer
  }

  #supertypesOf({ symbol, file }: Definition): Type[] {
    return (symbol.supertypes ?? []).map(({ text }) => {
      const spelling = { path: pathOfType(text) ?? [text], file, holder: symbol.parent }
      // `class Base < Base` means another one.
      const definitions = this.lookup(spelling, (found) => isType(found.symbol) && found.symbol !== symbol)
      return { spelling, definitions }
    })
  }

  #ownMembers({ spelling, definitions }: Type, name: string): Definition[] {
    if (definitions.length === 0) {
      return this.lookup(
        spelledAt(spelling, [...spelling.path, name]),
        ({ symbol }) => symbol.owner !== undefined && !symbol.extended,
      )
    }
    return this.named(name, spelling.file).filter((found) => {
      const { symbol, file } = found
      if (symbol.extended && !symbol.parent) return false
      if (outOfLineOwner(symbol) === undefined) {
        return definitions.some((type) => isAt(type, file) && type.symbol.fullName === symbol.parent?.fullName)
      }
      const namesakes = definitions.filter((type) => type.symbol.shortName === stepsOf(symbol.owner ?? '').at(-1))
      const owners =
        namesakes.length > 0
          ? (this.typeAround({ symbol: { ...symbol, kind: 'method' }, file })?.definitions ?? [])
          : []
      return owners.some((owner) => namesakes.some((type) => isSameDefinition(type, owner)))
    })
  }

  /** What `path` means below the module `specifier`. */
  #imported(
    specifier: string,
    path: string[],
    from: SourceFile,
    fits: (found: Definition) => boolean,
    reexports: number,
  ): Definition[] {
    const whole = path.length > 0 ? path : from.language.separator ? [] : ['default']
    const name = whole.at(-1) ?? stepsOf(specifier).at(-1) ?? ''
    const candidates = this.named(name, from).filter((found) => fits(found) && (isAt(found, from) || !isHidden(found)))
    const exact = reached(specifier, whole, from, candidates, 'file')
    if (exact.length > 0) return exact
    const [head = ''] = whole
    const barrels = reexports < MOST_REEXPORTS ? (this.#catalog.importing?.(head) ?? []) : []
    const barrel = barrels.find(
      (file) => file.path !== from.path && from.language.locates(specifier, from, file) === 'file',
    )
    if (barrel) return this.lookup({ path: whole, file: barrel }, fits, reexports + 1)
    return name === 'default' ? [] : reached(specifier, whole, from, candidates, 'package')
  }
}

export function spelledAt({ file, holder, node }: Place, path: string[]): Spelling {
  return { file, holder, node, path }
}

function within<Outer, Key, Value>(maps: Map<Outer, Map<Key, Value>>, outer: Outer): Map<Key, Value> {
  return cached(maps, outer, () => new Map<Key, Value>())
}

export function isSameDefinition(a: Definition, b: Definition): boolean {
  return isAt(a, b.file) && a.symbol.fullName === b.symbol.fullName
}

export function isAt(definition: Definition, file: SourceFile): boolean {
  return definition.file.path === file.path
}

/** The import that gives a spelling its first steps, and the steps below the module that it names. */
export function importFor(spelling: Spelling): { from: string; rest: string[] } | undefined {
  const { path } = spelling
  const [head = ''] = path
  const own = localImportOf(spelling)
  const imports = own ? [own] : importsAt(spelling, head)
  // Python's `import a.b` is used as `a.b`, and makes `a` known too.
  for (let length = path.length; length > 0; length--) {
    const local = path.slice(0, length).join('.')
    const found = imports.find((each) => each.local === local)
    if (found) return { from: found.specifier, rest: [found.name, ...path.slice(length)].filter(isDefined) }
  }
  return imports.length > 0 ? { from: head, rest: path.slice(1) } : undefined
}

/** An import inside a function, which hides what the file declares. */
function localImportOf({ path: [head = ''], node, holder }: Spelling): Import | undefined {
  return node && bindingOf(node, holder, head)?.imported
}

/** A file's imports, by the name that they bring in and then by the symbol that holds them. */
type ImportIndex = Map<string, Map<CodeSymbol | undefined, Import[]>>

const importIndexes = new WeakMap<SourceFile, ImportIndex>()

/** The imports that bring in `head`, which is `*` for wildcards: those of the nearest symbol first, the file's last. */
function importsAt({ file, holder }: Place, head: string): Import[] {
  const byScope = cached(importIndexes, file, () => indexImports(file)).get(head)
  if (!byScope) return []
  const own = (scope?: CodeSymbol): Import[] => byScope.get(scope)?.slice(0, MOST_NAMESAKES) ?? []
  let imports: Import[] = []
  for (let around = holder; around; around = around.parent) imports = imports.concat(own(around))
  return imports.concat(own())
}

function indexImports(file: SourceFile): ImportIndex {
  const index: ImportIndex = new Map()
  for (const { node, imports } of file.imports) {
    for (const each of imports) {
      append(within(index, each.local?.split('.')[0] ?? each.name ?? ''), file.symbolAt(node), each)
    }
  }
  return index
}

/** The candidates whose owners end the path, and whose file the rest of it leads to. */
function reached(
  specifier: string,
  path: string[],
  from: SourceFile,
  candidates: Definition[],
  how: 'file' | 'package',
): Definition[] {
  const { locates, separator } = from.language
  if (candidates.length === 0) return []
  const steps = (separator ? specifier.split(separator).filter(Boolean) : [specifier]).concat(path)
  return candidates.filter((found) => {
    const { symbol, file } = found
    const isAlias = path.length === 1 && !symbol.parent && symbol.kind !== 'module' && path[0] !== symbol.shortName
    const chain = isAlias ? path : chainOf(symbol)
    if (!endsWith(steps, chain) || (isHidden(found) && !isAt(found, from))) return false
    const module = steps
      .slice(0, -chain.length)
      .reduce((left, step) => (left === '' || left.endsWith('.') ? left + step : left + (separator ?? '.') + step), '')
    return locates(module, from, file) === how && (how === 'file' || from.language.isExported?.(symbol) !== false)
  })
}

/** The chains of the symbols whose members a bare name may mean, the innermost first. */
function scopesAround({ file, holder }: Place): string[][] {
  const scopes: string[][] = []
  for (let around = holder; around; around = around.parent) {
    const isOpen = around.kind === 'module' || around.kind === 'suite' || file.language.implicitSelf
    if (!isOpen) continue
    const chain = chainOf(around)
    if (!isRunnable(around)) scopes.push(chain)
    else if (outOfLineOwner(around) !== undefined) scopes.push(chain.slice(0, -1))
  }
  return scopes
}

const chains = new WeakMap<CodeSymbol, string[]>()

/** The names that lead to a symbol from the top of its file. An extension is reached without its type's. */
function chainOf(symbol: CodeSymbol): string[] {
  return cached(chains, symbol, () => [
    ...(symbol.parent ? chainOf(symbol.parent) : []),
    ...(symbol.extended ? [] : stepsOf(outOfLineOwner(symbol) ?? '')),
    ...(symbol.kind === 'module'
      ? stepsOf(symbol.shortName)
      : [symbol.kind === 'suite' ? ` ${symbol.shortName}` : symbol.shortName]),
  ])
}

/** The type that a symbol belongs to but is not nested in. */
function outOfLineOwner(symbol: CodeSymbol): string | undefined {
  return symbol.clauses[0]?.owner
}

function isHidden({ symbol }: Definition): boolean {
  for (let around: CodeSymbol | undefined = symbol; around; around = around.parent) {
    if (around.isFileLocal || around.kind === 'suite') return true
  }
  return false
}

function isSame(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && endsWith(a, b)
}

function endsWith(steps: readonly string[], tail: readonly string[]): boolean {
  const skipped = steps.length - tail.length
  return skipped >= 0 && tail.every((step, index) => step === steps[skipped + index])
}
