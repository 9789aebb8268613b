import { guardsOf } from '../../change/behavior/guards.ts'
import type { Statement } from '../../code/statements.ts'
import { inWords, splitName } from './names.ts'
import { quoted } from './nouns.ts'
import { type Operation, operation } from './operation.ts'
import { type Phrase, say } from './phrase.ts'
import { readTerm, termOf } from './read-term.ts'
import { isErrorName, isFatal, isLogging, outcomeIn } from './recognize.ts'
import type { Scope } from './scope.ts'
import { allTerms, familyOf, lastName, rootsIn, type Term } from './term.ts'
import { statusIn } from './web.ts'

/** The error that a returned value is, or ends with. */
export function errorIn(statement: Statement, value: Term): Term | undefined {
  if (outcomeIn(value) === 'error') return value
  const last = value.kind === 'tuple' && value.node.type === 'expression_list' ? value.items.at(-1) : value
  if (last?.kind === 'call' && /^(Promise\.reject|errors\.(New|Wrapf?|With(Stack|Messagef?)))\(/.test(last.node.text))
    return last
  if (!last || familyOf(statement) !== 'go') return undefined
  const isText =
    lastName(last) === 'Error' && (last.kind === 'member' || (last.kind === 'call' && last.given.length === 0))
  if (/Errorf$|^[eE]rr[A-Z]|Error$/.test(lastName(last)) && !isText) return last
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
  if (last.kind === 'throw') return true
  if (!value || (last.kind !== 'return' && last.kind !== 'do')) return false
  if (isFatal(value)) return true
  const isStatus = familyOf(last) === 'bash' && value.kind === 'number' && value.text !== '0'
  return last.kind === 'return' && (isStatus || errorIn(last, value) !== undefined || isRefusal(value))
}

/** What the statements that fail say of why: the author's own words for the rule. */
export function messageIn(statements: readonly Statement[], scope: Scope): Phrase | undefined {
  const terms = statements
    .toReversed()
    .flatMap((statement) => [termOf(statement), ...(statement.node.child('argument_list')?.parts.map(readTerm) ?? [])])
    .flatMap(allTerms)
  const text = terms.find((term) => term.kind === 'text' && !term.isSecret && /\p{L}{2} \p{L}/u.test(term.text))
  if (text) return scope.value(text)
  const constant = terms.map(messageConstant).find(Boolean)
  return constant === undefined ? undefined : quoted(inWords(constant))
}

/** A constant may stand for the message: `ErrTooShort`, `detail=EMAIL_TAKEN`. */
function messageConstant(term: Term): string | undefined {
  if (term.kind === 'entry' && /^(detail|message)$/.test(term.name))
    return /^[A-Z]+(_[A-Z]+)+$/.exec(lastName(term.of))?.[0]
  return term.kind === 'call' ? undefined : /^[eE]rr([A-Z]\w+)/.exec(lastName(term))?.[1]
}

function isRemark(statement: Statement): boolean {
  const term = statement.kind === 'do' ? termOf(statement) : undefined
  return (
    (term?.kind === 'call' && (isLogging(term) || term.node.text.startsWith('fprintf(stderr'))) ||
    (familyOf(statement) === 'bash' && /^(echo|printf) /.test(statement.node.text))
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
  const whole: Term | undefined =
    error && error.kind !== 'call' && node.type === 'call' && familyOf(statement) !== 'rust'
      ? { node, kind: 'call', name: lastName(error), given: error.node.parent?.parts.map(readTerm) ?? [] }
      : error
  const what = whole && errorValue(whole, scope)
  const phrase = isRelayed ? say('rethrow') : what ? say('fail', what) : say('failPlainly')
  return operation(node, phrase, 'fail', { uses: rootsIn(error) })
}

/** An error by its type and its message: `a not found error (“No such order”)`. Nothing where it has neither. */
function errorValue(term: Term, scope: Scope): Phrase | undefined {
  const message = allTerms(term).find(
    (each) =>
      (each.kind === 'text' && /\p{L}{2}/u.test(each.text) && !each.isSecret) ||
      (each.kind === 'symbol' && each.name !== 'error'),
  )
  const wrapped = term.kind === 'call' && /^(Err|reject)$/.test(term.name) ? term.given[0] : term
  const made = term.kind === 'call' && term.name === 'new' ? term.on : wrapped
  const kind = made?.kind === 'call' && /(Exception|Error)$/.test(lastName(made.on)) ? made.on : made
  const words = splitName(kind?.kind === 'symbol' ? '' : lastName(kind)).filter(
    (word) => !/^(new|e|err|errorf?|exception|exc|ex|wrapf?|from|anyhow|bail|panic|format|abort|exit|halt)$/.test(word),
  )
  const status = term.kind === 'call' ? statusIn(term) : undefined
  const kindInWords = words.length > 0 ? say('errorOfKind', inWords(words)) : undefined
  const type = status ? say('status', String(status)) : kindInWords
  const said = message && scope.value(message)
  return type && said ? say('remark', type, said) : (type ?? said)
}

/** What is to be said in brackets of a value that may end the function, as one with Rust's `?` may. */
export function failureIn(value: Term, scope: Scope): Phrase | undefined {
  const reason = allTerms(value).find((term) => term.failsIf)?.failsIf
  const isOptional = familyOf(value) === 'rust' && scope.symbol?.type?.text.startsWith('Option<')
  return reason && say(isOptional ? 'stopIf' : 'errorIf', say(reason))
}
