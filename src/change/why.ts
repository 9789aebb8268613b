import { only } from '../base/collections.ts'
import type { Prose } from '../base/prose.ts'
import type { FileDiff } from '../repository/diff.ts'

const REASON = /\b(because|so that|in order to|otherwise|to (avoid|prevent))\b/i
const MOST_READ = 10_000
const LONGEST_QUOTE = 220

/** The first sentence of a description that gives a reason. The reader has just seen the rest. */
export function reasonIn(description: string): Prose | undefined {
  const visible = description.slice(0, MOST_READ).replace(/<!--.*?(-->|$)|```.*?(```|$)/gs, '\n\n')
  // Headings, lists, quotations, questions and pleas are usually a template's.
  const paragraphs = visible.split(/\n\s*\n|^\s*(?:[#>|]|[-*+] |\d+\. ).*$/m)
  const sentences = paragraphs.flatMap((paragraph) =>
    paragraph
      .trim()
      .replace(/\s+/g, ' ')
      .split(/(?<=[.!?]) (?=\p{Lu})/u),
  )
  const isQuotable = (sentence: string): boolean =>
    sentence.length <= LONGEST_QUOTE && !/[?:]$|\]\(|\b(please|your?)\b/i.test(sentence)
  return sentences.find((sentence) => REASON.test(sentence) && isQuotable(sentence))?.replace(/\.$/, '')
}

/** The one entry that a change adds to a changelog, without its references and credits. */
export function changelogEntry({ edits }: FileDiff): Prose | undefined {
  const edit = only(edits)
  const [first = '', ...rest] = edit?.old.lines.length === 0 ? edit.new.lines.filter((line) => line.trim()) : []
  const isBullet = (line: string): boolean => /^\s*[-*+] /.test(line)
  if (!isBullet(first) || rest.some((line) => isBullet(line) || !/^\s/.test(line))) return undefined
  const entry = [first, ...rest]
    .join(' ')
    .slice(0, 2 * LONGEST_QUOTE)
    .replace(/\s+/g, ' ')
    .replace(/^ ?[-*+] /, '')
  const words = entry.replace(/[,.]? (\(?(see |closes )?\[?#\d|:(pr|issue):|\(@).*/i, '').replace(/\.$/, '')
  return words.length <= LONGEST_QUOTE && !words.includes('](') ? words : undefined
}
