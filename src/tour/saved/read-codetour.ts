import * as z from 'zod/mini'
import type { LineRange } from '../../repository/diff.ts'
import type { JsonSource } from './json-source.ts'
import { type Anchor, type SavedTour, withoutCode } from './saved-tour.ts'

const text = z.nullish(z.string())
const position = z.object({ line: z.number() })
const stepShape = z.object({
  description: z.string(),
  title: text,
  file: text,
  directory: text,
  uri: text,
  contents: text,
  pattern: text,
  line: z.nullish(z.number()),
  selection: z.nullish(z.object({ start: position, end: position })),
})
const tourShape = z.object({
  title: z.string(),
  ref: text,
  nextTour: text,
  stepMarker: text,
  steps: z.array(stepShape),
})
type Step = z.infer<typeof stepShape>

/** `[#2]`, `[Title#2]`, and either or `[Title]` after `[a label]`. A bare `[Title]` cannot be told from prose. */
const REFERENCE = /(\[[^[\]]+\])?\[([^[\]#]*)(?:#(\d+))?\](?!\()/g
const FILE_LINK = /\[[^[\]]+\]\((\.[^()]+)\)/g

export function readCodeTour(source: JsonSource): SavedTour {
  const { title, ref, nextTour, stepMarker, steps } = source.read(tourShape, 'CodeTour')
  const tour: SavedTour = {
    kind: 'codetour',
    title,
    ref: ref ? { name: ref, rename: (name) => source.set(['ref'], name) } : undefined,
    stepTitles: steps.map((step) => step.title || undefined),
    anchors: [],
    tourLinks: nextTour ? [{ title: nextTour, isExact: true }] : [],
    faults: [],
  }
  const series = /^#?(\d+)\s+-/.exec(title)?.[1]
  const marker = stepMarker || (series && `CT${Number(series)}`)
  for (const [index, step] of steps.entries()) {
    tour.anchors.push(...anchorsOf(source, step, index, marker))
    readLinks(tour, step.description, index + 1)
  }
  return tour
}

function anchorsOf(source: JsonSource, step: Step, index: number, marker: string | undefined): Anchor[] {
  const { file, directory, line, selection, description } = step
  const common = { step: index + 1, words: description, side: 'new' as const }
  const anchors: Anchor[] = directory ? [{ ...common, path: directory, ranges: [] }] : []
  if (!file || step.contents || step.uri) return anchors
  const ranges: LineRange[] = line ? [{ start: line, end: line }] : []
  if (selection) {
    const ends = [selection.start.line, selection.end.line]
    ranges.push({ start: Math.min(...ends), end: Math.max(...ends) })
  }
  const [first, last] = selection && selection.start.line > selection.end.line ? ['end', 'start'] : ['start', 'end']
  const move: Anchor['move'] = (path, moved) => [
    ...source.set(['steps', index, 'file'], path),
    ...source.set(['steps', index, 'line'], line ? moved[0]?.start : undefined),
    ...source.set(['steps', index, 'selection', first, 'line'], moved.at(-1)?.start),
    ...source.set(['steps', index, 'selection', last, 'line'], moved.at(-1)?.end),
  ]
  const pattern = ranges.length > 0 ? undefined : step.pattern || (marker && `${marker}.${index + 1}`)
  return [...anchors, { ...common, path: file, ranges, pattern, move }]
}

function readLinks(tour: SavedTour, description: string, step: number): void {
  const prose = withoutCode(description)
  for (const [, label, title, digits] of prose.matchAll(REFERENCE)) {
    const toStep = digits === undefined ? undefined : Number(digits)
    if (title) {
      const isDefinedHere = prose.toLowerCase().includes(`[${title.toLowerCase()}]:`)
      if (toStep !== undefined || (label && !isDefinedHere)) tour.tourLinks.push({ step, title, toStep })
    } else if (toStep !== undefined && (toStep < 1 || toStep > tour.stepTitles.length)) {
      tour.faults.push({ step, kind: 'broken', text: `it links to step ${toStep}, of ${tour.stepTitles.length}` })
    }
  }
  for (const [, path = ''] of prose.matchAll(FILE_LINK)) {
    tour.anchors.push({ step, words: description, path, side: 'new', ranges: [] })
  }
}
