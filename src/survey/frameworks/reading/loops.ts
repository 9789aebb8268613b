import { read } from '../../../code/language.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { closureAt, entriesOf, invocationAt } from './invocations.ts'
import { isList } from './literals.ts'
import type { Values } from './values.ts'

interface Loop {
  variable: Syntax
  list: Syntax
}

const MOST_NESTED_LOOPS = 2

/** Reads `node` once for each item of the loops around it, where the code spells their lists out. */
export function inEachPass<Found>(node: Syntax, values: Values, find: () => Found[]): Found[] {
  const around = node.closest((each) => !values.assumed.has(each) && loopAt(each))
  const loop = around && values.assumed.size < MOST_NESTED_LOOPS ? loopAt(around) : undefined
  const list = loop && values.origin(loop.list)
  if (!around || !loop || !list || !isList(list) || (values.passesLeft -= list.parts.length) < 0) return find()
  const found = list.parts.flatMap((item) => {
    values.assumed.set(around, namesIn(loop.variable, item, values))
    return inEachPass(node, values, find)
  })
  values.assumed.delete(around)
  return found
}

/** A variable may be a pattern that takes the item apart. */
function namesIn(variable: Syntax, item: Syntax, values: Values): Map<string, Syntax | undefined> {
  if (variable.parts.length === 0) return new Map([[variable.text, item]])
  const whole = values.origin(item)
  return new Map(
    variable.parts.map(({ text }, index) => [text, isList(whole) ? whole.parts[index] : entriesOf(whole).get(text)]),
  )
}

function loopAt(node: Syntax): Loop | undefined {
  const shape = read(node.source.language.statements, node)
  if (shape?.kind === 'for') return shape.target && shape.subject && { variable: shape.target, list: shape.subject }
  const parameters = closureAt(node)?.parameters
  const taker = parameters && (invocationAt(node.parent) ?? invocationAt(node.parent?.parent))
  if (!parameters || !taker?.receiver || !/^(forEach|each)$/.test(taker.name)) return undefined
  const first = parameters.parts[0] ?? parameters
  return { variable: first.field('pattern') ?? first, list: taker.receiver }
}
