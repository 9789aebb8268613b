import { posix } from 'node:path'
import { groupBy, sum, unique } from '../../base/collections.ts'
import { code, list, type Prose } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { isNamed, isRunnable, isType } from '../../code/symbols.ts'
import { wordsOf } from '../../code/words.ts'
import { isInTest } from '../../survey/calls/off-path.ts'
import type { Codebase } from '../../survey/codebase.ts'
import type { EntryPoint } from '../../survey/entry-points.ts'
import { commonFolder } from '../../survey/modules.ts'
import { folderOf } from '../../survey/project.ts'
import { isAside } from '../../survey/standing.ts'
import type { FileGraph } from './file-graph.ts'
import { homeOf, type Section, type Share } from './section.ts'

export interface Naming {
  title: Prose
  /** What its id is made of. */
  words: string
}

const MOST_NAMED = 3
const LONGEST_ID = 48
const MOST_OF_A_FOLDER = 0.75
const FEW_FILES = 3
/** Beside the weightiest subject, one with less than this share is not named. */
const LEAST_WEIGHT = 0.12
const PLAIN_FOLDER = /(?:^|\/)(?:src|lib|app|source|internal|pkg|main)$/
const NO_RESOURCE = /^(?:api|v\d+)$/

export function namingOf(section: Omit<Section, 'id' | 'title'>, codebase: Codebase, graph: FileGraph): Naming {
  const { standing, entries, files, lines } = section
  const path = files[0]?.path ?? ''
  if (lines) {
    const title = `${code(posix.basename(path))}, lines ${lines.start} to ${lines.end}`
    return { title, words: posix.parse(path).name }
  }
  const folder = commonFolder(files.map((file) => file.path))
  if (standing === 'aside') {
    const tops = unique(files.map((file) => /^\/?[^/]+\/?/.exec(file.path.slice(folder.length))?.[0] ?? ''))
    const places = folder.length > codebase.folder.length ? [`${folder}/`] : tops.map((top) => folder + top)
    return { title: `Beside the product: ${named(places)}`, words: `aside ${places.length > 1 ? '' : folder}` }
  }
  const first = entries.find((entry) => entry.kind !== 'export')
  if (
    first &&
    !entries
      .slice(0, 1)
      .some((entry) => entry.kind === 'export' && homeOf(entry).path === path && homeOf(first).path !== path)
  ) {
    return entryNaming(
      first.kind,
      entries.filter(({ kind }) => kind === first.kind),
    )
  }
  const subjects = subjectsOf(section, codebase, graph)
  const title = { entered: '', shared: 'Shared: ', unreached: 'On its own: ' }[standing] + named(subjects)
  return { title, words: `${standing === 'shared' ? 'shared ' : ''}${stemOf(subjects[0])}` }
}

/** Sections that would share a name are told apart by their first files. */
export function distinct(namings: readonly Naming[], sections: readonly Pick<Section, 'files' | 'lines'>[]): Naming[] {
  const byWords = groupBy(namings, ({ words }) => words)
  return namings.map((naming, index) => {
    const { files = [], lines } = sections[index] ?? {}
    const twins = byWords.get(naming.words) ?? []
    if (lines || twins.length === 1) return naming
    const name = posix.basename(files[0]?.path ?? '')
    const isTitleTaken = twins.some((other) => other !== naming && other.title === naming.title)
    return {
      title: isTitleTaken ? `${naming.title}, from ${code(name)}` : naming.title,
      words: `${naming.words} ${stemOf(name)}`,
    }
  })
}

/** Lower case and dashes, with a number after each that would repeat an earlier one. */
export function idsOf(namings: readonly Naming[]): string[] {
  const taken = new Set<string>()
  return namings.map(({ words }) => {
    const plain =
      words
        .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
        .toLowerCase()
        .match(/[a-z\d]+/g) ?? []
    const stem = plain.join('-').slice(0, LONGEST_ID).replace(/-$/, '') || 'code'
    let id = stem
    for (let number = 2; taken.has(id); number++) id = `${stem}-${number}`
    taken.add(id)
    return id
  })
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
      const kind = isType(symbol) || isRunnable(symbol) ? 1 : 0.5
      return { symbol, file, weight: Math.sqrt(size) * (1 + Math.log2(1 + used)) * (isNamesake ? 3 : 1) * kind }
    })
  return unique(
    weighed.sort((a, b) => b.weight - a.weight),
    ({ symbol }) => symbol.name,
  )
}

function entryNaming(kind: EntryPoint['kind'], entries: EntryPoint[]): Naming {
  const labels = unique(entries.map(({ label }) => label))
  if (kind === 'main') return { title: `How ${named(labels.slice(0, 1))} starts`, words: `start ${stemOf(labels[0])}` }
  if (kind === 'job') return { title: `In the background: ${named(labels)}`, words: `job ${labels[0]}` }
  if (kind === 'route') {
    const byResource = groupBy(entries, ({ route, label }) => resourceOf(route?.url ?? label))
    const resources = [...byResource].sort(([, a], [, b]) => b.length - a.length).map(([resource]) => resource)
    return { title: `Requests to ${named(resources)}`, words: `requests ${stemOf(resources[0])}` }
  }
  const family = commonSteps(labels.map((label) => label.split(' '))).join(' ')
  const isFamily = labels.length > 1 && labels.includes(family)
  const title = isFamily ? `The ${code(family)} commands` : `The command${labels[1] ? 's' : ''} ${named(labels)}`
  return { title, words: `command ${isFamily ? family : labels[0]}` }
}

/** `/api/articles` for `/api/articles/:slug/comments`. */
function resourceOf(url: string): string {
  const steps = url.split('/').filter(Boolean)
  return `/${steps.slice(0, steps.findIndex((step) => !NO_RESOURCE.test(step)) + 1 || undefined).join('/')}`
}

function commonSteps([first = [], ...rest]: string[][]): string[] {
  const end = first.findIndex((step, index) => rest.some((other) => other[index] !== step))
  return end < 0 ? first : first.slice(0, end)
}

/** The names that a reader would know the section by: of the folders that it has whole, or else of types and files. */
function subjectsOf(
  { files, entries }: Pick<Section, 'files' | 'entries'>,
  codebase: Codebase,
  graph: FileGraph,
): string[] {
  const siblings = codebase.once(subjectsOf, () =>
    groupBy(
      codebase.files.filter(({ path, role }) => role === 'source' && !isAside(codebase, path)),
      ({ path }) => folderOf(path),
    ),
  )
  const top = commonFolder([...siblings.keys()].map((folder) => `${folder}/_`))
  const own = groupBy(files, ({ path }) => folderOf(path))
  const subjectOf = ({ path }: Share): string => {
    const folder = folderOf(path)
    const file = codebase.workspace.file(path)
    const main = file && mainSymbolsOf(file, graph)[0]?.symbol
    const held = own.get(folder)?.length ?? 0
    const isWhole = held >= MOST_OF_A_FOLDER * (siblings.get(folder)?.length ?? 0)
    const isNamesake =
      main && isType(main) && wordsOf(main.shortName).join('') === wordsOf(posix.parse(path).name).join('')
    if (
      isWhole &&
      folder !== top &&
      !PLAIN_FOLDER.test(folder) &&
      (held > FEW_FILES || !isNamesake) &&
      files.length > 1
    ) {
      return `${posix.basename(folder)}/`
    }
    return main && isType(main) ? main.shortName : posix.basename(path)
  }
  const weightOf = ({ path, tokens }: Share): number =>
    tokens * (1 + Math.log2(1 + unique(graph.usesOf(path), ({ from }) => from).length))
  const weighed = [...groupBy(files, subjectOf)]
    .map(([name, shares]) => ({ name, weight: sum(shares, weightOf) }))
    .sort((a, b) => b.weight - a.weight)
  const telling = weighed.filter(({ weight }) => weight >= LEAST_WEIGHT * (weighed[0]?.weight ?? 0))
  const offered = entries.filter(({ site }) => site.path === files[0]?.path).slice(0, 1)
  return unique([...offered.map(({ label }) => label), ...telling.map(({ name }) => name)]).slice(0, MOST_NAMED)
}

function stemOf(name = ''): string {
  return posix.parse(name).name
}

function named(names: readonly string[]): Prose {
  return list(
    names.map((name) => code(name)),
    MOST_NAMED,
  )
}
