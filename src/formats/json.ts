import type { Tour } from '../tour/tour.ts'
import { INVISIBLE } from './visible.ts'

const INVISIBLE_IN_A_LINE = new RegExp(`(?!\\n)${INVISIBLE.source}`, 'gu')

/** Invisible characters are written as JSON escapes, which a terminal shows and a parser restores. */
export function renderJson(tour: Tour): string {
  const json = JSON.stringify(tour, undefined, 2)
  return `${json.replace(INVISIBLE_IN_A_LINE, (found) => found.replace(/[^]/g, unicodeEscape))}\n`
}

function unicodeEscape(codeUnit: string): string {
  return `\\u${codeUnit.charCodeAt(0).toString(16).padStart(4, '0')}`
}
