import type { LinkTarget } from '../formats/links.ts'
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

type Renderer = (tour: Tour, options: Omit<Printable, 'tour' | 'walkthrough' | 'brief'>) => string | Promise<string>

/** Loaded on demand, so that no format pays for another. */
const RENDERERS: Record<Exclude<Format, 'brief'>, () => Promise<Renderer>> = {
  comment: async () => (await import('../formats/comment.ts')).renderComment,
  walkthrough: async () => (await import('../formats/walkthrough.ts')).renderWalkthrough,
  json: async () => (await import('../formats/json.ts')).renderJson,
  codetour: async () => (await import('../formats/editor/codetour.ts')).renderCodeTour,
  virgil: async () => (await import('../formats/editor/virgil.ts')).renderVirgil,
  'virgil-md': async () => (await import('../formats/editor/virgil.ts')).renderVirgilMarkdown,
  markdown: async () => (await import('../formats/reading/written.ts')).renderWrittenTour,
  html: async () => (await import('./page.ts')).renderBundledPage,
}

export async function render(
  format: Format,
  { tour, walkthrough, brief = '', ...options }: Printable,
): Promise<string> {
  if (format === 'brief') return brief
  const shown = (format === 'walkthrough' && walkthrough) || tour
  return (await RENDERERS[format]())(shown, options)
}

/** For where nobody has named a format. */
export function usualFormatOf(tour: Tour | undefined): Format {
  if (!tour?.subject) return 'comment'
  return tour.subject.command === 'trace' ? 'walkthrough' : 'markdown'
}
