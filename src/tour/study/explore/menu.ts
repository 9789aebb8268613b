import { posix } from 'node:path'
import { groupBy } from '../../../base/collections.ts'
import { commonFolder } from '../../../base/paths.ts'
import { code, count, type Prose } from '../../../base/prose.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import type { StudyStop } from '../assemble.ts'
import { purposeOfFile } from './about.ts'
import { pathFrom } from './folders.ts'
import { Holdings } from './holdings.ts'
import { paragraph, section } from './page.ts'
import { functionPlace, type Place, targetFor } from './place.ts'
import { functionsIn, mainSymbolOf, membersOf, mostTelling } from './symbols.ts'

export interface Entry {
  label: string
  note?: Prose
  place: Place
}

export interface Menu {
  entries: Entry[]
  /** How many more there are, which can still be named. */
  more: number
}

/** A module with more files than this offers its folders. */
const MOST_FLAT_FILES = 20
const MOST_ENTRIES = 60

/** What lies one level down. */
export async function menuOf(codebase: Codebase, place: Place): Promise<Menu> {
  if (place.level === 'fn') return { entries: [], more: 0 }
  const holdings = await Holdings.of(codebase)
  if (place.level === 'file') {
    const functions = (await codebase.parse([place.path])).flatMap(functionsIn)
    const entries = mostTelling(functions, holdings.graph, MOST_ENTRIES).map((each) => ({
      label: each.symbol.name + (each.symbol.suffix ?? ''),
      place: functionPlace(each),
    }))
    return { entries, more: functions.length - entries.length }
  }
  if (place.level === 'module') return folderMenu(codebase, holdings, place.path)
  const { modules } = holdings
  const entries = modules.slice(0, MOST_ENTRIES).map((each) => moduleEntry(holdings.labelOf(each), each.path))
  return { entries, more: modules.length - entries.length }
}

function moduleEntry(label: string, path: string, note?: Prose): Entry {
  return { label, note, place: { level: 'module', path } }
}

function folderMenu(codebase: Codebase, holdings: Holdings, folder: string): Menu {
  const paths = holdings.inReadingOrder(holdings.filesIn(folder))
  const labelOf = (path: string): string => pathFrom(folder, path)
  const modules = holdings.modulesInside(folder).map(({ path }) => moduleEntry(`${labelOf(path)}/`, path))
  const groups = [
    ...groupBy(paths, (path) => (paths.length > MOST_FLAT_FILES ? labelOf(path).split('/')[0] : path)).values(),
  ]
  const own = groups.slice(0, MOST_ENTRIES).map((group): Entry => {
    const [path = ''] = group
    if (group.length === 1)
      return {
        label: labelOf(path),
        note: noteOn(holdings, path, codebase.workspace.file(path)),
        place: { level: 'file', path },
      }
    const note = [count(group.length, 'file'), holdings.describe(group)].filter(Boolean).join('; ')
    return moduleEntry(`${labelOf(commonFolder(group))}/`, commonFolder(group), note)
  })
  const entries = [...own, ...modules].slice(0, MOST_ENTRIES)
  return { entries, more: groups.length + modules.length - entries.length }
}

/** Says more than the file's name does. */
function noteOn(holdings: Holdings, path: string, file: SourceFile | undefined): Prose | undefined {
  const main = file && mainSymbolOf(file)
  const held = holdings.describe([path])
  const isEcho = held === code(posix.basename(path)) || (main && held === code(main.symbol.name))
  return (file && purposeOfFile(file)) ?? (isEcho ? main && membersOf(main) : held)
}

/** Each entry shows what to type after `spokenAs`, unless that is empty, as where the reader picks by number. */
export async function menuSection(
  codebase: Codebase,
  { entries, more }: Menu,
  spokenAs: string,
): Promise<StudyStop | undefined> {
  const items = []
  for (const { label, note, place } of entries) {
    const command = spokenAs && code(`${spokenAs} explore ${quoted(await targetFor(codebase, place), spokenAs)}`, 1000)
    const name = command.includes(label) && !note ? '' : code(label)
    items.push({ text: [[name, note].filter(Boolean).join(': '), command].filter(Boolean).join(' → ') })
  }
  return section('Go deeper', [
    items.length > 0 && { kind: 'list', ordered: true, items },
    paragraph(more > 0 && `${count(more, 'other')} can be asked for by name.`),
  ])
}

/** A shell must take a stranger's file name as it is. */
function quoted(target: string, spokenAs: string): string {
  const word = target.startsWith('-') ? `./${target}` : target
  if (spokenAs.startsWith('/')) return /\s/.test(word) ? `"${word}"` : word
  return /^[\w./:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`
}
