import { escapePattern } from '../../base/patterns.ts'
import { withoutSecrets } from '../../base/secrets.ts'
import { type LineRange, linesOf } from '../../repository/diff.ts'

const LONGEST_LINE = 200
/** How many lines of the range are tried, and how many above it. */
const REACH = 20

/** A pattern that matches one line of `text` and no other: in `range` if it can, or else just above it. */
export function patternFor(text: string, { start, end }: LineRange): string | undefined {
  const lines = linesOf(text)
  const within = lines.slice(start - 1, Math.min(end, start + REACH))
  const above = lines.slice(Math.max(0, start - 1 - REACH), start - 1).reverse()
  return [...within, ...above]
    .map((line) => line.replace(/^[ \t]+/, ''))
    .filter((line) => line.length <= LONGEST_LINE && /[\p{L}\d]/u.test(line) && withoutSecrets(line) === line)
    .map((line) => `^[ \\t]*${escapePattern(line)}$`)
    .find((pattern) => text.match(new RegExp(pattern, 'gm'))?.length === 1)
}
