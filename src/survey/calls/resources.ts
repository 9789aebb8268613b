import type { Definition } from '../../code/catalog.ts'
import { type Reference, referencesIn } from '../../code/references.ts'
import { statementsOf } from '../../code/statements.ts'
import type { Workspace } from '../../code/workspace.ts'
import { memberOf } from './dispatch.ts'
import { allStatementsOf } from './site.ts'

/** The methods that Python's `with Thing() as thing` block calls on `thing`, where `__enter__` returns the object itself. */
export function resourceCallsIn(
  workspace: Workspace,
  { symbol, file }: Definition,
): { reference: Reference; to: Definition }[] {
  if (file.language.family !== 'python' || !symbol.body?.text.includes('with ')) return []
  const { names } = workspace
  return allStatementsOf(symbol).flatMap(({ kind, subject, node }) => {
    const alias = kind === 'with' && subject ? subject.leafAt(subject.end - 1) : undefined
    const made = alias?.closest(({ type }) => type === 'as_pattern')?.parts[0]
    const type = made && workspace.resolver.typeOf(made, { file, holder: symbol })
    const entering = memberOf(names, type, '__enter__')
    if (!entering || statementsOf(entering.symbol).at(-1)?.node.text !== 'return self') return []
    return referencesIn(file, node).flatMap((reference) => {
      const to = reference.call && reference.receiver?.text === alias?.text && memberOf(names, type, reference.name)
      return to ? { reference, to } : []
    })
  })
}
