import { only, unique } from '../../base/collections.ts'
import type { Statement } from '../../code/statements.ts'
import { assigning } from './assignments.ts'
import { effectOperations } from './effects.ts'
import { guardOperations } from './guards.ts'
import { asAlternatives, childrenIn, headed, type Operation, operation, remarked, withLast } from './operation.ts'
import { formOf, partsOf, type Phrase, say, spoken } from './phrase.ts'
import { readTerm, termOf } from './read-term.ts'
import type { Outlet, Scope } from './scope.ts'
import { allTerms, familyOf, rootsIn } from './term.ts'
import { underAim } from './titles.ts'

const ELSE_IF = /^(elif_clause|else_if_clause)$/

export function branchOperations(statement: Statement, scope: Scope, outlet?: Outlet): Operation[] {
  if (familyOf(statement) === 'elixir' && statement.node.text.startsWith('with'))
    return withOperations(statement, scope, outlet)
  const guard = guardOperations(statement, scope)
  if (guard) return guard
  const { arms, rest } = armsOf(statement)
  const bodies: Operation[][] = []
  const told = arms.map((arm, index) => {
    const head = say(index === 0 ? 'if' : 'elseIf', clauseOf(arm, true, scope))
    const body = scope.operations(childrenIn(arm, 'body'), outlet)
    bodies.push(body)
    const isShortcut = arms.length === 1 && rest.length === 0 && endsFunction(body.at(-1))
    const uses = [...rootsIn(termOf(arm)), ...body.flatMap((each) => each.uses)]
    const endLine = body.at(-1)?.endLine ?? arm.node.endLine
    return headed(arm.node, head, body, { uses, endLine, ...(isShortcut && { role: 'shortcut', entity: uses[0] }) })
  })
  const otherwise = scope.operations(rest, outlet)
  // Where every arm ends the function, what is left needs no heading.
  if (otherwise.length > 1 && bodies.every((body) => endsFunction(body.at(-1)))) return [...told, ...otherwise]
  if (rest[0] && otherwise.length > 0) {
    // After "if a, if b, …" a bare "otherwise" could belong to either.
    const head =
      arms.length === 1 && only(bodies[0] ?? [])?.isQualified
        ? say('if', clauseOf(statement, false, scope))
        : say('else')
    told.push(headed(rest[0].node, head, otherwise, { endLine: otherwise.at(-1)?.endLine }))
    bodies.push(otherwise)
  }
  // A branch of imports or declarations does nothing to tell.
  const callsNothing = !allTerms(termOf(statement)).some(({ kind }) => kind === 'call')
  if (callsNothing && bodies.every((body) => body.length === 0)) return []
  // Where only what is left unsaid tells the arms apart, the condition says nothing.
  const alike = only(
    unique(bodies, (body) =>
      body.map(({ phrase, children }) => (children.length > 0 ? body[0]?.line : spoken(phrase))).join(),
    ),
  )
  if (alike && bodies.length > arms.length && alike.length > 0)
    return alike.map((each) => ({ ...each, line: statement.node.line, endLine: statement.node.endLine }))
  return underAim(told, bodies, scope) ?? (told.length > 1 ? asAlternatives(told) : told)
}

function endsFunction(last: Operation | undefined): boolean {
  return last?.role === 'return' || last?.role === 'fail'
}

/** An `if`, each `else if` after it, and the statements of the last `else`. */
function armsOf(statement: Statement): { arms: Statement[]; rest: Statement[] } {
  const otherwise = childrenIn(statement, 'otherwise')
  const listed = otherwise.filter(({ node }) => ELSE_IF.test(node.type))
  if (listed.length > 0 && listed.every((arm) => childrenIn(arm, 'otherwise').length === 0))
    return { arms: [statement, ...listed], rest: otherwise.slice(listed.length) }
  const next = only(otherwise)
  if (next?.kind !== 'if' || next.node.text.startsWith('with')) return { arms: [statement], rest: otherwise }
  const { arms, rest } = armsOf(next)
  return { arms: [statement, ...arms], rest }
}

function clauseOf({ kind, subject, node }: Statement, holds: boolean, scope: Scope): Phrase {
  const isSo = holds === (kind === 'if')
  if (!subject) return say(isSo ? 'holds' : 'holdsNot', say('value'))
  const term = readTerm(subject)
  return /^preproc_(el)?ifdef$/.test(node.type)
    ? say(isSo ? 'built' : 'notBuilt', scope.value(term))
    : scope.condition(term, isSo)
}

/** Elixir's `with`: each match in turn, then the body, then what is done where one fails. */
function withOperations(statement: Statement, scope: Scope, outlet?: Outlet): Operation[] {
  const otherwise = childrenIn(statement, 'otherwise')
  const clauses = (statement.node.child('arguments')?.parts ?? []).filter(({ type }) => type !== 'keywords')
  const matches = clauses.flatMap((node) => {
    const [left, right] = [node.field('left'), node.field('right')]
    const inner = { ...statement, node, children: [] }
    if (!left || !right) return effectOperations(inner, readTerm(node), scope)
    const pattern = readTerm(left)
    if (node.child('<-') && pattern.kind === 'flag')
      return [operation(node, say('check', scope.condition(readTerm(right), pattern.value)), 'guard')]
    const told = assigning(inner, pattern, readTerm(right), scope)
    const mayFail = node.child('<-') && pattern.kind !== 'name'
    return mayFail ? withLast(told, (last) => remarked(last, say('stopIf', say('whenFailed')))) : told
  })
  const body = scope.operations(childrenIn(statement, 'body'), outlet)
  const handlers = otherwise[0]
    ? [headed(otherwise[0].node, say('ifAnyFails'), scope.operations(otherwise, outlet).map(withoutLoneCase))]
    : []
  return [...matches, ...body, ...handlers]
}

/** A catch-all that is the only clause has no other case to differ from. */
function withoutLoneCase(told: Operation, _: number, all: readonly Operation[]): Operation {
  const [head = '', rest] = partsOf(told.phrase)
  return all.length === 1 && rest && formOf(head) === 'otherCase' ? { ...told, phrase: rest, isQualified: false } : told
}
