import { append, cached, groupBy } from '../base/collections.ts'
import { HIDDEN } from '../base/secrets.ts'
import { changedRanges, type FileDiff, type LineRange, linesOf, pathOn, type Side, SIDES } from '../repository/diff.ts'
import { type Repository, textOf } from '../repository/repository.ts'
import { ChangedLines } from './changed-lines.ts'
import { spansIn } from './passage.ts'
import { rangesOn, touches } from './ranges.ts'
import { type Row, sideOfRow } from './rows.ts'
import { isNumbered, MOST_SNIPPET_LINES, MOST_STOPS, type Span, type Tour } from './tour.ts'

/** A line that the tour says is in a file, with its text where the tour quotes it. */
interface Claim {
  path: string
  side: Side
  line: number
  quoted?: Row
}

/** A file's diff, with whichever of its texts the caller has read already. */
type KnownDiff = FileDiff & { text?: Partial<Record<Side, string>> }

/** Lists what is wrong with a tour, going by the diff and the repository alone. */
export async function checkTour(tour: Tour, diffs: readonly KnownDiff[], repository: Repository): Promise<string[]> {
  const files = new Map(diffs.map((file) => [file.path, file]))
  const links = checkLinks(tour, files)
  const snippets = checkSnippets(tour, new ChangedLines(diffs))
  return [
    ...checkShape(tour),
    ...checkFiles(tour, files),
    ...checkCoverage(tour, files),
    ...links.faults,
    ...snippets.faults,
    ...(await checkClaims([...links.claims, ...snippets.claims], tour, files, repository)),
  ]
}

function* checkShape(tour: Tour): Generator<string> {
  const ids = new Set(tour.stops.map((stop) => stop.id))
  if (ids.size < tour.stops.length) yield 'two stops have the same id'
  const numbered = tour.stops.filter((stop) => isNumbered(stop) && stop.kind !== 'context').length
  if (tour.base !== undefined && numbered > MOST_STOPS) yield `there are ${numbered} numbered stops`
  const pointers = [...tour.concerns, ...tour.flow.nodes, ...tour.stops.flatMap(({ reachedFrom = [] }) => reachedFrom)]
  const mentioned = [tour.start, ...pointers.map(({ stop }) => stop)]
  for (const id of mentioned) if (id !== undefined && !ids.has(id)) yield `there is no stop ${id}`
  const sources = new Set(tour.files.filter((file) => file.role === 'source').map((file) => file.path))
  for (const stop of tour.stops.filter((stop) => !isNumbered(stop))) {
    const source = stop.changes.find((span) => sources.has(span.path))
    if (source) yield `${source.path} is source, but is in a supporting stop`
  }
}

/** Formats choose between a diff link and a file link by `shown`, so it must be the diff's own. */
function* checkFiles(tour: Tour, files: Map<string, FileDiff>): Generator<string> {
  if (tour.files.length !== files.size) yield `the tour lists ${tour.files.length} of ${files.size} files`
  for (const { path, shown } of tour.files) {
    if (JSON.stringify(shown) !== JSON.stringify(files.get(path)?.shown)) yield `${path}: the diff shows other lines`
  }
}

function* checkCoverage(tour: Tour, files: Map<string, FileDiff>): Generator<string> {
  const owned = groupBy(
    tour.stops.flatMap((stop) => stop.changes),
    (span) => span.path,
  )
  for (const path of owned.keys()) if (!files.has(path)) yield `${path} is in a stop but not in the diff`
  for (const file of files.values()) {
    const spans = owned.get(file.path) ?? []
    if (spans.length === 0) yield `${file.path} is in no stop`
    for (const side of SIDES) {
      const fault = coverageFault(changedRanges(file, side), rangesOn(side, spans))
      if (fault) yield `${file.path}: ${side} line ${fault}`
    }
  }
}

/** Sweeps the ranges' ends, so that the cost does not grow with their length. */
function coverageFault(changed: LineRange[], owned: LineRange[]): string | undefined {
  const steps = new Map<number, { changed: number; owned: number }>()
  for (const [kind, ranges] of [['changed', changed] as const, ['owned', owned] as const]) {
    for (const { start, end } of ranges) {
      cached(steps, start, () => ({ changed: 0, owned: 0 }))[kind]++
      cached(steps, end + 1, () => ({ changed: 0, owned: 0 }))[kind]--
    }
  }
  const depth = { changed: 0, owned: 0 }
  for (const [line, step] of [...steps].sort(([a], [b]) => a - b)) {
    depth.changed += step.changed
    depth.owned += step.owned
    if (depth.owned === depth.changed) continue
    return depth.changed === 0 ? `${line} is in a stop but did not change` : `${line} is in ${depth.owned} stops`
  }
  return undefined
}

/** A changed stop's locations must be in the diff. Any other link may leave it, for a line that the file has. */
function checkLinks(tour: Tour, files: Map<string, FileDiff>): { faults: string[]; claims: Claim[] } {
  const faults: string[] = []
  const claims: Claim[] = []
  const check = ({ path, side = 'new', start, end = start }: Span, mustBeShown: boolean): void => {
    const file = files.get(path)
    if (mustBeShown && !file) faults.push(`${path} is linked but is not in the diff`)
    if (start === undefined || end === undefined) return
    if (start < 1 || end < start) faults.push(`${path}: ${start} to ${end} is no range of lines`)
    for (const line of new Set([start, end])) {
      if (file?.shown[side].some((range) => touches(range, line))) continue
      if (mustBeShown) faults.push(`${path}: the diff does not show ${side} line ${line}`)
      else claims.push({ path, side, line })
    }
  }
  for (const stop of tour.stops) {
    for (const location of stop.locations) check(location, tour.base !== undefined && stop.kind !== 'context')
    for (const span of (stop.passages ?? []).flatMap(spansIn)) check(span, false)
    for (const { at } of [...stop.behaviors, ...stop.tests]) check(at, false)
    for (const { path, line } of stop.callers) check({ path, start: line }, false)
    for (const symbol of stop.symbols) check({ ...symbol, side: symbol.change === 'removed' ? 'old' : 'new' }, false)
    for (const { path, steps } of stop.procedures) for (const { line } of steps) check({ path, start: line }, false)
  }
  for (const { evidence } of tour.concerns) check(evidence, false)
  return { faults, claims }
}

function checkSnippets(tour: Tour, changedLines: ChangedLines): { faults: string[]; claims: Claim[] } {
  const faults: string[] = []
  const claims: Claim[] = []
  for (const { lines, ...paths } of tour.stops.flatMap((stop) => stop.snippets)) {
    if (lines.length > MOST_SNIPPET_LINES) faults.push(`${paths.path}: a snippet has ${lines.length} lines`)
    for (const quoted of lines) {
      if (quoted.kind === 'skipped') continue
      const side = sideOfRow(quoted)
      const path = pathOn(side, paths)
      const changed = changedLines.text(path, side, quoted.line)
      if (changed === undefined) claims.push({ path, side, line: quoted.line, quoted })
      else if (!isQuoteOf(changed, quoted)) {
        faults.push(`${path}: a snippet differs from ${side} line ${quoted.line}`)
      }
    }
  }
  return { faults, claims }
}

async function checkClaims(
  claims: Claim[],
  tour: Tour,
  files: Map<string, KnownDiff>,
  repository: Repository,
): Promise<string[]> {
  const faults: string[] = []
  for (const side of SIDES) {
    const byPath = new Map<string, Claim[]>()
    for (const claim of claims) if (claim.side === side) append(byPath, claim.path, claim)
    const storedPath = (path: string): string => pathOn(side, files.get(path) ?? { path })
    const unread = [...byPath.keys()].filter((path) => files.get(path)?.text?.[side] === undefined)
    const contents = await repository.read((side === 'old' && tour.base) || tour.head, unread.map(storedPath))
    for (const [path, own] of byPath) {
      const lines = linesOf(files.get(path)?.text?.[side] ?? textOf(contents.get(storedPath(path))) ?? '')
      for (const { line, quoted } of own) {
        if (line > lines.length) faults.push(`${path} has no ${side} line ${line}`)
        else if (quoted && !isQuoteOf(lines[line - 1], quoted))
          faults.push(`${path}: a snippet differs from line ${line}`)
      }
    }
  }
  return faults
}

function isQuoteOf(text: string | undefined, quoted: Row): boolean {
  const [start = '', ...afterSecrets] = quoted.text.split(HIDDEN)
  return quoted.cut || afterSecrets.length > 0 ? (text?.startsWith(start) ?? false) : text === start
}
