import { type Call, type Parameter, read } from '../../code/language.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import { stepsOf } from '../../code/type-text.ts'

const SPREAD = /^(\*|\.\.\.)|\.\.\.$/
/** Elsewhere, `name: value` among the arguments is part of a map. */
const NAMED = /argument$|^pair$/

/** What a call gives each parameter, by name. Nothing where a spread or a pipe hides that. */
export function argumentsOf(call: Call, callee: CodeSymbol): Map<string, Syntax> | undefined {
  const { parameters = [], takesReceiver, owner } = callee
  if (call.isOpen || call.kind === 'render' || call.arguments.some(({ text }) => SPREAD.test(text))) return undefined
  const isThroughType = takesReceiver && [owner, 'Self'].includes(stepsOf(call.receiver?.text ?? '-').at(-1))
  const given = new Map<string, Syntax>()
  const places = parameters.slice(0, placesAmong(parameters))
  for (const argument of call.arguments.slice(Number(isThroughType ?? false))) {
    const entry = NAMED.test(argument.type) ? read(argument.source.language.entries, argument) : undefined
    const named = parameters.find(({ name }) => name.replace('$', '') === entry?.key?.text.replace(/:$/, ''))
    const parameter = named ?? (entry && argument.type !== 'pair' ? undefined : places.shift())
    if (parameter) given.set(parameter.name, (named && entry?.value) ?? unwrapped(argument))
  }
  return given
}

function placesAmong(parameters: readonly Parameter[]): number {
  const end = parameters.findIndex(({ isRest, node }) => isRest === true || node.type === 'keyword_parameter')
  return end < 0 ? parameters.length : end
}

function unwrapped(argument: Syntax): Syntax {
  return (/^(value_)?argument$/.test(argument.type) ? argument.parts.at(-1) : undefined) ?? argument
}
