import type { Statement } from '../../code/statements.ts'
import type { Syntax } from '../../code/syntax.ts'
import { effectOperations } from './effects.ts'
import { asAlternatives, childrenIn, headed, type Operation, operation } from './operation.ts'
import { patternClause, patternValue } from './patterns.ts'
import { type Phrase, say, series } from './phrase.ts'
import { lookupOf } from './queries.ts'
import { readTerm, termOf } from './read-term.ts'
import { outcomeIn } from './recognize.ts'
import type { Outlet, Scope } from './scope.ts'
import { allTerms, familyOf, type Term } from './term.ts'
import { underAim } from './titles.ts'

/** The cases of a `switch`, or with none the clauses of a function. */
export function caseOperations(
  holder: Statement | undefined,
  cases: readonly Statement[],
  scope: Scope,
  outlet?: Outlet,
): Operation[] {
  const subject = holder && termOf(holder)
  const tested = subject?.kind === 'flag' ? undefined : subject
  const before =
    tested?.kind === 'call' &&
    holder &&
    /^(elixir|rust)$/.test(familyOf(holder)) &&
    (lookupOf(tested, scope) || cases.some((each) => /^(\{:(ok|error)|Ok\(|Err\()/.test(each.subject?.text ?? '')))
      ? effectOperations(holder, tested, scope)
      : []
  const value: Term | undefined =
    before.length > 0 && tested ? { node: tested.node, kind: 'name', name: 'result' } : tested
  const type = holder?.node.type
  const fallsThrough =
    type === 'switch_statement' || (type === 'switch_expression' && !holder?.node.text.includes('=> '))
  const [told, bodies]: [Operation[], Operation[][]] = [[], []]
  let waiting: Statement[] = []
  for (const each of cases) {
    const statements = childrenIn(each, 'body')
    const isOpen = fallsThrough && each !== cases.at(-1) && each.node.type !== 'switch_rule'
    waiting.push(each)
    if (isOpen && statements.length === 0) continue
    const head = caseHead(waiting, value, holder, scope)
    const body = scope.operations(statements, outlet)
    if (isOpen && /^(do|assign)$/.test(statements.at(-1)?.kind ?? '') && body.at(-1)?.role !== 'fail')
      body.push(operation(each.node, say('fallThrough'), 'jump'))
    told.push(headed(each.node, head, body))
    bodies.push(body)
    waiting = []
  }
  // Each case names what is tested, so they need no heading, which would push their steps a level down.
  return [...before, ...((holder && underAim(told, bodies, scope)) ?? asAlternatives(told))]
}

function caseHead(
  cases: readonly Statement[],
  value: Term | undefined,
  holder: Statement | undefined,
  scope: Scope,
): Phrase {
  const patterns = cases.flatMap(patternsOf)
  const filter = cases.flatMap(filterOf).map((node) => scope.condition(readTerm(node), true))
  const terms = patterns
    .map(readTerm)
    .map((term) => (term.kind === 'operation' && term.operator === 'when' ? term.left : term))
    .map((term): Term =>
      !holder && term.kind === 'call' && term.node.parent?.child('when')
        ? { node: term.node, kind: 'tuple', items: term.given }
        : term,
    )
  const [first] = terms
  const binds = (term: Term): boolean =>
    term.node.text === '_' ||
    (term.kind === 'name' &&
      /^(elixir|rust|python)$/.test(familyOf(term)) &&
      /^[a-z_]/.test(term.name) &&
      (value !== undefined || !holder))
  const isCatchAll =
    !first ||
    cases.some((each) => !each.subject) ||
    /^(\*|_|default)$/.test(first.node.text) ||
    (!value && holder && first.kind === 'flag') ||
    binds(first) ||
    (!holder && first.kind === 'tuple' && first.items.every(binds))
  if (cases[0]?.node.type === 'accessor_declaration')
    return say('when', say(cases[0].subject?.text === 'get' ? 'isRead' : 'isWritten'))
  if (isCatchAll) return filter.length > 0 ? say('when', series(filter)) : say('otherCase')
  if (!holder) return say('when', series([...argumentClauses(first, binds, scope), ...filter]))
  const anyOf = (tell: (term: Term) => Phrase, most?: number): Phrase => series(terms.map(tell), 'or', most)
  const when = (clause: Phrase): Phrase => say('when', series([clause, ...filter]))
  if (value && terms.length === 1) return when(patternClause(value, first, true, scope))
  if (value)
    return when(
      say(
        'equals',
        scope.value(value),
        anyOf((term) => patternValue(term, scope), 6),
      ),
    )
  const isWaiting = /^(select|receive)/.test(holder.node.text)
  return when(anyOf((term) => (isWaiting ? arrivalOf(term, scope) : scope.condition(term, true))))
}

/** A case of Go's `select` or Elixir's `receive`. */
function arrivalOf(term: Term, scope: Scope): Phrase {
  const channel = allTerms(term).find((each) => each.kind === 'received')
  return say('given', channel ? scope.value(channel) : patternValue(term, scope))
}

/** A case may list several values, of which a statement keeps the first. */
function patternsOf({ node, subject }: Statement): Syntax[] {
  const listed = ['pattern', 'condition', 'value']
    .map((field) => node.fields(field).filter(({ isNamed }) => isNamed))
    .find((found) => subject && found.includes(subject))
  const labels = node.childrenOf('switch_label').flatMap(({ parts }) => parts)
  const all = labels.length > 0 ? labels : (listed ?? (subject ? [subject] : []))
  return all.flatMap((each) => (/^(expression_list|match_condition_list)$/.test(each.type) ? each.parts : each))
}

function filterOf({ filter, subject }: Statement): Syntax[] {
  const inner =
    subject?.type === 'match_pattern' ? subject.field('condition') : subject?.child('when') && subject.parts.at(-1)
  const found = filter?.parts[0] ?? inner
  return found ? [found] : []
}

/** What a clause of a function asks of its arguments. */
function argumentClauses(head: Term, binds: (term: Term) => boolean, scope: Scope): Phrase[] {
  const patterns = head.kind === 'tuple' && head.node.type !== 'tuple' ? head.items : [head]
  return patterns.flatMap((pattern, index) => {
    if (binds(pattern)) return []
    const outcome = outcomeIn(pattern)
    const argument = say('argument', String(index + 1))
    return outcome
      ? say(outcome === 'ok' ? 'isSuccess' : 'isFailure', argument)
      : say('is', argument, patternValue(pattern, scope))
  })
}
