import type { Statement } from '../../code/statements.ts'
import type { Syntax } from '../../code/syntax.ts'
import { actionOf, builtType } from './actions.ts'
import { isPlain, isVague, sourcesOf, withRest } from './arguments.ts'
import { callbackOperations } from './blocks.ts'
import { plainValue } from './call-values.ts'
import { callOperations, effectOperations } from './effects.ts'
import { failureIn, isFailing } from './failing.ts'
import { inWords, singular, splitName } from './names.ts'
import { quoted } from './nouns.ts'
import { branchingValue, childrenIn, headed, type Operation, operation, remarked } from './operation.ts'
import { type Form, formOf, partsOf, type Phrase, say, series, spoken } from './phrase.ts'
import { lookupOf } from './queries.ts'
import { readTerm } from './read-term.ts'
import { calleeWords, isCondition, isErrorName, isNamespace, JOINT, keyName, outcomeIn } from './recognize.ts'
import type { Scope } from './scope.ts'
import { allTerms, type CallTerm, chainOf, isLiteral, lastName, rootOf, rootsIn, type Term, termsIn } from './term.ts'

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
  const last = told.at(-1)
  if (otherwise.length === 0 || !last) return told
  if (isFailing(otherwise)) return [...told.slice(0, -1), remarked(last, say('errorIf', say('whenMissing')))]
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
    target.node.source.language.family === 'ruby'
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
  if (first?.kind === 'name' && bound.length === 1) scope.learnOnce(first.name, kindOf(value, scope))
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
  // `total = total + price` is `total += price`.
  const isOwnOperand =
    value.kind === 'operation' && value.left.node.text === target.node.text && COMPOUND.has(`${value.operator}=`)
  if (!/^:?=$/.test(operator) || isOwnOperand) {
    const amount = isOwnOperand ? scope.value(value.right) : said()
    const form = COMPOUND.get(isOwnOperand ? `${value.operator}=` : operator) ?? 'adjust'
    const vaguely = form === 'add' ? say('to', { verb: 'add' }, what) : say('act', { verb: 'update' }, what)
    return one(isVague(amount) && form !== 'default' ? vaguely : say(form, what, amount)).map((told) => ({
      ...told,
      defines: false,
    }))
  }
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
  if (value.kind === 'name' && spoken(what) === spoken(said()) && target.kind === 'name')
    return statement.parent ? one(say('act', { verb: 'use' }, what)) : []
  if (target.kind === 'index' && !target.key) return one(say('add', what, said()), 'add')
  if (value.kind === 'call') {
    if (value.name === 'append' && !value.on && value.given[0]?.node.text === target.node.text)
      return one(
        say(
          'add',
          what,
          value.given.every((term) => isPlain(term, scope))
            ? scope.values(value.given.slice(1))
            : say(value.node.text.endsWith('...)') ? 'items' : 'anItem'),
        ),
        'add',
      ).map((told) => ({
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
  if ((target.kind === 'record' || (bound.length > 1 && value.kind !== 'tuple')) && !isVague(said()))
    return one(say('take', what, said()), 'fetch')
  if (value.kind === 'record' && value.items.length > 0 && first)
    return one(say('from', say('act', { verb: 'build' }, what), partsOf(said())[0] ?? said()), 'build')
  if (isCondition(value) && first?.kind === 'name' && /^(exists|found|ok)$/.test(first.name))
    scope.flags.set(first.name, [scope.condition(value, true), scope.condition(value, false)])
  if (isCondition(value) && first?.kind === 'name')
    return one(say('note', quoted(inWords(first.name)), say('whether', scope.condition(value, true))))
  const isSameName = splitName(lastName(first)).join() === splitName(lastName(value)).join() && lastName(first) !== ''
  if (isSameName && value.kind === 'name' && first?.kind === 'member')
    return one(first.of.kind === 'self' ? say('keep', said()) : say('keepIn', said(), scope.value(first.of)))
  const field = value.kind === 'index' ? keyName(value.key) : undefined
  if (
    first?.kind === 'name' &&
    value.kind === 'index' &&
    field !== undefined &&
    inWords(field) === inWords(first.name) &&
    isPlain(value.of, scope)
  )
    return one(say('take', what, scope.value(value.of)), 'fetch')
  if (first?.kind === 'name' && value.kind === 'member' && isSameName && !isVague(scope.value(value.of)))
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
  const isOpaque =
    value.kind === 'call' &&
    !plainValue(value, scope) &&
    !builtType(value, scope) &&
    !/^[mM]ath$/.test(lastName(value.on)) &&
    (isVague(said()) || (isVariable && !(value.on && value.given.length === 0 && formOf(said()) === 'owned')))
  if (
    !isOpaque &&
    spoken(said()) !== spoken(what) &&
    ((!isVague(said()) && formOf(said()) !== 'list') || /^(text|textFrom|choice|whether)$/.test(formOf(said()) ?? ''))
  )
    return one(say('assign', what, said()))
  // The variable's name says more than a reading of the expression would.
  const sources = sourcesOf(value, scope, spoken(what))
  const isUpdate =
    first !== undefined &&
    allTerms(value).some((term) => term.kind === first.kind && term.node.text === first.node.text)
  const head = say(
    'act',
    {
      verb: isUpdate ? 'update' : !isVariable ? 'set' : isOpaque ? 'get' : value.kind === 'list' ? 'build' : 'work out',
    },
    what,
  )
  const drawn = sources ? say(isUpdate ? 'with' : 'from', head, sources) : head
  if (!isOpaque) return one(drawn)
  const callee = inWords(calleeWords(value))
  const isNamed = !isUpdate && callee.split(' ').some((word) => word.length > 2 && spoken(what).includes(word))
  const label = value.given.slice(0, 1).find((term) => term.kind === 'text' && formOf(scope.value(term)) === 'quoted')
  if (
    isNamed &&
    !label &&
    callee.endsWith(spoken(what).replace(/^the/, '')) &&
    !JOINT.test(callee.split(' ').at(-2) ?? '')
  )
    return one(say('act', { verb: 'get' }, say('the', callee)), 'fetch')
  const phrase = isNamed
    ? label
      ? say('for', head, scope.value(label))
      : drawn
    : withRest(
        say('byCalling', head, quoted(callee)),
        termsIn(value).filter((term) => !scope.isGlobal(term) && !isNamespace(term)),
        scope,
      )
  return one(phrase, 'fetch').map((told) => ({ ...told, callee: value.name }))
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
  if (!isOwn && first && bound.length === 1 && isPlain(call, scope) && !call.isPiped) return undefined
  const told = callOperations(statement, call, scope, isOwn ? words : undefined)
  const last = told.pop()
  if (!last) return undefined
  const lookup = lookupOf(call, scope, words)
  if (first && 'name' in first && lookup) scope.learnFetched(first.name, lookup.entity)
  const noun = singular(words?.split(' ').at(-1) ?? '').replace(/y$/, '(y|ie)')
  // The sentence need not name the variable where it has its words, or where the variable has none.
  const isNamed =
    isOwn &&
    words !== undefined &&
    ((words.length <= 2 && words !== 'id') ||
      /^(result|temporary|\w+ed)$/.test(words) ||
      new RegExp(`\\b${noun}s?\\b`).test(spoken(last.phrase).replace(/ (with|for|from|by) .*/, '')))
  const giving = (phrase: Phrase): Phrase => {
    const [told, remark] = formOf(phrase) === 'remark' ? partsOf(phrase) : []
    if (told && remark) return say('remark', giving(told), remark)
    const what = series(
      bound.map((term) => scope.value(term)),
      'and',
      4,
    )
    return say(last.role === 'build' && bound.length === 1 ? 'named' : 'giving', phrase, what)
  }
  return [
    ...told,
    isNamed || words === 'ok' || (isOwn && lookup && /^(existing|found|row|record|result|response)$/.test(words ?? ''))
      ? last
      : { ...last, phrase: giving(last.phrase) },
  ]
}
