import { mapPair, only } from '../../base/collections.ts'
import { guardsOf } from '../../change/behavior/guards.ts'
import type { Statement } from '../../code/statements.ts'
import { actionOf } from './actions.ts'
import { isVague, withRest } from './arguments.ts'
import { plainValue } from './call-values.ts'
import { callbackOperations } from './callbacks.ts'
import { callOperations, nestedOperations } from './calls.ts'
import { builtType } from './constructors.ts'
import { effectOperations } from './effects.ts'
import { errorIn, failureIn, throwOperation } from './failing.ts'
import { inWords } from './names.ts'
import { quoted } from './nouns.ts'
import { branchingValue, headed, type Operation, operation, remarked, withLast } from './operation.ts'
import { type Form, type Phrase, say, spoken } from './phrase.ts'
import { isFatal, outcomeIn } from './recognize.ts'
import type { Scope } from './scope.ts'
import { type CallTerm, familyOf, rootsIn, type Term, type TermOf } from './term.ts'

const LONGEST_CHOICE = 90
const UNIT = /^(None|Task|Promise<void>|void)$/
/** What gives only success or an error has no result to speak of. */
const FALLIBLE = /^(error|(\w+::)?Result(<\(\).*)?)$/
const JUMPS = new Map<string, Form>([
  ['break', 'leave'],
  ['fallthrough', 'fallThrough'],
  ['retry', 'retry'],
  ['redo', 'retry'],
])

export function returnOperations(statement: Statement, returned: Term | undefined, scope: Scope): Operation[] {
  const { node, isImplicit } = statement
  if (!returned) return [operation(node, say('stop'), 'return')]
  const error = isFatal(returned) ? returned : errorIn(statement, returned)
  if (error) return [throwOperation(statement, scope, error)]
  const branching = branchingValue(statement, returned)
  if (branching) return scope.operations([branching], (inner, result) => returnOperations(inner, result, scope))
  const value = withoutSuccess(returned)
  if (value.kind === 'choice' && isLongChoice(value, scope)) {
    const [yes, no] = mapPair([value.yes, value.no], (side) => returnOperations(statement, side, scope))
    return [headed(node, say('if', scope.condition(value.test, true)), yes, { role: 'shortcut' }), ...no]
  }
  const isEffect =
    isImplicit && (/^(yield|super)/.test(value.node.text) || (value.kind === 'operation' && value.operator === '<<'))
  if (isEffect) return effectOperations(statement, value, scope)
  const called = value.kind === 'call' && returnedCall(statement, value, scope)
  if (called) return called
  const isSuccess = value.kind === 'nothing' && scope.symbol?.type?.text === 'error'
  const what = isSuccess ? say('success') : scope.value((value.kind === 'record' && only(value.items)) || value)
  const facts = { entity: value.kind === 'name' ? value.name : undefined, uses: rootsIn(value) }
  return [remarked(operation(node, say('return', what), 'return', facts), failureIn(value, scope))]
}

function isLongChoice(choice: TermOf<'choice'>, scope: Scope): boolean {
  return (
    choice.yes.kind === 'choice' ||
    choice.no.kind === 'choice' ||
    Math.max(spoken(scope.value(choice)).length, choice.node.text.length) > LONGEST_CHOICE
  )
}

/** Nothing where the call is better told as a value. */
function returnedCall(statement: Statement, call: CallTerm, scope: Scope): Operation[] | undefined {
  const { node, isImplicit } = statement
  const inner = callbackOperations(statement, call, scope, isImplicit ? undefined : 'transaction')
  if (inner) return inner
  const isValue = plainValue(call, scope) !== undefined
  const action = isValue ? undefined : actionOf(call, scope)
  const type = scope.symbol?.type?.text ?? ''
  const isUnit =
    UNIT.test(type) || (!isValue && FALLIBLE.test(type)) || (isImplicit === true && familyOf(call) === 'rust' && !type)
  const isWork = (): boolean | undefined =>
    action
      ? action.role !== 'build' || call.on?.kind === 'call'
      : call.isPiped || (!isValue && isVague(scope.value(call)))
  if (isUnit || isWork()) {
    const told = callOperations(statement, call, scope)
    return withLast(told, (last) => ({
      ...asEnding(last, statement, isUnit),
      entity: told.length > 1 ? last.entity : undefined,
    }))
  }
  const returning = (phrase: Phrase): Operation => operation(node, phrase, 'return', { uses: rootsIn(call) })
  const withArguments = (joint: Form): Phrase => withRest(say('return', scope.value(call)), call.given, scope, joint)
  if (!action) return !isValue && call.given.length > 1 ? [returning(withArguments('for'))] : undefined
  const phrase = builtType(call, scope) ? withArguments('with') : say('andReturn', action.phrase)
  return [...nestedOperations(statement, call, scope), returning(phrase)]
}

/** The last thing done before a return, whose result is told only where someone is likely to want it. */
function asEnding(last: Operation, statement: Statement, isUnit: boolean): Operation {
  const { role, phrase } = last
  const isIncidental =
    /^(log|save|add|remove)$/.test(role) || (/^(act|change)$/.test(role) && familyOf(statement) === 'ruby')
  const isQuiet = isUnit || role === 'respond' || (statement.isImplicit && isIncidental)
  if (!isQuiet) return { ...last, role: 'return', phrase: say('andReturn', phrase) }
  if (statement.isImplicit) return last
  return { ...last, role: 'return', phrase: statement.parent ? say('andStop', phrase) : phrase }
}

/** `order` for `order, nil`, `{:ok, order}` and `Ok(order)`. */
function withoutSuccess(value: Term): Term {
  const holder =
    value.kind === 'tuple' && value.items.at(-1)?.kind === 'nothing'
      ? value.node.closest(({ type }) => /^(func_literal|(function|method)_declaration)$/.test(type))
      : undefined
  const isGo = holder?.field('result')?.text.endsWith('error)')
  const items = value.kind === 'tuple' ? value.items : value.kind === 'call' ? value.given : []
  const kept = isGo ? items.slice(0, -1) : outcomeIn(value) === 'ok' ? items.slice(value.kind === 'tuple' ? 1 : 0) : []
  const [first, second] = kept
  if (!first || first.node.text === '()') return value
  return second ? { node: value.node, kind: 'tuple', items: kept } : first
}

export function jumpOperation(statement: Statement): Operation[] {
  const { node, parent } = statement
  const [word = '', label = ''] = node.text.slice(0, 200).split(/[\s;@]+/)
  const around = guardsOf(statement).find(
    ({ holder, branch }) => branch === 'closure' || /^(for|while|switch)$/.test(holder.kind),
  )
  const endsCase =
    word === 'break' &&
    !label &&
    around?.holder.kind === 'switch' &&
    /^(switch|expression_switch|type_switch|select)/.test(around.holder.node.type)
  if (endsCase) return parent?.kind === 'case' ? [] : [operation(node, say('leaveCase'), 'jump')]
  const place = quoted(inWords(label))
  if (word === 'goto') return [operation(node, say('jump', place), 'jump')]
  const told = operation(node, say(JUMPS.get(word) ?? 'skip'), 'jump')
  return [/^[a-z]/i.test(label) && familyOf(statement) !== 'ruby' ? remarked(told, place) : told]
}
