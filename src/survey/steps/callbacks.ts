import { only } from '../../base/collections.ts'
import { readStatements, type Statement } from '../../code/statements.ts'
import { actionOf } from './actions.ts'
import { isPlain, withRest } from './arguments.ts'
import { eachHead } from './loops.ts'
import { inWords, spelling, splitName } from './names.ts'
import { childrenIn, headed, type Operation } from './operation.ts'
import { type Form, type Phrase, say } from './phrase.ts'
import { subjectOf, telling, TRANSACTION } from './recognize.ts'
import type { Scope } from './scope.ts'
import { type CallTerm, familyOf, type TermOf } from './term.ts'
import { verbOf } from './verbs.ts'

const DEFERRING = /^(lambda|proc|define (singleton )?method|(class|instance|module) (eval|exec)|lazy)$/
const SEQUELS = new Map<string, Form>([
  ['then', 'afterwards'],
  ['catch', 'ifAnyFails'],
  ['finally', 'finally'],
])
const EACH = /^(for each|each( with index| pair| key| value)?|find each|for each indexed)$/

/** A callback is entered only where it is the body of a loop, a transaction or a block, follows a promise, or holds the work. */
export function callbackOperations(
  statement: Statement,
  call: CallTerm,
  scope: Scope,
  wanted?: 'transaction',
): Operation[] | undefined {
  const callback = only(call.given.filter((term) => term.kind === 'function'))
  if (callback?.kind !== 'function') return undefined
  const name = spelling(call.name)
  const isLoop = !wanted && EACH.test(name)
  const sequel = SEQUELS.get(call.name)
  if (sequel && call.on?.kind === 'call' && familyOf(call) === 'javascript' && statement.kind !== 'assign') {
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
  const leavesRound = isLoop && !/^(ruby|jvm)$/.test(familyOf(call))
  const body = scope.operations(leavesRound ? statements.map(withReturnsAsJumps) : statements)
  return [headed(statement.node, head, body, { entity: undefined })]
}

/** In a loop's callback, `return` ends one round. */
function withReturnsAsJumps(statement: Statement): Statement {
  const { kind, subject, children } = statement
  return {
    ...statement,
    kind: kind === 'return' && !subject ? 'jump' : kind,
    children: children.map(withReturnsAsJumps),
  }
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

function blockTaker(call: CallTerm, scope: Scope): Phrase {
  const name = say('quoted', spelling(call.name))
  const given = telling(call.given, scope).filter(({ kind }) => kind !== 'function' && kind !== 'entry')
  return withRest(
    call.on && call.on.kind !== 'self' && isPlain(call.on, scope) ? say('on', name, scope.value(call.on)) : name,
    given,
    scope,
  )
}
