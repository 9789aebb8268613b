/**
 * One line of plain text in which backticks set off code, as they do in Markdown. Nothing else in it is markup, so it
 * may hold a stranger's words: a format reads it with `piecesOf` and escapes each piece.
 */
export type Prose = string

export interface Piece {
  kind: 'text' | 'code'
  value: string
}

/** Marks what is likely, but was not checked. */
export const INFERENCE = '[INFERENCE]'

const LONGEST_CODE = 80

/** Sets `text` off as code, on one line, and cuts it short past `most` characters. */
export function code(text: string, most = LONGEST_CODE): Prose {
  const value = shorten(text.replace(/\s*[\n\r]\s*/g, ' '), most) || ' '
  const longestRun = (value.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0)
  const fence = '`'.repeat(longestRun + 1)
  const padding = /^[` ]|[` ]$/.test(value) && value.trim() ? ' ' : ''
  return fence + padding + value + padding + fence
}

export function shorten(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most - 1).replace(/[\uD800-\uDBFF]$| +$/, '')}…`
}

export function piecesOf(prose: Prose): Piece[] {
  const pieces: Piece[] = []
  let end = 0
  for (const match of prose.matchAll(/(?<!`)(`+)(?!`)(.*?[^`])\1(?!`)/gs)) {
    const value = match[2] ?? ''
    if (match.index > end) pieces.push({ kind: 'text', value: prose.slice(end, match.index) })
    pieces.push({ kind: 'code', value: value.trim() ? value.replace(/^ (.*) $/s, '$1') : value })
    end = match.index + match[0].length
  }
  if (end < prose.length) pieces.push({ kind: 'text', value: prose.slice(end) })
  return pieces
}

export function plainText(prose: Prose): string {
  return piecesOf(prose)
    .map((piece) => piece.value)
    .join('')
}

/** "a, b and c", or "a, b and 3 more" past `most` items. */
export function list(items: readonly Prose[], most = Infinity): Prose {
  const shown = items.length > most ? [...items.slice(0, most), `${number(items.length - most)} more`] : items
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`
}

/** The same, with each name set off as code. */
export function codeList(names: readonly string[], most = Infinity): Prose {
  return list(
    names.map((name) => code(name)),
    most,
  )
}

/** "1 file", "1,200 files". */
export function count(amount: number, singular: string, plural = `${singular}s`): Prose {
  return `${number(amount)} ${amount === 1 ? singular : plural}`
}

export function number(amount: number): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ',')
}

export function capitalized(prose: Prose): Prose {
  return prose.charAt(0).toUpperCase() + prose.slice(1)
}

export function uncapitalized(prose: Prose): Prose {
  return prose.charAt(0).toLowerCase() + prose.slice(1)
}

export function onOneLine(text: string): Prose {
  return text.replace(/\s+/g, ' ').trim()
}
