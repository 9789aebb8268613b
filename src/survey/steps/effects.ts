import { mapPair } from '../../base/collections.ts'
import type { Statement } from '../../code/statements.ts'
import { callbackOperations } from './callbacks.ts'
import { anyAction, callOperations } from './calls.ts'
import { throwOperation } from './failing.ts'
import { eachHead } from './loops.ts'
import { inWords } from './names.ts'
import { quoted } from './nouns.ts'
import { childrenIn, headed, type Operation, operation } from './operation.ts'
import { act, type Phrase, say } from './phrase.ts'
import { readTerm } from './read-term.ts'
import { isFatal } from './recognize.ts'
import type { Scope } from './scope.ts'
import { shellStatement } from './shell.ts'
import { isLiteral, operandsOf, rootOf, rootsIn, type Term } from './term.ts'

const NULL_CHECK = /^((require|check)No[nt]Null|ThrowIfNull(Or\w+)?|[nN]otNull(OrEmpty)?)$/

/** What an expression does where its value is not used. */
export function effectOperations(statement: Statement, term: Term, scope: Scope): Operation[] {
  const { node } = statement
  const one = (phrase: Phrase, role: Operation['role'] = 'act', entity = rootsIn(term)[0]): Operation[] => [
    operation(node, phrase, role, { entity, uses: rootsIn(term) }),
  ]
  const shell = node.source.language.family === 'bash' ? shellStatement(term.node, scope) : undefined
  if (shell) return one(shell.phrase, shell.role)
  if (isFatal(term)) return [throwOperation({ ...statement, subject: term.node }, scope)]
  if (term.kind === 'call' && term.given[0] && NULL_CHECK.test(term.name))
    return one(say('check', say('provided', scope.value(term.given[0]))), 'guard', rootOf(term.given[0]))
  if (term.kind === 'call' && term.name.endsWith('?')) return one(say('evaluate', scope.value(term)))
  if (term.kind === 'call') return callbackOperations(statement, term, scope) ?? callOperations(statement, term, scope)
  if (isLiteral(term) || term.kind === 'function' || /^(\.\.\.|\(\))$/.test(term.node.text)) return []
  const effectsOf = (part: Term): Operation[] => effectOperations(statement, part, scope)
  if (term.kind === 'comprehension' && !term.test)
    return [headed(node, eachHead(term.variable?.match(/\w+/g) ?? [], term.of, scope), effectsOf(term.result))]
  if (term.kind === 'operation' && /^(&&|\|\|)$/.test(term.operator))
    return [headed(node, say('if', scope.condition(term.left, term.operator === '&&')), effectsOf(term.right))]
  if (term.kind === 'choice') {
    const [yes, no] = mapPair([term.yes, term.no], effectsOf)
    return [headed(node, say('if', scope.condition(term.test, true)), yes), headed(node, say('else'), no)]
  }
  const [first, ...rest] = term.kind === 'operation' ? operandsOf(term, '<<') : []
  if (first && rest.length > 0) return one(say('add', scope.value(first), scope.values(rest)), 'add')
  if (term.kind === 'name' && node.source.language.callsWithoutParentheses)
    return callOperations(statement, { node, kind: 'call', name: term.name, given: [] }, scope)
  const launched = term.node.type === 'go_statement' ? childrenIn(statement, 'closure') : []
  if (launched.length > 0) return [headed(node, say('inBackground'), scope.operations(launched), { entity: undefined })]
  const special = keywordPhrase(term, scope)
  return special
    ? one(special, term.node.child('++', '--', 'del', 'delete', 'unset') ? 'set' : 'act')
    : one(say(term.node.parent?.type === 'arrow_expression_clause' ? 'return' : 'evaluate', scope.value(term)))
}

/** Statements that a keyword or an operator makes: `i++`, `del x`, `yield x`, `go f()`. */
function keywordPhrase({ node }: Term, scope: Scope): Phrase | undefined {
  const parts = node.parts.map(readTerm)
  const [first, second] = parts
  const what = first ? scope.values(parts) : say('nothing')
  if (first?.kind === 'call' && node.child('from')) return say('yield', say('outcome', quoted(inWords(first.name))))
  if (node.child('++', '--')) return say('by', act(node.child('++') ? 'increase' : 'decrease', what), '1')
  if (node.child('del', 'delete', 'unset')) return act('delete', what)
  if (node.child('echo', 'print')) return act('print', what)
  if (node.child('yield') || node.type === 'yield') {
    if (node.source.language.family !== 'ruby') return say('yield', what)
    return first ? say('with', say('runBlock'), what) : say('runBlock')
  }
  if (node.type === 'explicit_constructor_invocation')
    return node.child('super') ? say('parentConstructor') : say('call', quoted('another constructor'))
  if (node.type === 'send_statement' && first && second)
    return say('to', act('send', scope.value(second)), scope.value(first))
  if (node.child('<-') && first) return say('for', { verb: 'wait' }, say('received', what))
  if (node.type !== 'go_statement' || first?.kind !== 'call') return undefined
  return say('under', say('inBackground'), anyAction(first, scope).phrase)
}
