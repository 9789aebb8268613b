import { code, type Prose } from '../../../../base/prose.ts'
import { looksSecret } from '../../../../change/files/secrets.ts'
import type { Statement } from '../../../../code/statements.ts'
import type { Passing } from '../../../../survey/calls/process-graph.ts'
import { statementsAround } from '../../../../survey/calls/site.ts'
import { commentAt } from './remarks.ts'

const LONGEST = { condition: 60, comment: 110 }
/** A sentence for people, and no directive, link, reminder or disabled code. */
const IS_PROSE = /^(?!NOTE|TODO|FIXME|XXX|HACK|eslint|nolint|noqa|pylint|prettier|type:)\p{L}+(?: [^\s=;{}<>@/]+)+$/iu

/** The nearest condition on a call, or else the loop that repeats it, where that is short enough to read. */
export function circumstanceOf(passing: Passing): Prose | undefined {
  // A function that is named twice may well run without it.
  const words = passing.from.symbol.body?.text.match(/[\w$]+/g) ?? []
  if (words.filter((word) => word === passing.reference.name).length > 1) return undefined
  const heads = statementsAround(passing.reference.node, passing.from.symbol).flatMap(
    ({ parent, branch }) => (branch === 'body' && parent) || [],
  )
  const head =
    heads.findLast(({ kind }) => kind === 'if') ?? heads.findLast(({ kind, target }) => kind === 'for' && target)
  const subject = head && subjectOf(head)
  if (!subject || subject.length > LONGEST.condition || looksSecret(subject)) return undefined
  return `${head?.kind === 'if' ? 'if' : 'for each of'} ${code(subject)}`
}

/** Without the parentheses that the language asks for. */
export function subjectOf({ subject }: Statement): string | undefined {
  return subject && /^(?:parenthesized_|condition_clause)/.test(subject.type)
    ? subject.text.slice(1, -1)
    : subject?.text
}

/** What the authors wrote right above the statement that makes a call, unless it may speak of the next ones too. */
export function commentOn(passing: Passing): Prose | undefined {
  const { path, root } = passing.from.file
  const { node, subject } = statementsAround(passing.reference.node, passing.from.symbol).at(-1) ?? {}
  // A call inside a larger expression is not what the comment is about.
  const isOutermost = subject && subject.end - (passing.reference.call?.node.end ?? 0) <= ')'.length
  if (!node || !isOutermost) return undefined
  const line = node.line - 1
  const lines = root.source.text.split('\n')
  if (line <= passing.from.symbol.start || !/^\s*(?:\/\/|#) /.test(lines[line - 1] ?? '')) return undefined
  if (!/^\s*(?:$|\/\/|#|\}|end$|if err != nil)/.test(lines[node.endLine] ?? '')) return undefined
  const text = commentAt(lines, { path, line })?.text.replace(/\.$/, '') ?? ''
  return text.length <= LONGEST.comment && IS_PROSE.test(text) && !looksSecret(text) ? text : undefined
}
