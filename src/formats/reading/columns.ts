import { stripVTControlCharacters } from 'node:util'
import wrapAnsi from 'wrap-ansi'
import { sum } from '../../base/collections.ts'

const GAP = 2
/** A column that wraps to less than this is harder to read than a list. */
const NARROWEST_WRAPPED = 28

/** `rows` side by side in `room` characters, with the widest columns wrapped. Nothing where they cannot fit. */
export function inColumns(rows: string[][], room: number): string[] | undefined {
  const natural = (rows[0] ?? []).map((_, column) => Math.max(1, ...rows.map((row) => widthOf(row[column]))))
  const fits = (most: number): boolean => sum(natural, (width) => Math.min(width, most) + GAP) - GAP <= room
  let most = room
  while (!fits(most)) if (--most < NARROWEST_WRAPPED) return undefined
  const widths = natural.map((width) => Math.min(width, most))
  return rows.flatMap((row) => {
    const cells = widths.map((width, column) => wrapAnsi(row[column] ?? '', width, { hard: true }).split('\n'))
    return Array.from({ length: Math.max(...cells.map(({ length }) => length)) }, (_, line) =>
      widths
        .map((width, column) => padded(cells[column]?.[line] ?? '', width + GAP))
        .join('')
        .trimEnd(),
    )
  })
}

function padded(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - widthOf(text)))
}

function widthOf(text = ''): number {
  return stripVTControlCharacters(text).length
}
