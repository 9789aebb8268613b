import { isPlain, isVague, sourcesOf, withRest } from './arguments.ts'
import { plainValue } from './call-values.ts'
import { builtType } from './constructors.ts'
import { inWords, splitName } from './names.ts'
import { quoted } from './nouns.ts'
import type { Operation } from './operation.ts'
import { act, type Form, formOf, partsOf, type Phrase, say, spoken } from './phrase.ts'
import { calleeWords, inputsOf, isCondition, JOINT, keyName } from './recognize.ts'
import type { Scope } from './scope.ts'
import { allTerms, isVariable, lastName, rootOf, type Term } from './term.ts'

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

export interface Assignment {
  target: Term
  value: Term
  /** The parts of the target that hold what was asked for. */
  bound: Term[]
  /** Those parts in words. */
  what: Phrase
  scope: Scope
}

/** With no role, it sets. */
export type Wording = Pick<Operation, 'phrase'> & Partial<Pick<Operation, 'role' | 'defines' | 'callee'>>

/** `total += price`, and `total = total + price`. */
export function compound({ target, value, what, scope }: Assignment, operator: string): Wording | undefined {
  const isOwnOperand =
    value.kind === 'operation' && value.left.node.text === target.node.text && COMPOUND.has(`${value.operator}=`)
  if (/^:?=$/.test(operator) && !isOwnOperand) return undefined
  const amount = scope.value(isOwnOperand ? value.right : value)
  const form = COMPOUND.get(isOwnOperand ? `${value.operator}=` : operator) ?? 'adjust'
  const vaguely = form === 'add' ? say('to', { verb: 'add' }, what) : act('update', what)
  return { phrase: isVague(amount) && form !== 'default' ? vaguely : say(form, what, amount), defines: false }
}

/** PHP's `$items[] = $item`, and Go's `items = append(items, item)`. */
export function appended({ target, value, what, scope }: Assignment): Wording | undefined {
  if (target.kind === 'index' && !target.key) return { phrase: say('add', what, scope.value(value)), role: 'add' }
  if (value.kind !== 'call' || value.name !== 'append' || value.on || value.given[0]?.node.text !== target.node.text)
    return undefined
  const added = value.given.every((term) => isPlain(term, scope))
    ? scope.values(value.given.slice(1))
    : say(value.node.text.endsWith('...)') ? 'items' : 'anItem')
  return { phrase: say('add', what, added), role: 'add', defines: false }
}

/** An assignment whose value does nothing that is a step of its own. */
export function wordingOf(assignment: Assignment): Wording {
  const { target, value, bound, what, scope } = assignment
  const [first] = bound
  const isUnpacked = target.kind === 'record' || (bound.length > 1 && value.kind !== 'tuple')
  if (isUnpacked && !isVague(scope.value(value)))
    return { phrase: say('take', what, scope.value(value)), role: 'fetch' }
  if (isCondition(value) && first?.kind === 'name') {
    const clause = scope.condition(value, true)
    if (/^(exists|found|ok)$/.test(first.name)) scope.flags.set(first.name, [clause, scope.condition(value, false)])
    return { phrase: say('note', quoted(inWords(first.name)), say('whether', clause)) }
  }
  if (value.kind === 'record' && value.items.length > 0 && first) {
    const record = scope.value(value)
    return { phrase: say('from', act('build', what), partsOf(record)[0] ?? record), role: 'build' }
  }
  if (value.kind === 'name' && first?.kind === 'member' && isSameName(first.name, value.name)) {
    const kept = scope.value(value)
    return { phrase: first.of.kind === 'self' ? say('keep', kept) : say('keepIn', kept, scope.value(first.of)) }
  }
  const phrase = first?.kind === 'name' && taken(assignment, first.name)
  return phrase ? { phrase, role: 'fetch' } : workedOut(assignment)
}

function isSameName(a: string, b: string): boolean {
  return splitName(a).join() === splitName(b).join()
}

/** A variable gets a part of something else. */
function taken({ target, value, what, scope }: Assignment, variable: string): Phrase | undefined {
  if (value.kind === 'index') {
    const field = keyName(value.key)
    if (field !== undefined && inWords(field) === inWords(variable) && isPlain(value.of, scope))
      return say('take', what, scope.value(value.of))
  }
  if (value.kind === 'member' && isSameName(variable, value.name) && !isVague(scope.value(value.of)))
    return say('take', what, scope.value(value.of))
  const said = scope.value(value)
  const [holder, key] = formOf(said) === 'entry' ? partsOf(said) : []
  if (holder && key && (value.kind === 'call' || target.kind === 'tuple')) {
    scope.fetched.add(variable)
    return say('in', say('for', act('look up', what), key), holder)
  }
  const root = rootOf(value) ?? ''
  const isPart = /^(index|call)$/.test(value.kind) || (value.kind === 'member' && !/^[A-Z]/.test(root))
  return isPart && root !== variable && spoken(said).endsWith(` ${scope.words(variable)}`)
    ? act('get', said)
    : undefined
}

function workedOut({ value, bound, what, scope }: Assignment): Wording {
  const [first] = bound
  const said = scope.value(value)
  const form = formOf(said)
  const isOpaque =
    value.kind === 'call' &&
    !plainValue(value, scope) &&
    !builtType(value, scope) &&
    !/^[mM]ath$/.test(lastName(value.on)) &&
    (isVague(said) || (isVariable(first) && !(value.on && value.given.length === 0 && form === 'owned')))
  const isReadable = (!isVague(said) && form !== 'list') || /^(text|textFrom|choice|whether)$/.test(form ?? '')
  if (!isOpaque && isReadable && spoken(said) !== spoken(what)) return { phrase: say('assign', what, said) }
  // The variable's name says more than a reading of the expression would.
  const sources = sourcesOf(value, scope, spoken(what))
  const isUpdate = allTerms(value).some((term) => term.kind === first?.kind && term.node.text === first.node.text)
  const making = isOpaque ? 'get' : value.kind === 'list' ? 'build' : 'work out'
  const head = act(isUpdate ? 'update' : isVariable(first) ? making : 'set', what)
  const drawn = sources ? say(isUpdate ? 'with' : 'from', head, sources) : head
  if (!isOpaque) return { phrase: drawn }
  const callee = inWords(calleeWords(value))
  const called = (phrase: Phrase): Wording => ({ phrase, role: 'fetch', callee: value.name })
  const sharesWords = callee.split(' ').some((word) => word.length > 2 && spoken(what).includes(word))
  if (isUpdate || !sharesWords)
    return called(withRest(say('byCalling', head, quoted(callee)), inputsOf(value, scope), scope))
  const [label] = value.given
  if (label?.kind === 'text' && formOf(scope.value(label)) === 'quoted')
    return called(say('for', head, scope.value(label)))
  const isFuller = callee.endsWith(spoken(what).replace(/^the/, '')) && !JOINT.test(callee.split(' ').at(-2) ?? '')
  return isFuller ? { phrase: act('get', say('the', callee)), role: 'fetch' } : called(drawn)
}
