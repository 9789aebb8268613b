import type { Statement } from '../../code/statements.ts'
import { isVague, sourcesOf } from './arguments.ts'
import { singular } from './names.ts'
import { learnItem } from './nouns.ts'
import { childrenIn, headed, type Operation } from './operation.ts'
import { type Phrase, say, series, spoken } from './phrase.ts'
import { readTerm, termOf } from './read-term.ts'
import { subjectOf } from './recognize.ts'
import type { Scope } from './scope.ts'
import { allTerms, familyOf, lastName, rootsIn, type Term, type TermOf } from './term.ts'

const COUNTS_FROM_ZERO = /= ?0; *\$?(\w+) ?<[^=;&|][^;&|]*; *(\$?\1\+\+|\+\+\$?\1)\W*$/

export function loopOperations(statement: Statement, scope: Scope): Operation[] {
  const head = loopHead(statement, scope)
  const body = scope.operations(childrenIn(statement, 'body'))
  const uses = [...rootsIn(termOf(statement)), ...body.flatMap((each) => each.uses)]
  const [otherwise] = childrenIn(statement, 'otherwise')
  const after = otherwise
    ? [headed(otherwise.node, say('afterLoop'), scope.operations(childrenIn(statement, 'otherwise')))]
    : []
  return [headed(statement.node, head, body, { uses, entity: undefined }), ...after]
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
  const counter = /^for\W[^;=]*?(\w+) ?:?=[^;]*;/.exec(opening)?.[1]
  const stepping = term.kind === 'operation' && steppingHead(term, opening, counter, scope)
  if (stepping) return stepping
  if (counter === undefined)
    return say(node.type.startsWith('do') ? 'doWhile' : 'while', scope.condition(term, subject !== undefined))
  if (term.kind !== 'name') return say('while', scope.condition(term, true))
  scope.learn(counter, 'item')
  return say('forEvery', scope.words(counter))
}

/** A loop whose condition shows that it goes through something: by position, by reading on, or with an iterator. */
function steppingHead(
  { left, operator, right }: TermOf<'operation'>,
  opening: string,
  counter: string | undefined,
  scope: Scope,
): Phrase | undefined {
  if (COUNTS_FROM_ZERO.test(opening)) {
    const owner = right.kind === 'call' ? subjectOf(right).subject : right.kind === 'member' && right.of
    return owner && /^(length|size|len|count)$/i.test(lastName(right))
      ? say('forPosition', scope.value(owner))
      : say('forCount', scope.words(lastName(left)), scope.value(right))
  }
  if (left.kind === 'operation' && left.operator === '=' && operator === '!=' && right.kind === 'nothing')
    return say('forEach', scope.words(lastName(left.left)), sourcesOf(left.right, scope) ?? scope.value(left.right))
  if (counter === undefined || right.kind !== 'call' || right.name !== 'end' || !right.on) return undefined
  scope.learn(counter, 'item')
  return eachHead([counter], right.on, scope)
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
    familyOf(source) !== 'ruby' &&
    (source.name !== 'items' || familyOf(source) === 'python')
  const collection = scope.value((isView && subjectOf(source).subject) || source)
  const words = variables.map((name) => scope.words(name))
  const items = words.filter((each) => each !== 'index')
  if (items.length === 0) return say(words.length > 0 ? 'forPosition' : 'forAll', collection)
  const isRedundant = isVague(collection) || singular(spoken(collection)) === `the ${items.join()}`
  return isRedundant ? say('forEvery', series(items)) : say('forEach', series(items), collection)
}
