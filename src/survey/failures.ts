import { isDefined, unique } from '../base/collections.ts'
import type { Prose } from '../base/prose.ts'
import { conditionExcerpt, excerpt } from '../change/behavior/excerpt.ts'
import { guardsOf, settingOf } from '../change/behavior/guards.ts'
import { looksSecret } from '../change/files/secrets.ts'
import type { Definition } from '../code/catalog.ts'
import { flatten, type Statement, statementsOf } from '../code/statements.ts'
import type { Syntax } from '../code/syntax.ts'
import type { Failure } from './facts.ts'
import { failingCall } from './frameworks/failing-calls.ts'
import { chainOf, type Invocation, invocationAt, siteOf } from './frameworks/reading/invocations.ts'
import { contentOf, isString, oneLine, stringWithin } from './frameworks/reading/literals.ts'
import { ownNodes } from './frameworks/reading/own-nodes.ts'

type Found = Omit<Failure, 'path' | 'line'>

const LONGEST_MESSAGE = 120
const ERROR_VARIABLE = /^\$?(e|ex|exc|err|error|exception|reason|\w{1,30}Err)$/
/** What a bare string is raised as. */
const PLAIN_ERRORS: Record<string, string> = { ruby: 'RuntimeError', elixir: 'RuntimeError' }

/** The ways in which a function fails by its own code, in the order of the text. */
export function failuresIn({ symbol }: Definition): Failure[] {
  const statements = flatten(statementsOf(symbol))
  const failures = statements.flatMap((statement, index) => {
    const own = statementFailure(statement)
    const found = own ? [{ ...own, node: statement.node }] : callFailures(statement)
    return found.map(({ node, when, ...failure }) => ({
      ...siteOf(node),
      ...failure,
      when: conditionOf(statement, statements, index, when),
    }))
  })
  return unique(failures, ({ line, error }) => `${line} ${error}`).sort((a, b) => a.line - b.line)
}

function statementFailure(statement: Statement): Found | undefined {
  const { kind, subject, node } = statement
  if (kind === 'throw') return thrown(statement)
  if (kind === 'return') return subject && returned(subject)
  if (kind !== 'assert' || !subject) return undefined
  const error = /^\w+!?/.exec(node.text)?.[0] ?? 'assert'
  const isCondition = !/_(eq|ne)|NotNull/.test(error) && subject.type !== 'token_tree'
  const message = messageIn(node.parts.filter((part) => part !== subject).at(-1), subject)
  return { error, message, when: `unless ${isCondition ? conditionExcerpt(subject) : excerpt(node)}` }
}

function thrown({ node, subject }: Statement): Found {
  const [keyword = 'throw', macro] = /^[\w:]+(!)?/.exec(node.text) ?? []
  const message = messageIn(node)
  if (subject?.type === 'command') return { error: oneLine(subject.text) }
  if (macro || /^(panic|error)$/.test(keyword)) return { error: keyword, message }
  if (!subject) return { error: keyword, isPassedOn: true }
  if (isString(subject)) return { error: PLAIN_ERRORS[node.source.language.family] ?? keyword, message }
  return { error: nameOf(subject), message, ...(ERROR_VARIABLE.test(subject.text) && { isPassedOn: true }) }
}

/** Errors as values: Go's last result, Rust's `Err`, Elixir's `{:error, …}`, C's negative codes, a shell's status. */
function returned(subject: Syntax): Found | undefined {
  const { family } = subject.source.language
  const described = (value: Syntax): Found => ({
    error: isString(value) ? 'Err' : nameOf(value),
    message: messageIn(value),
    ...(ERROR_VARIABLE.test(value.text) && { isPassedOn: true }),
  })
  if (family === 'go') {
    const last = (subject.type === 'expression_list' && subject.parts.at(-1)) || subject
    const name = nameOf(last)
    const isError = /^errors\.(New|Join|Wrap)|(^|\.)[eE]rr[A-Z]\w*$|[a-zA-Z.]Errorf?$|Error(Wrapper)?$/.test(name)
    return (isError && !/^\w{1,3}\.Error$/.test(name)) || /^(err|\w+Err)$/.test(name) ? described(last) : undefined
  }
  if (family === 'elixir') {
    const [tag, reason] = subject.type === 'tuple' ? subject.parts : [subject]
    if (tag?.text !== ':error') return undefined
    const message = messageIn(reason)
    const error = message === undefined ? oneLine(subject.text) : '{:error, …}'
    return { error, message, ...(reason?.type === 'identifier' && { isPassedOn: true }) }
  }
  const call = invocationAt(subject)
  if (family === 'rust') return call?.name === 'Err' && call.arguments[0] ? described(call.arguments[0]) : undefined
  const isCode = family === 'bash' ? /^[1-9]\d*$/ : /^-(1|E[A-Z]+)$|^(\w+_)?(ERR(OR)?|FAILURE)(_\w+)?$/
  return /^(bash|c)$/.test(family) && isCode.test(oneLine(subject.text))
    ? { error: `return ${subject.text}` }
    : undefined
}

function callFailures(statement: Statement): (Found & { node: Syntax })[] {
  const calls = ownNodes(statement).map(invocationAt).filter(isDefined)
  return calls.flatMap((call) => {
    const failing = failingCall(call)
    if (!failing) return []
    const message = messageIn(failing.words ?? outermost(call, calls).node)
    return [
      {
        node: call.node,
        error: failing.error,
        message,
        when: failing.when,
        ...(failing.isPassedOn && { isPassedOn: true }),
      },
    ]
  })
}

/** In `res.status(404).send('Gone')` the message comes later in the chain. */
function outermost(call: Invocation, calls: Invocation[]): Invocation {
  return calls.find(({ node }) => node.start === call.node.start) ?? call
}

function conditionOf(statement: Statement, all: Statement[], index: number, own: Prose | undefined): Prose | undefined {
  const setting = settingOf(statement).trim()
  const holder = guardsOf(statement)[0]?.holder
  const checked = /^(\w+) != nil$/.exec(holder?.subject?.text ?? '')?.[1]
  if (holder && checked && ERROR_VARIABLE.test(checked) && statement.branch === 'body') {
    const source = all.findLast(
      ({ parent, node }, at) => at < index && parent === holder.parent && node !== holder.node,
    )
    const isSource = source?.kind === 'assign' && source.target?.text.split(/, ?/).includes(checked)
    if (isSource && invocationAt(source.subject) && source.subject) return `when ${excerpt(source.subject, 50)} fails`
  }
  return [own, setting].filter(Boolean).join(', ') || undefined
}

/** The type or the function that makes an error: `NotFound` for `new NotFound(id).withCause(e)`. */
function nameOf(value: Syntax): string {
  const [first] = chainOf(value.type === 'unary_expression' ? value.parts[0] : value)
  const name = first && !(first.receiver && isString(first.receiver)) && [first.receiver?.text, first.name]
  if (!first || !name) return first ? 'Err' : oneLine(value.text)
  const joint = first.receiver?.next?.text.trim() ?? '.'
  return oneLine(name.filter(Boolean).join(joint.length <= 2 ? joint : '.'))
}

function messageIn(node: Syntax | undefined, after?: Syntax): string | undefined {
  const string = node && (!after || node.start >= after.end) ? stringWithin(node) : undefined
  const message = string && oneLine(contentOf(string), LONGEST_MESSAGE)
  // A message may well speak of a token, so only one that holds what looks like a secret is withheld.
  const isSafe = message?.split(' ').every((word) => /[=:]\W*[%${#]/.test(word) || !looksSecret(word))
  return message && isSafe ? message : undefined
}
