import { posix } from 'node:path'
import { groupBy, largestGroups, unique } from '../../base/collections.ts'
import { commonFolder, foldersOf } from '../../base/paths.ts'
import { code, codeList, type Prose } from '../../base/prose.ts'
import { isFunction } from '../../survey/calls/process-graph.ts'
import type { Codebase } from '../../survey/codebase.ts'
import type { EntryPoint } from '../../survey/entry-points.ts'
import { isAsideFolder } from '../../survey/standing.ts'
import { isProgram } from './entry-groups.ts'
import type { FileGraph } from './file-graph.ts'
import { homeOf, MIGRATION, type Section } from './section.ts'
import { subjectsOf } from './subjects.ts'

export interface Naming {
  title: Prose
  /** What its id is made of. */
  words: string
}

const MOST_NAMED = 3
const LONGEST_ID = 48
const NO_RESOURCE = /^(?:api|v\d+|…)$|^[<{:*]/

export function namingOf(
  section: Omit<Section, 'id' | 'title'>,
  codebase: Codebase,
  graph: FileGraph,
  isLibrary: boolean,
): Naming {
  const { standing, entries, files, lines } = section
  const path = files[0]?.path ?? ''
  if (lines) return rangeNaming(path, lines, codebase)
  if (standing === 'aside')
    return asideNaming(
      files.map((file) => file.path),
      codebase,
    )

  const offered = entries.filter((entry) => entry.kind === 'export' && homeOf(entry).path === path).slice(0, 1)
  const first = entries.find((entry) =>
    offered.length > 0 ? isProgram(entry) && homeOf(entry).path === path : entry.kind !== 'export',
  )
  if (first)
    return entryNaming(
      first.kind,
      entries.filter(({ kind }) => kind === first.kind),
    )

  const leading = standing === 'entered' ? offered.map(({ label }) => label) : []
  const subjects = unique([...leading, ...subjectsOf(files, codebase, graph)]).slice(0, MOST_NAMED)
  const unreached = isLibrary ? 'Also in the library: ' : 'On its own: '
  const lead = { entered: '', shared: 'Shared: ', unreached }[standing]
  const stem = subjects[0]?.endsWith('/') ? subjects[0] : stemOf(subjects[0])
  return { title: lead + named(subjects), words: `${standing === 'shared' ? 'shared ' : ''}${stem}` }
}

/** Part of a long file is known by its longest functions. */
function rangeNaming(path: string, lines: { start: number; end: number }, codebase: Codebase): Naming {
  const longest = (codebase.workspace.file(path)?.symbols ?? [])
    .filter((symbol) => isFunction(symbol) && lines.start <= symbol.start && symbol.start <= lines.end)
    .sort((a, b) => b.end - b.start - (a.end - a.start))
    .slice(0, 2)
    .map(({ shortName }) => shortName)
  const part = longest.length > 0 ? `around ${named(longest)}` : `from line ${lines.start}`
  return { title: `${code(posix.basename(path))}, ${part}`, words: stemOf(path) }
}

function asideNaming(paths: string[], codebase: Codebase): Naming {
  const folder = commonFolder(paths)
  const places = isAsideFolder(codebase, folder)
    ? [`${folder}/`]
    : unique(paths.map((path) => asidePlaceOf(path, codebase)))
  if (paths.every((path) => MIGRATION.test(path))) return { title: `Migrations: ${named(places)}`, words: 'migrations' }
  return { title: `Beside the product: ${named(places)}`, words: `aside ${places.length > 1 ? '' : places[0]}` }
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

/** The outermost folder that is no part of the product, or else the file. */
function asidePlaceOf(path: string, codebase: Codebase): string {
  const folder = foldersOf(path).find((each) => each.length > codebase.folder.length && isAsideFolder(codebase, each))
  return folder === undefined ? posix.basename(path) : `${folder}/`
}

function entryNaming(kind: EntryPoint['kind'], entries: EntryPoint[]): Naming {
  const labels = unique(entries.map(({ label }) => label))
  if (kind === 'main') return { title: `How ${named(labels.slice(0, 1))} starts`, words: `start ${stemOf(labels[0])}` }
  if (kind === 'job') return { title: `In the background: ${named(labels)}`, words: `job ${labels[0]}` }
  if (kind === 'route') {
    const resources = largestGroups(entries, ({ route, label }) => resourceOf(route?.url ?? label)).map(
      ([resource]) => resource,
    )
    return { title: `Requests to ${named(resources)}`, words: `requests ${stemOf(resources[0])}` }
  }
  const family = commonSteps(labels.map((label) => label.split(' '))).join(' ')
  const [label = ''] = labels
  if (labels.length === 1) return { title: `The command ${code(label)}`, words: `command ${label}` }
  if (labels.includes(family)) return { title: `The ${code(family)} commands`, words: `command ${family}` }
  const ends = named(labels.map((each) => each.slice(family.length).trim()))
  return { title: `The ${family && `${code(family)} `}commands ${ends}`, words: `command ${label}` }
}

/** `/api/articles` for `/api/articles/:slug/comments`. A path whose start is unknown begins with `…`. */
function resourceOf(url: string): string {
  const steps = url.split('/').filter(Boolean)
  const last = steps.findIndex((step) => !NO_RESOURCE.test(step))
  return (url.startsWith('…') ? '' : '/') + (last < 0 ? steps : steps.slice(0, last + 1)).join('/')
}

function commonSteps([first = [], ...rest]: string[][]): string[] {
  const end = first.findIndex((step, index) => rest.some((other) => other[index] !== step))
  return end < 0 ? first : first.slice(0, end)
}

function stemOf(name = ''): string {
  return posix.parse(name).name
}

function named(names: readonly string[]): Prose {
  return codeList(names, MOST_NAMED)
}
