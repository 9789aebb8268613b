import { posix } from 'node:path'
import { compareText, groupBy, maxBy, sum, unique } from '../../base/collections.ts'
import { UserError } from '../../base/errors.ts'
import { nearest } from '../../base/nearest.ts'
import { folderPrefixOf } from '../../base/paths.ts'
import { code, list, type Prose } from '../../base/prose.ts'
import { looksSecret } from '../../change/files/secrets.ts'
import { firstSentence } from '../../change/why/doc-comments.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { type CodeSymbol, isNamed, isRunnable, isType } from '../../code/symbols.ts'
import type { Codebase } from '../../survey/codebase.ts'
import { type ModuleGraph, modulesOf } from '../../survey/modules.ts'
import { purposeOf } from '../../survey/purpose.ts'
import { isAside, isPublic } from '../../survey/standing.ts'
import { FOLDER } from '../script.ts'
import { fitOf } from './topic.ts'

export interface KeyModule {
  file: SourceFile
  /** The other source files that name something in it. */
  users: string[]
  /** Its chief symbols, the most used first. */
  offers: CodeSymbol[]
  what: Prose
}

export interface Ranking {
  /** The most central first. */
  modules: KeyModule[]
  /** The folder of the package that they lie in: empty, or ending in a slash. */
  home: string
  /** How many packages the repository has. */
  packages: number
}

const PACKAGE =
  /(^|\/)(package\.json|pyproject\.toml|setup\.py|[^/]+\.gemspec|go\.mod|Cargo\.toml|pom\.xml|build\.gradle(\.kts)?|[^/]+\.csproj|mix\.exs|composer\.json)$/
const FILES_THAT_WEIGH_A_PACKAGE = 6
/** A user's user, or a file that it uses itself, counts for less than a user. */
const LOOSE_TIES_TO_A_USER = 3

/** The source files with code to run, by how much of the project leans on them and how much they do. */
export async function rankModules(codebase: Codebase, topic: string | undefined): Promise<Ranking> {
  const graph = await modulesOf(codebase)
  const files = await runnableFiles(codebase)
  const fitting = weighed(files, graph, topic)
  if (topic !== undefined && fitting.length === 0) throw noSuchTopic(topic, files)

  const folders = codebase.files.filter(({ path }) => PACKAGE.test(path)).map(({ path }) => folderPrefixOf(path))
  const innermostFirst = folders.sort((a, b) => b.length - a.length)
  const homeOf = ({ path }: SourceFile): string => innermostFirst.find((folder) => path.startsWith(folder)) ?? ''
  const byHome = groupBy(fitting, ({ file }) => homeOf(file))
  const [home = '', own = []] =
    maxBy(byHome, ([, group]) => sum(group.slice(0, FILES_THAT_WEIGH_A_PACKAGE), ({ weight }) => weight)) ?? []
  const modules = own.map(({ file, users }) => {
    const offers = offersOf(file, graph)
    return { file, users, offers, what: whatOf(file, offers, graph) }
  })
  return { modules, home, packages: new Set(files.map(homeOf)).size }
}

/** Examples and tools count only where there is nothing else. */
async function runnableFiles(codebase: Codebase): Promise<SourceFile[]> {
  const runnable = (await codebase.sources()).filter(
    (file) =>
      !file.path.startsWith(`${FOLDER}/`) &&
      !/\.(d\.ts|pyi|h|hpp)$/.test(file.path) &&
      file.language.family !== 'bash' &&
      linesOfCode(file) > 0,
  )
  if (runnable.length === 0)
    throw new UserError(
      'This repository has no functions in a language that pr-tour reads, so there is nothing to run.',
    )
  const product = runnable.filter(({ path }) => !isAside(codebase, path))
  return product.length > 0 ? product : runnable
}

/** Those that fit the topic, the weightiest first. */
function weighed(
  files: SourceFile[],
  graph: ModuleGraph,
  topic: string | undefined,
): (Pick<KeyModule, 'file' | 'users'> & { weight: number })[] {
  const usersOf = (path: string): string[] =>
    unique([path, headerOf(path)].flatMap(graph.usersOf)).filter((user) => user !== path)
  const leansOn = groupBy(
    unique(graph.mentions, ({ from, to }) => `${from}\n${to.file.path}`),
    ({ from }) => from,
  )
  return files
    .map((file) => {
      const users = usersOf(file.path)
      const [further, used] = [unique(users.flatMap(usersOf)).length, leansOn.get(file.path)?.length ?? 0]
      const ties = 1 + users.length + further / LOOSE_TIES_TO_A_USER + used / LOOSE_TIES_TO_A_USER
      const fit = topic === undefined ? 1 : fitOf(file, topic)
      return { file, users, weight: fit * Math.sqrt(linesOfCode(file)) * Math.sqrt(ties) }
    })
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight || compareText(a.file.path, b.file.path))
}

function offersOf(file: SourceFile, graph: ModuleGraph): CodeSymbol[] {
  const weightOf = (symbol: CodeSymbol): number =>
    (1 + graph.usersOf({ symbol, file }).length) * Math.sqrt(1 + symbol.end - symbol.start)
  const chief = file.symbols.filter(isChief).sort((a, b) => weightOf(b) - weightOf(a))
  const open = chief.filter((symbol) => isPublic({ symbol, file }))
  return open.length > 0 ? open : chief
}

/** In C, what others name of a file is declared in its header. Any other file is its own. */
export function headerOf(path: string): string {
  return path.replace(/\.c(c|pp)?$/, '.h')
}

export function stemOf(path: string): string {
  const { dir, name } = posix.parse(path)
  return /^(index|__init__|mod|lib|main|base)$/.test(name) && !/^(src|lib|)$/.test(posix.basename(dir))
    ? posix.basename(dir)
    : name
}

function noSuchTopic(topic: string, files: SourceFile[]): UserError {
  const guess = nearest(topic, unique(files.map(({ path }) => stemOf(path))))
  const remedy =
    guess === undefined ? 'Leave the topic out to get the most central modules.' : `Did you mean "${guess}"?`
  return new UserError(`No module has "${topic}" in its path or its names. ${remedy}`)
}

function linesOfCode({ symbols }: SourceFile): number {
  return sum(
    symbols.filter((symbol) => isRunnable(symbol) && symbol.body && !symbol.isTest),
    ({ start, end, doc }) => end - start + 1 - (doc ? doc.endLine - doc.line + 1 : 0),
  )
}

function isChief(symbol: CodeSymbol): boolean {
  const isOuter = !symbol.parent || (symbol.parent.kind === 'module' && isType(symbol))
  const hasCode = isType(symbol)
    ? symbol.members.some((member) => member.body && isRunnable(member)) || symbol.kind === 'struct'
    : isRunnable(symbol)
  return isOuter && hasCode && isNamed(symbol) && !symbol.isTest && !symbol.shortName.startsWith('_')
}

/** In its authors' words where they have any, and else by what it offers. */
function whatOf(file: SourceFile, offers: CodeSymbol[], graph: ModuleGraph): Prose {
  const [first, ...others] = offers
  const [opening] = file.root.children.filter(({ type }) => type !== 'comment' || file.language.family !== 'python')
  const isOwnDoc =
    opening?.isComment && (file.language.family === 'python' || /@(module|file)\b|^\/\/!/.test(opening.text))
  const doc = isOwnDoc ? firstSentence(opening.text.replace(/@(module|file(overview)?)\b/, '')) : undefined
  if (doc !== undefined && !looksSecret(doc)) return doc
  if (!first) return 'It offers nothing by name.'
  const namesOf = (symbols: CodeSymbol[]): Prose => list(unique(symbols.map(({ shortName }) => code(shortName))), 4)
  const usesOf = (symbol: CodeSymbol): number => graph.usersOf({ symbol, file }).length
  const methods = first.members.filter(
    (symbol) =>
      isRunnable(symbol) && !symbol.isConstructor && !symbol.shortName.startsWith('_') && isPublic({ symbol, file }),
  )
  const purpose = isType(first) || others.length < 2 ? purposeOf({ symbol: first }) : undefined
  if (!purpose && methods.length === 0) return `It offers ${namesOf(offers)}.`
  if (purpose) return `${code(first.name)}: ${purpose}`
  return `${code(first.name)}, with ${namesOf(methods.sort((a, b) => usesOf(b) - usesOf(a)))}.`
}
