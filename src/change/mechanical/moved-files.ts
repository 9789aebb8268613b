import { groupBy, sum } from '../../base/collections.ts'
import { commonPrefix } from '../../base/paths.ts'
import type { FileDiff, Side } from '../../repository/diff.ts'

/** Files that went from one folder to another together, or one file on its own. */
export interface Relocation<File extends FileDiff = FileDiff> {
  /** A folder ends in a slash. */
  from: string
  to: string
  files: File[]
}

/** The renamed files by what changed in their paths, the largest move first. */
export function relocationsOf<File extends FileDiff>(files: readonly File[]): Relocation<File>[] {
  const renamed = files.filter(({ oldPath }) => oldPath !== undefined)
  const moves = groupBy(renamed, ({ oldPath = '', path }) => {
    const shared = sharedEnding(oldPath.split('/'), path.split('/'))
    return JSON.stringify([oldPath, path].map((each) => each.split('/').slice(0, -shared || undefined)))
  })
  return [...moves.values()]
    .map((own) => {
      const [from, to] = [own.map(({ oldPath = '' }) => oldPath), own.map(({ path }) => path)].map((paths) =>
        own.length > 1 ? commonPrefix(paths) : paths.join(),
      )
      return { from: from ?? '', to: to ?? '', files: own }
    })
    .sort((a, b) => b.files.length - a.files.length)
}

/** The moves whose old path the file stops naming, or whose new path it starts to name. */
export function followedBy(file: FileDiff, relocations: readonly Relocation[]): Relocation[] {
  const mentions = (side: Side, path: string): number => {
    const bare = path.replace(/\/$/, '')
    return bare ? sum(file.edits, (edit) => edit[side].lines.filter((line) => line.includes(bare)).length) : 0
  }
  return relocations.filter(({ from, to }) => {
    const [lost, gained] = [mentions('old', from) - mentions('new', from), mentions('new', to) - mentions('old', to)]
    return (lost > 0 && from.replace(/\/$/, '').includes('/')) || (gained > 0 && mentions('old', from) > 0)
  })
}

/** Whether putting each new path for its old one is the file's whole edit, spacing aside. */
export function onlyFollows(file: FileDiff, relocations: readonly Relocation[]): boolean {
  const squeezed = (lines: string[]): string => lines.join(' ').replace(/\s+/g, ' ')
  const moved = (text: string): string =>
    relocations.reduce((each, { from, to }) => each.split(from.replace(/\/$/, '')).join(to.replace(/\/$/, '')), text)
  return file.edits.every((edit) => moved(squeezed(edit.old.lines)) === squeezed(edit.new.lines))
}

function sharedEnding(a: string[], b: string[]): number {
  let shared = 0
  while (shared < Math.min(a.length, b.length) && a.at(-1 - shared) === b.at(-1 - shared)) shared++
  return shared
}
