import type { Side } from '../repository/diff.ts'
import type { SnippetLine } from './tour.ts'

/** A line of a snippet that quotes its file. */
export type Row = Exclude<SnippetLine, { kind: 'skipped' }>

export const SIGNS = { added: '+', removed: '-', context: ' ' } as const
/** What a changed line is on each side. */
export const CHANGED_ON = { old: 'removed', new: 'added' } as const

export function sideOfRow({ kind }: Row): Side {
  return kind === 'removed' ? 'old' : 'new'
}

/** With no more than `most` characters, and no half of one. */
export function cutRow(row: Row, most: number): Row {
  if (row.text.length <= most) return row
  return { ...row, text: row.text.slice(0, most).replace(/[\uD800-\uDBFF]$/, ''), cut: true }
}
