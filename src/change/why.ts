import type { Prose } from '../base/prose.ts'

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
