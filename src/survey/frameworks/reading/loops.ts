import { read } from '../../../code/language.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { entriesOf, type Invocation, invocationAt } from './invocations.ts'
import { isList } from './literals.ts'
import type { Values } from './values.ts'

const MOST_ITEMS = 200

/** A call in a loop over a list that the code spells out, once for each item. Any other call is left as it is. */
export function unrolled(call: Invocation, values: Values): Invocation[] {
  const { variable, list } = loopAt(call.node.closest((around) => loopAt(around).list))
  const items = list && values.origin(list)
  if (!variable || !items || !isList(items) || items.parts.length > MOST_ITEMS) return [call]
  return items.parts.map((each) => {
    const item = values.origin(each)
    const filled = (argument: Syntax): Syntax => {
      if (argument.text === variable.text) return each
      const { receiver, name } = read(argument.source.language.members, argument) ?? {}
      const position = variable.parts.findIndex(({ text }) => text === argument.text)
      if (position >= 0 && isList(item)) return item.parts[position] ?? argument
      const key = position >= 0 ? argument.text : receiver?.text === variable.text ? name?.text : undefined
      return entriesOf(item).get(key ?? '') ?? argument
    }
    return {
      ...call,
      arguments: call.arguments.map(filled),
      options: new Map([...call.options].map(([key, value]) => [key, filled(value)])),
    }
  })
}

function loopAt(node: Syntax | undefined): { variable?: Syntax; list?: Syntax } {
  if (!node) return {}
  const { statements, closures } = node.source.language
  const shape = read(statements, node)
  if (shape?.kind === 'for') return { variable: shape.target, list: shape.subject }
  const parameters = read(closures, node)?.parameters
  const taker = parameters && invocationAt(node.parent?.parent)
  const first = parameters?.parts[0] ?? parameters
  return taker?.name === 'forEach' ? { variable: first?.field('pattern') ?? first, list: taker.receiver } : {}
}
