import { only, unique } from '../../base/collections.ts'
import type { Statement } from '../../code/statements.ts'
import { actionOf } from './actions.ts'
import { isPlain, withRest } from './arguments.ts'
import { plainValue } from './call-values.ts'
import { builtType } from './constructors.ts'
import { failureIn } from './failing.ts'
import { isBland, splitName } from './names.ts'
import { quoted } from './nouns.ts'
import { type Action, type Operation, operation, remarked } from './operation.ts'
import { act, errorIf, formOf, type Phrase, say, series, spoken } from './phrase.ts'
import { criteriaIn, isStore, lookupOf } from './queries.ts'
import { calleeWords, isNamespace, JOINT, subjectOf } from './recognize.ts'
import { MOST_LISTED, named, type Scope } from './scope.ts'
import { sqlAction } from './sql.ts'
import { allTerms, type CallTerm, chainOf, familyOf, rootOf, rootsIn, type Term, termsIn } from './term.ts'
import { verbAction } from './verb-phrases.ts'
import { isAlsoNoun, verbOf } from './verbs.ts'

const WRITES = /^(create!?$|save|insert|update|delete|destroy|increment|send[A-Z_])/
const MOST_LINKS = 2

/** A call, or each link of a chain that does something. `target` is what the code calls the result. */
export function callOperations(statement: Statement, call: CallTerm, scope: Scope, target?: string): Operation[] {
  const { node } = statement
  const whole = anyAction(call, scope, target)
  const lookup = lookupOf(call, scope, target)
  const links =
    lookup || sqlAction(call, scope) || whole.role === 'respond' || whole.role === 'log'
      ? [call]
      : activeLinks(call, scope)
  const built = links.length > MOST_LINKS && !call.isPiped ? builtByChain(links, target) : undefined
  if (built) {
    const verb = /^(connect|open|send|parse)$/.test(call.name) ? call.name : 'build'
    return [operation(node, act(verb, built), 'build', { uses: rootsIn(call), callee: call.name })]
  }
  let held: Term | undefined
  // What a later `where` selects belongs to the verb before it, which would otherwise seem to be about every row.
  const narrowing = links.filter(({ name }, index) => index > 0 && /^((and|or)?where|returning|execute)$/i.test(name))
  const filters = narrowing.filter(({ name }) => /where/i.test(name))
  const criteria =
    filters.length > 0 &&
    criteriaIn(
      filters.flatMap(({ given }) => given),
      scope,
    )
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
      const phrase = index === 0 && criteria ? say('by', action.phrase, criteria) : action.phrase
      return operation(node, phrase, action.role, { entity, uses: rootsIn(call), callee: link.name })
    })
  const last = told.pop()
  if (!last) return []
  const remark = lookup?.insists ? errorIf('whenNotFound') : failureIn(call, scope)
  const worded = { ...last, phrase: withMessage(last.phrase, call, scope) }
  return [...nestedOperations(statement, call, scope), ...told, remarked(worded, remark)]
}

/** A long chain is one piece of work, which its variable names best, unless it writes. */
function builtByChain(links: readonly CallTerm[], target: string | undefined): Phrase | undefined {
  const isQuery = links.some(({ name }) => /^(where|select|filter|order_?by|join)$/i.test(name))
  const writes = links.some(({ name }) => /^(update|delete|insert|destroy|save|remove)/i.test(name))
  const isMaker = !isQuery && !links.some(({ on }) => isStore(on)) && links[0]?.name.startsWith('create')
  if (writes && !isMaker) return undefined
  if (target !== undefined && !isBland(target)) return named(target)
  return isQuery ? say('the', 'query') : undefined
}

/** An argument that stores, deletes or sends something is a step of its own, and comes first. */
export function nestedOperations(statement: Statement, call: CallTerm, scope: Scope): Operation[] {
  const inner = (term: Term): Operation[] => {
    if (term.kind === 'choice' || term.kind === 'operation') return []
    if (term.kind !== 'call') return termsIn(term).flatMap(inner)
    const isEffect = term.on !== undefined && (WRITES.test(term.name) || (isStore(term.on) && /^add/i.test(term.name)))
    return isEffect && actionOf(term, scope) ? callOperations(statement, term, scope) : []
  }
  return call.isPiped ? [] : call.given.flatMap(inner)
}

/** A sentence among the arguments says more than any name. */
function withMessage(phrase: Phrase, call: CallTerm, scope: Scope): Phrase {
  const isSentence = (text: string): boolean => /\p{L} [\p{L}']+ \p{L}/u.test(text)
  const quotes = spoken(phrase).match(/“[^”]*”/g)
  if (call.isPiped || quotes?.some(isSentence)) return phrase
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
export function anyAction(call: CallTerm, scope: Scope, target?: string): Action {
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
  if (familyOf(call) !== 'c' || !/^[a-z\d]+_/.test(call.name)) return undefined
  const words = calleeWords(call)
  const at = words.findIndex((word, index) => verbOf(word) && (index === words.length - 1 || !isAlsoNoun(word)))
  const found = verbOf(words[at] ?? '')
  return found && verbAction(call, found.verb, found.manner, words.slice(at + 1), scope)
}
