import { maxBy } from '../../base/collections.ts'
import type { Prose } from '../../base/prose.ts'
import { proseOf } from '../files/markup.ts'
import { looksSecret } from '../files/secrets.ts'

export const LONGEST_QUOTE = 220
const MOST_READ = 20_000
const HIDDEN =
  /<!--[^]*?(?:-->|$)|^ {0,8}(```|~~~)[^]*?(?:^ {0,8}\1|(?![^]))|<(details|pre|table|blockquote)\b[^]*?(?:<\/\2>|(?![^]))/gm
/** Headings, quotations, tables, checklists, rules, link targets, trailers and pasted commands. */
const NO_PROSE =
  /^\s*(#{1,6} |[>|]|[-*+] \[.?\]|[-=*_~]{3}|\[[^\]]+\]: |\$ |\.\. |\*\*[^*]+\*\*:?\s*$|([\w-]+-(by|id|to|on)|cc|refs?|bug|see-also):)/i
const BULLET = /^\s*(?:[-*+]|\d{1,2}[.)]) +/
const REFERENCE = String.raw`(?:[\w.-]{1,40}/[\w.-]{1,60})?#\d+|GH-\d+|https?://\S+|@[\w-]+`
/** References and credits that end a sentence, and can go without harm to it. */
const TAIL = new RegExp(
  String.raw`(?:[,;]? (?:[-–] )?[([]?(?:(?:see|closes?|fix(?:es)?|resolves?|refs?|thanks(?: to)?|by|via|PR|issue):? )|,? [([]|(?<=[.!)\x60]) | (?=#\d+ [(]?(?:by )?@))(?:${REFERENCE})(?:(?:,| and| by| in)? (?:by )?[([]?(?:${REFERENCE})[)\]]?)*[)\]]?\.?$`,
  'i',
)
const PREFIX =
  /^(?:(?:feat|fix|docs?|chore|refactor|perf|tests?|build|ci|style|revert)(?:\([^()]*\))?!?: |\[[\w -]+\]:? |:\w+: |\p{Extended_Pictographic}\uFE0F? )+/iu
const CHORE =
  /^(wip\b|fixup!|squash!|amend!|merge (branch|pull|remote|tag|main|master|upstream)|revert "|initial (commit|plan)|bumps? |typos?\b|updates the requirements on |update (dependency |\S+ requirement )|(address|appl(y|ie)|resolv|incorporat|respond|implement)\w* .{0,30}(review|comment|feedback|suggestion|nit)|(code |pr )?review (comments|feedback|fix)|(fix|correct)\w* (\S+ ){0,3}(typos?|lint\w*|format\w*|spelling|whitespace|tests?|build|ci|conflicts?|nits?)$|(fix|correct)\w* (a |some )?(typo|(type|compil\w+|build|lint\w*|clippy) (error|warning))|(add|updat)\w* (a |the |some |more |unit )*(tests?|changelog|readme|docs|snapshots?|comments?)\b|update \S+$|(run|apply) (\S+ )?(prettier|\w*fmt|format\w*|lint\w*|spotless\w*)|(minor|small|more) (fix|clean|tweak|change)|clean ?up$)/i
const BOILERPLATE =
  /\b(please|thanks?|thank you|let me know|feel free|happy to|dependabot|renovate|generated (with|by) \[?\p{Lu}|this (pr|pull request) (was|has been) (auto|generated|created)|cherry picked from|this reverts commit|by submitting|tests? pass(es|ed)?\b|lgtm)/iu
/** It leads into a block of code, goes on from one, or only sets the scene. */
const DANGLING =
  /\b(both|these|the following|like this|like so|below)$|^(Normally|Usually|Typically|as|and|but|which|because|since|where|so|to|or) /
const REASON = /\b(because|so that|in order to|otherwise|to (avoid|prevent|ensure|allow))\b/i
const EFFECT =
  /\b(no longer|now|instead of|rather than|previously|caus(es|ed|ing)|prevents?|allows?|avoids?|fails?|failed|crash\w*|leaks?|so|since|when|without)\b/i

/** Paragraphs and list items, each on one line, with all that is not prose left out. */
export function paragraphsOf(markup: string): string[] {
  const paragraphs: string[] = []
  let state: 'between' | 'prose' | 'skipped' = 'between'
  for (const line of markup.slice(0, MOST_READ).replace(/\r/g, '').replace(HIDDEN, '\n\n').split('\n')) {
    if (!line.trim() || /^\s*#{1,6} /.test(line)) state = 'between'
    else if (NO_PROSE.test(line)) state = line.trim().startsWith('**') ? 'between' : 'skipped'
    else if (state === 'between' && /^( {4}|\t)/.test(line)) state = 'skipped'
    else if (state === 'between' || BULLET.test(line)) {
      paragraphs.push(line.replace(BULLET, '').trim())
      state = 'prose'
    } else if (state === 'prose') paragraphs.push(`${paragraphs.pop()} ${line.trim()}`)
  }
  return paragraphs
}

/** A paragraph's sentences as prose, each with its full stop. */
export function sentencesOf(paragraph: string): Prose[] {
  const prose = proseOf(paragraph)
  const sentences: Prose[] = []
  let start = 0
  for (const match of prose.matchAll(/`[^`]*`|(?<!\b(?:e\.g|i\.e|vs|etc|cf|\p{Lu}))[.!?] (?=[\p{Lu}`#@(:[])|。/gu)) {
    if (match[0].startsWith('`')) continue
    sentences.push(prose.slice(start, match.index + 1))
    start = match.index + match[0].length
  }
  return [...sentences, prose.slice(start)].filter(Boolean)
}

/** The sentence without its prefix, references and full stop, if it can stand alone as a quotation. */
export function quotable(sentence: Prose): Prose | undefined {
  if (sentence.length > 2 * LONGEST_QUOTE) return undefined
  let text = sentence.replace(PREFIX, '')
  while (TAIL.test(text)) text = text.replace(TAIL, '')
  text = text.replace(/(?<!\.)\.$/, '').trim()
  const words = text.replace(/`[^`]*`/g, 'code')
  const isWhole =
    !/^(…|\.\.\.)|[?:,;…]$|#\d|https?:|(^|\s)@\w|[`{}|]|\]\(/.test(words) &&
    words.split('(').length === words.split(')').length
  const isLongEnough = words.split(' ').length >= 3 || /\P{ASCII}{6}/u.test(words)
  const saysSomething = isLongEnough && !DANGLING.test(words) && !CHORE.test(text) && !BOILERPLATE.test(words)
  return isWhole && saysSomething && text.length <= LONGEST_QUOTE && !looksSecret(text) ? text : undefined
}

/** 2 for a reason, 1 for an effect, and otherwise 0. */
export function insightOf(sentence: Prose): number {
  return REASON.test(sentence) ? 2 : EFFECT.test(sentence) ? 1 : 0
}

/** The sentence or two of a text that best say why, the earliest among equals. */
export function bestQuote(markup: string, isTheirs: (sentence: Prose) => boolean = () => true): Prose | undefined {
  const quotes = paragraphsOf(markup).flatMap((paragraph) => {
    const sentences = sentencesOf(paragraph).map((sentence) => (isTheirs(sentence) ? quotable(sentence) : undefined))
    return sentences.flatMap((sentence, index) => {
      const leansBack =
        /^(this(?! (pr|pull|change|commit|patch)\b)|that|these|those|it|they|so|but|however|otherwise|instead|also|and|therefore|thus|then|hence|consequently|as a result)\b/i
      if (!sentence || index === 0 || !leansBack.test(sentence)) return sentence ?? []
      const before = sentences[index - 1]
      return before && before.length + sentence.length + 2 <= LONGEST_QUOTE
        ? `${before.replace(/!$/, '')}. ${sentence}`
        : []
    })
  })
  // One that speaks of the change outranks one on how things stood before it.
  return maxBy(
    quotes,
    (quote) => insightOf(quote) + 0.5 * Number(/^This (PR|pull request|patch|commit|change)\b/.test(quote)),
  )
}
