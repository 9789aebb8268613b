import { renderComment } from '../formats/comment.ts'
import { renderCodeTour } from '../formats/editor/codetour.ts'
import { renderVirgil, renderVirgilMarkdown } from '../formats/editor/virgil.ts'
import { renderJson } from '../formats/json.ts'
import type { LinkTarget } from '../formats/links.ts'
import { renderWrittenTour } from '../formats/reading/written.ts'
import { renderWalkthrough } from '../formats/walkthrough.ts'
import type { Answerer } from '../narration/answer.ts'
import type { Tour } from '../tour/tour.ts'
import type { Style } from './grammar.ts'
import type { ExtraCode } from './reading.ts'

export const FORMATS = [
  'comment',
  'walkthrough',
  'json',
  'brief',
  'codetour',
  'virgil',
  'virgil-md',
  'markdown',
  'html',
] as const
export type Format = (typeof FORMATS)[number]

/** A tour, with what it takes to print it. */
export interface Printable extends ExtraCode {
  tour: Tour
  /** The same change with its unchanged steps, where `tour` has none and a walkthrough is wanted too. */
  walkthrough?: Tour
  links: LinkTarget
  style: Style
  /** Made only where it is asked for, since it takes the repository. */
  brief?: string
  /** For `--interactive`, where there is a model. */
  answer?: Answerer
  /** For `codetour`: patterns in place of lines. */
  follow?: boolean
  /** For Virgil: the repository's address, on any host. */
  remote?: string
}

export async function render(
  format: Format,
  { tour, walkthrough, brief = '', ...options }: Printable,
): Promise<string> {
  if (format === 'brief') return brief
  // Loaded on demand, so that no other format pays for it.
  if (format === 'html') return (await import('./page.ts')).renderBundledPage(tour, options)
  const shown = (format === 'walkthrough' && walkthrough) || tour
  return {
    comment: renderComment,
    walkthrough: renderWalkthrough,
    json: renderJson,
    codetour: renderCodeTour,
    virgil: renderVirgil,
    'virgil-md': renderVirgilMarkdown,
    markdown: renderWrittenTour,
  }[format](shown, options)
}

/** For where nobody has named a format. */
export function usualFormatOf(tour: Tour | undefined): Format {
  if (!tour?.subject) return 'comment'
  return tour.subject.command === 'trace' ? 'walkthrough' : 'markdown'
}
