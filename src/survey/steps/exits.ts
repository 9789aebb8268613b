import { mapPair, only } from '../../base/collections.ts'
import { guardsOf } from '../../change/behavior/guards.ts'
import type { Statement } from '../../code/statements.ts'
import { actionOf, builtType } from './actions.ts'
import { isVague, withRest } from './arguments.ts'
import { callbackOperations } from './blocks.ts'
import { plainValue } from './call-values.ts'
import { callOperations, effectOperations, nestedOperations } from './effects.ts'
import { errorIn, failureIn, throwOperation } from './failing.ts'
import { inWords } from './names.ts'
import { quoted } from './nouns.ts'
import { branchingValue, headed, type Operation, operation, remarked } from './operation.ts'
import { say, spoken } from './phrase.ts'
import { isFatal, outcomeIn } from './recognize.ts'
import type { Scope } from './scope.ts'
import { rootsIn, type Term } from './term.ts'

const LONGEST_CHOICE = 90

export function returnOperations(statement: Statement, returned: Term | undefined, scope: Scope): Operation[] {
  const { node, isImplicit } = statement
  if (!returned) return [operation(node, say('stop'), 'return')]
  const error = isFatal(returned) ? returned : errorIn(statement, returned)
  if (error) return [throwOperation(statement, scope, error)]
  const branching = branchingValue(statement, returned)
  if (branching) return scope.operations([branching], (inner, result) => returnOperations(inner, result, scope))
  const value = withoutSuccess(returned)
  if (
    value.kind === 'choice' &&
    (value.yes.kind === 'choice' ||
      value.no.kind === 'choice' ||
      spoken(scope.value(value)).length > LONGEST_CHOICE ||
      value.node.text.length > LONGEST_CHOICE)
  ) {
    const [yes, no] = mapPair([value.yes, value.no], (side) => returnOperations(statement, side, scope))
    return [headed(node, say('if', scope.condition(value.test, true)), yes, { role: 'shortcut' }), ...no]
  }
  const facts = { entity: value.kind === 'name' ? value.name : undefined, uses: rootsIn(value) }
  const isEffect =
    isImplicit && (/^(yield|super)/.test(value.node.text) || (value.kind === 'operation' && value.operator === '<<'))
  if (isEffect) return effectOperations(statement, value, scope)
  if (value.kind === 'call') {
    const inner = callbackOperations(statement, value, scope, isImplicit ? undefined : 'transaction')
    if (inner) return inner
    const action = plainValue(value, scope) ? undefined : actionOf(value, scope)
    const type = scope.symbol?.type?.text ?? ''
    // What gives only success or an error has no result to speak of.
    const isFallible = /^(error|(\w+::)?Result(<\(\).*)?)$/.test(type)
    const isUnit =
      (isImplicit && node.source.language.family === 'rust' && !type) ||
      (isFallible && !plainValue(value, scope)) ||
      /^(None|Task|Promise<void>|void)$/.test(type)
    if (
      isUnit ||
      (value.isPiped && !action) ||
      (!action && !plainValue(value, scope) && isVague(scope.value(value))) ||
      (action && action.role !== 'build') ||
      (action && value.on?.kind === 'call')
    ) {
      const told = callOperations(statement, value, scope)
      const isEarly = !isImplicit && statement.parent !== undefined
      const isQuiet = (role: string): boolean =>
        isUnit ||
        role === 'respond' ||
        (isImplicit === true &&
          (/^(log|save|add|remove)$/.test(role) ||
            (/^(act|change)$/.test(role) && node.source.language.family === 'ruby')))
      return told.map((each, index) =>
        index < told.length - 1
          ? each
          : {
              ...each,
              role: isImplicit && isQuiet(each.role) ? each.role : 'return',
              entity: told.length > 1 ? each.entity : undefined,
              phrase: !isQuiet(each.role)
                ? say('andReturn', each.phrase)
                : isEarly
                  ? say('andStop', each.phrase)
                  : each.phrase,
            },
      )
    }
    if (action) {
      const phrase = builtType(value, scope)
        ? withRest(say('return', scope.value(value)), value.given, scope)
        : say('andReturn', action.phrase)
      return [...nestedOperations(statement, value, scope), operation(node, phrase, 'return', facts)]
    }
  }
  if (value.kind === 'call' && !plainValue(value, scope) && value.given.length > 1)
    return [operation(node, withRest(say('return', scope.value(value)), value.given, scope, 'for'), 'return', facts)]
  const isSuccess = value.kind === 'nothing' && scope.symbol?.type?.text === 'error'
  const told = operation(
    node,
    say(
      'return',
      isSuccess
        ? say('success')
        : value.kind === 'record' && only(value.items)
          ? scope.values(value.items)
          : scope.value(value),
    ),
    'return',
    facts,
  )
  const failure = failureIn(value, scope)
  return [failure ? remarked(told, failure) : told]
}

/** `order` for `order, nil`, `{:ok, order}` and `Ok(order)`. */
function withoutSuccess(value: Term): Term {
  const isGo =
    value.kind === 'tuple' &&
    value.items.at(-1)?.kind === 'nothing' &&
    (
      value.node.closest(({ type }) => /^(func_literal|(function|method)_declaration)$/.test(type))?.field('result')
        ?.text ?? ''
    ).endsWith('error)')
  const items = value.kind === 'tuple' ? value.items : value.kind === 'call' ? value.given : []
  const kept = isGo ? items.slice(0, -1) : outcomeIn(value) === 'ok' ? items.slice(value.kind === 'tuple' ? 1 : 0) : []
  const [first, second] = kept
  if (!first || first.node.text === '()') return value
  return second ? { node: value.node, kind: 'tuple', items: kept } : first
}

export function jumpOperation(statement: Statement): Operation[] {
  const { node, parent } = statement
  const [word = '', label] = node.text.slice(0, 200).split(/[\s;@]+/)
  const around = guardsOf(statement).find(
    ({ holder, branch }) => branch === 'closure' || /^(for|while|switch)$/.test(holder.kind),
  )
  const endsCase =
    word === 'break' &&
    !label &&
    around?.holder.kind === 'switch' &&
    /^(switch|expression_switch|type_switch|select)/.test(around.holder.node.type)
  if (endsCase && parent?.kind === 'case') return []
  const phrase =
    word === 'goto' || (label && /^[a-z]/i.test(label) && node.source.language.family !== 'ruby')
      ? word === 'goto'
        ? say('jump', quoted(inWords(label ?? '')))
        : say('remark', say(word === 'break' ? 'leave' : 'skip'), quoted(inWords(label ?? '')))
      : say(
          endsCase
            ? 'leaveCase'
            : word === 'break'
              ? 'leave'
              : word === 'fallthrough'
                ? 'fallThrough'
                : /^(retry|redo)$/.test(word)
                  ? 'retry'
                  : 'skip',
        )
  return [operation(node, phrase, 'jump')]
}
