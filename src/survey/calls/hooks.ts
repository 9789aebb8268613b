import type { Definition } from '../../code/catalog.ts'
import { read } from '../../code/language.ts'
import { type Type } from '../../code/names.ts'
import { type Reference, referenceAt } from '../../code/references.ts'
import { bindingOf } from '../../code/scope.ts'
import { isType } from '../../code/symbols.ts'
import type { Workspace } from '../../code/workspace.ts'
import { memberOf } from './dispatch.ts'
import { referencesInBody } from './site.ts'

/** A framework's method, the base classes that have it, and the methods of a subclass that it runs. */
const HOOKS: { method: string; base: RegExp; runs: (hasInstance: boolean) => string }[] = [
  { method: 'is_valid', base: /Serializer$/, runs: () => 'validate' },
  { method: 'is_valid', base: /Form$/, runs: () => 'clean' },
  { method: 'save', base: /Serializer$/, runs: (hasInstance) => (hasInstance ? 'update' : 'create') },
]

const PERFORMING = /^perform_(create|update)$/
/** For each method of a request: the views that answer it by inheritance, and what that runs of theirs or their serializer's. */
const ANSWERS: Record<string, { base: RegExp; own: string; serializer?: string }> = {
  POST: { base: /\b(ModelViewSet|\w*Create(ModelMixin|APIView))$/, own: 'perform_create', serializer: 'create' },
  PUT: { base: /\b(ModelViewSet|\w*Update\w*(ModelMixin|APIView))$/, own: 'perform_update', serializer: 'update' },
  DELETE: { base: /\b(ModelViewSet|\w*Destroy(ModelMixin|APIView))$/, own: 'perform_destroy' },
  GET: { base: /(ModelViewSet|\b(List|Retrieve)\w*(ModelMixin|APIView))$/, own: 'get_queryset' },
}

/** The method of the repository that does the work, where a view inherits its handler from Django REST framework. */
export function inheritedAnswerOf(workspace: Workspace, view: Definition, method: string): Definition | undefined {
  const answer = ANSWERS[method === 'PATCH' ? 'PUT' : method]
  if (!answer || !view.symbol.supertypes?.some(({ text }) => answer.base.test(text))) return undefined
  const { names } = workspace
  const own = memberOf(names, names.typeDefined(view), answer.own)
  return own ?? (answer.serializer ? memberOf(names, serializerOf(workspace, view), answer.serializer) : undefined)
}

/** The calls by which a function has a framework run a method of the repository, as `serializer.save()` runs `create`. */
export function hooksRunBy(
  workspace: Workspace,
  { symbol, file }: Definition,
): { reference: Reference; to: Definition }[] {
  const { body } = symbol
  if (file.language.family !== 'python' || !body || !HOOKS.some(({ method }) => body.text.includes(`.${method}(`)))
    return []
  const { names } = workspace
  return referencesInBody({ symbol, file }).flatMap((reference) => {
    const hooks = HOOKS.filter(({ method }) => reference.call && method === reference.name)
    const value = hooks.length > 0 && reference.receiver ? bindingOf(reference.receiver, symbol)?.value : undefined
    const made = value && read(file.language.calls, value)
    const maker = made?.name && referenceAt(file, made.name)
    const isGiven = PERFORMING.test(symbol.shortName) && reference.receiver?.text === symbol.parameters?.[0]?.name
    const type = isGiven ? serializerOf(workspace, { symbol, file }) : maker && typeMadeBy(workspace, maker)
    if (!type || workspace.resolver.resolve(reference)?.inferred === false) return []
    const bases = names
      .ancestryOf(type)
      .flat()
      .map(({ spelling }) => spelling.path.at(-1) ?? '')
    const hasInstance = !made
      ? symbol.shortName === 'perform_update'
      : made.arguments.some((each) => (read(file.language.entries, each)?.key?.text ?? 'instance') === 'instance')
    return hooks
      .filter(({ base }) => bases.slice(1).some((name) => base.test(name)))
      .flatMap(({ runs }) => memberOf(names, type, runs(hasInstance)) ?? [])
      .map((to) => ({ reference, to }))
  })
}

function typeMadeBy(workspace: Workspace, maker: Reference): Type | undefined {
  const { name, holder, file } = maker
  if (name === 'get_serializer' && holder) return serializerOf(workspace, { symbol: holder, file })
  return typeIn(workspace, workspace.resolver.resolve(maker))
}

/** A view names its serializer in a field, unless it has a method that chooses one. */
function serializerOf(workspace: Workspace, within: Definition): Type | undefined {
  const { names } = workspace
  const view = names.typeAround(within)
  if (memberOf(names, view, 'get_serializer_class')) return undefined
  return typeIn(workspace, memberOf(names, view, 'serializer_class'))
}

function typeIn(workspace: Workspace, found: Definition | undefined): Type | undefined {
  if (!found || isType(found.symbol)) return found && workspace.names.typeDefined(found)
  return found.symbol.kind === 'field' && found.symbol.body
    ? workspace.resolver.typeOf(found.symbol.body, { file: found.file, holder: found.symbol })
    : undefined
}
