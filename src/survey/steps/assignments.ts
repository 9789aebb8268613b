import type { Statement } from '../../code/statements.ts'
import { actionOf, builtType } from './actions.ts'
import { callbackOperations } from './blocks.ts'
import { plainValue } from './call-values.ts'
import { callOperations, effectOperations } from './effects.ts'
import { failureIn, isFailing } from './failing.ts'
import { inWords, splitName } from './names.ts'
import { quoted } from './nouns.ts'
import { branchingValue, childrenIn, headed, type Operation, operation, remarked } from './operation.ts'
import { type Form, formOf, partsOf, type Phrase, say, series, spoken } from './phrase.ts'
import { lookupOf } from './queries.ts'
import { readTerm } from './read-term.ts'
import { calleeWords, isCondition, isErrorName, outcomeIn, subjectOf } from './recognize.ts'
import type { Scope } from './scope.ts'
import { allTerms, type CallTerm, chainOf, lastName, rootOf, rootsIn, type Term, termsIn } from './term.ts'

const COMPOUND = new Map<string, Form>([
  ['+=', 'add'],
  ['.=', 'add'],
  ['<<=', 'adjust'],
  ['-=', 'subtract'],
  ['*=', 'multiply'],
  ['/=', 'divide'],
  ['||=', 'default'],
  ['??=', 'default'],
])

export function assignmentOperations(statement: Statement, scope: Scope): Operation[] {
  const { target, subject, type, node } = statement
  if (!target) return []
  const assigned = readTerm(target)
  if (assigned.kind === 'name') scope.learnType(assigned.name, type?.text)
  if (!subject) return []
  const value = scope.resolved(readTerm(subject))
  if (assigned.kind === 'name' && (subject === node || value.kind === 'function')) scope.helpers.add(assigned.name)
  if (subject === node || value.kind === 'function')
    return [
      operation(
        node,
        say(
          assigned.kind === 'name' ? 'define' : 'assign',
          assigned.kind === 'name' ? quoted(inWords(assigned.name)) : scope.value(assigned),
          say('function'),
        ),
        'act',
      ),
    ]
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
  const last = told.at(-1)
  if (otherwise.length === 0 || !last) return told
  if (isFailing(otherwise)) return [...told.slice(0, -1), remarked(last, say('errorIf', say('whenMissing')))]
  return [...told, headed(node, say('ifFails'), scope.operations(otherwise))]
}

/** The variables of a pattern that hold what was asked for, and no error, tag or blank. */
function boundBy(target: Term): Term[] {
  if (target.kind === 'entry') return boundBy(target.of)
  if (target.kind === 'operation' && target.operator === '=')
    return boundBy(target.left.kind === 'name' ? target.left : target.right)
  if (
    /^(tuple|list|record|unknown|spread)$/.test(target.kind) ||
    (target.kind === 'call' && !target.on && /^[A-Z][a-z]/.test(target.name))
  ) {
    const items = termsIn(target)
    return items.filter((item, index) => !(index > 0 && item.kind === 'name' && item.name === 'ok')).flatMap(boundBy)
  }
  const isSpare = target.kind === 'symbol' || (target.kind === 'name' && /^(_|_?err|\w+Err)$/.test(target.name))
  return isSpare ? [] : [target]
}

export function assigning(statement: Statement, target: Term, value: Term, scope: Scope): Operation[] {
  const { node, operator = '=' } = statement
  if (value.kind === 'operation' && value.right.kind === 'exit') {
    const remark = say(
      value.right.node.text.startsWith('throw') ? 'errorIf' : 'stopIf',
      say(value.left.kind === 'call' && lookupOf(value.left, scope) ? 'whenNotFound' : 'whenMissing'),
    )
    return assigning(statement, target, value.left, scope).map((told, index, all) =>
      index === all.length - 1 ? remarked(told, remark) : told,
    )
  }
  // A cast of a variable to itself does nothing when it runs.
  const isCast = value.node.parent?.type === 'as_expression' || /^(\w+\.)?cast\(/.test(statement.subject?.text ?? '')
  if (operator === '=' && value.node.text === target.node.text && isCast) return []
  const bound = boundBy(target)
  if (target.kind === 'name') scope.assigned.set(target.name, value)
  if (target.kind === 'record' && scope.isParameter(rootOf(value)))
    for (const part of bound) scope.inputs.add(lastName(part))
  else if (/^(member|index)$/.test(value.kind) && scope.isParameter(rootOf(value)) && target.kind === 'name')
    scope.inputs.add(target.name)
  const [first] = bound
  const isVariable = first?.kind === 'name' || (first?.kind === 'member' && first.of.kind === 'self')
  if (first?.kind === 'name' && bound.length === 1) scope.learn(first.name, kindOf(value, scope))
  const holdsError = allTerms(target).some(isErrorName)
  if (!first && value.kind === 'call')
    return effectOperations(statement, value, scope).map((told) => ({ ...told, yields: holdsError }))
  const what = scope.values(first ? bound : [target], 5)
  const facts = {
    entity: bound.length > 1 && target.kind === 'record' ? undefined : rootOf(first),
    defines: isVariable,
    uses: rootsIn(value),
    yields: holdsError,
  }
  const one = (phrase: Phrase, role: Operation['role'] = 'set'): Operation[] => {
    const told = operation(node, phrase, role, facts)
    const failure = failureIn(value, scope)
    return [failure ? remarked(told, failure) : told]
  }
  const said = (): Phrase => scope.value(value)
  if (!/^:?=$/.test(operator))
    return one(say(COMPOUND.get(operator) ?? 'adjust', what, said())).map((told) => ({ ...told, defines: false }))
  if (target.kind === 'tuple' && lastName(target.items[1]) === 'ok' && value.kind !== 'call') {
    const asserted =
      value.node.parent?.type === 'type_assertion_expression' ? value.node.parent.field('type') : undefined
    const parts = asserted ? [said(), inWords(asserted.text.split('.').at(-1) ?? '')] : [first ? what : said()]
    scope.flags.set('ok', [
      say(asserted ? 'ofType' : 'found', ...parts),
      say(asserted ? 'notOfType' : 'notFound', ...parts),
    ])
    if (!first) return []
  } else if (allTerms(target).some((term) => lastName(term) === 'ok'))
    scope.flags.set('ok', [say('thatSucceeds'), say('thatFails')])
  if (target.kind === 'index' && !target.key) return one(say('add', what, said()), 'add')
  if (value.kind === 'call') {
    if (value.name === 'append' && !value.on && value.given[0]?.node.text === target.node.text)
      return one(say('add', what, scope.values(value.given.slice(1))), 'add').map((told) => ({
        ...told,
        defines: false,
      }))
    const told = calling(statement, value, bound, scope)?.map((each) => ({ ...each, ...facts }))
    const last = told?.pop()
    if (told && last)
      return [
        ...told,
        outcomeIn(target) === 'ok' && node.type === 'binary_operator' && node.child('=')
          ? remarked(last, say('errorIf', say('whenFailed')))
          : last,
      ]
  }
  if (target.kind === 'record' || (bound.length > 1 && value.kind !== 'tuple'))
    return one(say('take', what, said()), 'fetch')
  if (value.kind === 'record' && value.items.length > 0 && first?.kind === 'name')
    return one(say('from', say('act', { verb: 'build' }, what), said()), 'build')
  if (isCondition(value) && first?.kind === 'name' && /^(exists|found|ok)$/.test(first.name))
    scope.flags.set(first.name, [scope.condition(value, true), scope.condition(value, false)])
  if (isCondition(value) && first?.kind === 'name')
    return one(say('note', quoted(inWords(first.name)), say('whether', scope.condition(value, true))))
  const isSameName = splitName(lastName(first)).join() === splitName(lastName(value)).join() && lastName(first) !== ''
  if (isSameName && value.kind === 'name' && first?.kind === 'member')
    return one(first.of.kind === 'self' ? say('keep', what) : say('keepIn', said(), scope.value(first.of)))
  if (first?.kind === 'name' && value.kind === 'member' && isSameName)
    return one(say('take', what, scope.value(value.of)), 'fetch')
  const [holder, key] = formOf(said()) === 'entry' ? partsOf(said()) : []
  if (first?.kind === 'name' && holder && key && (value.kind === 'call' || target.kind === 'tuple')) {
    scope.fetched.add(first.name)
    return one(say('in', say('for', say('act', { verb: 'look up' }, what), key), holder), 'fetch')
  }
  if (
    first?.kind === 'name' &&
    /^(member|index|call)$/.test(value.kind) &&
    rootOf(value) !== first.name &&
    !(value.kind === 'member' && /^[A-Z]/.test(rootOf(value) ?? '')) &&
    spoken(said()).endsWith(` ${scope.words(first.name)}`)
  )
    return one(say('act', { verb: 'get' }, said()), 'fetch')
  if (
    value.kind === 'call' &&
    first?.kind === 'name' &&
    !plainValue(value, scope) &&
    !rootsIn(value).includes(first.name)
  ) {
    const isNamed = ` ${inWords(calleeWords(value))} `.includes(` ${scope.words(first.name)} `)
    const phrase = say('act', { verb: 'get' }, isNamed ? said() : say('from', what, said()))
    return one(phrase, 'fetch').map((told) => ({ ...told, callee: value.name }))
  }
  return one(say('assign', what, said()))
}

/** The words for what a value is, for a variable whose own name has none. */
function kindOf(value: Term, scope: Scope): string | undefined {
  if (value.kind === 'member') return inWords(value.name)
  if (value.kind !== 'call' || plainValue(value, scope)) return undefined
  const words = splitName(value.name)
  return (
    builtType(value, scope) ??
    lookupOf(value, scope)?.entity ??
    (actionOf(value, scope)
      ? words.length > 1
        ? inWords(words.slice(1))
        : undefined
      : words.length <= 2
        ? inWords(words)
        : undefined)
  )
}

/** Nothing where the call is better told as a value. */
function calling(statement: Statement, call: CallTerm, bound: Term[], scope: Scope): Operation[] | undefined {
  const inner = callbackOperations(statement, call, scope, 'transaction')
  if (inner) return inner
  const [first] = bound
  const words = first && 'name' in first && bound.length === 1 ? scope.words(first.name) : undefined
  const isOwn = first?.kind === 'name' || (first?.kind === 'member' && first.of.kind === 'self')
  if (
    (plainValue(call, scope) ||
      !chainOf(call).some(
        (link) => (link === call || (!plainValue(link, scope) && !builtType(link, scope))) && actionOf(link, scope),
      )) &&
    !call.isPiped
  )
    return undefined
  const told = callOperations(statement, call, scope, isOwn ? words : undefined)
  const last = told.pop()
  if (!last) return undefined
  const lookup = lookupOf(call, scope, words)
  if (first && 'name' in first && lookup) scope.learnFetched(first.name, lookup.entity)
  const isNamed =
    isOwn &&
    (/^(fetch|build)$/.test(last.role) ||
      spoken(last.phrase).endsWith(` the ${words}`) ||
      rootOf(subjectOf(call).subject) === rootOf(first)) &&
    words !== undefined &&
    new RegExp(`\\b${words}\\b`).test(spoken(last.phrase))
  const giving = (phrase: Phrase): Phrase => {
    const [told, remark] = formOf(phrase) === 'remark' ? partsOf(phrase) : []
    if (told && remark) return say('remark', giving(told), remark)
    const what = series(
      bound.map((term) => scope.value(term)),
      'and',
      4,
    )
    return say(last.role === 'fetch' || last.role === 'build' ? 'named' : 'giving', phrase, what)
  }
  return [
    ...told,
    isNamed || words === 'ok' || (isOwn && lookup && /^(existing|found|row|record|result|response)$/.test(words ?? ''))
      ? last
      : { ...last, phrase: giving(last.phrase) },
  ]
}
