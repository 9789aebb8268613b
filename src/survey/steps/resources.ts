import type { Statement } from '../../code/statements.ts'
import type { Syntax } from '../../code/syntax.ts'
import { actionOf } from './actions.ts'
import { isPlain } from './arguments.ts'
import { builtType } from './constructors.ts'
import { inWords, spelling } from './names.ts'
import { quoted } from './nouns.ts'
import { headed, type Operation, operation } from './operation.ts'
import { act, type Phrase, say, series } from './phrase.ts'
import { readTerm } from './read-term.ts'
import { TRANSACTION } from './recognize.ts'
import type { Outlet, Scope } from './scope.ts'

/** A resource, a lock or a transaction that is held for a block, or for the rest of the function. */
export function scopedOperations(statement: Statement, scope: Scope, outlet?: Outlet): Operation[] {
  const { node, kind, subject } = statement
  const body = statement.children.filter(({ branch }) => branch !== 'value')
  const inner = (): Operation[] => (body.length > 0 ? scope.operations(body, outlet) : [])
  if (!subject) return inner()
  if (TRANSACTION.test(spelling(subject.text)) || /\.begin(_nested)?\(\)/.test(subject.text))
    return body.length > 0
      ? [headed(node, say('transaction'), inner())]
      : [operation(node, act('begin', say('the', 'transaction')), 'act')]
  if (kind !== 'lock') return holdingOperations(node, subject, inner, scope)
  const lock = scope.value(readTerm(subject))
  return body.length > 0 ? [headed(node, say('holding', lock), inner())] : [operation(node, act('lock', lock), 'act')]
}

/** A resource with a name is got in a step of its own. One with none only sets the terms of the block. */
export function holdingOperations(node: Syntax, subject: Syntax, inner: () => Operation[], scope: Scope): Operation[] {
  const listed = /^(with_clause|resource_specification)$/.test(subject.type) ? subject.parts : [subject]
  const resources = listed.map((resource) => resourceIn(resource, scope))
  const steps = resources.flatMap(({ step }) => (step ? operation(subject, step, 'act') : []))
  const heads = resources.flatMap(({ head }) => head ?? [])
  return heads.length > 0 ? [...steps, headed(node, series(heads), inner())] : [...steps, ...inner()]
}

function resourceIn(resource: Syntax, scope: Scope): { step?: Phrase; head?: Phrase } {
  const declared = resource.child('variable_declarator') ?? resource
  const term = readTerm(declared.child('=') ? (declared.parts.at(-1) ?? declared) : declared)
  const alias = (resource.child('as_pattern')?.parts.at(-1) ?? (declared.child('=') && declared.field('name')))?.text
  if (term.kind !== 'call')
    return alias ? { step: act('get', scope.noun(alias)) } : { head: say('using', scope.value(term)) }
  if (term.name === 'open' && !term.on && term.given[0]) {
    if (alias) scope.learn(alias, 'file')
    const file = isPlain(term.given[0], scope) ? say('fileAt', scope.value(term.given[0])) : say('the', 'file')
    return { step: act('open', file) }
  }
  if (alias) {
    scope.learn(alias, builtType(term, scope) ?? (actionOf(term, scope) ? undefined : inWords(term.name)))
    return { step: actionOf(term, scope, scope.words(alias))?.phrase ?? act('get', scope.noun(alias)) }
  }
  const action = actionOf(term, scope)
  return { head: action ? say('meanwhile', action.phrase) : say('using', quoted(inWords(term.name))) }
}
