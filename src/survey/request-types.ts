import { isDefined, unique } from '../base/collections.ts'
import type { Definition } from '../code/catalog.ts'
import { referencesIn } from '../code/references.ts'
import { isType } from '../code/symbols.ts'
import type { Syntax } from '../code/syntax.ts'
import type { Codebase } from './codebase.ts'
import { compareSites, type RequestType } from './facts.ts'
import { invocationsIn, marksWithin } from './frameworks/reading/invocations.ts'
import { siteOfName, typesIn } from './frameworks/reading/outline.ts'
import { valuesOf } from './frameworks/reading/survey.ts'
import type { Values } from './frameworks/reading/values.ts'
import { declaredRequests } from './frameworks/requests/declared.ts'
import { fieldsOf, isForm } from './frameworks/requests/fields.ts'
import { routesOf } from './routes.ts'

const FROM_REQUEST = /^(Body|Query|RequestBody|ModelAttribute|Valid|Validated|From(Body|Query|Form)|AsParameters)$/
const MOST_TYPES = 2000

/** The types that handlers take from a request, the types inside those, and forms and schemas, by path and line. */
export function requestTypesOf(codebase: Codebase): Promise<RequestType[]> {
  return codebase.once(requestTypesOf, async () => {
    const values = await valuesOf(codebase)
    const routes = await routesOf(codebase)
    // Django and Flask hand a view the request itself, and bind nothing to its parameters.
    const binding = routes.flatMap(({ handler, framework }) =>
      /^(Django|Flask)$/.test(framework) ? [] : (handler ?? []),
    )
    const forms = typesIn(values.files).filter((type) => isForm(type, values))
    const taken = unique([...binding.flatMap((handler) => takenBy(handler, values)), ...forms], ({ symbol }) => symbol)
    const described = withInnerTypes(taken, values).map((type) => ({
      ...siteOfName(type.symbol),
      name: type.symbol.name,
      fields: type.symbol.kind === 'enum' ? [] : fieldsOf(type, values),
    }))
    const declared = routes.length > 0 ? values.files.flatMap(declaredRequests) : []
    return [...described, ...declared].filter(({ fields }) => fields.length > 0).sort(compareSites)
  })
}

function withInnerTypes(outer: Definition[], values: Values): Definition[] {
  const types = new Map(outer.map((type) => [type.symbol, type]))
  for (const type of types.values()) {
    for (const { node } of fieldTypesOf(type).flatMap((each) => referencesIn(type.file, each))) {
      const inner = values.definitionOf(node.parent?.type === 'qualified_name' ? node.parent : node)
      if (inner && isType(inner.symbol) && types.size < MOST_TYPES) types.set(inner.symbol, inner)
    }
  }
  return [...types.values()]
}

/** A record has none but its constructor's parameters. */
function fieldTypesOf({ symbol: { members }, file }: Definition): Syntax[] {
  const fields = members.filter(({ kind }) => kind === 'field')
  if (fields.length > 0) return file.language.family === 'jvm' ? [] : fields.flatMap(({ type }) => type ?? [])
  const components = members.flatMap(({ isConstructor, parameters = [] }) => (isConstructor ? parameters : []))
  return components.flatMap(({ type }) => type ?? [])
}

/** The types that a handler's parameters are bound to, or that it decodes a body into. */
function takenBy({ symbol, file }: Definition, values: Values): Definition[] {
  const { family } = file.language
  const bound = (symbol.parameters ?? []).filter(({ node, type }) => {
    if (family === 'python') return !/\b(Depends|Security)\(/.test(node.text)
    if (family === 'c-sharp' && /(Request|Command|Query|Dto|Model|Input)$/.test(type?.text ?? '')) return true
    return marksWithin(node).some(({ name }) => FROM_REQUEST.test(name))
  })
  const decoders =
    family === 'go' && symbol.body ? invocationsIn(symbol.body, /^(Decode|(Should)?Bind(JSON|Uri|Query)?)$/) : []
  const decoded = decoders.map(({ arguments: [target] }) => target && values.typeOf(target.parts[0] ?? target))
  return [...bound.map(({ type }) => type), ...decoded]
    .map((node) => values.definitionOf(node?.type === 'type' ? node.parts[0] : node))
    .filter(isDefined)
    .filter((found) => isType(found.symbol))
}
