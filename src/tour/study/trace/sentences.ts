import { code, codeList, list, type Prose } from '../../../base/prose.ts'
import { excerpt } from '../../../change/behavior/excerpt.ts'
import { headOf } from '../../../change/behavior/phrases.ts'
import { read } from '../../../code/language.ts'
import type { Statement } from '../../../code/statements.ts'
import type { Syntax } from '../../../code/syntax.ts'

const LONGEST_STATEMENT = 100
const MOST_NAMED = 8

/** `isChecked` is set where the next statement passes its error up. */
export function sentenceOn(statement: Statement, isChecked: boolean): Prose {
  const { kind, subject, target, node } = statement
  if (subject && isChosenValue(statement)) return `it is ${valueWords(subject)}`
  if (subject && node.text.startsWith('panic(')) return `we call ${excerpt(node, LONGEST_STATEMENT)}`
  const phrase = headOf(statement)
  const isLiteral = phrase?.verb === 'get' && subject?.text.endsWith('}') && /literal|struct/.test(subject.type)
  if (subject && target && (phrase ? isLiteral : kind === 'assign'))
    return `we set ${excerpt(target, 40)} to ${valueWords(subject)}`
  if (!phrase && kind === 'throw') return 'we raise the error again'
  if (!phrase || (phrase.verb === 'call' && /^(yield|echo|print) /.test(node.text)))
    return `we run ${excerpt(node, LONGEST_STATEMENT)}`
  const rest = subject ? phrase.rest.replace(excerpt(subject), () => valueWords(subject)) : phrase.rest
  const results = target?.text.split(',').map((name) => name.trim()) ?? []
  if (!isChecked || !subject || !/err/i.test(results.pop() ?? '')) return `we ${phrase.verb} ${rest}`
  const kept = results.filter((name) => name !== '_').map((name) => code(name))
  return `we ${kept.length > 0 ? `get ${list(kept)} from` : 'call'} ${valueWords(subject)}, and stop if that fails`
}

/** The last expression of a branch that gives a value. */
function isChosenValue(statement: Statement): boolean {
  const { kind, parent, branch, node } = statement
  if (branch === 'value') return true
  const isLast = parent?.children.findLast((each) => each.branch === branch) === statement || kind === 'case'
  return (
    parent !== undefined &&
    branch !== 'closure' &&
    isLast &&
    /^(do|if|unless|case|switch)$/.test(kind) &&
    !node.text.endsWith(';') &&
    isChosenValue(parent)
  )
}

/** An object that is too long to quote is told by its keys, and a chain by its calls. */
function valueWords(value: Syntax): Prose {
  const quoted = excerpt(value, LONGEST_STATEMENT)
  const [start, ...calls] = quoted.endsWith('…`') ? chainOf(value) : []
  const names = calls.map(({ text }) => text)
  if (start && names.length > 1) return `${excerpt(start, 40)} through ${codeList(names, MOST_NAMED)}`
  if (!/^`%?\{…\}`$/.test(quoted) || value.parts.length === 0) return quoted
  const keys = value.parts.map((part) => excerpt(read(value.source.language.entries, part)?.key ?? part, 30))
  return `an object with ${list(keys, MOST_NAMED)}`
}

/** What a pipe or a row of method calls starts from, and then the name of each call. */
function chainOf(node: Syntax): Syntax[] {
  const { calls } = node.source.language
  const [left, operator, right] = node.children
  const piped = operator?.type === '|>' && right && (read(calls, right)?.name ?? right)
  if (left && piped) return [...chainOf(left), piped]
  const call = read(calls, node)
  return call?.receiver && call.name ? [...chainOf(call.receiver), call.name] : [node]
}
