import { only } from '../../base/collections.ts'
import type { Statement } from '../../code/statements.ts'
import { isFailing } from './failing.ts'
import { inWords, splitName } from './names.ts'
import { asAlternatives, childrenIn, headed, type Operation, operation, remarked, titled } from './operation.ts'
import { errorIf, type Phrase, say, series } from './phrase.ts'
import { holdingOperations } from './resources.ts'
import type { Outlet, Scope } from './scope.ts'

export function attemptOperations(statement: Statement, scope: Scope, outlet?: Outlet): Operation[] {
  const children = statement.children.filter(({ branch }) => branch === 'body' || branch === 'otherwise')
  const handlers = children.filter(({ kind }) => kind === 'catch')
  const closing = children.filter(({ kind }) => kind === 'finally')
  const isAfter = ({ node, kind, branch }: Statement): boolean =>
    branch === 'otherwise' ||
    (kind !== 'catch' && kind !== 'finally' && node.start > (handlers[0]?.node.start ?? Infinity))
  const main = children.filter((child) => !handlers.includes(child) && !closing.includes(child) && !isAfter(child))
  const tried = (): Operation[] => scope.operations(main, outlet)
  const body = statement.subject ? holdingOperations(statement.node, statement.subject, tried, scope) : tried()
  if (body.length === 0 && closing.length === 0 && !children.some(isAfter)) return []
  const single = only(body)
  const isSimple = single !== undefined && single.children.length === 0
  // Where nothing precedes the block, the handlers can only be about all that precedes them.
  const isWhole =
    (!statement.parent && statement.node.parent?.parts[0] === statement.node) || statement.node === scope.symbol?.body
  const isRelay =
    isSimple &&
    !single.isQualified &&
    handlers.length > 0 &&
    handlers.every((handler) => isFailing(childrenIn(handler, 'body')))
  const caught = (isRelay ? [] : handlers).map((handler) => {
    const failure = say(isSimple || !isWhole ? 'ifFails' : 'ifAnyFails')
    const types = errorTypesOf(handler)
    const inner = scope.operations(childrenIn(handler, 'body'), outlet)
    return headed(
      handler.node,
      types ? say('failsWith', failure, types) : failure,
      inner.length > 0 ? inner : [operation(handler.node, say('carryOn'), 'act')],
    )
  })
  const later = children.filter(isAfter)
  const after = [
    ...(later[0] ? [headed(later[0].node, say('ifNoneFails'), scope.operations(later, outlet))] : []),
    ...closing.map((each) => headed(each.node, say('finally'), scope.operations(childrenIn(each, 'body')))),
  ]
  if (isRelay) return [remarked(single, errorIf('whenFailed')), ...after]
  const isBare = isSimple || isWhole || handlers.length === 0
  const attempt = isBare ? body : titled(say('attemptSteps'), body, { isHead: true, isQualified: true })
  return [...attempt, ...asAlternatives([...caught, ...after])]
}

function errorTypesOf({ subject }: Statement): Phrase | undefined {
  const written = subject?.text.slice(0, 300).match(/[A-Z]\w+(?![\w.:\\])/g) ?? []
  const types = written.filter((type) => !/^(Base|Standard)?(Exception|Error)$|^Throwable$/.test(type))
  const nouns = types.map((type) =>
    say('errorOfKind', inWords(splitName(type).filter((word) => !/^(exception|error)$/.test(word)))),
  )
  return nouns.length > 0 ? series(nouns, 'or', 3) : undefined
}
