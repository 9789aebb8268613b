import { only } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import { type Parameter, read } from '../../../code/language.ts'
import { type CodeSymbol, isRunnable } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { closureAt, invocationAt } from '../reading/invocations.ts'
import { isString, oneLine } from '../reading/literals.ts'
import { quoted } from '../reading/quoting.ts'
import type { Values } from '../reading/values.ts'
import { ACCESS } from './framework.ts'

export interface Handling {
  handler?: Definition
  /** The functions that wrap it, the outermost first. */
  guards: string[]
}

/** Wrappers that only adapt a function. */
const ADAPTER = /^(HandlerFunc|\w*[aA]sync\w*|wrap|catchErrors?|createHandlers|[tT]o(HTTP|Http)?Handler(Func)?)$/
const DEEPEST_WRAPPING = 8

/** The name of a handler that has none of its own. */
export function titleOf(methods: string[], path: string): string {
  return `${methods.join(', ')} ${path || '/'}`
}

/** The function that an expression gives as a handler. `title` names one that is written in place. */
export function handlingOf(node: Syntax | undefined, title: string, values: Values, depth = 0): Handling {
  if (!node || depth > DEEPEST_WRAPPING) return { guards: [] }
  const call = invocationAt(node)
  const inner = (next: Syntax | undefined): Handling => handlingOf(next, title, values, depth + 1)
  if (closureAt(node)) return { handler: inlineHandler(node, title, values), guards: [] }
  if (node.type === 'spread_element') return inner(node.parts[0])
  const found = values.definitionOf(node)
  if (!call) {
    const isFunction = found && (isRunnable(found.symbol) || invocationAt(found.symbol.body))
    if (isFunction) return { handler: found, guards: [] }
    const origin = values.origin(node)
    return origin === node ? { guards: [] } : inner(origin)
  }
  if (call.name === 'bind') return inner(call.receiver)
  const wrapped = call.arguments
    .filter((each) => !isString(each))
    .slice(-2)
    .reverse()
    .filter(
      (each) => !isPlainValue(each, values) && mayBeHandler(found?.symbol.parameters?.[call.arguments.indexOf(each)]),
    )
    .map(inner)
    .find(({ handler }) => handler)
  if (!wrapped) return { handler: found && isRunnable(found.symbol) ? found : undefined, guards: [] }
  const wrapper = ADAPTER.test(call.name) ? [] : [oneLine([call.receiver?.text, call.name].filter(Boolean).join('.'))]
  const lists = call.arguments.filter(({ type }) => type === 'variadic_argument').flatMap(guardName)
  return { ...wrapped, guards: [...wrapper, ...lists, ...wrapped.guards] }
}

/** A factory may be given some other function, which only the parameter's type tells. */
function mayBeHandler(parameter: Parameter | undefined): boolean {
  return /Handler|Request|Context|Function|any/.test(parameter?.type?.text ?? 'any')
}

/** What a factory of handlers is given, such as a store, is no handler. */
function isPlainValue(node: Syntax, values: Values): boolean {
  if (invocationAt(node) || closureAt(node)) return false
  const symbol = values.definitionOf(node)?.symbol
  return !symbol || !isRunnable(symbol)
}

/** How middleware is named: as it is written, unless it is a function with no name. */
export function guardName(node: Syntax): string[] {
  if (closureAt(node)) return []
  const call = invocationAt(node)
  const adapted = call && ADAPTER.test(call.name) && !ACCESS.test(call.name) ? only(call.arguments) : undefined
  if (adapted && !isString(adapted)) return guardName(adapted)
  return [quoted(node, 60).replace(/^\.\.\.|\.\.\.$/, '')]
}

/** The outline has no symbol for a function inside another, or for a route in a chain, so one is made. */
export function inlineHandler(closure: Syntax, title: string, values: Values): Definition | undefined {
  const file = values.fileOf(closure)
  const { body } = closureAt(closure) ?? {}
  const holder = file?.symbolAt(closure)
  if (!file || !body) return undefined
  if (holder?.body === body) return { symbol: holder, file }
  const declaration = read(file.language.declarations, closure) ?? { kind: 'route', name: undefined, body }
  const { name: nameNode, extent = closure, decorators = [], title: _, ...details } = declaration
  const name = nameNode?.text ?? title
  const symbol: CodeSymbol = {
    ...details,
    path: file.path,
    name,
    shortName: name,
    fullName: name,
    nameNode,
    nodes: [extent],
    clauses: [{ ...declaration, node: closure }],
    decorators,
    top: extent.line,
    start: extent.line,
    end: closure.endLine,
    members: [],
  }
  return { symbol, file }
}
