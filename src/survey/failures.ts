import { countWhile, isDefined, unique } from '../base/collections.ts'
import type { Prose } from '../base/prose.ts'
import { withoutSecrets } from '../base/secrets.ts'
import { excerpt } from '../change/behavior/excerpt.ts'
import { guardsOf, settingOf } from '../change/behavior/guards.ts'
import type { Definition } from '../code/catalog.ts'
import { bindingOf } from '../code/scope.ts'
import { flatten, type Statement, statementsOf } from '../code/statements.ts'
import type { CodeSymbol } from '../code/symbols.ts'
import type { Syntax } from '../code/syntax.ts'
import type { Failure } from './facts.ts'
import { failingCall, statusAmong, unless } from './frameworks/failing-calls.ts'
import { chainOf, type Invocation, invocationAt, siteOf } from './frameworks/reading/invocations.ts'
import { contentOf, isString, oneLine, stringsWithin } from './frameworks/reading/literals.ts'
import { ownNodes } from './frameworks/reading/own-nodes.ts'

type Found = Omit<Failure, 'path' | 'line'>
type Placed = Found & { node: Syntax }

const LONGEST_MESSAGE = 120
const ERROR_VARIABLE = /^\$?(e|ex|exc|err|error|exception|reason|[a-z]\w{0,30}(Err|Error|Exception))$/
const TEMPLATE = /^[\w-]+\/[\w./+-]+$|\.html$/
/** What a bare string is raised as. */
const PLAIN_ERRORS: Record<string, string> = { ruby: 'RuntimeError', elixir: 'RuntimeError' }

/** The ways in which a function fails by its own code, in the order of the text. */
export function failuresIn({ symbol }: Definition): Failure[] {
  const statements = statementsOf(symbol)
  const failures = flatten(statements).flatMap((statement) => {
    const own = statementFailure(statement, symbol)
    const found = own ? [{ ...own, node: statement.node }] : failuresAmong(ownNodes(statement), symbol)
    return found.map(({ node, when, ...failure }) => ({
      ...siteOf(node),
      ...failure,
      when: conditionOf(statement, statements, when),
      ...(statement.kind === 'throw' && isCaught(statement) && { isCaught: true }),
    }))
  })
  return unique(failures, ({ line, error }) => `${line} ${error}`).sort((a, b) => a.line - b.line)
}

/** By a handler that takes every error and does not throw the same one again. */
function isCaught({ parent, branch, kind }: Statement): boolean {
  if (!parent || branch === 'closure') return false
  const handlers =
    parent.kind === 'try' && branch === 'body' && kind !== 'catch' && kind !== 'finally' ? parent.children : []
  const [first, other] = handlers.filter((each) => each.kind === 'catch')
  if (!first) return isCaught(parent)
  const takesAll =
    first.node.source.language.family === 'javascript' || /^(Exception|Throwable)?$/.test(first.subject?.text ?? '')
  const throwsAgain = flatten(first.children).some(
    (each) => each.kind === 'throw' && (!each.subject || ERROR_VARIABLE.test(each.subject.text)),
  )
  return takesAll && !other && !throwsAgain
}

function statementFailure(statement: Statement, symbol: CodeSymbol): Found | undefined {
  const { kind, subject, node } = statement
  if (kind === 'throw') return thrown(statement, symbol)
  if (kind === 'return') return subject && returned(subject)
  if (kind !== 'assert' || !subject) return undefined
  const error = /^\w+!?/.exec(node.text)?.[0] ?? 'assert'
  const isCondition = !/_(eq|ne)|NotNull/.test(error) && subject.type !== 'token_tree'
  const message = messageIn(node.parts.filter((part) => part !== subject).at(-1), subject)
  return {
    error,
    message,
    when: isCondition
      ? unless(subject)
      : `when ${excerpt(node.type === 'expression_statement' ? (node.parts[0] ?? node) : node)} does not hold`,
  }
}

function thrown({ node, subject }: Pick<Statement, 'node' | 'subject'>, symbol: CodeSymbol): Found {
  const [keyword = 'throw', macro] = /^[\w:]+(!)?/.exec(node.text) ?? []
  const message = messageIn(node) ?? messageNamedIn(subject, symbol)
  if (subject?.type === 'command') return { error: oneLine(subject.text) }
  if (macro || /^(panic|error)$/.test(keyword)) return { error: keyword, message }
  if (!subject) return { error: keyword, isPassedOn: true }
  if (isString(subject)) return { error: PLAIN_ERRORS[node.source.language.family] ?? keyword, message }
  const error = nameOf(subject)
  const status = statusAmong(invocationAt(subject))
  return {
    error: /^[\w$.:\\[\]]+$/.test(error) ? error : keyword,
    message: message ?? (status && `HTTP ${status}`),
    ...(status && { status }),
    ...(ERROR_VARIABLE.test(subject.text) && { isPassedOn: true }),
  }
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

function failuresAmong(nodes: readonly Syntax[], symbol: CodeSymbol): Placed[] {
  const calls = nodes.map(invocationAt).filter(isDefined)
  const throws = nodes.filter(({ type }) => type === 'throw_expression')
  return [
    ...calls.flatMap((call) => callFailure(call, calls) ?? []),
    ...throws.map((node) => thrownWithin(node, symbol)),
  ]
}

function callFailure(call: Invocation, calls: readonly Invocation[]): Placed | undefined {
  const failing = failingCall(call)
  if (!failing) return undefined
  const { error, when, words, isPassedOn } = failing
  // In `res.status(404).send('Gone')` the message comes later in the chain.
  const outermost = calls.find(({ node }) => node.start === call.node.start) ?? call
  return {
    node: call.node,
    error,
    message: messageIn(words ?? outermost.node),
    when,
    ...(isPassedOn && { isPassedOn }),
  }
}

/** A `throw` that is an expression: `find(id) ?? throw new Missing()`. */
function thrownWithin(node: Syntax, symbol: CodeSymbol): Placed {
  const before = /^\?[?:]$/.test(node.previous?.text ?? '') ? node.previous?.previous : undefined
  const when = before && `when ${excerpt(before)} gives nothing`
  return { ...thrown({ node, subject: node.parts[0] }, symbol), node, when }
}

function conditionOf(statement: Statement, top: Statement[], own: Prose | undefined): Prose | undefined {
  const setting = settingOf(statement).trim()
  const holder = guardsOf(statement)[0]?.holder
  // In Go, `err != nil` and `ok` say nothing without the statement that sets them.
  const condition = holder?.kind === 'if' ? (holder.subject?.text ?? '') : ''
  const checked = /^(\w+) != nil$/.exec(condition)?.[1] ?? /^!?(ok)$/.exec(condition)?.[1]
  if (holder && checked && (checked === 'ok' || ERROR_VARIABLE.test(checked)) && statement.branch === 'body') {
    const siblings = holder.parent?.children ?? top
    const source = siblings[countWhile(siblings, ({ node }) => node.end < holder.node.end) - 1]
    const isSource = source?.kind === 'assign' && source.target?.text.split(/, ?/).includes(checked)
    const outcome = checked !== 'ok' ? 'fails' : condition === 'ok' ? 'is `ok`' : 'is not `ok`'
    if (isSource && source.subject && (checked === 'ok' || invocationAt(source.subject)))
      return `when ${excerpt(source.subject, checked === 'ok' ? 60 : 50)} ${outcome}`
  }
  return [own, setting].filter(Boolean).join(', ') || undefined
}

/** The type or the function that makes an error: `NotFound` for `new NotFound(id).withCause(e)`. */
function nameOf(value: Syntax): string {
  const [first] = chainOf(value.type === 'unary_expression' ? value.parts[0] : value)
  if (!first) return oneLine(value.text)
  const { receiver, name } = first
  if (receiver && isString(receiver)) return 'Err'
  const joint = receiver?.next?.text.trim() ?? '.'
  return oneLine([receiver?.text, name].filter(Boolean).join(joint.length <= 2 ? joint : '.'))
}

/** A message that is put in a variable first. */
function messageNamedIn(error: Syntax | undefined, symbol: CodeSymbol): string | undefined {
  const values = (invocationAt(error)?.arguments ?? []).map((argument) => bindingOf(argument, symbol)?.value)
  return messageIn(values.find((value) => value && isString(value)))
}

/** The first string that reads as words, or else the first that is no key or template. One that goes on elsewhere ends with `…`. */
function messageIn(node: Syntax | undefined, after?: Syntax): string | undefined {
  const strings = node && (!after || node.start >= after.end) ? stringsWithin(node) : []
  const string =
    strings.find((each) => contentOf(each).trim().includes(' ')) ??
    strings.find((each) => !/^(:|=>)$/.test(each.next?.type ?? '') && !TEMPLATE.test(contentOf(each)))
  if (!string) return undefined
  const goesOn =
    string.next !== undefined &&
    /binary|additive|concatenated|chained/.test(string.parent?.type ?? '') &&
    string.next.type !== '%'
  return withoutSecrets(oneLine(contentOf(string) + (goesOn ? '…' : ''), LONGEST_MESSAGE)) || undefined
}
