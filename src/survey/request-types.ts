import { compareText, isDefined, unique } from '../base/collections.ts'
import type { Definition } from '../code/catalog.ts'
import { referencesIn } from '../code/references.ts'
import { isType } from '../code/symbols.ts'
import type { Codebase } from './codebase.ts'
import type { RequestType } from './facts.ts'
import { invocationsIn, marksWithin } from './frameworks/reading/invocations.ts'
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
    const forms = values.files.flatMap((file) =>
      file.symbols.map((symbol) => ({ symbol, file })).filter((each) => isType(each.symbol) && isForm(each, values)),
    )
    const types = unique([...binding.flatMap((handler) => takenBy(handler, values)), ...forms], ({ symbol }) => symbol)
    const seen = new Set(types.map(({ symbol }) => symbol))
    for (const { symbol, file } of types) {
      const nested = symbol.members.flatMap(({ type, parameters, isConstructor, kind }) =>
        isConstructor && !symbol.members.some((each) => each.kind === 'field')
          ? (parameters ?? []).map((each) => each.type)
          : kind === 'field' && file.language.family !== 'jvm'
            ? [type]
            : [],
      )
      for (const found of nested.filter(isDefined).flatMap((node) => referencesIn(file, node))) {
        const inner = values.definitionOf(found.node.parent?.type === 'qualified_name' ? found.node.parent : found.node)
        if (inner && isType(inner.symbol) && !seen.has(inner.symbol) && seen.size < MOST_TYPES) {
          seen.add(inner.symbol)
          types.push(inner)
        }
      }
    }
    const described = types.map((type) => ({
      path: type.file.path,
      line: type.symbol.nameNode?.line ?? type.symbol.start,
      name: type.symbol.name,
      fields: type.symbol.kind === 'enum' ? [] : fieldsOf(type, values),
    }))
    return [...described, ...values.files.flatMap((file) => declaredRequests(file, routes.length > 0))]
      .filter(({ fields }) => fields.length > 0)
      .sort((a, b) => compareText(a.path, b.path) || a.line - b.line)
  })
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
    family === 'go' && symbol.body
      ? invocationsIn(symbol.body, (name) => /^(Decode|(Should)?Bind(JSON|Uri|Query)?)$/.test(name))
      : []
  const decoded = decoders.map(({ arguments: [target] }) => target && values.typeOf(target.parts[0] ?? target))
  return [...bound.map(({ type }) => type), ...decoded]
    .map((node) => values.definitionOf(node?.type === 'type' ? node.parts[0] : node))
    .filter(isDefined)
    .filter((found) => isType(found.symbol))
}
