import type { Prose } from '../../base/prose.ts'
import { LONGEST_QUOTE, sentencesOf } from './sentences.ts'

const MOST_READ = 4000
const OPENING = /^\s*(?:@(?:module|type)?doc\s+(?:~[sS])?|[rRuU](?=["']))?(?:\/\*[*!]?|"""|'''|"|=begin)/
const CLOSING = /(?:\*\/|"""|'''|=end)$/
const MARKER = /^\s*(?:\/\/[/!]?|#+|\*(?!\*)|--)? ?/
/** Tags, directives to tools, notes to self and licences. */
const NO_SUMMARY =
  /^(?:[@\\]\w|:\w+(?: |:(?!`))|<(?:param|returns|inheritdoc|remarks|exception)|```|>>>|(?:Args|Returns|Raises):|[-=*#]{3}|(?:TODO|FIXME|XXX|Copyright|SPDX)\b|eslint|prettier-|noqa|noinspection|nolint|go:|type:|pylint|rubocop|shellcheck)/

/** The first sentence of a doc comment or docstring, given with its markers. */
export function firstSentence(commentText: string): Prose | undefined {
  return openingSentences(commentText)[0]
}

/** The sentences of its first paragraph, as far as each is fit to quote. */
export function openingSentences(commentText: string): Prose[] {
  const comment = commentText.slice(0, MOST_READ).trim()
  const closing = /^(@\w+ )?"(?!"")/.test(comment) ? /"$/ : CLOSING
  const lines = comment
    .replace(OPENING, '')
    .replace(comment.startsWith('/*') ? /\*\/[^]*/ : closing, '')
    .split('\n')
    .map((line) =>
      line
        .replace(MARKER, '')
        .replace(/<summary>|^\s*[@\\](brief|description) /, '')
        .replace(/<\/summary>|<p>/, '\n')
        .trim(),
    )
    .flatMap((line) => line.split('\n'))
  const start = lines.findIndex(Boolean)
  const end = lines.findIndex((line, index) => index >= start && (!line || NO_SUMMARY.test(line)))
  const sentences = sentencesOf(lines.slice(start, end < 0 ? undefined : end).join(' '))
  const unfit = sentences.findIndex((each) => !each.includes(' ') || /[;{}]$/.test(each) || each.length > LONGEST_QUOTE)
  return sentences.slice(0, unfit < 0 ? undefined : unfit).map((sentence) => sentence.replace(/:$/, ''))
}
