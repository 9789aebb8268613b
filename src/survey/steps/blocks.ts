import { only } from '../../base/collections.ts'
import { readStatements, type Statement } from '../../code/statements.ts'
import type { Syntax } from '../../code/syntax.ts'
import { actionOf, builtType } from './actions.ts'
import { isPlain, isVague, sourcesOf, withRest } from './arguments.ts'
import { inWords, singular, splitName } from './names.ts'
import { learnItem, quoted } from './nouns.ts'
import { childrenIn, headed, type Operation, operation } from './operation.ts'
import { type Form, type Phrase, say, series, spoken } from './phrase.ts'
import { readTerm } from './read-term.ts'
import { subjectOf, telling } from './recognize.ts'
import type { Outlet, Scope } from './scope.ts'
import { allTerms, type CallTerm, lastName, rootsIn, type Term, type TermOf } from './term.ts'
import { verbOf } from './verbs.ts'

const TRANSACTION = /transaction|atomic|\btransact\b|\b(in|with|run) tx\b/
const DEFERRING = /^(lambda|proc|define (singleton )?method|(class|instance|module) (eval|exec)|lazy)$/
const SEQUELS = new Map<string, Form>([
  ['then', 'afterwards'],
  ['catch', 'ifAnyFails'],
  ['finally', 'finally'],
])
const EACH = /^(for each|each( with index| pair| key| value)?|find each|for each indexed)$/

export function loopOperations(statement: Statement, scope: Scope): Operation[] {
  const { node, subject } = statement
  const head = loopHead(statement, scope)
  const body = scope.operations(childrenIn(statement, 'body'))
  const uses = [...rootsIn(subject && readTerm(subject)), ...body.flatMap((each) => each.uses)]
  const [otherwise] = childrenIn(statement, 'otherwise')
  const after = otherwise
    ? [headed(otherwise.node, say('afterLoop'), scope.operations(childrenIn(statement, 'otherwise')))]
    : []
  return [headed(node, head, body, { uses, entity: undefined }), ...after]
}

function loopHead({ kind, node, subject, target, type }: Statement, scope: Scope): Phrase {
  if (kind === 'for') {
    const variables = allTerms(target && readTerm(target)).flatMap((term) =>
      term.kind === 'name' && !term.name.startsWith('_') ? term.name : [],
    )
    if (variables[0]) scope.learnType(variables[0], type?.text)
    return eachHead(
      variables,
      subject ? readTerm(subject) : { node, kind: 'list', items: node.fields('value').map(readTerm) },
      scope,
    )
  }
  const condition =
    subject ?? (node.type.startsWith('until') || node.child('until') ? node.field('condition') : undefined)
  if (!condition || /^(true|True|1|:|;)$/.test(condition.text)) return say('forever')
  const term = readTerm(condition)
  // Rust's `while let Some(item) = items.next()`.
  if (term.kind === 'operation' && term.operator === 'fits' && term.left.kind === 'call' && term.left.name === 'next') {
    const item = /^Some\(([a-z]\w*)\)$/.exec(term.right.node.text)?.[1]
    if (item && term.left.on) return eachHead([item], term.left.on, scope)
  }
  const opening = node.text.slice(0, (node.field('body')?.start ?? node.start) - node.start).slice(0, 200)
  const counted =
    /= ?0; *\$?(\w+) ?<[^=;&|][^;&|]*; *(\$?\1\+\+|\+\+\$?\1)\W*$/.test(opening) && term.kind === 'operation'
      ? term.right
      : undefined
  if (counted && /^(length|size|len|count)$/i.test(lastName(counted))) {
    const collection =
      counted.kind === 'call' ? subjectOf(counted).subject : counted.kind === 'member' ? counted.of : undefined
    if (collection) return say('forPosition', scope.value(collection))
  }
  if (counted && term.kind === 'operation')
    return say('forCount', scope.words(lastName(term.left)), scope.value(counted))
  if (
    term.kind === 'operation' &&
    term.left.kind === 'operation' &&
    term.left.operator === '=' &&
    term.right.kind === 'nothing' &&
    term.operator === '!='
  )
    return say(
      'forEach',
      scope.words(lastName(term.left.left)),
      sourcesOf(term.left.right, scope) ?? scope.value(term.left.right),
    )
  const counter = /^for\W[^;=]*?(\w+) ?:?=[^;]*;/.exec(opening)?.[1]
  if (
    counter !== undefined &&
    term.kind === 'operation' &&
    term.right.kind === 'call' &&
    term.right.name === 'end' &&
    term.right.on
  ) {
    scope.learn(counter, 'item')
    return eachHead([counter], term.right.on, scope)
  }
  if (counter !== undefined && term.kind === 'name') {
    scope.learn(counter, 'item')
    return say('forEvery', scope.words(counter))
  }
  if (counter !== undefined) return say('while', scope.condition(term, true))
  return say(node.type.startsWith('do') ? 'doWhile' : 'while', scope.condition(term, subject !== undefined))
}

export function eachHead(variables: readonly string[], source: Term, scope: Scope): Phrase {
  if (source.kind === 'call' && source.name === 'range' && source.given.length === 1 && source.given[0])
    return variables[0]
      ? say('forCount', scope.words(variables[0]), scope.value(source.given[0]))
      : say('repeat', scope.value(source.given[0]))
  learnItem(variables.at(-1), source, scope)
  if (variables.length === 2 && variables[0] === 'k') scope.learn('k', 'key')
  const isView =
    source.kind === 'call' &&
    /^(items|entries|entrySet)$/.test(source.name) &&
    source.node.source.language.family !== 'ruby' &&
    (source.name !== 'items' || source.node.source.language.family === 'python')
  const collection = scope.value((isView && subjectOf(source).subject) || source)
  const words = variables.map((name) => scope.words(name))
  const items = words.filter((each) => each !== 'index')
  if (items.length === 0) return say(words.length > 0 ? 'forPosition' : 'forAll', collection)
  const isRedundant = isVague(collection) || singular(spoken(collection)) === `the ${items.join()}`
  return isRedundant ? say('forEvery', series(items)) : say('forEach', series(items), collection)
}

/** A callback is entered only where it is the body of a loop, a transaction or a block, follows a promise, or holds the work. */
export function callbackOperations(
  statement: Statement,
  call: CallTerm,
  scope: Scope,
  wanted?: 'transaction',
): Operation[] | undefined {
  const name = splitName(call.name).join(' ')
  const callback = only(call.given.filter((term) => term.kind === 'function'))
  const isLoop = !wanted && EACH.test(name)
  if (callback?.kind !== 'function') return undefined
  const sequel = SEQUELS.get(call.name)
  if (
    sequel &&
    call.on?.kind === 'call' &&
    call.node.source.language.family === 'javascript' &&
    statement.kind !== 'assign'
  ) {
    const statements = bodyOf(statement, callback)
    if (statements.length === 0) return undefined
    const before = scope.operations([{ ...statement, kind: 'do', subject: call.on.node, isImplicit: false }])
    return [...before, headed(callback.node, say(sequel), scope.operations(statements), { entity: undefined })]
  }
  // Ruby and Kotlin write with blocks what other languages have keywords for.
  const isBlock =
    (!wanted || (statement.kind === 'return' && callback.node.type === 'lambda_literal' && !call.on)) &&
    !DEFERRING.test(name) &&
    (callback.node.type === 'do_block' || (callback.node.type === 'lambda_literal' && !callback.result))
  const isWork = holdsTheWork(statement, call, callback, scope)
  if (!isLoop && !isBlock && !isWork && !TRANSACTION.test(name)) return undefined
  const source = subjectOf(call).subject
  if (isBlock && !isLoop && /^(create|new|build|tap)$/.test(name) && source?.kind === 'name')
    scope.learn(callback.parameters[0] ?? '', inWords(source.name))
  const head =
    isLoop && source
      ? eachHead(callback.parameters.length > 0 ? callback.parameters : ['it'], source, scope)
      : TRANSACTION.test(name)
        ? say('transaction')
        : say(isBlock ? 'inBlock' : 'inCallback', blockTaker(call, scope))
  const statements = bodyOf(statement, callback)
  if (statements.length === 0) return undefined
  // In a loop's callback, `return` ends one round.
  const rounds = (each: Statement): Statement => ({
    ...each,
    children: each.children.map(rounds),
    ...(each.kind === 'return' && !each.subject && { kind: 'jump' }),
  })
  const leavesRound = isLoop && !/^(ruby|jvm)$/.test(call.node.source.language.family)
  return [
    headed(statement.node, head, scope.operations(leavesRound ? statements.map(rounds) : statements), {
      entity: undefined,
    }),
  ]
}

/** Whether the call would be told by its bare name, while what happens is in its callback. */
function holdsTheWork({ kind }: Statement, call: CallTerm, { result }: TermOf<'function'>, scope: Scope): boolean {
  const words = splitName(call.name)
  if (kind === 'assign' || call.on?.kind === 'call' || call.isPiped || DEFERRING.test(words.join(' '))) return false
  const isLong = !result || result.node.endLine > result.node.line
  return (words[0] === 'with' || (kind === 'do' && isLong && !verbOf(words[0] ?? ''))) && !actionOf(call, scope)
}

function bodyOf(statement: Statement, callback: TermOf<'function'>): Statement[] {
  const inner = childrenIn(statement, 'closure').filter(({ node }) => callback.node.contains(node))
  return inner.length > 0 ? inner : readStatements([callback.result?.node])
}

/** A resource, a lock or a transaction that is held for a block, or for the rest of the function. */
export function scopedOperations(statement: Statement, scope: Scope, outlet?: Outlet): Operation[] {
  const { node, kind, subject } = statement
  const body = statement.children.filter(({ branch }) => branch !== 'value')
  const inner = (): Operation[] => (body.length > 0 ? scope.operations(body, outlet) : [])
  if (!subject) return inner()
  if (TRANSACTION.test(splitName(subject.text).join(' ')) || /\.begin(_nested)?\(\)/.test(subject.text))
    return body.length > 0
      ? [headed(node, say('transaction'), inner())]
      : [operation(node, say('act', { verb: 'begin' }, say('the', 'transaction')), 'act')]
  if (kind !== 'lock') return holdingOperations(node, subject, inner, scope)
  const lock = scope.value(readTerm(subject))
  return body.length > 0
    ? [headed(node, say('holding', lock), inner())]
    : [operation(node, say('act', { verb: 'lock' }, lock), 'act')]
}

/** A resource with a name is got in a step of its own. One with none only sets the terms of the block. */
export function holdingOperations(node: Syntax, subject: Syntax, inner: () => Operation[], scope: Scope): Operation[] {
  const resources = (/^(with_clause|resource_specification)$/.test(subject.type) ? subject.parts : [subject]).map(
    (resource) => {
      const declared = resource.child('variable_declarator') ?? resource
      const term = readTerm(declared.child('=') ? (declared.parts.at(-1) ?? declared) : declared)
      const alias =
        resource.child('as_pattern')?.parts.at(-1) ?? (declared.child('=') ? declared.field('name') : undefined)
      if (term.kind === 'call' && term.name === 'open' && !term.on && term.given[0]) {
        if (alias) scope.learn(alias.text, 'file')
        const file = isPlain(term.given[0], scope) ? say('fileAt', scope.value(term.given[0])) : say('the', 'file')
        return { step: say('act', { verb: 'open' }, file) }
      }
      if (alias && term.kind === 'call')
        scope.learn(alias.text, builtType(term, scope) ?? (actionOf(term, scope) ? undefined : inWords(term.name)))
      const action = term.kind === 'call' ? actionOf(term, scope, alias && scope.words(alias.text)) : undefined
      if (alias) return { step: action?.phrase ?? say('act', { verb: 'get' }, scope.noun(alias.text)) }
      return {
        head: action
          ? say('meanwhile', action.phrase)
          : say('using', term.kind === 'call' ? quoted(inWords(term.name)) : scope.value(term)),
      }
    },
  )
  const steps = resources.flatMap(({ step }) => (step ? operation(subject, step, 'act') : []))
  const heads = resources.flatMap(({ head }) => head ?? [])
  return heads.length > 0 ? [...steps, headed(node, series(heads), inner())] : [...steps, ...inner()]
}

function blockTaker(call: CallTerm, scope: Scope): Phrase {
  const name = say('quoted', splitName(call.name).join(' '))
  const given = telling(call.given, scope).filter(({ kind }) => kind !== 'function' && kind !== 'entry')
  return withRest(
    call.on && call.on.kind !== 'self' && isPlain(call.on, scope) ? say('on', name, scope.value(call.on)) : name,
    given,
    scope,
  )
}
