import { printable } from '../../base/printable.ts'
import { shorten } from '../../base/prose.ts'
import { withoutSecrets } from '../../base/secrets.ts'
import type { Import } from '../../code/language.ts'
import type { SourceFile } from '../../code/source-file.ts'
import type { Syntax } from '../../code/syntax.ts'
import type { Dialect } from '../languages/dialect.ts'
import type { Example } from '../script.ts'
import type { Piece } from './piece.ts'

/** A test or a snippet, with all that stands around it. */
export interface Draft extends Pick<Example, 'title' | 'origin' | 'at'> {
  file: SourceFile
  /** Only what the body needs of it is kept. */
  setup: Piece[]
  body: Piece[]
  /** Imported whatever names the code uses. */
  imports?: Import[]
}

export interface Candidate extends Example {
  file: SourceFile
  /** The code that it was made from. */
  nodes: Syntax[]
  /** How many values it prints. */
  shows: number
}

const SHOW = /^\s*(await |with |\w+ = )?show(Error|_error)?\(/
const LABEL = /^\s*show\((["']).*?[^\\]\1,/
const MOST_SHOWS = 6
const MOST_LINES = 40
const LONGEST_LINE = 300
const LONGEST_TITLE = 120

/** Nothing where the draft cannot stand on its own. `importOf` finds a name that no piece declares. */
export function assemble(
  { setup, body: whole, imports: given = [], ...draft }: Draft,
  dialect: Dialect,
  importOf: (name: string) => Import | undefined,
): Candidate | undefined {
  const body = draft.origin === 'model' ? whole : shortened(whole)
  const pieces = [...neededBy(body, setup, (name) => importOf(name) !== undefined), ...body]
  if (pieces.some(({ isUnfit }) => isUnfit)) return undefined
  const declared = pieces.flatMap(({ declares }) => [...declares])
  if (!draft.file.language.assignmentDeclares && new Set(declared).size < declared.length) return undefined

  const imports = [...given]
  for (const name of new Set(pieces.flatMap(({ uses }) => [...uses]))) {
    if (declared.includes(name)) continue
    const found = importOf(name)
    if (found) imports.push(found)
    else if (!dialect.isBuiltIn(name)) return undefined
  }
  if (imports.some(({ specifier }) => dialect.unwantedImport.test(specifier))) return undefined

  const lines = dialect.tidy?.(linesOf(pieces)) ?? linesOf(pieces)
  const shows = showsIn(lines)
  if (shows === 0 || lines.length > MOST_LINES || lines.some(({ length }) => length > LONGEST_LINE)) return undefined
  const title = shorten(printable(withoutSecrets(draft.title)), LONGEST_TITLE)
  return { ...draft, title, lines, imports, shows, nodes: pieces.flatMap(({ nodes }) => nodes) }
}

function showsIn(lines: readonly string[]): number {
  return lines.filter((line) => SHOW.test(line)).length
}

/** Up to its last value, or to as many as a reader takes in. */
function shortened(body: Piece[]): Piece[] {
  let [shows, end] = [0, 0]
  for (const [index, { lines }] of body.entries()) {
    if (shows >= MOST_SHOWS) break
    shows += showsIn(lines)
    if (showsIn(lines) > 0) end = index + 1
  }
  return body.slice(0, end)
}

/** In their order, except that each comes after what it uses. */
function neededBy(body: Piece[], setup: Piece[], isImported: (name: string) => boolean): Piece[] {
  const own = new Set(body.flatMap(({ declares }) => [...declares]))
  const names = new Set(body.flatMap(({ uses, mayUse = [] }) => [...uses, ...mayUse]).filter((name) => !own.has(name)))
  const declarersOf = (name: string): Piece[] => setup.filter(({ declares }) => declares.has(name))
  const matters = (name: string): boolean => names.has(name) && (declarersOf(name).length > 0 || isImported(name))
  const kept = new Set<Piece>()
  for (let before = -1; before < kept.size;) {
    before = kept.size
    for (const piece of setup) {
      if (!piece.isNeeded && ![...piece.declares, ...(piece.touches ?? [])].some(matters)) continue
      kept.add(piece)
      for (const name of [...piece.uses, ...(piece.mayUse ?? [])]) names.add(name)
    }
  }
  const ordered: Piece[] = []
  const place = (piece: Piece): void => {
    if (!kept.delete(piece)) return
    for (const name of [...piece.uses, ...(piece.mayUse ?? [])]) declarersOf(name).slice(0, 1).forEach(place)
    ordered.push(piece)
  }
  setup.forEach(place)
  return ordered
}

function linesOf(pieces: Piece[]): string[] {
  let margin = ''
  const lines = pieces.flatMap(({ lines, opens = '' }) => {
    const indented = lines.map((line) => margin + line)
    margin += opens
    return indented
  })
  return withoutEchoes(lines)
}

/** A test often says several things of one value. A call is kept each time, since it may give another. */
function withoutEchoes(lines: string[]): string[] {
  const labels = lines.map((line) => LABEL.exec(line)?.[0])
  return lines.filter((_, index) => {
    const label = labels[index]
    return label === undefined || label !== labels[index + 1] || label.replace('show(', '').includes('(')
  })
}
