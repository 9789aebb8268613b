import type { Finding, SavedTour } from './saved-tour.ts'

/** The links from a CodeTour that lead to none of `tours`, or past the end of one. */
export function brokenTourLinks({ tourLinks }: SavedTour, tours: SavedTour[]): Finding[] {
  return tourLinks.flatMap(({ step, title, isExact, toStep = 1 }): Finding[] => {
    const target = tours.find((tour) => tour.kind === 'codetour' && (isExact ? tour.title : shownTitle(tour)) === title)
    if (!target) return [{ step, kind: 'broken', text: `it leads to the tour "${title}", but none has that title` }]
    const steps = target.stepTitles.length
    if (toStep >= 1 && toStep <= steps) return []
    return [{ step, kind: 'broken', text: `it links to step ${toStep} of "${title}", which has ${steps}` }]
  })
}

/** One of a numbered series goes by what lies between its first two hyphens. */
function shownTitle({ title }: SavedTour): string | undefined {
  return /^#?\d+\s-/.test(title) ? title.split('-')[1]?.trim() : title
}
