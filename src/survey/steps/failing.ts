import { guardsOf } from '../../change/behavior/guards.ts'
import type { Statement } from '../../code/statements.ts'
import { statusIn } from './idioms.ts'
import { inWords, splitName } from './names.ts'
import { quoted } from './nouns.ts'
import { type Operation, operation } from './operation.ts'
import { type Phrase, say } from './phrase.ts'
import { readTerm } from './read-term.ts'
import { isErrorName, isFatal, isLogging, outcomeIn } from './recognize.ts'
import type { Scope } from './scope.ts'
import { allTerms, lastName, rootsIn, type Term } from './term.ts'

/** The error that a returned value is, or ends with. */
export function errorIn(statement: Statement, value: Term): Term | undefined {
  if (outcomeIn(value) === 'error') return value
  const last = value.kind === 'tuple' && value.node.type === 'expression_list' ? value.items.at(-1) : value
  if (last?.kind === 'call' && /^(Promise\.reject|errors\.(New|Wrapf?|With(Stack|Messagef?)))\(/.test(last.node.text))
    return last
  if (!last || statement.node.source.language.family !== 'go') return undefined
  if (
    /Errorf$|^[eE]rr[A-Z]|Error$/.test(lastName(last)) &&
    !(last.kind === 'call' && last.name === 'Error' && last.given.length === 0) &&
    !(last.kind === 'member' && last.name === 'Error')
  )
    return last
  const isChecked = guardsOf(statement).some(
    ({ holder, branch }) => branch === 'body' && holder.subject?.text.includes(`${lastName(last)} != nil`),
  )
  return isErrorName(last) && isChecked ? last : undefined
}

function isRefusal(term: Term | undefined): boolean {
  if (term?.kind !== 'call' || isLogging(term)) return false
  return (
    (statusIn(term) ?? 0) >= 400 ||
    (term.name === 'next' && isErrorName(term.given[0])) ||
    term.node.text.startsWith('http.Error(')
  )
}

function termOf({ subject }: Statement): Term | undefined {
  return subject && readTerm(subject)
}

/** Whether these statements do nothing but report an error and end the function. */
export function isFailing(statements: readonly Statement[]): boolean {
  const [last, ...before] = statements.filter((each) => !isRemark(each)).reverse()
  const value = last && termOf(last)
  if (!last) return false
  // A promise's `reject` is its `throw`.
  if (last.kind === 'return' && value?.kind === 'call' && value.name === 'reject' && !value.on)
    return before.length === 0
  if (last.kind === 'return' && !value)
    return before.length === 1 && before.every((each) => each.kind === 'do' && isRefusal(termOf(each)))
  const makesError = ({ kind, target }: Statement): boolean =>
    kind === 'assign' && last.kind === 'throw' && rootsIn(value).includes(target?.text ?? '')
  if (!before.every(makesError)) return false
  if (
    last.kind === 'return' &&
    value?.kind === 'number' &&
    value.text !== '0' &&
    last.node.source.language.family === 'bash'
  )
    return true
  if (last.kind === 'throw' || (value && last.kind === 'do' && isFatal(value))) return true
  return (
    last.kind === 'return' &&
    value !== undefined &&
    (isFatal(value) || errorIn(last, value) !== undefined || isRefusal(value))
  )
}

/** What the statements that fail say of why: the author's own words for the rule. */
export function messageIn(statements: readonly Statement[], scope: Scope): Phrase | undefined {
  const terms = statements
    .toReversed()
    .flatMap((statement) => [termOf(statement), ...(statement.node.child('argument_list')?.parts.map(readTerm) ?? [])])
    .flatMap(allTerms)
  const text = terms.find((term) => term.kind === 'text' && !term.isSecret && /\p{L}{2} \p{L}/u.test(term.text))
  if (text) return scope.value(text)
  // A constant may stand for the message: `ErrTooShort`, `detail=EMAIL_TAKEN`.
  const constants = terms.map((term) =>
    term.kind === 'entry' && /^(detail|message)$/.test(term.name)
      ? /^[A-Z]+(_[A-Z]+)+$/.exec(lastName(term.of))?.[0]
      : term.kind === 'call'
        ? undefined
        : /^[eE]rr([A-Z]\w+)/.exec(lastName(term))?.[1],
  )
  const constant = constants.find(Boolean)
  return constant === undefined ? undefined : quoted(inWords(constant))
}

function isRemark(statement: Statement): boolean {
  const term = statement.kind === 'do' ? termOf(statement) : undefined
  return (
    (term?.kind === 'call' && (isLogging(term) || term.node.text.startsWith('fprintf(stderr'))) ||
    (statement.node.source.language.family === 'bash' && /^(echo|printf) /.test(statement.node.text))
  )
}

export function throwOperation(statement: Statement, scope: Scope, error = termOf(statement)): Operation {
  const { node } = statement
  if (node.source.language.family === 'bash' && error?.kind === 'number')
    return operation(node, say('exitWith', error.text), 'fail')
  const exit = error?.kind === 'call' && /^exit$/i.test(error.name) ? error.given[0] : undefined
  if (exit) return operation(node, say('exitWith', scope.value(exit)), 'fail')
  const isRelayed =
    !error || isErrorName(error) || (outcomeIn(error) === 'error' && 'items' in error && isErrorName(error.items[1]))
  // Ruby gives the message after the type.
  const what =
    error &&
    errorValue(
      error.kind !== 'call' && node.type === 'call' && node.source.language.family !== 'rust'
        ? { node, kind: 'call', name: lastName(error), given: error.node.parent?.parts.map(readTerm) ?? [] }
        : error,
      scope,
    )
  return operation(node, isRelayed ? say('rethrow') : what ? say('fail', what) : say('failPlainly'), 'fail', {
    uses: rootsIn(error),
  })
}

/** An error by its type and its message: `a not found error (“No such order”)`. Nothing where it has neither. */
function errorValue(term: Term, scope: Scope): Phrase | undefined {
  const message = allTerms(term).find(
    (each) =>
      (each.kind === 'text' && /\p{L}{2}/u.test(each.text) && !each.isSecret) ||
      (each.kind === 'symbol' && each.name !== 'error'),
  )
  const made =
    term.kind === 'call' && /^Err$|^(new|reject)$/.test(term.name)
      ? term.name === 'new'
        ? term.on
        : term.given[0]
      : term
  const kind = made?.kind === 'call' && /(Exception|Error)$/.test(lastName(made.on)) ? made.on : made
  const words = splitName(kind?.kind === 'symbol' ? '' : lastName(kind)).filter(
    (word) => !/^(new|e|err|errorf?|exception|exc|ex|wrapf?|from|anyhow|bail|panic|format|abort|exit|halt)$/.test(word),
  )
  const status = term.kind === 'call' ? statusIn(term) : undefined
  const type = status
    ? say('status', String(status))
    : words.length > 0
      ? say('errorOfKind', inWords(words))
      : undefined
  const said = message && scope.value(message)
  return type && said ? say('remark', type, said) : (type ?? said)
}

/** What is to be said in brackets of a value that may end the function, as one with Rust's `?` may. */
export function failureIn(value: Term, scope: Scope): Phrase | undefined {
  const reason = allTerms(value).find((term) => term.failsIf)?.failsIf
  return (
    reason &&
    say(
      (scope.symbol?.type?.text ?? '').startsWith('Option<') && value.node.source.language.family === 'rust'
        ? 'stopIf'
        : 'errorIf',
      say(reason),
    )
  )
}
