import { isDefined } from '../../base/collections.ts'
import type { Snippet, Stop, Tour } from '../../tour/tour.ts'
import { renderJson } from '../json.ts'
import type { LinkTarget } from '../links.ts'
import { type Blocks, bullets, codeSpan, paragraph, prose, strong } from '../nodes.ts'
import { PIN } from '../parts/places.ts'
import { OVERVIEW_TITLE, overviewBody, placeBody, placeLine, stopBody, type StopLink, tourTitle } from './bodies.ts'
import { closing } from './closing.ts'
import { placesOf } from './places.ts'
import { type Position, positionOf, startOf, topOf } from './positions.ts'
import { audienceOf, goalOf, pagesIn } from './study.ts'
import { editorMarkdown, editorTitle } from './text.ts'
import { EditorView } from './view.ts'

export interface CodeTourOptions {
  links: LinkTarget
  /** The text files among `codeTourPaths`: at the head, or at the base for a deleted one. */
  texts?: ReadonlyMap<string, string>
  /** Patterns in place of lines, and no commit. */
  follow?: boolean
}

interface Draft {
  title: string
  at?: Position
  /** The stops that a link leads here for. */
  stops?: Stop[]
  body: (link: StopLink) => Blocks
}

/** A stop's further places are only named. */
const MOST_STEPS_A_STOP = 8
const MOST_FOLDER_STEPS = 3
const REVIEWER = 'For a reviewer: what changed and why, and what to check.'

/** The files whose text `renderCodeTour` needs. */
export function codeTourPaths(tour: Tour): string[] {
  const view = new EditorView(tour)
  return tour.stops.flatMap((stop) => placesOf(view, stop).slice(0, MOST_STEPS_A_STOP)).map(({ path }) => path)
}

export function renderCodeTour(tour: Tour, options: CodeTourOptions): string {
  const view = new EditorView(tour)
  const drafts = tour.subject ? studyDrafts(view, options) : changeDrafts(view, options)
  const numbers = new Map(drafts.flatMap(({ stops = [] }, index) => stops.map(({ id }) => [id, index + 1] as const)))
  const steps = drafts.map(({ title, at, body }) => ({
    title: editorTitle(title),
    ...at,
    description: editorMarkdown((own) => body((id) => own(`[${view.stopName(id)}][#${numbers.get(id)}]`))),
  }))
  const { subject } = tour
  const audience = subject ? audienceOf(subject) : tour.base !== undefined && REVIEWER
  const goal = subject ? ` – ${goalOf(subject)}` : ''
  return renderJson({
    $schema: 'https://aka.ms/codetour-schema',
    // "1 - " would make it one of a numbered series.
    title: editorTitle(tourTitle(tour, options.links)).replace(/^(#?\d+ )-/, '$1–') + goal,
    description: editorMarkdown(() => paragraph(prose([audience, tour.summary].filter(Boolean).join(' ')))),
    ref: options.follow || tour.uncommitted ? undefined : tour.head,
    steps,
  })
}

function changeDrafts(view: EditorView, options: CodeTourOptions): Draft[] {
  const all = view.tour.stops.flatMap((stop) => stopDrafts(view, stop, options))
  // A reader who is shown no code loses the thread, so the changes that have none share one step.
  const unplaced = all.filter(({ at, stops }) => !at && stops?.some(({ changes }) => changes.length > 0))
  const placed = all.filter((draft) => !unplaced.includes(draft))
  const rest: Draft = {
    title: 'Files with no lines to show',
    stops: unplaced.flatMap(({ stops = [] }) => stops),
    body: (link) => unplaced.map(({ body }) => body(link)),
  }
  const overview = overviewAt(startOf(placed.flatMap(({ at }) => at ?? [])), view)
  return [overview, ...placed, unplaced.length > 0 ? rest : undefined, closing(view)].filter(isDefined)
}

/** It opens on a file or a folder, and only its last step may be text alone. */
function studyDrafts(view: EditorView, options: CodeTourOptions): Draft[] {
  const { tour } = view
  const all: Draft[] = [...tour.stops.flatMap((stop) => stopDrafts(view, stop, options)), closing(view)].filter(
    isDefined,
  )
  const drafts = anchored(all)
  return [
    overviewAt(topOf(drafts[0]?.at), view),
    ...drafts.slice(0, -1),
    ...pageDrafts(tour, options),
    ...drafts.slice(-1),
  ]
}

function overviewAt(at: Position | undefined, view: EditorView): Draft {
  return { title: OVERVIEW_TITLE, at, body: (link) => overviewBody(view, link) }
}

function pageDrafts(tour: Tour, { links: { repoUrl }, follow }: CodeTourOptions): Draft[] {
  const pages = pagesIn(tour)
  if (tour.subject?.command === 'code' && repoUrl && !tour.uncommitted) {
    pages.push({ title: 'This code on the web', url: `${repoUrl}/tree/${follow ? 'HEAD' : tour.head}` })
  }
  return pages.map(({ title, url }) => ({
    title,
    at: { uri: url },
    body: () => paragraph(prose(title), ': ', codeSpan(url)),
  }))
}

/** A step with no place of its own stays in the file of the nearest that has one, as does each folder past the most. */
function anchored(drafts: Draft[]): Draft[] {
  const inFiles = drafts.filter(({ at }) => at?.file !== undefined)
  // The overview repeats the first step's place.
  const most = MOST_FOLDER_STEPS - Number(drafts[0]?.at?.directory !== undefined)
  const surplus = new Set(inFiles.length > 0 ? drafts.filter(({ at }) => at?.directory !== undefined).slice(most) : [])
  let last = inFiles[0]?.at ?? drafts.find(({ at }) => at)?.at
  return drafts.map((draft, index) => {
    if (draft.at?.file !== undefined) last = draft.at
    const isAdrift = draft.at ? surplus.has(draft) : index === 0 || index < drafts.length - 1
    return isAdrift && last ? { ...draft, at: { ...last, selection: undefined } } : draft
  })
}

function stopDrafts(view: EditorView, stop: Stop, options: CodeTourOptions): Draft[] {
  const places = placesOf(view, stop)
  const [main, ...further] = places
    .slice(0, MOST_STEPS_A_STOP)
    .flatMap((place) => {
      const at = positionOf(place, options.texts?.get(place.path), options.follow)
      return at ? { place, at } : []
    })
    .slice(0, stop.kind === 'mechanical' ? 1 : undefined)
  const named = places.filter((place) => place !== main?.place && !further.some((step) => step.place === place))
  // There is no diff view, so removed lines show only in a snippet.
  const isOnScreen = ({ path, lines }: Snippet): boolean =>
    path === main?.at.file && (main.at.contents !== undefined || lines.every(({ kind }) => kind !== 'removed'))
  const body = (link: StopLink): Blocks => [
    stopBody(view, stop, link, isOnScreen),
    main && paragraph(PIN, placeLine(main.place)),
    named.length > 0 && [main && paragraph(strong('Also in')), bullets(named.map(placeLine))],
  ]
  return [
    { title: view.stopTitle(stop), at: main?.at, stops: [stop], body },
    ...further.map(({ place, at }, index) => ({
      title: view.placeTitle(stop, place, index),
      at,
      body: (link: StopLink) => placeBody(view, stop, place, link),
    })),
  ]
}
