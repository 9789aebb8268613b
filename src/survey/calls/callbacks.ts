import type { Definition } from '../../code/catalog.ts'
import { read } from '../../code/language.ts'
import type { Reference } from '../../code/references.ts'
import { closureAround } from '../../code/scope.ts'
import type { Syntax } from '../../code/syntax.ts'
import { argumentsOf } from './arguments.ts'
import { expressionOf, referencesInBody } from './site.ts'

/** How far above a value the call that takes it may be: an argument, in a list, in a call. */
const TAKER_REACH = 3
/** The methods that run a function which is an object. */
const RUNNING = /^(call|apply|[iI]nvoke|run|accept|get|test)$/

/** The name of the property that holds `value`, or of the function that it is passed to. */
export function takerOf(value: Syntax): string | undefined {
  const { entries, calls } = value.source.language
  const isValue = (node: Syntax | undefined): boolean => node?.start === value.start && node.end === value.end
  let around = value.parent
  for (let level = 0; around && level < TAKER_REACH; level++, around = around.parent) {
    const [entry, call] = [read(entries, around), read(calls, around)]
    if (isValue(entry?.value)) return entry?.key?.text
    if (call) return call.name && call.name.end <= value.start ? call.name.text : undefined
  }
  return undefined
}

/** Whether the code takes only the name or the type of what it mentions, which therefore does not run. */
export function isOnlyNamed(reference: Reference): boolean {
  const { node, call } = reference
  if (call) return false
  const value = expressionOf(reference)
  return (
    takerOf(value) === 'nameof' ||
    value.parent?.type === 'type_query' ||
    /^\.(?:__(?:name|qualname|doc)__)\b/.test(node.source.text.slice(node.end, node.end + 16))
  )
}

/** Where the callee of `taking` calls the function that `handed` names as one of its arguments. */
export function callBack(handed: Reference, taking: { to: Definition; reference: Reference }): Reference | undefined {
  const { symbol, file } = taking.to
  const { call } = taking.reference
  if (!call?.node.contains(handed.node) || !symbol.body) return undefined
  const value = expressionOf(handed)
  const [name] =
    [...(argumentsOf(call, symbol) ?? [])].find(
      ([, argument]) => argument.end === value.end && value.start - argument.start <= '::'.length,
    ) ?? []
  if (name === undefined) return undefined
  // A call in an inner function may come at any time, or never.
  return referencesInBody(taking.to).find(
    (each) =>
      each.call &&
      (each.receiver ? each.receiver.text === name && RUNNING.test(each.name) : each.name === name) &&
      !symbol.body?.contains(closureAround(each.node) ?? file.root),
  )
}
