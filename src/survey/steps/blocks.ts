import { only } from '../../base/collections.ts'
import { readStatements, type Statement } from '../../code/statements.ts'
import type { Syntax } from '../../code/syntax.ts'
import { actionOf, withRest } from './actions.ts'
import { inWords, splitName } from './names.ts'
import { learnItem } from './nouns.ts'
import { childrenIn, headed, type Operation, operation } from './operation.ts'
import { type Phrase, say, series } from './phrase.ts'
import { readTerm } from './read-term.ts'
import { subjectOf, telling } from './recognize.ts'
import type { Outlet, Scope } from './scope.ts'
import { allTerms, type CallTerm, lastName, rootsIn, type Term } from './term.ts'

const TRANSACTION = /transaction|atomic|\btransact\b|\b(in|with|run) tx\b/
const DEFERRING = /^(lambda|proc|define (singleton )?method|(class|instance|module) (eval|exec)|lazy)$/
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
  const counter = /^for\W[^;=]*?(\w+) ?:?=[^;]*;/.exec(opening)?.[1]
  if (counter !== undefined) return say('stepping', scope.words(counter), scope.condition(term, true))
  return say(node.type.startsWith('do') ? 'doWhile' : 'while', scope.condition(term, subject !== undefined))
}

function eachHead(variables: readonly string[], source: Term, scope: Scope): Phrase {
  learnItem(variables.at(-1), source, scope)
  const isView =
    source.kind === 'call' &&
    /^(items|entries|entrySet)$/.test(source.name) &&
    source.node.source.language.family !== 'ruby' &&
    (source.name !== 'items' || source.node.source.language.family === 'python')
  const collection = scope.value((isView && subjectOf(source).subject) || source)
  return variables.length > 0
    ? say('forEach', series(variables.map((name) => scope.words(name))), collection)
    : say('forAll', collection)
}

/** A callback is entered only where it is the body of a loop, of a transaction or of a block. */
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
  // Ruby and Kotlin write with blocks what other languages have keywords for.
  const isBlock =
    !wanted &&
    !DEFERRING.test(name) &&
    (callback.node.type === 'do_block' || (callback.node.type === 'lambda_literal' && !callback.result))
  if (!isLoop && !isBlock && !TRANSACTION.test(name)) return undefined
  const source = subjectOf(call).subject
  const head =
    isLoop && source
      ? eachHead(callback.parameters.length > 0 ? callback.parameters : ['it'], source, scope)
      : TRANSACTION.test(name)
        ? say('transaction')
        : say('inBlock', blockTaker(call, scope))
  const inner = childrenIn(statement, 'closure').filter(({ node }) => callback.node.contains(node))
  const statements = inner.length > 0 ? inner : readStatements([callback.result?.node])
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

/** A resource, a lock or a transaction that is held for a block, or for the rest of the function. */
export function scopedOperations(statement: Statement, scope: Scope, outlet?: Outlet): Operation[] {
  const { node, kind, subject } = statement
  const held = subject && resourceIn(subject, scope)
  const what = held ?? say('value')
  const body = statement.children.filter(({ branch }) => branch !== 'value')
  if (body.length === 0) return [operation(node, say('act', { verb: kind === 'lock' ? 'lock' : 'use' }, what), 'act')]
  const isTransaction =
    TRANSACTION.test(splitName(subject?.text ?? '').join(' ')) || /\.begin(_nested)?\(\)/.test(subject?.text ?? '')
  const head = isTransaction ? say('transaction') : say(kind === 'lock' ? 'holding' : 'using', what)
  return [headed(node, head, scope.operations(body, outlet))]
}

export function resourceIn(subject: Syntax, scope: Scope): Phrase {
  const resources = subject.type === 'with_clause' ? subject.parts : [subject]
  const phrases = resources.map((resource) => {
    const declared = resource.child('variable_declarator') ?? resource
    const term = readTerm(declared.child('=') ? (declared.parts.at(-1) ?? declared) : declared)
    const alias =
      resource.child('as_pattern')?.parts.at(-1) ?? (declared.child('=') ? declared.field('name') : undefined)
    if (term.kind === 'call' && term.name === 'open' && !term.on && term.given[0]) {
      if (alias) scope.learn(alias.text, 'file')
      return say('fileAt', scope.value(term.given[0]))
    }
    if (alias && term.kind === 'call' && !actionOf(term, scope)) scope.learn(alias.text, inWords(term.name))
    return alias ? say('remark', scope.noun(alias.text), scope.value(term)) : scope.value(term)
  })
  return series(phrases)
}

function blockTaker(call: CallTerm, scope: Scope): Phrase {
  const name = say('quoted', inWords(call.name))
  const given = telling(call.given, scope).filter(({ kind }) => kind !== 'function')
  return withRest(call.on && call.on.kind !== 'self' ? say('on', name, scope.value(call.on)) : name, given, scope)
}
