import { groupBy } from '../../../base/collections.ts'
import { count, type Prose } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import type { Site } from '../../../survey/facts.ts'
import type { Item, Passage, Remark } from '../../passage.ts'
import type { Span, Tour } from '../../tour.ts'
import type { StudyStop } from '../assemble.ts'

/** What one level has to say. A section with nothing to say is absent. */
export interface Page extends Pick<Tour, 'title' | 'summary' | 'entities'> {
  sections: (StudyStop | undefined)[]
}

type Part = Passage | undefined | false | ''
type Cell = Remark | Prose | undefined

const MOST_ROWS = 30

export function section(title: Prose, parts: (Part | Part[])[], more?: Partial<StudyStop>): StudyStop | undefined {
  const passages = parts.flat().filter((part): part is Passage => Boolean(part))
  return passages.length > 0 ? { ...more, key: title, title, passages } : undefined
}

export function paragraph(text: Prose | undefined | false, at?: Span): Part {
  return text && { kind: 'paragraph', text, ...(at && { at }) }
}

export function bullets(given: readonly (Item | Prose | undefined | false)[], title?: Prose, most = MOST_ROWS): Part {
  const all = given.flatMap((item) => (item ? [typeof item === 'string' ? { text: item } : item] : []))
  const items =
    all.length > most + 1 ? [...all.slice(0, most), { text: `and ${count(all.length - most, 'other')}` }] : all
  return items.length > 0 && { kind: 'list', items, ...(title && { title }) }
}

/** Leaves out a column that no row fills, and counts the rows past `most`. */
export function table(columns: string[], rows: readonly Cell[][], title?: Prose, most = MOST_ROWS): Part[] {
  const shown = rows.length > most + 1 ? rows.slice(0, most) : rows
  const filled = <Value>(cells: Value[]): Value[] => cells.filter((_, column) => shown.some((row) => row[column]))
  const cellOf = (cell: Cell): Remark => (typeof cell === 'object' ? cell : { text: cell || '—' })
  return [
    shown.length > 0 && {
      kind: 'table',
      columns: filled(columns),
      rows: shown.map((row) => filled(row).map(cellOf)),
      ...(title && { title }),
    },
    paragraph(shown.length < rows.length && `And ${count(rows.length - shown.length, 'other')}.`),
  ]
}

export function at(place: Site | Definition): Span {
  return 'symbol' in place
    ? { path: place.file.path, start: place.symbol.start }
    : { path: place.path, start: place.line }
}

/** A cell that holds only a link. */
export function linkTo(place: Site | Definition): Remark {
  return { text: '', at: at(place) }
}

/** One result for each group of like items, of which the first stands for all. */
export function mapGroups<Value, Result>(
  values: readonly Value[],
  keyOf: (value: Value) => unknown,
  make: (first: Value, group: Value[]) => Result,
): Result[] {
  return [...groupBy(values, keyOf).values()].flatMap((group) => group.slice(0, 1).map((first) => make(first, group)))
}

export function sentences(...parts: (Prose | undefined | false)[]): Prose {
  return parts.flatMap((part) => (part ? [/[.!?…:。]”?$/.test(part) ? part : `${part}.`] : [])).join(' ')
}
