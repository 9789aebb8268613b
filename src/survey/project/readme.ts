import { maxBy } from '../../base/collections.ts'
import type { Prose } from '../../base/prose.ts'
import { headingAbove, headingsOf } from '../../change/files/headings.ts'
import { proseOf } from '../../change/files/markup.ts'
import { looksSecret } from '../../change/files/secrets.ts'
import { LONGEST_QUOTE, sentencesOf } from '../../change/why/sentences.ts'
import { linesOf } from '../../repository/diff.ts'

export interface Readme {
  path: string
  title?: Prose
  /** The sentence or two that say what the project is. */
  purpose?: { text: Prose; line: number; defines: boolean }
  /** Its blocks of code, by the lines inside the fences. */
  examples: { language: string; start: number; end: number; text: string }[]
}

const MOST_READ_LINES = 2000
const OPENING_LINES = 80
const LONGEST_LINE = 2000
const LONGEST_TITLE = 50
const DEFINES =
  /^(?:(?:\S+ ){1,7}(?:is (?:an? |the |\p{Lu})|(?:provides|lets|helps|makes|turns|allows|implements) )|An? |Example )/u
const SECTION =
  /^(?:getting started|quick ?start|install\w*|introduction|overview|about(?: (?:the|this) \w+)?|usage|readme|setup|how\b.*|table of contents|features)$/i
const INTRODUCTION = /^(?:intro(?:duction)?|about(?: (?:the|this) \w+)?|overview|description|what is\b.*)$/i
const NOT_A_PURPOSE =
  /[?:]$|https?:|\||^(?:see|and|but|also|there|in other|for|to|if|note|you|please|install|run|click|check|first|welcome|thanks?|warning)\b|\b(?:licen[sc]ed?|sponsor\w*|welcome|maintained|deprecated|contribut\w+|required|documentation)\b/i

export function readReadme(path: string, text: string): Readme {
  const lines = linesOf(text).slice(0, MOST_READ_LINES)
  const examples = examplesIn(lines)
  // A logo as the first heading is named by its alternative text.
  const headings = headingsOf(path, lines.join('\n').replace(/^# !\[([^[\]\n]+)\]\([^()\n]*\)/m, '# $1'))
  const first = headings[0] && { ...headings[0], title: plainTitle(headings[0].title) }
  const isTitle =
    first &&
    !lines[first.line - 1]?.startsWith('##') &&
    first.title !== '' &&
    !lines.slice(0, first.line - 1).some((line) => line.startsWith('# ')) &&
    first.line <= OPENING_LINES / 2 &&
    first.title.length <= LONGEST_TITLE &&
    !SECTION.test(first.title)
  const isCode = (line: number): boolean => examples.some(({ start, end }) => start - 1 <= line && line <= end + 1)
  const headed = new Set(headings.map(({ line }) => line))
  const opening = lines
    .slice(0, OPENING_LINES)
    .map((line, index) => (isCode(index + 1) || headed.has(index + 1) ? '' : line))
  const candidates = paragraphsIn(opening).flatMap(({ text: words, line }) => {
    const [sentence = '', next] = sentencesOf(words).map((each) => each.replace(/(\w{3,}.{20,}):$/, '$1.'))
    if (!isPurpose(sentence)) return []
    const takesNext =
      next && isPurpose(next) && /^(?:It|This)\b/.test(next) && sentence.length + next.length < LONGEST_QUOTE
    return { text: takesNext ? `${sentence} ${next}` : sentence, line, defines: DEFINES.test(sentence) }
  })
  // What follows a second heading is about installing or using the project, unless it defines it.
  const introduction = candidates.filter(
    ({ text: words, line, defines }) =>
      line < (headings[isTitle ? 1 : 0]?.line ?? Infinity) ||
      INTRODUCTION.test(headingAbove(headings, line)?.title ?? '') ||
      (defines && !/^(?:The|This|It|An?) /.test(words)),
  )
  const purpose = maxBy(introduction.slice(0, 3), ({ defines }) => Number(defines))
  return { path, title: isTitle ? first.title.replace(/^Welcome to |!$/g, '') : undefined, purpose, examples }
}

/** A heading less its HTML, and the empty links that badges leave behind. */
export function plainTitle(title: Prose): Prose {
  return title.replace(/(`[^`]*`)|<\/?[a-z][^<>]*(?:>|$)|<!--.*|\[\](?:\([^()]*\)|\[[^[\]]*\])/g, '$1').trim()
}

function isPurpose(sentence: Prose): boolean {
  return (
    sentence.split(' ').length >= 5 &&
    sentence.length <= LONGEST_QUOTE &&
    !NOT_A_PURPOSE.test(sentence) &&
    !looksSecret(sentence)
  )
}

/** Centered HTML and quoted taglines count, since many READMEs open with them. Rows of links do not. */
function paragraphsIn(lines: string[]): { text: string; line: number }[] {
  const paragraphs: { text: string; line: number }[] = []
  let isOpen = false
  for (const [index, whole] of lines.entries()) {
    const line = whole.slice(0, LONGEST_LINE)
    const isLinks = !/\p{L}/u.test(line.replace(/<a\b[^<]*<\/a>|\[[^[\]]*\](?:\([^()]*\))?|\]\([^()]*\)|<[^<>]*>/g, ''))
    const isOther = /^\s*(?:[-*+|]|\d+\.|\.\.|\[[^\]]+\]:) |^\s*(?:https?:|<\w[^>]*$|\w+="|<!--)/.test(line)
    const text =
      isLinks || isOther ? '' : proseOf(line.replace(/^[\s>#]+|<\/?(?:div|h\d|picture|source)\b[^<>]*>/g, ''))
    const last = paragraphs.at(-1)
    if (text && isOpen && last) last.text += ` ${text}`
    else if (text) paragraphs.push({ text, line: index + 1 })
    isOpen = text !== ''
  }
  return paragraphs.map(({ text, line }) => ({
    line,
    text: text.replace(
      /`[^`]*`|\[([^[\]]+)\]|\b_{1,3}([^_]+)_{1,3}\b/g,
      (whole, label?: string, stressed?: string) => label ?? stressed ?? whole,
    ),
  }))
}

function examplesIn(lines: string[]): Readme['examples'] {
  const examples: Readme['examples'] = []
  let open: { language: string; start: number } | undefined
  for (const [index, line] of lines.entries()) {
    const fence = /^ {0,8}(?:```|~~~) ?([\w+#-]*)/.exec(line)
    if (!fence) continue
    if (open) examples.push({ ...open, end: index, text: lines.slice(open.start - 1, index).join('\n') })
    open = open ? undefined : { language: (fence[1] ?? '').toLowerCase(), start: index + 2 }
  }
  return examples.filter(({ text }) => text.trim())
}
