import { list, type Prose } from '../base/prose.ts'

/** How much of a tour is printed. */
export interface Detail {
  snippets: boolean
  /** Quotes, explanations, behavior, procedures, tests and callers. */
  explanations: boolean
  /** What gets a link: each location, each file, or in a long list each folder. */
  places: 'lines' | 'files' | 'folders'
}

export const FULL_DETAIL: Detail = { snippets: true, explanations: true, places: 'lines' }

/** Tried in order until one fits. Rolling the lists up frees so much room that the words are then tried again. */
export const DETAIL_STEPS: readonly Detail[] = [
  FULL_DETAIL,
  { snippets: false, explanations: true, places: 'lines' },
  { snippets: false, explanations: false, places: 'lines' },
  { snippets: false, explanations: false, places: 'files' },
  { snippets: true, explanations: true, places: 'folders' },
  { snippets: false, explanations: true, places: 'folders' },
  { snippets: false, explanations: false, places: 'folders' },
]

/** Empty at full detail. */
export function leftOutAt({ snippets, explanations, places }: Detail): Prose {
  return list([
    ...(snippets ? [] : ['code snippets']),
    ...(explanations ? [] : ['explanations']),
    ...(places === 'files' ? ['all but one link to each file'] : []),
    ...(places === 'folders' ? ['most links (long lists of files are rolled up by folder)'] : []),
  ])
}
