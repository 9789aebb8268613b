import { groupBy, sum } from '../../base/collections.ts'
import { code, count } from '../../base/prose.ts'
import type { ChangedFile } from '../../change/changed-file.ts'
import { SIDES } from '../../repository/diff.ts'
import { finishStop, tourFileOf } from '../assemble.ts'
import { ChangedLines } from '../changed-lines.ts'
import { type StopDraft, wholeChange } from '../draft.ts'
import { lineCount, type Location, MOST_STOPS, type Tour } from '../tour.ts'
import type { About } from './plan.ts'

/** A tour by hunks that needs no analysis, for when the real one fails its check. */
export function planPlainTour(files: ChangedFile[], about: About): Tour {
  const changedLines = new ChangedLines(files)
  const stops = [...groupsOf(files)].map(([place, group]) => finishStop(draftOf(place, group), changedLines))
  const lines = sum(stops, (stop) => lineCount(stop.changes))
  return {
    version: 1,
    ...about,
    summary: files.length > 0 ? `${count(lines, 'line')} changed in ${count(files.length, 'file')}.` : '',
    files: files.map(tourFileOf),
    stops,
    edges: [],
    concerns: [],
    flow: { nodes: [], links: [] },
  }
}

/** One group a file, or a folder at the deepest level that leaves few enough. */
function groupsOf(files: ChangedFile[]): Map<string, ChangedFile[]> {
  for (const depth of [Infinity, 4, 3, 2, 1]) {
    const groups = groupBy(files, (file) => file.path.split('/').slice(0, depth).join('/'))
    if (groups.size <= MOST_STOPS) return groups
  }
  return new Map([['.', files]])
}

function draftOf(place: string, files: ChangedFile[]): StopDraft {
  const locations = files.flatMap(({ path, shown }): Location[] => {
    const sides = SIDES.toReversed().flatMap((side) => shown[side].slice(0, 1).map((hunk) => ({ path, side, ...hunk })))
    return sides.length > 0 ? sides : [{ path }]
  })
  return {
    key: place,
    title: code(place),
    kind: 'focus',
    theme: 'Changes',
    changes: files.flatMap(wholeChange),
    locations,
  }
}
