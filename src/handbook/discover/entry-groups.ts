import { posix } from 'node:path'
import { compareText, groupBy, unique } from '../../base/collections.ts'
import type { EntryPoint } from '../../survey/entry-points.ts'
import { homeOf } from './section.ts'

/** Entry points that a reader would take together, and the files that they are in. */
export interface EntryGroup {
  kind: EntryPoint['kind']
  paths: string[]
}

/** A folder with this many files of only one or two handlers keeps one handler to a file. */
const SCATTERED = { files: 4, handlers: 2 }
/** A library offers much, and only its foremost files begin a section. */
const MOST_EXPORTING_FILES = 5

/** In the order of `entries`. No file is in two groups. */
export function entryGroupsOf(entries: readonly EntryPoint[]): EntryGroup[] {
  const exporting = unique(entries.flatMap(({ kind, site }) => (kind === 'export' ? site.path : [])))
  const foremost = exporting.slice(0, MOST_EXPORTING_FILES)
  const leading = entries.filter(({ kind, site }) => kind !== 'export' || foremost.includes(site.path))
  const files = [...groupBy(leading, (entry) => homeOf(entry).path)].flatMap(([path, own]) => {
    const first = own.find(isProgram) ?? own[0]
    return first ? { path, first, handlers: own.length } : []
  })
  const small = groupBy(
    files.filter(({ first, handlers }) => first.kind !== 'main' && handlers <= SCATTERED.handlers),
    ({ path, first }) => `${first.kind} ${posix.dirname(path)}`,
  )
  const familyOf = commandFamilies(entries)
  const keyOf = (file: (typeof files)[number]): string => {
    const { path, first } = file
    const folder = `${first.kind} ${posix.dirname(path)}`
    const neighbors = small.get(folder) ?? []
    const isScattered = first.kind !== 'export' && neighbors.length >= SCATTERED.files && neighbors.includes(file)
    return familyOf(first) ?? (isScattered || first.kind === 'job' ? folder : path)
  }
  const depthOf = ({ first }: (typeof files)[number]): number =>
    first.kind === 'command' ? first.label.split(' ').length : 0
  const groups = [...groupBy(files, keyOf).values()].map((own) =>
    // A command comes before those under it, and handlers that are named alike stay together should the group be cut.
    own.sort((a, b) => depthOf(a) - depthOf(b) || (a.first.kind === 'route' ? compareText(a.path, b.path) : 0)),
  )
  const commands = groups
    .filter(([head]) => head?.first.kind === 'command')
    .sort((a, b) => Math.min(...a.map(depthOf)) - Math.min(...b.map(depthOf)))
  return groups
    .map((own) => (own[0]?.first.kind === 'command' && commands.shift()) || own)
    .map((own) => ({ kind: own[0]?.first.kind ?? 'main', paths: own.map(({ path }) => path) }))
}

/** Such an entry point gives its file its name, whatever else the file has or offers. */
export function isProgram({ kind }: EntryPoint): boolean {
  return kind === 'main' || kind === 'command'
}

/** `pr create` and `pr list` are of the family `pr`. Where there are families, the commands in none make one more. */
function commandFamilies(entries: readonly EntryPoint[]): (entry: EntryPoint) => string | undefined {
  const labels = entries.filter(({ kind }) => kind === 'command').map(({ label }) => label.split(' '))
  const byRoot = groupBy(labels, ([root]) => root)
  const [program] =
    [...byRoot].find(([, own]) => own.length > labels.length / 2 && own.some(({ length }) => length > 2)) ?? []
  const nameOf = (words: string[]): string => words.slice(0, words[0] === program ? 2 : 1).join(' ')
  const families = groupBy(labels, nameOf)
  const hasFamilies = unique(labels, nameOf).length < labels.length && labels.some(({ length }) => length > 1)
  return ({ kind, label }) => {
    if (kind !== 'command' || !hasFamilies) return undefined
    const name = nameOf(label.split(' '))
    return (families.get(name)?.length ?? 0) > 1 ? name : ''
  }
}
