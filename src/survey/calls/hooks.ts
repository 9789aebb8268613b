import type { Definition } from '../../code/catalog.ts'
import { read } from '../../code/language.ts'
import { Names, type Type } from '../../code/names.ts'
import { type Reference, referenceAt, referencesIn } from '../../code/references.ts'
import { bindingOf } from '../../code/scope.ts'
import { isType } from '../../code/symbols.ts'
import type { Workspace } from '../../code/workspace.ts'

/** A framework's method, the base classes that have it, and the methods of a subclass that it runs. */
const HOOKS: { method: string; base: RegExp; runs: (hasInstance: boolean) => string }[] = [
  { method: 'is_valid', base: /Serializer$/, runs: () => 'validate' },
  { method: 'is_valid', base: /Form$/, runs: () => 'clean' },
  { method: 'save', base: /Serializer$/, runs: (hasInstance) => (hasInstance ? 'update' : 'create') },
]

/** The calls by which a function has a framework run a method of the repository, as `serializer.save()` runs `create`. */
export function hooksRunBy(
  workspace: Workspace,
  { symbol, file }: Definition,
): { reference: Reference; to: Definition }[] {
  const { body } = symbol
  if (file.language.family !== 'python' || !body || !HOOKS.some(({ method }) => body.text.includes(`.${method}(`)))
    return []
  const names = new Names(workspace)
  return referencesIn(file, body).flatMap((reference) => {
    const hooks = HOOKS.filter(({ method }) => reference.call && method === reference.name)
    const value = hooks.length > 0 && reference.receiver ? bindingOf(reference.receiver, symbol)?.value : undefined
    const made = value && read(file.language.calls, value)
    const maker = made?.name && referenceAt(file, made.name)
    const type = maker && typeMadeBy(workspace, names, maker)
    if (!made || !type || workspace.resolver.resolve(reference)?.inferred === false) return []
    const bases = names
      .ancestryOf(type)
      .flat()
      .map(({ spelling }) => spelling.path.at(-1) ?? '')
    const hasInstance = made.arguments.some(
      (each) => (read(file.language.entries, each)?.key?.text ?? 'instance') === 'instance',
    )
    return hooks
      .filter(({ base }) => bases.slice(1).some((name) => base.test(name)))
      .flatMap(({ runs }) => names.membersOf(type, runs(hasInstance)).generations.flat().slice(0, 1))
      .map((to) => ({ reference, to }))
  })
}

/** A view names its class in a field, which `get_serializer` reads. */
function typeMadeBy({ resolver }: Workspace, names: Names, maker: Reference): Type | undefined {
  const view =
    maker.name === 'get_serializer' && maker.holder
      ? names.typeAround({ symbol: maker.holder, file: maker.file })
      : undefined
  const found = view ? names.membersOf(view, 'serializer_class').generations.flat()[0] : resolver.resolve(maker)
  if (!found || isType(found.symbol)) return found && names.typeDefined(found)
  return found.symbol.kind === 'field' && found.symbol.body
    ? resolver.typeOf(found.symbol.body, { file: found.file, holder: found.symbol })
    : undefined
}
