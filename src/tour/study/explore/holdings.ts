import { posix } from 'node:path'
import { groupBy, sum, unique } from '../../../base/collections.ts'
import { commonFolder, lastSteps } from '../../../base/paths.ts'
import { code, codeList, count, list, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { isRunnable, isType } from '../../../code/symbols.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { entitiesOf } from '../../../survey/entities.ts'
import type { Entity, RequestType, Route } from '../../../survey/facts.ts'
import { RAILS_MODEL } from '../../../survey/frameworks/entities/active-record.ts'
import { stemOf } from '../../../survey/frameworks/entities/registry.ts'
import { type Module, type ModuleGraph, modulesOf } from '../../../survey/modules.ts'
import { requestTypesOf } from '../../../survey/request-types.ts'
import { routesOf } from '../../../survey/routes.ts'
import { folderDescription } from '../../walkthrough/surroundings.ts'
import { openingComment } from './about.ts'
import { homeOf } from './fact-sections.ts'
import { foldersAmong, isBelow } from './folders.ts'
import { functionsIn, heaviestFirst, isExported, isFunction, lengthOf, outermostIn, parsedAmong } from './symbols.ts'

const LEAST_SHARE = 0.05
const LONGEST_LABEL = 32

/** Says in a few words what some files hold. */
export class Holdings {
  readonly graph: ModuleGraph
  readonly routes: Route[]
  readonly entities: Entity[]
  readonly #codebase: Codebase
  readonly #guards: Map<string, string[]>
  /** The files that answer requests. */
  readonly #served: Set<string>
  readonly #sharedFolder: string

  private constructor(codebase: Codebase, graph: ModuleGraph, routes: Route[], entities: Entity[]) {
    this.#codebase = codebase
    this.graph = graph
    this.routes = routes
    this.entities = entities
    this.#guards = groupBy(
      routes.flatMap(({ guards }) => guards),
      bareName,
    )
    this.#served = new Set(routes.map(homeOf))
    this.#sharedFolder = sharedFolderOf(graph)
  }

  static of(codebase: Codebase): Promise<Holdings> {
    return codebase.once(Holdings, async () => {
      const entities = atTheirModels(await entitiesOf(codebase), await codebase.sources())
      return new Holdings(codebase, await modulesOf(codebase), await routesOf(codebase), entities)
    })
  }

  /** The product's first. Of those, the ones that answer requests or hold entities lead. */
  get modules(): Module[] {
    const { modules, moduleOf } = this.graph
    const leading = new Set([...this.#served, ...this.entities.map(({ path }) => path)].map(moduleOf))
    const rank = (module: Module): number =>
      module.isAside ? 2 : Number(!leading.has(module) || module.files.length === 1)
    return modules.toSorted((a, b) => rank(a) - rank(b))
  }

  /** Its path, less what the product's larger modules share, unless that is long. */
  labelOf({ path, name }: Module): string {
    const shared = this.#sharedFolder
    const label = path.startsWith(`${shared}/`) ? path.slice(shared.length + 1) : path
    const short = [label, name].find((each) => each.length <= LONGEST_LABEL) ?? lastSteps(path, 2)
    return short || 'top folder'
  }

  /** The code below a folder, less the modules inside where it is one itself; or else whatever is there. */
  filesIn(folder: string): string[] {
    const { modules } = this.graph
    const isInside = (path: string): boolean => isBelow(folder, path)
    const isModule = modules.some(({ path }) => path === folder)
    // A module farther up may have claimed some of the folder's files.
    const holders = modules.filter(({ path }) => !isModule || path === folder || !isInside(path))
    const sources = holders.flatMap(({ files }) => files).filter(isInside)
    return sources.length > 0 ? sources : this.#codebase.files.map(({ path }) => path).filter(isInside)
  }

  /** Those whose files are not among the folder's own. */
  modulesInside(folder: string): Module[] {
    const own = new Set(this.filesIn(folder))
    return this.modules.filter(
      ({ path, files: [first = ''] }) => path !== folder && isBelow(folder, path) && !own.has(first),
    )
  }

  /** Those that the files declare or answer. */
  routesIn(paths: readonly string[]): Route[] {
    const own = new Set(paths)
    return this.routes.filter((route) => own.has(homeOf(route)) || own.has(route.path))
  }

  /** Those that the files declare, or that the ones with handlers name. */
  async requestTypesIn(paths: readonly string[]): Promise<RequestType[]> {
    const own = new Set(paths)

    const named = this.graph.mentions
      .filter(({ from }) => own.has(from) && this.#served.has(from))
      .map(({ to }) => to.symbol)
    return (await requestTypesOf(this.#codebase)).filter(
      ({ path, name }) => own.has(path) || named.some((each) => each.path === path && each.name === name),
    )
  }

  /** Its own name, or those of its methods, that routes give as a guard, the most given first. */
  guardsIn({ symbol, file }: Definition): string[] {
    const usesOf = (name: string): number => this.#guards.get(name)?.length ?? 0
    const methods = isType(symbol)
      ? file.symbols.filter((each) => each.owner === symbol.shortName && isRunnable(each))
      : []
    return [symbol, ...methods]
      .map(({ shortName }) => shortName)
      .filter((name) => usesOf(name) > 0 && this.#codebase.workspace.named(name).length === 1)
      .sort((a, b) => usesOf(b) - usesOf(a))
  }

  /** The types and functions that answer or guard routes, that the most files use, and that hold the most code. */
  keySymbols(paths: readonly string[]): Definition[] {
    const answering = new Set(
      this.routes.flatMap(({ handler }) => (handler ? [handler.symbol, handler.symbol.parent] : [])),
    )
    const weightOf = (each: Definition): number =>
      (isExported(each) || answering.has(each.symbol) ? 1 + this.graph.usersOf(each).length : 0.5) *
      (answering.has(each.symbol) || this.guardsIn(each).length > 0 ? 3 : 1) *
      Math.sqrt(lengthOf(each.symbol) + sum(methodsBeside(each), ({ symbol }) => lengthOf(symbol)))
    // In Go the methods that answer are spread over files that do not declare their type.
    const handlersBeside = (file: SourceFile): Definition[] =>
      functionsIn(file).filter(({ symbol }) => answering.has(symbol) && symbol.owner && !symbol.parent)
    const candidates = parsedAmong(this.#codebase, paths)
      .flatMap((file) => [...outermostIn(file), ...handlersBeside(file)])
      .filter((each) => isType(each.symbol) || (isFunction(each) && each.symbol.kind !== 'route'))

    return heaviestFirst(candidates, weightOf)
  }

  /** Those that answer requests come first, and then the larger and the more used. */
  inReadingOrder(paths: readonly string[]): string[] {
    const served = this.#served
    const weightOf = (path: string): number =>
      (this.#codebase.workspace.file(path)?.root.endLine ?? 0) * Math.sqrt(1 + this.graph.usersOf(path).length)
    return paths.toSorted((a, b) => Number(served.has(b)) - Number(served.has(a)) || weightOf(b) - weightOf(a))
  }

  /** Such as "6 endpoints, the entity `Order`; `OrderService` and `total`". */
  describe(paths: readonly string[]): Prose {
    const own = new Set(paths)
    const routes = this.routesIn(paths)
    const answered = routes.filter(({ handler }) => handler && own.has(handler.file.path)).length
    const entities = unique(this.entities.filter(({ path }) => own.has(path)).map(({ name }) => name))
    const names = unique(this.keySymbols(paths).map(({ symbol }) => symbol.name)).filter(
      (name) => !entities.some((entity) => stemOf(entity) === stemOf(name)),
    )
    const folders = foldersAmong(paths)
    const unnamed = codeList(
      paths.map((path) => posix.basename(path)),
      3,
    )
    return (
      [
        folders.length > 2 && list(folders, 5),
        answered > 0 && `${count(answered, 'endpoint')} found`,
        routes.length > answered &&
          `declares ${count(routes.length - answered, answered > 0 ? 'other route' : 'route')}`,
        entities.length > 0 && `the ${entities.length > 1 ? 'entities' : 'entity'} ${codeList(entities, 3)}`,
        names
          .slice(0, 3)
          .map((name) => code(name))
          .join(', '),
      ]
        .filter(Boolean)
        .join('; ') || unnamed
    )
  }

  /** What a folder's own README, package comment or manifest says of it. */
  async purposeOfFolder(folder: string, paths: readonly string[]): Promise<Prose | undefined> {
    if (folder === this.#codebase.folder) return undefined
    const files = parsedAmong(this.#codebase, paths)
    const packageDoc = files
      .filter(({ path }) => posix.dirname(path) === folder)
      .map(openingComment)
      .find((text) => text?.startsWith('Package '))
    return packageDoc ?? (files[0] && folderDescription(folder, files[0].language.family, this.#codebase.workspace))
  }
}

/** What holds the product's larger modules. */
function sharedFolderOf({ modules }: ModuleGraph): string {
  const product = modules.filter(({ isAside }) => !isAside)
  const least = Math.max(1, sum(product, ({ files }) => files.length) * LEAST_SHARE)
  return commonFolder(product.filter(({ files }) => files.length > least).map(({ path }) => `${path}/_`))
}

/** `check` for `auth.check('staff')`. */
export function bareName(guard: string): string {
  return /^[\w.:]*/.exec(guard)?.[0].split(/[.:]/).at(-1) ?? ''
}

/** Rails keeps a model's columns in the schema, but a reader looks for them with the model. */
function atTheirModels(entities: Entity[], files: SourceFile[]): Entity[] {
  const models = new Map(
    files
      .filter(({ path }) => RAILS_MODEL.test(path))
      .flatMap(({ symbols }) => symbols)
      .filter(({ supertypes }) =>
        supertypes?.some(({ text }) => /^(?:ApplicationRecord|ActiveRecord::Base)$/.test(text)),
      )
      .map(({ shortName, path, start }) => [stemOf(shortName), { path, line: start }]),
  )
  return entities.map((entity) => ({ ...entity, ...models.get(stemOf(entity.name)) }))
}

/** Go and Rust write a type's methods outside it. */
function methodsBeside({ symbol, file }: Definition): Definition[] {
  if (!isType(symbol)) return []
  return file.symbols
    .filter(({ owner, start }) => owner === symbol.shortName && (start < symbol.start || start > symbol.end))
    .map((method) => ({ symbol: method, file }))
}
