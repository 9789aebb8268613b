import { only } from '../../base/collections.ts'
import type { Statement } from '../../code/statements.ts'
import type { Syntax } from '../../code/syntax.ts'
import { actionOf } from './actions.ts'
import { isPlain } from './arguments.ts'
import { appended, type Assignment, compound, type Wording, wordingOf } from './assignment-wording.ts'
import { plainValue } from './call-values.ts'
import { callbackOperations } from './callbacks.ts'
import { callOperations } from './calls.ts'
import { builtType } from './constructors.ts'
import { effectOperations } from './effects.ts'
import { failureIn, isFailing } from './failing.ts'
import { inWords, singular } from './names.ts'
import { quoted } from './nouns.ts'
import { branchingValue, childrenIn, headed, type Operation, operation, remarked, withLast } from './operation.ts'
import { act, errorIf, formOf, partsOf, type Phrase, say, series, spoken } from './phrase.ts'
import { lookupOf } from './queries.ts'
import { readTerm } from './read-term.ts'
import { calleeWords, isErrorName, outcomeIn } from './recognize.ts'
import type { Scope } from './scope.ts'
import {
  allTerms,
  type CallTerm,
  chainOf,
  familyOf,
  isLiteral,
  isVariable,
  lastName,
  rootOf,
  rootsIn,
  type Term,
  termsIn,
} from './term.ts'

export function assignmentOperations(statement: Statement, scope: Scope): Operation[] {
  const { target, subject, type, node } = statement
  if (!target) return []
  const assigned = readTerm(target)
  if (assigned.kind === 'name') scope.learnType(assigned.name, type?.text)
  if (!subject) return []
  const value = scope.resolved(readTerm(subject))
  if (subject === node || value.kind === 'function') {
    if (assigned.kind !== 'name') return [operation(node, say('assign', scope.value(assigned), say('function')), 'act')]
    scope.helpers.add(assigned.name)
    return [operation(node, say('define', quoted(inWords(assigned.name))), 'act')]
  }
  if (isEmptyStart(statement, assigned, value, scope)) return []
  const hook =
    value.kind === 'call' && /^use[A-Z]/.test(value.name) ? hookOperation(node, assigned, value, scope) : undefined
  if (hook) return [hook]
  const isConstruction =
    /^(argument|initializer)_list$/.test(subject.type) && type && /^[\w:]*[A-Z]|string/.test(type.text)
  const made: Term = isConstruction
    ? { node, kind: 'call', isNew: true, name: type.text.split('::').at(-1) ?? '', given: subject.parts.map(readTerm) }
    : value
  const branching = branchingValue(statement, value)
  if (branching)
    return scope.operations([branching], (inner, result) =>
      assigning({ ...inner, operator: statement.operator }, assigned, result, scope),
    )
  const told = assigning(statement, assigned, made, scope)
  const otherwise = childrenIn(statement, 'otherwise')
  if (otherwise.length === 0 || told.length === 0) return told
  if (isFailing(otherwise)) return withLast(told, (last) => remarked(last, errorIf('whenMissing')))
  return [...told, headed(node, say('ifFails'), scope.operations(otherwise))]
}

/** A local variable that begins as nothing, or as an empty collection, is told by what fills it. */
function isEmptyStart({ operator = '=', parent }: Statement, target: Term, value: Term, scope: Scope): boolean {
  if (target.kind !== 'name' || parent || !/^:?=$/.test(operator) || scope.assigned.has(target.name)) return false
  const isEmpty =
    /^(nothing|emptyList|emptyRecord|emptyText)$/.test(formOf(scope.value(value)) ?? '') ||
    (value.kind === 'call' &&
      value.given.length === 0 &&
      /^(list|set|map|dictionary|string( builder)?)$/.test(builtType(value, scope) ?? ''))
  const isDeclared =
    !target.node.source.language.implicitSelf ||
    /declarat|let|local/.test(target.node.parent?.type ?? '') ||
    familyOf(target) === 'ruby'
  const isLaterUsed = scope.symbol?.body?.text.slice(value.node.end - scope.symbol.body.start).includes(target.name)
  const isStart =
    isEmpty &&
    isDeclared &&
    isLaterUsed === true &&
    !scope.isParameter(target.name) &&
    target.node.parent?.type !== 'assignment_expression'
  if (isStart) scope.assigned.set(target.name, value)
  return isStart
}

/** React's hooks, whose "use" is no verb. */
function hookOperation(node: Syntax, target: Term, call: CallTerm, scope: Scope): Operation | undefined {
  const bound = boundBy(target)
  const [first] = bound
  if (!first || node.source.language.family !== 'javascript') return undefined
  if (call.name === 'useCallback') return operation(node, say('define', quoted(inWords(lastName(first)))), 'act')
  const phrase = /^use(State|Ref|Reducer)$/.test(call.name)
    ? say('state', scope.value(first))
    : call.name === 'useMemo'
      ? say('evaluate', scope.values(bound))
      : say('fromHook', scope.values(bound), quoted(inWords(call.name.slice(3))))
  return operation(node, phrase, 'set')
}

/** The variables of a pattern that hold what was asked for, and no error, tag or blank. */
function boundBy(target: Term): Term[] {
  if (target.kind === 'entry') return boundBy(target.of)
  if (target.kind === 'operation' && target.operator === 'when') return boundBy(target.left)
  if (target.kind === 'operation' && target.operator === '=')
    return boundBy(target.left.kind === 'name' ? target.left : target.right)
  if (
    /^(tuple|list|record|unknown|spread)$/.test(target.kind) ||
    (target.kind === 'call' && !target.on && /^[A-Z][a-z]/.test(target.name))
  ) {
    const items = termsIn(target)
    return items.filter((item, index) => !(index > 0 && item.kind === 'name' && item.name === 'ok')).flatMap(boundBy)
  }
  const isSpare = isLiteral(target) || (target.kind === 'name' && /^(_|_?err|\w+Err)$/.test(target.name))
  return isSpare ? [] : [target]
}

export function assigning(statement: Statement, target: Term, value: Term, scope: Scope): Operation[] {
  const { node, operator = '=' } = statement
  if (value.kind === 'operation' && value.right.kind === 'exit') {
    const reason = value.left.kind === 'call' && lookupOf(value.left, scope) ? 'whenNotFound' : 'whenMissing'
    const remark = say(value.right.node.text.startsWith('throw') ? 'errorIf' : 'stopIf', say(reason))
    return withLast(assigning(statement, target, value.left, scope), (last) => remarked(last, remark))
  }
  // A cast of a variable to itself does nothing when it runs.
  const isCast = value.node.parent?.type === 'as_expression' || /^(\w+\.)?cast\(/.test(statement.subject?.text ?? '')
  if (operator === '=' && value.node.text === target.node.text && isCast) return []
  const bound = boundBy(target)
  const [first] = bound
  learnVariables(target, bound, value, scope)
  const yields = allTerms(target).some(isErrorName)
  if (!first && value.kind === 'call')
    return effectOperations(statement, value, scope).map((told) => ({ ...told, yields }))
  const what = scope.values(first ? bound : [target], 5)
  const assignment: Assignment = { target, value, bound, what, scope }
  const entity = bound.length > 1 && target.kind === 'record' ? undefined : rootOf(first)
  const facts = { entity, defines: isVariable(first), uses: rootsIn(value), yields }
  const one = ({ phrase, role = 'set', ...more }: Wording): Operation[] => [
    remarked(operation(node, phrase, role, { ...facts, ...more }), failureIn(value, scope)),
  ]
  const update = compound(assignment, operator)
  if (update) return one(update)
  if (target.kind === 'tuple' && lastName(target.items[1]) === 'ok' && value.kind !== 'call') {
    scope.flags.set('ok', meaningOfOk(assignment))
    if (!first) return []
  } else if (allTerms(target).some((term) => lastName(term) === 'ok'))
    scope.flags.set('ok', [say('thatSucceeds'), say('thatFails')])
  if (value.kind === 'name' && spoken(what) === spoken(scope.value(value)) && target.kind === 'name')
    return statement.parent ? one({ phrase: act('use', what) }) : []
  const addition = appended(assignment)
  if (addition) return one(addition)
  const calls = value.kind === 'call' ? resultOperations(statement, value, bound, scope) : []
  if (calls.length === 0) return one(wordingOf(assignment))
  const mustMatch = outcomeIn(target) === 'ok' && node.type === 'binary_operator' && node.child('=')
  const told = calls.map((each) => ({ ...each, ...facts }))
  return mustMatch ? withLast(told, (last) => remarked(last, errorIf('whenFailed'))) : told
}

function learnVariables(target: Term, bound: readonly Term[], value: Term, scope: Scope): void {
  if (target.kind === 'name') scope.assigned.set(target.name, value)
  const takesPart = target.kind === 'record' || (target.kind === 'name' && /^(member|index)$/.test(value.kind))
  if (takesPart && scope.isParameter(rootOf(value)))
    for (const part of target.kind === 'record' ? bound : [target]) scope.inputs.add(lastName(part))
  const variable = only(bound)
  if (variable?.kind === 'name') scope.learnOnce(variable.name, kindOf(value, scope))
}

/** In Go's `user, ok := users[id]` and `user, ok := value.(User)`. */
function meaningOfOk({ value, bound, what, scope }: Assignment): [Phrase, Phrase] {
  const { parent } = value.node
  const type = parent?.type === 'type_assertion_expression' ? parent.field('type') : undefined
  if (type) {
    const parts = [scope.value(value), inWords(type.text.split('.').at(-1) ?? '')]
    return [say('ofType', ...parts), say('notOfType', ...parts)]
  }
  const sought = bound.length > 0 ? what : scope.value(value)
  return [say('found', sought), say('notFound', sought)]
}

/** The words for what a value is, for a variable whose own name has none. */
function kindOf(value: Term, scope: Scope): string | undefined {
  if (value.kind === 'member') return inWords(value.name)
  if (value.kind === 'call' && /^(requests|axios|httpx?)$/.test(lastName(value.on))) return 'response'
  if (value.kind !== 'call' || plainValue(value, scope)) return undefined
  const words = calleeWords(value)
  const isGetter = words.length > 1 && /^(fetch|build)$/.test(actionOf(value, scope)?.role ?? '')
  const isField = value.on && value.given.length === 0 && words.length <= 2 && !actionOf(value, scope)
  return (
    builtType(value, scope) ??
    lookupOf(value, scope)?.entity ??
    (isGetter || isField ? inWords(words.slice(isGetter ? 1 : 0)) : undefined)
  )
}

/** A call whose result goes into `bound`. None where it is better told as a value. */
function resultOperations(statement: Statement, call: CallTerm, bound: Term[], scope: Scope): Operation[] {
  const inner = callbackOperations(statement, call, scope, 'transaction')
  if (inner) return inner
  const [first] = bound
  const words = bound.length === 1 && isVariable(first) ? scope.words(lastName(first)) : undefined
  const acts = (link: CallTerm): unknown =>
    (link === call || (!plainValue(link, scope) && !builtType(link, scope))) && actionOf(link, scope)
  const isValue =
    plainValue(call, scope) || !chainOf(call).some(acts) || (bound.length === 1 && !words && isPlain(call, scope))
  if (isValue && !call.isPiped) return []
  return withLast(callOperations(statement, call, scope, words), (last) => {
    const lookup = lookupOf(call, scope, words)
    if (first && 'name' in first && lookup) scope.learnFetched(first.name, lookup.entity)
    const isFound = lookup && /^(existing|found|row|record|response)$/.test(words ?? '')
    if (isFound || (words && goesWithoutSaying(words, last.phrase))) return last
    const what = series(
      bound.map((term) => scope.value(term)),
      'and',
      4,
    )
    const giving = (phrase: Phrase): Phrase => {
      const [told, remark] = formOf(phrase) === 'remark' ? partsOf(phrase) : []
      if (told && remark) return say('remark', giving(told), remark)
      return say(last.role === 'build' && bound.length === 1 ? 'named' : 'giving', phrase, what)
    }
    return { ...last, phrase: giving(last.phrase) }
  })
}

/** A sentence need not name a variable whose words it has, or one that has none. */
function goesWithoutSaying(words: string, sentence: Phrase): boolean {
  if ((words.length <= 2 && words !== 'id') || /^(result|temporary|\w+ed)$/.test(words)) return true
  const last = words.split(' ').at(-1) ?? ''
  const noun = singular(last).replace(/y$/, '(y|ie)')
  return new RegExp(`\\b(${last}|${noun}s?)\\b`).test(spoken(sentence).replace(/ (with|for|from|by) .*/, ''))
}
