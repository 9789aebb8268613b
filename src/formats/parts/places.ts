import { groupBy, maxBy, sum } from '../../base/collections.ts'
import { count } from '../../base/prose.ts'
import type { Location, Stop } from '../../tour/tour.ts'
import { codeSpan, type Inline, joined, prose } from '../nodes.ts'
import type { View } from '../view.ts'

/** Once lists are rolled up, a longer one gives way to at most this many folders. */
const LONGEST_ROLLED_LIST = 10
const FOLDER_DEPTHS = [Infinity, 4, 3, 2, 1]

export const PIN = '📍 '

/** The links to a stop's locations: one entry a file, which names the file once. */
export function locationLinks(view: View, stop: Stop): Inline[] {
  if (view.detail.places !== 'lines') return [allFiles(view, stop)]
  return [...groupBy(stop.locations, ({ path }) => path).values()].map((locations) =>
    joined(
      locations.map((location, index) => locationLink(view, location, locations[index - 1])),
      ' · ',
    ),
  )
}

export function allFiles(view: View, { locations, changes }: Stop): Inline {
  return fileList(view, [...locations, ...changes])
}

/** Links to the files of a stop that have none yet. Ask once everything else is linked. */
export function unlinkedFiles(view: View, stop: Stop): Inline {
  const unlinked = stop.changes.filter(({ path }) => !view.isLinked(path))
  return view.detail.places === 'lines' && fileList(view, unlinked)
}

/** One link a file, to the first of its `places` on the new side if it has one there. */
export function fileList(view: View, places: Location[]): Inline {
  const byFile = [...groupBy(places, ({ path }) => path).values()]
  const firsts = byFile.flatMap((own) => maxBy(own, ({ side }) => Number(side !== 'old')) ?? [])
  if (view.detail.places === 'folders' && firsts.length > LONGEST_ROLLED_LIST) return folderList(view, firsts)
  const links = firsts.map((place) => {
    const { folded, oldPath } = view.addresses.file(place.path) ?? {}
    return [
      oldPath !== undefined && [codeSpan(view.shortPath(oldPath)), ' → '],
      view.link(folded ? { path: place.path } : place),
      view.detail.places === 'lines' && noteOn(place),
    ]
  })
  return joined(links, ', ')
}

function locationLink(view: View, location: Location, previous: Location | undefined): Inline {
  const { path, side, symbol, start } = location
  if (previous && side === 'old' && previous.side !== 'old' && previous.symbol === symbol) {
    return view.addresses.hasOldSide && [view.link(location, 'before'), noteOn(location)]
  }
  const name = symbol !== undefined && codeSpan(symbol)
  if (previous) {
    const line = start !== undefined && `${side === 'old' ? 'old ' : ''}line ${start}`
    return [view.link(location, (symbol !== previous.symbol && name) || line || 'file'), noteOn(location)]
  }
  const oldPath = view.addresses.file(path)?.oldPath
  const file = oldPath === undefined ? codeSpan(view.shortPath(path)) : [codeSpan(oldPath), ' → ', codeSpan(path)]
  return [view.link(location, joined([file, name], ' — ')), noteOn(location)]
}

function noteOn({ note }: Location): Inline {
  return !!note && [' (', prose(note), ')']
}

/** The fullest folders, at the deepest level that leaves few enough. Each links to its first file. */
function folderList(view: View, files: Location[]): Inline {
  const foldersAt = (depth: number): [string, Location[]][] => [
    ...groupBy(files, ({ path }) => path.split('/').slice(0, -1).slice(0, depth).join('/')),
  ]
  const levels = FOLDER_DEPTHS.map(foldersAt)
  // One folder that holds everything says less than the fullest few of many.
  const telling = levels.filter((level, index) => index === 0 || level.length > 1)
  const level = telling.find(({ length }) => length <= LONGEST_ROLLED_LIST) ?? telling.at(-1) ?? []
  const folders = level.toSorted(([, a], [, b]) => b.length - a.length)
  const shown = folders
    .slice(0, LONGEST_ROLLED_LIST)
    .map(([folder, [first, ...others]]) => [
      first && view.link({ path: first.path }, codeSpan(`${folder || '.'}/`)),
      ` (${count(others.length + 1, 'file')})`,
    ])
  const rest = folders.slice(LONGEST_ROLLED_LIST)
  const restFiles = sum(rest, ([, own]) => own.length)
  const more = rest.length > 0 && `and ${count(restFiles, 'file')} in ${count(rest.length, 'other folder')}`
  return joined([...shown, more], ', ')
}
