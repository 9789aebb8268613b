import { code, list, type Prose } from '../../../base/prose.ts'
import { bare, conditionExcerpt, excerpt, LOGICAL } from '../../../change/behavior/excerpt.ts'
import { read } from '../../../code/language.ts'
import type { Reference } from '../../../code/references.ts'
import type { Statement } from '../../../code/statements.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { branchSetting, callbackSetting } from '../../walkthrough/hop-steps.ts'
import { isHandler } from './statements.ts'

const MOST_CASES = 4
const LOOP = /^(each|each_with_index|each_pair|for_?each)$/i
const MAPPING = /^(flat_?)?map$/i
/** There, `map` is as often that of an optional value. */
const MAPS_OPTIONALS = ['rust', 'jvm']

/** How the branch reads that an `if` takes, or else the one that it leaves. */
export function conditionWords({ kind, subject }: Statement, isTaken: boolean): Prose {
  return `${(kind === 'if') === isTaken ? 'when' : 'unless'} ${subject ? conditionExcerpt(subject) : 'its condition holds'}`
}

/** Where the earlier branches of a chain are not told, "otherwise" would seem to follow some other sentence. */
export function failingWords([first, second]: readonly Statement[]): Prose {
  return first && !second
    ? conditionWords(first, false)
    : `failing the earlier conditions from line ${first?.node.line} on`
}

/** For a condition that is nothing but a call which has just been told, so that it does not seem to be made twice. */
export function outcomeWords({ kind }: Statement, subject: Syntax, lead: Reference | undefined): Prose | undefined {
  const { text } = bare(subject)
  const call = lead?.call?.node.text
  const before = call && text.endsWith(call) ? /^(!|not )?(await )?$/.exec(text.slice(0, -call.length)) : null
  return before ? `when that is ${(kind === 'if') === (before[1] === undefined) ? 'true' : 'false'}` : undefined
}

/** What stands after `&&` or `||` is not always reached. */
export function isSurelyTested({ node }: Reference, condition: Syntax): boolean {
  const isSkippable = (around: Syntax): boolean =>
    around.children.some(({ type, end }) => LOGICAL.has(type) && end <= node.start)
  return !node.closest((around) => condition.contains(around) && isSkippable(around))
}

/** The words that put a block's sentences in their place. `told` are the calls of its head, which come just before. */
export function blockWords(statement: Statement, inside: Statement[], told: readonly Reference[]): Prose | undefined {
  const { kind, subject, parent } = statement
  const words = branchSetting(statement, inside)
  if (inside[0]?.branch !== 'body') return words
  const siblings = parent?.children ?? []
  if (kind === 'case') return caseWords(statement, siblings) ?? words
  if (kind === 'catch' && parent?.kind === 'try') {
    const tried = siblings.filter((each) => each.branch === 'body' && !isHandler(each))
    return tried.length > 0 ? `${words} from ${linesWords(tried)}` : words
  }
  const isTold = subject && told.some(({ call }) => call?.node.text === bare(subject).text)
  if (isTold && kind === 'switch') return 'depending on its result'
  return isTold && kind === 'for' ? 'in a loop over its result' : words
}

export function linesWords(statements: readonly Statement[]): Prose {
  const start = Math.min(...statements.map(({ node }) => node.line))
  const end = Math.max(...statements.map(({ node }) => node.endLine))
  return start === end ? `line ${start}` : `lines ${start} to ${end}`
}

/** Labels that stand one above the other share the statements of the last. */
function caseWords(statement: Statement, siblings: readonly Statement[]): Prose | undefined {
  if (statement.subject?.text === '_') return 'in any other case'
  const before = siblings.slice(0, Math.max(siblings.indexOf(statement), 0))
  const isLabel = ({ kind, node }: Statement): boolean =>
    kind === 'case' && node.text.endsWith(':') && node.source.language.family !== 'go'
  const labels = [...before.slice(before.findLastIndex((each) => !isLabel(each)) + 1), statement]
  const names = labels.map(({ subject }) => (subject ? excerpt(subject, 40) : code('default')))
  return names.length > 1 ? `for the cases ${list(names, MOST_CASES)}` : undefined
}

export function callbackWords(statement: Statement, closure: Syntax): Prose {
  const { calls, closures, family, strings } = closure.source.language
  const taker = closure.closest((around) => read(calls, around))
  const call = taker && read(calls, taker)
  const name = call?.name?.text ?? ''
  const isLoop = LOOP.test(name) || (MAPPING.test(name) && !MAPS_OPTIONALS.includes(family))
  const isArgument = !closure.closest((around) => read(closures, around) && taker?.contains(around))
  const items =
    isLoop && isArgument && (family === 'elixir' ? call?.arguments.find((each) => each !== closure) : call?.receiver)
  const [event] = call?.arguments ?? []
  if (name && isArgument && event && strings.includes(event.type))
    return `in the function given to ${code(name)} for ${excerpt(event, 40)}`
  return items ? `for each of ${excerpt(items, 60)}` : callbackSetting(statement, closure)
}
