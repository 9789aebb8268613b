import { unicodeEscapes } from '../base/printable.ts'
import { INVISIBLE } from './visible.ts'

const INVISIBLE_IN_A_LINE = new RegExp(`(?!\\n)${INVISIBLE.source}`, 'gu')

/** Invisible characters are written as JSON escapes, which a terminal shows and a parser restores. */
export function renderJson(value: object): string {
  const json = JSON.stringify(value, undefined, 2)
  return `${json.replace(INVISIBLE_IN_A_LINE, unicodeEscapes)}\n`
}
