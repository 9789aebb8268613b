import { compareText, groupBy, largestGroups, maxBy, sum, unique } from '../base/collections.ts'
import { commonFolder, folderOf } from '../base/paths.ts'
import type { Definition } from '../code/catalog.ts'
import { isRunnable } from '../code/symbols.ts'
import { isBorrowed } from './borrowed.ts'
import type { Codebase } from './codebase.ts'
import { type FileMention, Mentions } from './mentions.ts'
import { languageNameOf } from './project.ts'
import { asideFolderOf, isAside, isAsideFolder } from './standing.ts'

/** A folder of source, less the folders in it that are modules themselves. */
export interface Module {
  /** `''` for the top of the repository. */
  path: string
  /** The end of its path, as far as it takes to tell it from the others. */
  name: string
  /** The most central first. */
  files: string[]
  bytes: number
  /** It holds examples, benchmarks, scripts or docs. */
  isAside: boolean
}

export interface ModuleUse {
  from: Module
  to: Module
  /** One for each symbol that each file of `from` names. */
  mentions: FileMention[]
}

export interface ModuleGraph {
  /** The product's first, and of those the weightiest. */
  modules: Module[]
  /** The heaviest first. */
  uses: ModuleUse[]
  /** Every file's use of another's symbols. */
  mentions: FileMention[]
  /** What the product's files name of each other, the most used first. */
  central: Definition[]
  moduleOf: (path: string) => Module | undefined
  /** Whether a file is source, and no example, benchmark or script. */
  isProduct: (path: string) => boolean
  /** The product's other files that name a symbol, or something in the file at a path. */
  usersOf: (subject: Definition | string) => string[]
}

/** A module is split while it holds more than this share of the files, and the parts stay few enough to list. */
const SPLIT = { share: 0.3, leastFiles: 6, mostModules: 40 }
/** These stand in for the product or set up its data, even where it loads them. */
const PROPS = /mock|fixture|seed|migrat|test/i

export function modulesOf(codebase: Codebase): Promise<ModuleGraph> {
  return codebase.once(modulesOf, async () => {
    const mentions = await Mentions.of(codebase)
    const sources = codebase.files.filter(
      ({ path, role }) =>
        role === 'source' &&
        (codebase.workspace.file(path) ?? languageNameOf(path)) &&
        codebase.unparsed.get(path) !== 'generated' &&
        !isBorrowed(codebase, path),
    )
    const asides = asidesAmong(
      codebase,
      sources.map(({ path }) => path),
      mentions.all,
    )
    const inProduct = mentions.all.filter(({ from }) => !asides.has(from))
    const byFile = groupBy(inProduct, ({ to }) => to.file.path)
    const fileUsers = new Map([...byFile].map(([path, own]) => [path, unique(own.map(({ from }) => from))]))
    const usersOf: ModuleGraph['usersOf'] = (subject) =>
      typeof subject === 'string'
        ? (fileUsers.get(subject) ?? [])
        : mentions.usersOf(subject).filter((path) => !asides.has(path))

    const sizes = new Map(sources.map(({ path, bytes }) => [path, bytes]))
    const product = partition([...sizes.keys()].filter((path) => !asides.has(path)))
    const homes = withAsides(codebase, product, asides)
    const modules = [...homes].map(([path, files]) => ({
      path,
      name: shortName(
        path,
        [...homes].filter(([, other]) => other.length >= files.length).map(([folder]) => folder),
      ),
      files: files.toSorted(
        (a, b) => usersOf(b).length - usersOf(a).length || (sizes.get(b) ?? 0) - (sizes.get(a) ?? 0),
      ),
      bytes: sum(files, (file) => sizes.get(file) ?? 0),
      isAside: !product.has(path),
    }))
    const owners = new Map(modules.flatMap((module) => module.files.map((file) => [file, module] as const)))
    const uses = usesBetween(mentions.all, owners)
    const users = groupBy(
      uses.filter(({ from }) => !from.isAside),
      ({ to }) => to,
    )
    const weightOf = (module: Module): number =>
      Math.sqrt(
        sum(module.files, (path) => 1 + (codebase.workspace.file(path)?.symbols.filter(isRunnable).length ?? 3)),
      ) *
      (2 + Math.sqrt(users.get(module)?.length ?? 0))
    return {
      modules: modules.sort(
        (a, b) => Number(a.isAside) - Number(b.isAside) || weightOf(b) - weightOf(a) || compareText(a.path, b.path),
      ),
      uses,
      mentions: mentions.all,
      central: largestGroups(
        inProduct.filter(({ to }) => !asides.has(to.file.path)),
        ({ to }) => to.symbol,
      ).flatMap(([, [first]]) => first?.to ?? []),
      moduleOf: (path: string) => owners.get(path),
      isProduct: (path: string) => owners.has(path) && !asides.has(path),
      usersOf,
    }
  })
}

/** The examples, benchmarks, scripts and docs. None where there is nothing else. */
function asidesAmong(codebase: Codebase, paths: string[], mentions: FileMention[]): Set<string> {
  const asides = new Set(paths.filter((path) => isAside(codebase, path)))
  // What lies among benchmarks serves them.
  for (const own of groupBy(paths, folderOf).values())
    if (own.length > 2 && own.filter((path) => asides.has(path)).length > own.length * 0.6)
      for (const path of own) asides.add(path)
  for (const path of importedAmong(codebase, asides, mentions)) asides.delete(path)
  return asides.size === paths.length ? new Set() : asides
}

/** The files of each module, by its folder. */
function withAsides(codebase: Codebase, product: Map<string, string[]>, asides: Set<string>): Map<string, string[]> {
  const homes = new Map(product)
  for (const [folder, paths] of groupBy(asides, (path) => asideFolder(codebase, path))) {
    // A stray file does not put the product's folder around it aside.
    const [host = folder] = [...product].find(([, own]) => own.some((path) => folderOf(path) === folder)) ?? []
    homes.set(host, [...(homes.get(host) ?? []), ...paths])
  }
  return homes
}

/** The `asides` that the product imports, whatever their folder is called. Where that is half of a folder, all of it. */
function importedAmong(codebase: Codebase, asides: ReadonlySet<string>, mentions: FileMention[]): string[] {
  const folders = groupBy(asides, (path) => asideFolder(codebase, path))
  const outward = groupBy(mentions, ({ from }) => from)
  const inward = groupBy(
    mentions.filter(({ from, to }) => !asides.has(from) && asides.has(to.file.path)),
    ({ to }) => asideFolder(codebase, to.file.path),
  )
  return [...inward].flatMap(([folder, uses]) => {
    const name = folder.slice(folder.lastIndexOf('/') + 1)
    if (PROPS.test(name) || !isAsideFolder(codebase, folder)) return []
    const own = new Set(folders.get(folder))
    const imported = uses.filter(({ from }) =>
      codebase.workspace.file(from)?.imports.some(({ node }) => node.text.includes(name)),
    )
    const reached = new Set(imported.map(({ to }) => to.file.path))
    for (const path of reached)
      for (const { to } of outward.get(path) ?? []) if (own.has(to.file.path)) reached.add(to.file.path)
    return [...(reached.size >= own.size / 2 ? own : reached)]
  })
}

/** Splits the largest folder into those in it, again and again. */
function partition(paths: string[]): Map<string, string[]> {
  const parts = new Map(paths.length > 0 ? [[commonFolder(paths), paths]] : [])
  const settled = new Set<string>()
  for (;;) {
    const [folder, files] =
      maxBy(
        [...parts].filter(([each]) => !settled.has(each)),
        ([, own]) => own.length,
      ) ?? []
    if (folder === undefined || !files) return parts
    if (settled.size > 0 && files.length < Math.max(SPLIT.leastFiles, SPLIT.share * paths.length)) return parts
    settled.add(folder)
    const depth = folder ? folder.split('/').length : 0
    const inner = [...groupBy(files, (path) => folderOf(path).split('/')[depth]).values()]
    if (settled.size > 1 && parts.size + inner.length > SPLIT.mostModules) continue
    parts.delete(folder)
    for (const own of inner) parts.set(commonFolder(own), own)
  }
}

function asideFolder(codebase: Codebase, path: string): string {
  return asideFolderOf(codebase, path) ?? folderOf(path)
}

function shortName(path: string, all: string[]): string {
  const steps = path.split('/')
  for (let start = steps.length - 1; start > 0; start--) {
    const name = steps.slice(start).join('/')
    if (
      !/^(?:src|lib|main|java|kotlin)\b/.test(name) &&
      !all.some((other) => other !== path && `/${other}`.endsWith(`/${name}`))
    )
      return name
  }
  return path || '(top)'
}

function usesBetween(mentions: FileMention[], owners: Map<string, Module>): ModuleUse[] {
  return [...groupBy(mentions, ({ from }) => owners.get(from))]
    .flatMap(([from, own]) =>
      [...groupBy(own, ({ to }) => owners.get(to.file.path))].flatMap(([to, between]) =>
        from && to && from !== to ? { from, to, mentions: between } : [],
      ),
    )
    .sort((a, b) => b.mentions.length - a.mentions.length)
}
