import { isDefined, unique } from '../../base/collections.ts'
import type { Prose } from '../../base/prose.ts'
import { type LineRange, pathOn, type Side } from '../../repository/diff.ts'
import { isSafeForVirgil, virgilAnchor } from '../../tour/saved/virgil-rules.ts'
import type { Stop, Tour } from '../../tour/tour.ts'
import { type Blocks, paragraph } from '../nodes.ts'
import { PIN } from '../parts/places.ts'
import { SUPPORTING_HEADING } from '../parts/supporting.ts'
import { MECHANICAL_HEADING } from '../stop-parts.ts'
import { contents, OVERVIEW_TITLE, overviewBody, placeBody, placeLine, stopBody, type StopLink } from './bodies.ts'
import { closing } from './closing.ts'
import { holds, isFolder, type Place, placesOf } from './places.ts'
import { editorMarkdown, editorTitle } from './text.ts'
import { EditorView } from './view.ts'

export interface VirgilStep {
  id: number
  parentId?: number
  /** 0 at the top. */
  depth: number
  title: string
  body: string
  /** `lines` is such as `10-20,33-33`. */
  locations: Partial<Record<Side, { path: string; lines: string }>>
}

interface Draft {
  title: Prose
  place?: Place
  body: (link: StopLink) => Blocks
  children?: Draft[]
}

/** With the first and last steps and the two fixed groups, that is 15 at the top. */
const MOST_THEMES = 11
const MOST_RANGES = 10
const LONGEST_HUNK = 50

/** Depth first, which is the order that Virgil files a reader's comments by. */
export function virgilSteps(tour: Tour): VirgilStep[] {
  const view = new EditorView(tour)
  const anchors = new Map(tour.stops.map((stop) => [stop.id, virgilAnchor(editorTitle(view.stopTitle(stop)))]))
  const steps: VirgilStep[] = []
  const add = ({ title, place, body, children = [] }: Draft, parent?: VirgilStep): void => {
    const step = {
      id: steps.length + 1,
      parentId: parent?.id,
      depth: parent ? parent.depth + 1 : 0,
      title: editorTitle(title),
      body: editorMarkdown((own) => body((id) => own(`[${view.stopName(id)}](#${anchors.get(id)})`))),
      locations: place ? { new: locationOn('new', place), old: locationOn('old', place) } : {},
    }
    steps.push(step)
    for (const child of children) add(child, step)
  }
  const overview: Draft = { title: OVERVIEW_TITLE, body: (link) => overviewBody(view, link) }
  for (const draft of [overview, ...groupDrafts(view), closing(view)].filter(isDefined)) add(draft)
  return steps
}

function groupDrafts(view: EditorView): Draft[] {
  const group = (title: Prose, stops: Stop[]): Draft[] => {
    const children = stops.map((stop) => stopDraft(view, stop))
    return stops.length < 2 ? children : [{ title, body: (link) => contents(view, stops, link), children }]
  }
  const main = view.numbered.filter(({ kind }) => kind !== 'mechanical')
  const runs = runsOfTheme(main)
  const themes = runs.flatMap((stops) =>
    runs.length === 1 || stops[0]?.theme === '' ? stops.map((stop) => [stop]) : [stops],
  )
  const kept = themes.length > MOST_THEMES ? themes.slice(0, MOST_THEMES - 1) : themes
  return [
    ...kept.flatMap((stops) => group(stops[0]?.theme ?? '', stops)),
    ...group('Further stops', themes.slice(kept.length).flat()),
    ...group(
      MECHANICAL_HEADING,
      view.numbered.filter(({ kind }) => kind === 'mechanical'),
    ),
    ...group(SUPPORTING_HEADING, view.supporting),
  ]
}

function runsOfTheme(stops: Stop[]): Stop[][] {
  const starts = stops.flatMap(({ theme }, index) => (theme === stops[index - 1]?.theme ? [] : index))
  return starts.map((start, index) => stops.slice(start, starts[index + 1]))
}

function stopDraft(view: EditorView, stop: Stop): Draft {
  const [main, ...further] = placesOf(view, stop)
  const isOnScreen = ({ path }: { path: string }): boolean => path === main?.path && !isUnsafe(main)
  return {
    title: view.stopTitle(stop),
    place: main,
    body: (link) => [stopBody(view, stop, link, isOnScreen), main && [paragraph(PIN, placeLine(main)), caveat(main)]],
    children: further.map((place, index) => ({
      title: view.placeTitle(stop, place, index),
      place,
      body: (link) => [placeBody(view, stop, place, link), caveat(place)],
    })),
  }
}

function isUnsafe({ path, file }: Place): boolean {
  return ![path, file?.oldPath ?? path].every(isSafeForVirgil)
}

function caveat(place: Place): Blocks {
  return isUnsafe(place) && paragraph('Virgil cannot safely open a path with such characters, so open it yourself.')
}

function locationOn(side: Side, place: Place): VirgilStep['locations'][Side] {
  const { file, ranges } = place
  const path = pathOn(side, file ?? place)
  const exists = side === 'new' ? file?.status !== 'deleted' : file !== undefined && file.status !== 'added'
  if (!exists || file?.submodule || isFolder(place) || !isSafeForVirgil(path)) return undefined
  // A line or two is easier to find with its hunk around it.
  const widened = (range: LineRange): LineRange =>
    file?.shown[side].find((hunk) => holds(hunk, range) && hunk.end - hunk.start < LONGEST_HUNK) ?? range
  const lines = ranges[side]
    .slice(0, MOST_RANGES)
    .map(widened)
    .map(({ start, end }) => `${start}-${end}`)
  return { path, lines: unique(lines).join(',') || '1-1' }
}
