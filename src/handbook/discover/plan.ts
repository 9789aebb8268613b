import { posix } from 'node:path'
import { groupBy, unique } from '../../base/collections.ts'
import { UserError } from '../../base/errors.ts'
import { code, type Prose } from '../../base/prose.ts'
import { holdsSecrets, withoutSecrets } from '../../base/secrets.ts'
import type { Codebase, ListedFile } from '../../survey/codebase.ts'
import { type EntryPoint, entryPointsOf } from '../../survey/entry-points.ts'
import type { Site } from '../../survey/facts.ts'
import { modulesOf } from '../../survey/modules.ts'
import { isAside } from '../../survey/standing.ts'
import { isInHandbook } from '../layout.ts'
import { allot, type Lot } from './allot.ts'
import { divide } from './divide.ts'
import { entryGroupsOf } from './entry-groups.ts'
import { FileGraph } from './file-graph.ts'
import { rangesOf } from './ranges.ts'
import { BYTES_A_TOKEN, homeOf, MIGRATION, MOST_TOKENS, type Plan, type Section, STANDINGS } from './section.ts'
import { distinct, idsOf, namingOf } from './titles.ts'

type Draft = Omit<Section, 'id' | 'title' | 'entries'>

/** Gives each source file to one section, or says why it gets none. */
export async function planHandbook(codebase: Codebase): Promise<Plan> {
  await codebase.sources()
  const sources = codebase.files.filter(({ path, role }) => role === 'source' && !isInHandbook(path))
  const uncovered = sources.flatMap(({ path }) => {
    const reason = whyUncovered(codebase, path)
    return reason ? { path, reason } : []
  })
  const covered = sources.filter(({ path }) => !whyUncovered(codebase, path))
  if (covered.length === 0) throw sourceless(codebase, uncovered)

  const graph = await FileGraph.of(codebase)
  const entries = withMethodsJoined(await entryPointsOf(codebase))
    .filter((entry) => !whyUncovered(codebase, homeOf(entry).path))
    .map((entry) => ({ ...entry, label: withoutSecrets(entry.label) }))
  const { isProduct } = await modulesOf(codebase)
  const product = covered.filter(({ path }) => isProduct(path) || !isAside(codebase, path))
  const drafts = lotsOf(covered, product, entries, graph)
    .flatMap((lot) => draftsOf(lot, codebase))
    .sort((a, b) => STANDINGS.indexOf(a.standing) - STANDINGS.indexOf(b.standing))
    .map((draft) => ({ ...draft, entries: entries.filter((entry) => holds(draft, homeOf(entry))) }))
  const isLibrary = entries.some(({ kind }) => kind === 'export')
  const namings = distinct(
    drafts.map((draft) => namingOf(draft, codebase, graph, isLibrary)),
    drafts,
  )
  const ids = idsOf(namings)
  const sections = drafts.map((draft, index) => ({
    ...draft,
    id: ids[index] ?? '',
    title: namings[index]?.title ?? '',
  }))
  const byPath = groupBy(
    sections.flatMap((section) => section.files.map(({ path }) => ({ path, section }))),
    ({ path }) => path,
  )
  const sectionAt = (site: Site): Section | undefined =>
    byPath.get(site.path)?.find(({ section }) => holds(section, site))?.section
  return { sections, uncovered, entries, isLibrary, sectionAt }
}

/** The product's files by their entry points, and then what is no part of it. With no product, every file counts. */
function lotsOf(covered: ListedFile[], product: ListedFile[], entries: EntryPoint[], graph: FileGraph): Lot[] {
  const tokens = tokensByPath(product.length > 0 ? product : covered)
  const asides = [...tokensByPath(covered.filter(({ path }) => !tokens.has(path)))]
  const whyAside = (path: string): Prose =>
    MIGRATION.test(path) ? 'It is among the migrations' : 'It is an example, a benchmark, a script or a tool'
  return [
    ...allot(entryGroupsOf(entries.filter((entry) => tokens.has(homeOf(entry).path))), tokens, graph),
    { standing: 'aside', files: asides.map(([path, size]) => ({ path, tokens: size, why: whyAside(path) })) },
  ]
}

/** One handler's work cannot be told apart by method, so `GET /new` and `POST /new` are one entry point if they share it. */
function withMethodsJoined(entries: EntryPoint[]): EntryPoint[] {
  const keyOf = (entry: EntryPoint): unknown => {
    const { route, definition } = entry
    return route && definition
      ? JSON.stringify([homeOf(entry), definition.symbol.name, route.url, route.guards])
      : entry
  }
  return [...groupBy(entries, keyOf).values()].flatMap(([first, ...rest]) => {
    if (!first?.route || rest.length === 0) return first ?? []
    const methods = unique([first, ...rest].map(({ route }) => route?.method))
    return { ...first, label: `${methods.join(', ')} ${first.route.url}` }
  })
}

function holds({ files, lines }: Draft, { path, line }: Site): boolean {
  return files.some((file) => file.path === path) && (!lines || (lines.start <= line && line <= lines.end))
}

function draftsOf(lot: Lot, codebase: Codebase): Draft[] {
  return divide(lot.files).flatMap((files): Draft[] => {
    const [first] = files
    const standing = files.every(({ isUnreached }) => isUnreached) ? 'unreached' : lot.standing
    const long = first && first.tokens > MOST_TOKENS ? codebase.workspace.file(first.path) : undefined
    if (!first || !long) return first ? [{ standing, files }] : []
    return rangesOf(long).map(({ tokens, ...lines }) => ({ standing, files: [{ ...first, tokens }], lines }))
  })
}

function tokensByPath(files: readonly ListedFile[]): Map<string, number> {
  return new Map(files.map(({ path, bytes }) => [path, Math.ceil(bytes / BYTES_A_TOKEN)]))
}

function whyUncovered(codebase: Codebase, path: string): Prose | undefined {
  if (holdsSecrets(path)) return 'Its name says that it may hold secrets'
  const file = codebase.workspace.file(path)
  if (file) return file.root.text.trim() ? undefined : 'It is empty'
  const fault = codebase.unparsed.get(path) ?? 'no grammar'
  const extension = posix.extname(path)
  if (fault !== 'no grammar') return `It was not parsed: ${fault}`
  return extension ? `pr-tour has no grammar for ${code(extension)} files` : 'It is in no language that pr-tour parses'
}

function sourceless({ folder }: Codebase, [first]: Plan['uncovered']): UserError {
  const example = first ? ` (${first.path}: ${first.reason.replaceAll('`', '')})` : ''
  return new UserError(
    `${folder ? `The folder ${folder}` : 'This folder'} has no source code that a handbook could explain${example}: name a folder that has.`,
  )
}
