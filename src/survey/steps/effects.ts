import { mapPair, only, unique } from '../../base/collections.ts'
import type { Statement } from '../../code/statements.ts'
import { actionOf, builtType, verbAction } from './actions.ts'
import { isPlain, withRest } from './arguments.ts'
import { callbackOperations, eachHead } from './blocks.ts'
import { plainValue } from './call-values.ts'
import { failureIn, throwOperation } from './failing.ts'
import { inWords, isBland, splitName } from './names.ts'
import { quoted } from './nouns.ts'
import { type Action, childrenIn, headed, operation, type Operation, remarked } from './operation.ts'
import { formOf, type Phrase, say, series, spoken } from './phrase.ts'
import { isStore, keysIn, lookupOf } from './queries.ts'
import { readTerm } from './read-term.ts'
import { calleeWords, isFatal, isNamespace, JOINT, subjectOf } from './recognize.ts'
import { MOST_LISTED, named, type Scope } from './scope.ts'
import { shellStatement } from './shell.ts'
import { sqlAction } from './sql.ts'
import { allTerms, type CallTerm, chainOf, isLiteral, operandsOf, rootOf, rootsIn, type Term, termsIn } from './term.ts'
import { isAlsoNoun, verbOf } from './verbs.ts'

const WRITES = /^(create!?$|save|insert|update|delete|destroy|increment|send[A-Z_])/
const MOST_LINKS = 2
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
  if (term.kind === 'comprehension' && !term.test)
    return [
      headed(
        node,
        eachHead(term.variable?.match(/\w+/g) ?? [], term.of, scope),
        effectOperations(statement, term.result, scope),
      ),
    ]
  if (term.kind === 'operation' && /^(&&|\|\|)$/.test(term.operator))
    return [
      headed(
        node,
        say('if', scope.condition(term.left, term.operator === '&&')),
        effectOperations(statement, term.right, scope),
      ),
    ]
  if (term.kind === 'choice') {
    const [yes, no] = mapPair([term.yes, term.no], (side) => effectOperations(statement, side, scope))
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
  if (node.child('++', '--'))
    return say('by', say('act', { verb: node.child('++') ? 'increase' : 'decrease' }, what), '1')
  if (node.child('del', 'delete', 'unset')) return say('act', { verb: 'delete' }, what)
  if (node.child('echo', 'print')) return say('act', { verb: 'print' }, what)
  if (node.child('yield') || node.type === 'yield') {
    if (node.source.language.family !== 'ruby') return say('yield', what)
    return first ? say('with', say('runBlock'), what) : say('runBlock')
  }
  if (node.type === 'explicit_constructor_invocation')
    return node.child('super') ? say('parentConstructor') : say('call', quoted('another constructor'))
  if (node.type === 'send_statement' && first && second)
    return say('to', say('act', { verb: 'send' }, scope.value(second)), scope.value(first))
  if (node.child('<-') && first) return say('for', { verb: 'wait' }, say('received', what))
  if (node.type !== 'go_statement' || first?.kind !== 'call') return undefined
  return say('under', say('inBackground'), anyAction(first, scope).phrase)
}

/** A call, or each link of a chain that does something. `target` is what the code calls the result. */
export function callOperations(statement: Statement, call: CallTerm, scope: Scope, target?: string): Operation[] {
  const { node } = statement
  const whole = anyAction(call, scope, target)
  const lookup = lookupOf(call, scope, target)
  const links =
    lookup || sqlAction(call, scope) || whole.role === 'respond' || whole.role === 'log'
      ? [call]
      : activeLinks(call, scope)
  // A long chain is one piece of work, which its variable names best.
  if (links.length > MOST_LINKS && !call.isPiped) {
    const isQuery = links.some(({ name }) => /^(where|select|filter|order_?by|join)$/i.test(name))
    const isRead = !links.some(({ name }) => /^(update|delete|insert|destroy|save|remove)/i.test(name))
    const what = target !== undefined && !isBland(target) ? named(target) : isQuery ? say('the', 'query') : undefined
    if (what && (isRead || (!isQuery && !links.some(({ on }) => isStore(on)) && links[0]?.name.startsWith('create'))))
      return [
        operation(
          node,
          say('act', { verb: /^(connect|open|send|parse)$/.test(call.name) ? call.name : 'build' }, what),
          'build',
          { uses: rootsIn(call), callee: call.name },
        ),
      ]
  }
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
      const action =
        links.length === 1 && link === call
          ? whole
          : anyAction(linked, scope, link === links.at(-1) ? target : undefined)
      // A setter in a chain hands on what it was given.
      const subject = subjectOf(linked).subject
      held =
        subject?.kind === 'name' && /^(set|put|validate|assign|use$|append$|add)/.test(link.name)
          ? subject
          : { node, kind: 'name', name: lookupOf(link, scope)?.entity ?? 'result' }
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
  const worded = { ...last, phrase: withMessage(last.phrase, call, scope) }
  return [...nestedOperations(statement, call, scope), ...told, remark ? remarked(worded, remark) : worded]
}

/** An argument that stores, deletes or sends something is a step of its own, and comes first. */
export function nestedOperations(statement: Statement, call: CallTerm, scope: Scope): Operation[] {
  const inner = (term: Term): Operation[] => {
    if (term.kind !== 'call')
      return termsIn(term).flatMap(term.kind === 'choice' || term.kind === 'operation' ? () => [] : inner)
    const isEffect = term.on !== undefined && (WRITES.test(term.name) || (isStore(term.on) && /^add/i.test(term.name)))
    return isEffect && actionOf(term, scope) ? callOperations(statement, term, scope) : []
  }
  return call.isPiped ? [] : call.given.flatMap(inner)
}

/** A sentence among the arguments says more than any name. */
function withMessage(phrase: Phrase, call: CallTerm, scope: Scope): Phrase {
  const isSentence = (text: string): boolean => /\p{L} [\p{L}']+ \p{L}/u.test(text)
  if (
    spoken(phrase)
      .match(/“[^”]*”/g)
      ?.some(isSentence) ||
    call.isPiped
  )
    return phrase
  const message = only(call.given.flatMap(allTerms).filter((term) => term.kind === 'text' && isSentence(term.text)))
  const said = message && scope.value(message)
  return said && formOf(said) === 'quoted' ? say('saying', phrase, said) : phrase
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
  // `getStore().save(order)` only saves.
  const active = links.findIndex(
    (link) => isActive(link) && (link === call || link.isPiped || !/^get/i.test(link.name)),
  )
  const isBuilder = active > 1 && links[0] && builtType(links[0], scope)
  const start = fetched >= 0 ? fetched : isBuilder ? 0 : active
  if (start < 0) return [call]
  // Such links as `withHeader` and `toOthers` only adjust the verb before them.
  const end = links.findLastIndex(
    (link) =>
      (isActive(link) && link.name !== 'subscribe') ||
      !(JOINT.test(calleeWords(link)[0] ?? '') || /^(pipe|subscribe|tap)$/.test(link.name)),
  )
  return links.slice(start, Math.max(start, end) + 1)
}

function onto(link: CallTerm, held: Term): CallTerm {
  return link.isPiped ? { ...link, given: [held, ...link.given.slice(1)] } : { ...link, on: held }
}

/** A name with no known verb is quoted in words, since to guess at its grammar could mislead. */
function anyAction(call: CallTerm, scope: Scope, target?: string): Action {
  const action = actionOf(call, scope, target) ?? nounFirstAction(call, scope)
  if (action) return action
  const { on, given } = call
  const links = call.isPiped ? [call] : chainOf(call)
  const root = links[0]?.on
  if (links.length > 1 && on && !isPlain(on, scope)) {
    const names = say(
      'call',
      series(unique(links.map((link) => calleeWords(link).join(' '))).map(quoted), 'and', MOST_LISTED),
    )
    return {
      phrase: root && isPlain(root, scope) ? say('on', names, scope.value(root)) : names,
      role: 'act',
      entity: rootOf(root),
    }
  }
  const name = calleeWords(call).join(' ')
  const isOwn = !on || on.kind === 'self' || isNamespace(on) || !isPlain(on, scope)
  // What is quoted keeps the code's own words, with those of its module: `Guard.Against.Null`.
  const owner = on?.kind === 'name' ? on.name : on?.kind === 'member' ? on.node.text : ''
  const isModule = /^[A-Z]\w*(\.[A-Z]\w*)?$/.test(owner)
  const head = say('call', quoted([...(isModule ? splitName(owner) : []), name].join(' ').trim() || 'function'))
  const phrase = withRest(isOwn || isModule ? head : say('on', head, scope.value(on)), given, scope)
  return { phrase, role: 'act', entity: isOwn || isModule ? rootOf(given[0]) : rootOf(on) }
}

/** C names a function after what it acts on: `stack_push`, `http_parser_read_header`. */
function nounFirstAction(call: CallTerm, scope: Scope): Action | undefined {
  if (call.node.source.language.family !== 'c' || !/^[a-z\d]+_/.test(call.name)) return undefined
  const words = calleeWords(call)
  const at = words.findIndex((word, index) => verbOf(word) && (index === words.length - 1 || !isAlsoNoun(word)))
  const found = verbOf(words[at] ?? '')
  return found && verbAction(call, found.verb, found.manner, words.slice(at + 1), scope)
}
