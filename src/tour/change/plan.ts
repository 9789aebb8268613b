import { posix } from 'node:path'
import { groupBy, maxBy, unique } from '../../base/collections.ts'
import { code, list, type Prose } from '../../base/prose.ts'
import { type Analysis, isCode } from '../../change/analysis.ts'
import type { ParsedFile } from '../../change/parse-files.ts'
import { isTestPart } from '../../change/uses.ts'
import { finishStop, stopId, tourFileOf } from '../assemble.ts'
import { ChangedLines } from '../changed-lines.ts'
import type { StopDraft } from '../draft.ts'
import type { Tour } from '../tour.ts'
import { planCodeStop } from './code-stop.ts'
import { edgesOf, flowOf } from './flow.ts'
import { type Group, groupParts, weightOf } from './groups.ts'
import { linksBetween, themesOf } from './order.ts'
import { summaryOf } from './summary.ts'
import { planSupportingStops } from './supporting-stops.ts'
import { nameOf } from './titles.ts'

const MOST_CONCERNS = 5

export type About = Pick<Tour, 'title' | 'base' | 'head' | 'notes'>

export function planChangeTour(analysis: Analysis, about: About): Tour {
  const { files, uses } = analysis
  const groups = groupParts(analysis)
  const links = linksBetween(groups, uses)
  const working = groups.filter((group) => !group.mechanical)
  const themes = [...themesOf(working, links), groups.filter((group) => group.mechanical)]
  const numbered = new Map<Group, StopDraft>()
  for (const theme of themes) {
    const main = weightiest(theme)
    for (const group of theme) numbered.set(group, { ...planCodeStop(group, uses), theme: main && themeName(main) })
  }
  const supporting = planSupportingStops(files.filter((file) => !isCode(file.role)))
  const drafts = [...numbered.values(), ...supporting.map((draft) => ({ theme: 'Supporting files', ...draft }))]
  // Overloads share a name, so a key may come twice.
  for (const namesakes of groupBy(drafts, (draft) => draft.key).values()) {
    for (const [index, draft] of namesakes.entries()) if (index > 0) draft.key += ` ${index}`
  }
  const ids = new Map([...numbered].map(([group, draft]) => [group, stopId(draft.key)]))
  const changedLines = new ChangedLines(files)
  const start = weightiest(themes[0] ?? [])
  return {
    version: 1,
    ...about,
    summary: summaryOf(groups, supporting, files),
    files: files.map(tourFileOf),
    stops: drafts.map((draft) => finishStop(draft, changedLines)),
    edges: edgesOf(uses),
    start: start && ids.get(start),
    concerns: drafts
      .flatMap(({ concerns = [], key }) => concerns.map((concern) => ({ ...concern, stop: stopId(key) })))
      .slice(0, MOST_CONCERNS),
    flow: flowOf(ids, links, uses),
    notes: [...about.notes, ...unparsedNotes(files)],
  }
}

function weightiest(groups: readonly Group[]): Group | undefined {
  return maxBy(groups, (group) => weightOf(group.parts))
}

function themeName({ lead, mechanical }: Group): Prose {
  if (mechanical) return 'Mechanical edits'
  if (isTestPart(lead)) return 'Tests'
  return `Around ${nameOf(lead)}`
}

function unparsedNotes(files: readonly ParsedFile[]): Prose[] {
  return [...groupBy(files, (file) => file.unparsed)].flatMap(([reason, own]) => {
    const names = unique(own.map((file) => code(posix.basename(file.path))))
    return reason ? `Shown by hunks, not parsed (${reason}): ${list(names, 3)}.` : []
  })
}
