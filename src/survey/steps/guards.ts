import type { Statement } from '../../code/statements.ts'
import { actionOf } from './actions.ts'
import { plainValue } from './call-values.ts'
import { callOperations } from './calls.ts'
import { isFailing, messageIn } from './failing.ts'
import { childrenIn, type Operation, operation, remarked, withLast } from './operation.ts'
import { errorIf, type Form, formOf, isPlural, partsOf, type Phrase, say, spoken } from './phrase.ts'
import { readTerm } from './read-term.ts'
import { isErrorName } from './recognize.ts'
import type { Scope } from './scope.ts'
import { familyOf, rootsIn, type Term } from './term.ts'

/** How a failed check reads in brackets, by the form of the condition on which it fails. */
const BRIEFLY: Partial<Record<Form, Form>> = {
  hasError: 'whenFailed',
  thatFails: 'whenFailed',
  fails: 'whenFailed',
  notFound: 'whenNotFound',
  absent: 'whenNotFound',
  found: 'whenFound',
  missing: 'whenMissing',
  unset: 'whenMissing',
  empty: 'whenEmpty',
  hasNo: 'whenEmpty',
}

/** The condition of an `if` that does nothing but fail, and the truth on which it does. */
function guardIn(statement: Statement): { test: Term; failsOn: boolean } | undefined {
  const { kind, subject } = statement
  const isGuard =
    (kind === 'if' || kind === 'unless') &&
    childrenIn(statement, 'otherwise').length === 0 &&
    isFailing(childrenIn(statement, 'body'))
  return subject && isGuard ? { test: readTerm(subject), failsOn: kind === 'if' } : undefined
}

/** The operation with the check that follows it, where that asks only whether it worked. */
export function foldedCheck(previous: Operation, statement: Statement, scope: Scope): Operation | undefined {
  const guard = previous.isQualified || previous.children.length > 0 ? undefined : guardIn(statement)
  if (!guard) return undefined
  const form = formOf(scope.condition(guard.test, guard.failsOn))
  const brief = form && BRIEFLY[form]
  const tested = testedIn(guard.test)
  if (!brief || !tested || tested.kind === 'call') return undefined
  const isOwn =
    previous.defines && 'name' in tested && tested.name === previous.entity && rootsIn(tested).includes(tested.name)
  const isFlag = tested.kind === 'name' && tested.name === 'ok' && previous.defines
  if (!isOwn && !isFlag && !(previous.yields && isErrorName(tested))) return undefined
  const reason = brief === 'whenMissing' && previous.callee && previous.role === 'fetch' ? 'whenNotFound' : brief
  const [told, earlier] = formOf(previous.phrase) === 'remark' ? partsOf(previous.phrase) : []
  const phrase =
    told && earlier
      ? say('remark', told, say('or', earlier, say('if', say(reason))))
      : say('remark', previous.phrase, errorIf(reason))
  return { ...previous, phrase, endLine: statement.node.endLine, yields: false }
}

/** `user` in `!user`, `user == null` and `user.nil?`. */
function testedIn(test: Term): Term | undefined {
  if (test.kind === 'not') return testedIn(test.of)
  if (test.kind === 'operation')
    return /^(nothing|not)$/.test(test.right.kind) && !/&&|\|\|/.test(test.operator) ? test.left : undefined
  if (
    test.kind === 'call' &&
    /^(nil\?|is_n(il|ull|one)|is_?[eE]mpty|empty\??|blank\?|present\?|isPresent)$/.test(test.name)
  )
    return test.on ?? test.given[0]
  return test
}

/** An `if` that only fails, told as the check that it is. */
export function guardOperations(statement: Statement, scope: Scope): Operation[] | undefined {
  const guard = guardIn(statement)
  if (!guard) return undefined
  const { test, failsOn } = guard
  const failing = scope.condition(test, failsOn)
  const form = formOf(failing)
  const call = test.kind === 'not' ? test.of : test
  const action = call.kind === 'call' && !plainValue(call, scope) ? actionOf(call, scope) : undefined
  if (form === 'fails' && action && call.kind === 'call' && familyOf(statement) !== 'bash')
    return withLast(callOperations(statement, call, scope), (last) =>
      remarked({ ...last, role: action.role === 'check' ? 'guard' : last.role }, errorIf('whenFailed')),
    )
  const uses = rootsIn(test)
  const told = (phrase: Phrase, role: Operation['role']): Operation =>
    operation(statement.node, phrase, role, { uses, entity: uses[0] })
  const [attempted] = partsOf(failing)
  if (form === 'fails' && attempted) return [remarked(told(attempted, 'act'), errorIf('whenFailed'))]
  const message = messageIn(childrenIn(statement, 'body'), scope)
  // The opposite of several conditions, or of a call's outcome, is hard to follow.
  const isCompound =
    (test.kind === 'operation' && /^(&&|\|\|)$/.test(test.operator)) ||
    /^(succeeds|holds|yields|yieldsNot|some|none)$/.test(form ?? '')
  if (isCompound) return [remarked(told(say('failIf', failing), 'guard'), message)]
  return [told(checkOf(scope.condition(test, !failsOn), message), 'guard')]
}

/** A check of what must hold, with what follows where it does not. */
export function checkOf(passing: Phrase, message?: Phrase): Phrase {
  const form = formOf(passing)
  const check = say('check', passing)
  if (form === 'provided') return check
  const isAboutItems = form === 'notEmpty' || (form === 'has' && isPlural(spoken(partsOf(passing)[1] ?? '')))
  if (isAboutItems) return say('remark', check, errorIf('whenEmpty'))
  return say('remark', check, message ? say('otherwiseFail', message) : say('errorOtherwise'))
}
