import { unique } from '../../base/collections.ts'
import type { Statement } from '../../code/statements.ts'
import { actionOf, builtType, verbAction, withRest } from './actions.ts'
import { callbackOperations } from './blocks.ts'
import { plainValue } from './call-values.ts'
import { failureIn, throwOperation } from './failing.ts'
import { inWords } from './names.ts'
import { quoted } from './nouns.ts'
import { type Action, headed, type Operation, operation, remarked } from './operation.ts'
import { type Phrase, say, series } from './phrase.ts'
import { keysIn, lookupOf } from './queries.ts'
import { readTerm } from './read-term.ts'
import { calleeWords, isFatal, isNamespace, subjectOf, telling } from './recognize.ts'
import type { Scope } from './scope.ts'
import { shellStatement } from './shell.ts'
import { sqlAction } from './sql.ts'
import { type CallTerm, chainOf, isLiteral, lastName, operandsOf, rootOf, rootsIn, type Term } from './term.ts'
import { verbOf } from './verbs.ts'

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
  if (isLiteral(term) || term.node.text === '...') return []
  if (term.kind === 'operation' && /^(&&|\|\|)$/.test(term.operator))
    return [
      headed(
        node,
        say('if', scope.condition(term.left, term.operator === '&&')),
        effectOperations(statement, term.right, scope),
      ),
    ]
  if (term.kind === 'choice') {
    const [yes = [], no = []] = [term.yes, term.no].map((side) => effectOperations(statement, side, scope))
    return [headed(node, say('if', scope.condition(term.test, true)), yes), headed(node, say('else'), no)]
  }
  const [first, ...rest] = term.kind === 'operation' ? operandsOf(term, '<<') : []
  if (first && rest.length > 0) return one(say('add', scope.value(first), scope.values(rest)), 'add')
  if (term.kind === 'name' && node.source.language.callsWithoutParentheses)
    return callOperations(statement, { node, kind: 'call', name: term.name, given: [] }, scope)
  const special = keywordPhrase(statement, term, scope)
  return special
    ? one(special, term.node.child('++', '--', 'del', 'delete', 'unset') ? 'set' : 'act')
    : one(say('evaluate', scope.value(term)))
}

/** Statements that a keyword or an operator makes: `i++`, `del x`, `yield x`, `go f()`. */
function keywordPhrase(statement: Statement, { node }: Term, scope: Scope): Phrase | undefined {
  const parts = node.parts.map(readTerm)
  const [first, second] = parts
  const what = first ? scope.values(parts) : say('nothing')
  if (node.child('++', '--'))
    return say('by', say('act', { verb: node.child('++') ? 'increase' : 'decrease' }, what), '1')
  if (node.child('del', 'delete', 'unset')) return say('act', { verb: 'delete' }, what)
  if (node.child('echo', 'print')) return say('act', { verb: 'print' }, what)
  if (node.child('yield') || node.type === 'yield') {
    if (node.source.language.family !== 'ruby') return say('yield', what)
    return first ? say('with', say('runBlock'), what) : say('runBlock')
  }
  if (node.type === 'explicit_constructor_invocation')
    return node.child('super') ? say('inherited') : say('call', quoted('another constructor'))
  if (node.type === 'send_statement' && first && second)
    return say('to', say('act', { verb: 'send' }, scope.value(second)), scope.value(first))
  if (node.child('<-') && first) return say('for', { verb: 'wait' }, say('received', what))
  if (node.type !== 'go_statement' || first?.kind !== 'call') return undefined
  const isInline = statement.children.length > 0
  return say('background', isInline ? say('act', { verb: 'run' }, say('function')) : anyAction(first, scope).phrase)
}

/** A call, or each link of a chain that does something. `target` is what the code calls the result. */
export function callOperations({ node }: Statement, call: CallTerm, scope: Scope, target?: string): Operation[] {
  const whole = anyAction(call, scope, target)
  const lookup = lookupOf(call, scope, target)
  const links =
    lookup || sqlAction(call, scope) || whole.role === 'respond' || whole.role === 'log'
      ? [call]
      : activeLinks(call, scope)
  let held: Term | undefined
  // What a later `where` selects belongs to the verb before it, which would otherwise seem to be about every row.
  const narrowing = links.filter(({ name }, index) => index > 0 && /^((and|or)?where|returning|execute)$/i.test(name))
  const keys = narrowing.flatMap(({ name, given }) =>
    /where/i.test(name) ? given.flatMap((term) => keysIn(term, scope)) : [],
  )
  const isNarrowed = narrowing.some(({ name }) => /where/i.test(name))
  const told = links
    .filter((link) => !narrowing.includes(link))
    .map((link, index) => {
      const linked = held && links.length > 1 ? onto(link, held) : link
      const action = links.length === 1 ? whole : anyAction(linked, scope)
      // A setter in a chain hands on what it was given.
      const subject = subjectOf(linked).subject
      held =
        subject?.kind === 'name' && /^(set|put|validate|assign|use$|append$)/.test(link.name)
          ? subject
          : { node, kind: 'name', name: 'result' }
      const entity = (links.length > 1 && rootOf(call)) || action.entity
      const phrase =
        index === 0 && isNarrowed
          ? say('by', action.phrase, keys.length > 0 ? series(unique(keys)) : say('condition'))
          : action.phrase
      return operation(node, phrase, action.role, { entity, uses: rootsIn(call), callee: link.name })
    })
  const last = told.pop()
  if (!last) return []
  const remark = lookup?.insists ? say('errorIf', say('whenNotFound')) : failureIn(call, scope)
  return [...told, remark ? remarked(last, remark) : last]
}

/** The links from the first one that has a verb: those before it only name a thing. */
function activeLinks(call: CallTerm, scope: Scope): CallTerm[] {
  const links = chainOf(call)
  const isActive = (link: CallTerm): boolean =>
    link.isPiped === true ||
    (!plainValue(link, scope) &&
      !builtType(link, scope) &&
      link.name !== 'super' &&
      actionOf(link, scope) !== undefined)
  const fetched = links.findLastIndex((link) => lookupOf(link, scope))
  const active = links.findIndex(isActive)
  const isBuilder = active > 1 && links[0] && builtType(links[0], scope)
  const start = fetched >= 0 ? fetched : isBuilder ? 0 : active
  return start < 0 ? [call] : links.slice(start)
}

function onto(link: CallTerm, held: Term): CallTerm {
  return link.isPiped ? { ...link, given: [held, ...link.given.slice(1)] } : { ...link, on: held }
}

/** A name with no known verb is quoted in words, since to guess at its grammar could mislead. */
function anyAction(call: CallTerm, scope: Scope, target?: string): Action {
  const action = actionOf(call, scope, target)
  if (action) return action
  const { on, given } = call
  const words = calleeWords(call)
  const name = words.join(' ')
  const last = verbOf(words.at(-1) ?? '')
  // C names a function after what it acts on: `stack_push`.
  if (last && call.node.source.language.family === 'c' && call.name.includes('_'))
    return verbAction(call, last.verb, last.manner, [], scope)
  const isOwn = !on || on.kind === 'self' || isNamespace(on)
  const isModule = on?.kind === 'name' && /^[A-Z]/.test(on.name)
  const head = say('call', quoted(inWords(isModule ? `${lastName(on)} ${name}` : name)))
  const phrase = withRest(isOwn || isModule ? head : say('on', head, scope.value(on)), telling(given, scope), scope)
  return { phrase, role: 'act', entity: isOwn || isModule ? rootOf(given[0]) : rootOf(on) }
}
