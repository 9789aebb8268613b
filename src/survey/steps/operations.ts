import type { Statement } from '../../code/statements.ts'
import { assignmentOperations } from './assignments.ts'
import { attemptOperations } from './attempts.ts'
import { branchOperations } from './branches.ts'
import { caseOperations } from './cases.ts'
import { effectOperations } from './effects.ts'
import { jumpOperation, returnOperations } from './exits.ts'
import { throwOperation } from './failing.ts'
import { checkOf, foldedCheck } from './guards.ts'
import { loopOperations } from './loops.ts'
import { merged } from './merging.ts'
import { childrenIn, type Operation, operation } from './operation.ts'
import { say, series } from './phrase.ts'
import { readTerm, termOf } from './read-term.ts'
import { scopedOperations } from './resources.ts'
import type { Outlet, Scope } from './scope.ts'
import { rootOf, rootsIn, type Term } from './term.ts'

export function operationsOf(statements: readonly Statement[], scope: Scope, outlet?: Outlet): Operation[] {
  if (statements.length > 0 && statements.every(({ kind }) => kind === 'case'))
    return caseOperations(undefined, statements, scope, outlet)
  const operations: Operation[] = []
  for (const statement of statements) {
    const previous = operations.at(-1)
    // Right after the call that gave it, the error is that call's.
    if (previous?.yields && !previous.isQualified) scope.flags.set('err', [say('thatFails'), say('thatSucceeds')])
    else scope.flags.delete('err')
    const folded = previous && foldedCheck(previous, statement, scope)
    if (folded) operations[operations.length - 1] = folded
    else operations.push(...told(statement, scope, statement === statements.at(-1) ? outlet : undefined))
  }
  return merged(operations)
}

function told(statement: Statement, scope: Scope, outlet?: Outlet): Operation[] {
  const { kind, node, subject } = statement
  switch (kind) {
    case 'if':
    case 'unless':
      return branchOperations(statement, scope, outlet)
    case 'switch':
      return caseOperations(
        statement,
        statement.children.filter((child) => child.kind === 'case'),
        scope,
        outlet,
      )
    case 'for':
    case 'while':
      return loopOperations(statement, scope)
    case 'try':
      return attemptOperations(statement, scope, outlet)
    case 'with':
    case 'lock':
      return scopedOperations(statement, scope, outlet)
    case 'return':
      return returnOperations(statement, subject && scope.resolved(readTerm(subject)), scope)
    case 'throw':
      return [throwOperation(statement, scope)]
    case 'jump':
      return jumpOperation(statement)
    case 'assign':
      return assignmentOperations(statement, scope)
    case 'assert':
      return subject ? [assertion(statement, readTerm(subject), scope)] : []
    case 'defer':
      return [deferred(statement, scope)]
    case 'do': {
      const term = termOf(statement)
      if (!term) return []
      return outlet && !node.text.endsWith(';') ? outlet(statement, term) : effectOperations(statement, term, scope)
    }
    default:
      return statement.children.length > 0
        ? operationsOf(childrenIn(statement, 'body'), scope, outlet)
        : declared(statement, scope)
  }
}

function deferred(statement: Statement, scope: Scope): Operation {
  const term = termOf(statement)
  const isOneCall = term?.kind === 'call' && childrenIn(statement, 'closure').length === 0
  const phrases = isOneCall ? effectOperations(statement, term, scope).map(({ phrase }) => phrase) : []
  const what = phrases.length > 0 ? series(phrases, 'andThen') : say('cleanUp')
  return operation(statement.node, say('deferred', what), 'act', { entity: rootOf(term), uses: rootsIn(term) })
}

function assertion({ node }: Statement, term: Term, scope: Scope): Operation {
  const [left, right] = term.kind === 'call' && /_(eq|ne)!?$/.test(term.name) ? term.given : []
  const clause =
    left && right
      ? say(node.text.includes('_ne!') ? 'differs' : 'equals', scope.value(left), scope.value(right))
      : scope.condition(term, true)
  const uses = rootsIn(term)
  return operation(node, checkOf(clause), 'guard', { uses, entity: uses[0] })
}

/** Several variables in one declaration, and C#'s `yield return`. */
function declared(statement: Statement, scope: Scope): Operation[] {
  const { node } = statement
  if (node.type === 'yield_statement') return effectOperations(statement, readTerm(node), scope)
  const holder = node.child('variable_declaration') ?? node
  return holder
    .childrenOf('variable_declarator', 'init_declarator', 'variable_assignment', 'var_spec', 'const_spec')
    .flatMap((each) => {
      const subject = each.child('=') && each.parts.at(-1)
      return assignmentOperations({ ...statement, node: each, target: each.parts[0], subject }, scope)
    })
}
