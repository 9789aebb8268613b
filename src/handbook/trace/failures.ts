import { unique } from '../../base/collections.ts'
import { count, shorten } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import { type Blocks, bullets, codeSpan, heading, paragraph } from '../../formats/nodes.ts'
import { failuresIn } from '../../survey/failures.ts'
import { unquoted } from '../print.ts'
import { functionsOf, isOwn, type Setting } from './setting.ts'

const MOST_FAILURES = 10
const MOST_OF_ONE_FUNCTION = 3
const LONGEST_MESSAGE = 100
/** With no message, an assertion or a part of a condition tells a reader nothing. */
const UNTELLING = /^\w*assert|among other conditions/i

/** Those on the way that the section tells come first. */
export function failureBlocks(setting: Setting, told: readonly Definition[]): Blocks {
  const { links } = setting
  const functions = unique(
    [...told.filter((each) => isOwn(setting, each)), ...functionsOf(setting)],
    ({ symbol }) => symbol,
  )
  const all = functions.flatMap((definition) =>
    failuresIn(definition).map((failure, index) => ({ ...failure, definition, index })),
  )
  const telling = all.filter(
    ({ index, error, message, when }) =>
      index < MOST_OF_ONE_FUNCTION && (message ?? (when && !UNTELLING.test(`${error} ${when}`))),
  )
  const shown = unique(telling, ({ error, message, when }) => `${error} ${message ?? when}`).slice(0, MOST_FAILURES)
  const lines = shown.map(({ definition, error, message, when, path, line }) => [
    links.symbol(definition),
    ' fails with ',
    // A language may raise an error that the code does not name.
    /^\w+$/.test(error) && !definition.file.root.text.includes(error) ? error : codeSpan(error),
    when && [' ', unquoted(when)],
    ' (',
    links.line(path, line),
    ')',
    message ? [': ', codeSpan(shorten(message, LONGEST_MESSAGE))] : '.',
  ])
  const more = all.length - shown.length
  return (
    lines.length > 0 && [
      heading(2, 'What can go wrong'),
      bullets(lines),
      more > 0 && paragraph(`These files raise an error in ${count(more, 'more place')}.`),
    ]
  )
}
