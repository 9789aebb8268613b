import { renderComment } from '../formats/comment.ts'
import { renderJson } from '../formats/json.ts'
import type { LinkTarget } from '../formats/links.ts'
import { renderWalkthrough } from '../formats/walkthrough.ts'
import type { Tour } from '../tour/tour.ts'
import type { Style } from './grammar.ts'

export const FORMATS = ['comment', 'walkthrough', 'json', 'brief'] as const
export type Format = (typeof FORMATS)[number]

/** A tour, with what it takes to print it. */
export interface Printable {
  tour: Tour
  /** The same change with its unchanged steps, where `tour` has none and a walkthrough is wanted too. */
  walkthrough?: Tour
  links: LinkTarget
  style: Style
  /** Made only where it is asked for, since it takes the repository. */
  brief?: string
}

export function render(format: Format, { tour, walkthrough, links, style, brief = '' }: Printable): string {
  if (format === 'brief') return brief
  const shown = (format === 'walkthrough' && walkthrough) || tour
  return { comment: renderComment, walkthrough: renderWalkthrough, json: renderJson }[format](shown, { links, style })
}
