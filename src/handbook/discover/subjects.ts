import { posix } from 'node:path'
import { append, groupBy, sum, unique } from '../../base/collections.ts'
import { foldersOf, lastSteps } from '../../base/paths.ts'
import type { Definition } from '../../code/catalog.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { isInTest, isNamed, isRunnable, isType } from '../../code/symbols.ts'
import { wordsOf } from '../../code/words.ts'
import type { Codebase } from '../../survey/codebase.ts'
import { isAside } from '../../survey/standing.ts'
import type { FileGraph } from './file-graph.ts'
import type { Share } from './section.ts'

const MOST_OF_A_FOLDER = 0.75
/** Up to this many files that each bear a type's name are better known by those types than by their folder. */
const FEW_FILES = 3
/** Beside the weightiest subject, one with less than this share is not named. */
const LEAST_WEIGHT = 0.12
/** For a symbol that bears its file's name, and for one that is neither a type nor a function. */
const WEIGHTS = { namesake: 3, value: 0.5 }
const PLAIN_FOLDER = /(?:^|\/)(?:src|lib|app|source|internal|pkg|main)$/
/** Such a file or folder is known by the folder above it. */
const COMMON_FILE = /\/(?:index|__init__|mod|types|utils)\.\w+$/
const COMMON_FOLDER = /^(?:shared|common|client|api|core|base)$/

/** What a reader would know these files by, the weightiest first: a folder that they fill, or else a type or a file. */
export function subjectsOf(files: readonly Share[], codebase: Codebase, graph: FileGraph): string[] {
  const product = codebase.once(subjectsOf, () =>
    codebase.files.filter(
      ({ path, role }) => role === 'source' && codebase.workspace.file(path) && !isAside(codebase, path),
    ),
  )
  const all = codebase.once(byFolder, () => byFolder(product))
  const own = byFolder(files)
  const isFilled = (folder: string): boolean => {
    const size = all.get(folder)?.length ?? 0
    return (
      size < product.length && !PLAIN_FOLDER.test(folder) && (own.get(folder)?.length ?? 0) >= MOST_OF_A_FOLDER * size
    )
  }
  const subjectOf = ({ path }: Share): string => {
    const file = codebase.workspace.file(path)
    const main = file && mainSymbolsOf(file, graph)[0]?.symbol
    const isNamesake =
      main && isType(main) && wordsOf(main.shortName).join('') === wordsOf(posix.parse(path).name).join('')
    const folder = files.length > 1 ? foldersOf(path).find(isFilled) : undefined
    if (folder !== undefined && !(isNamesake && (own.get(folder)?.length ?? 0) <= FEW_FILES)) return folderLabel(folder)

    function folderLabel(folder: string): string {
      const isCommon = COMMON_FOLDER.test(posix.basename(folder)) && !PLAIN_FOLDER.test(posix.dirname(folder))
      return `${lastSteps(folder, isCommon ? 2 : 1)}/`
    }
    return main && (isNamesake || main.kind === 'class' || main.kind === 'module')
      ? main.shortName
      : lastSteps(path, COMMON_FILE.test(path) ? 2 : 1)
  }
  const weightOf = ({ path, tokens }: Share): number => tokens * (1 + Math.log2(1 + graph.usersOf(path).length))
  const weighed = [...groupBy(files, subjectOf)]
    .map(([name, shares]) => ({ name, weight: sum(shares, weightOf) }))
    .sort((a, b) => b.weight - a.weight)
  return weighed.filter(({ weight }) => weight >= LEAST_WEIGHT * (weighed[0]?.weight ?? 0)).map(({ name }) => name)
}

/** A file's types and functions, those that others use most and that hold most of it first. */
export function mainSymbolsOf(file: SourceFile, graph: FileGraph): Definition[] {
  const users = groupBy(graph.usesOf(file.path), ({ named: used }) => used?.symbol.owner ?? used?.symbol.shortName)
  const spans = groupBy(file.symbols, ({ owner, shortName }) => owner ?? shortName)
  const types = new Set(file.symbols.filter(isType).map(({ shortName }) => shortName))
  const stem = wordsOf(posix.parse(file.path).name).join('')
  const weighed = file.symbols
    .filter((symbol) => isNamed(symbol) && !isInTest(symbol))
    .filter(({ parent, owner }) => (parent ? parent.kind === 'module' : !types.has(owner ?? '')))
    .filter(({ kind, members }) => kind !== 'module' || members.length === 0 || members.some(isRunnable))
    .map((symbol) => {
      const size = sum(spans.get(symbol.shortName) ?? [symbol], ({ start, end }) => end - start + 1)
      const used = unique(users.get(symbol.shortName) ?? [], ({ from }) => from).length
      const isNamesake = wordsOf(symbol.shortName).join('').endsWith(stem)
      const kind = isType(symbol) || isRunnable(symbol) ? 1 : WEIGHTS.value
      return {
        symbol,
        file,
        weight: Math.sqrt(size) * (1 + Math.log2(1 + used)) * (isNamesake ? WEIGHTS.namesake : 1) * kind,
      }
    })
  return unique(
    weighed.sort((a, b) => b.weight - a.weight),
    ({ symbol }) => symbol.name,
  )
}

/** The paths at any depth below each folder. */
function byFolder(files: readonly { path: string }[]): Map<string, string[]> {
  const folders = new Map<string, string[]>()
  for (const { path } of files) for (const folder of foldersOf(path)) append(folders, folder, path)
  return folders
}
