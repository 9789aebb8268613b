import { posix } from 'node:path'
import { groupBy } from '../../base/collections.ts'
import { commonFolder } from '../../base/paths.ts'
import { MOST_TOKENS, type Share, tokensOf } from './section.ts'

/** More files than this make a list, and no longer an explanation. */
const MOST_FILES = 24
/** Less than this is not worth a section of its own. */
const LEAST_TOKENS = 7_000
/** What is left over at the end joins another part, related or not, if it is less than this. */
const SCRAP_TOKENS = 1_000

/** Parts that each fit a section, in the order in which execution comes to them. */
export function divide(files: Share[]): Share[][] {
  const rank = new Map(files.map((file, index) => [file, index]))
  const inOrder = (a: Share | undefined, b: Share | undefined): number =>
    ((a && rank.get(a)) ?? 0) - ((b && rank.get(b)) ?? 0)
  const parts = partsOf(files).sort((a, b) => tokensOf(b) - tokensOf(a))
  const scrap = parts.at(-1) ?? []
  const host =
    tokensOf(scrap) < SCRAP_TOKENS ? parts.findLast((part) => part !== scrap && fits([...part, ...scrap])) : undefined
  host?.push(...(parts.pop() ?? []))
  return parts.map((part) => part.toSorted(inOrder)).sort((a, b) => inOrder(a[0], b[0]))
}

function fits(files: readonly Share[]): boolean {
  return files.length <= MOST_FILES && tokensOf(files) <= MOST_TOKENS
}

/** Where the authors have drawn lines between folders, the cuts follow them. Within a folder they follow the calls. */
function partsOf(files: Share[]): Share[][] {
  if (fits(files) || files.length === 1) return [files]
  const below = commonFolder(files.map(({ path }) => path)).length
  const folders = [...groupBy(files, ({ path }) => /^\/?([^/]+)\//.exec(path.slice(below))?.[1]).values()]
  if (folders.length > 1) return gathered(folders.flatMap(partsOf), LEAST_TOKENS)
  return gathered(
    branchesOf(files).flatMap((branch) => (fits(branch) ? [branch] : partsOf(branch))),
    MOST_TOKENS / 2,
  )
}

/** Each file that none of the others leads to, with all that it leads to. Where there is only one, its branches. */
function branchesOf(files: Share[]): Share[][] {
  const byPath = new Map(files.map((file) => [file.path, file]))
  // A header goes with the file that implements it.
  const firstOfStem = new Map(files.toReversed().map((file) => [withoutExtension(file), file]))
  const parentOf = (file: Share): Share | undefined => {
    const twin = firstOfStem.get(withoutExtension(file))
    return twin === file ? byPath.get(file.via ?? '') : twin
  }
  const lineOf = (file: Share): Share[] => {
    const line = new Set([file])
    for (const each of line) line.add(parentOf(each) ?? each)
    return [...line].reverse()
  }
  const lines = new Map(files.map((file) => [file, lineOf(file)]))
  const at = (depth: number): Share[][] => [...groupBy(files, (file) => lines.get(file)?.[depth] ?? file).values()]
  return [at(0), at(1)].find(({ length }) => length > 1) ?? files.map((file) => [file])
}

function withoutExtension({ path }: Share): string {
  return path.slice(0, path.length - posix.extname(path).length)
}

/** A part of less than `least` joins the one that uses it, or else other small ones. */
function gathered(parts: Share[][], least: number): Share[][] {
  const kept: { files: Share[]; isPool: boolean }[] = []
  for (const part of parts) {
    const isSmall = tokensOf(part) < least && part.length < MOST_FILES / 2
    const open = kept.filter(
      ({ files }) => (isSmall || tokensOf(files) < LEAST_TOKENS / 4) && fits([...files, ...part]),
    )
    const host =
      open.find(({ files }) => files.some(({ path }) => path === part[0]?.via)) ??
      open.find(({ isPool }) => isSmall && isPool)
    if (host) host.files.push(...part)
    else kept.push({ files: [...part], isPool: isSmall })
  }
  return kept.map(({ files }) => files)
}
