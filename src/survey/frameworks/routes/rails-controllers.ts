import type { Definition } from '../../../code/catalog.ts'
import { callsOf, type Invocation } from '../reading/invocations.ts'
import { literalsOf } from '../reading/literals.ts'
import type { Values } from '../reading/values.ts'
import { isChosen } from './blocks.ts'
import { ACCESS, nameOfGuard } from './framework.ts'
import type { Handling } from './handlers.ts'

/** A controller's action, and the `before_action` filters that run for it, inherited ones first. */
export function railsAction(path: string, action: string, values: Values): Handling {
  const file = values.workspace.file(path)
  const symbol = file?.symbols.find(({ kind, shortName }) => kind === 'class' && shortName.endsWith('Controller'))
  if (!file || !symbol) return { guards: [] }
  let guards: string[] = []
  for (const { name, options, arguments: given } of values
    .ancestry({ symbol, file })
    .toReversed()
    .flatMap(settingsOf)) {
    const [, variant] = /^(skip_|prepend_|append_|)before_(?:action|filter)$/.exec(name) ?? []
    if (variant === undefined) continue
    const names = given.flatMap(literalsOf)
    const others = guards.filter((guard) => !names.includes(nameOfGuard(guard)))
    const condition = ['if', 'unless'].find((key) => options.has(key))
    const limited = (key: string): string[] => names.map((each) => `${each} ${key} …`)
    const isOn = isChosen(action, options)
    // Declaring a filter again replaces it.
    const added = variant !== 'skip_' ? (condition ? limited(condition) : names) : condition ? limited('unless') : []
    if (isOn) guards = variant === 'prepend_' ? [...added, ...others] : [...others, ...added]
    else if (variant !== 'skip_') guards = others
  }
  // What a whole application does before each action is told only where it seems to decide who may pass.
  const own = settingsOf({ symbol, file }).flatMap((call) => call.arguments.flatMap(literalsOf))
  return {
    handler: values.member({ symbol, file }, action),
    guards: guards.filter((name) => own.includes(nameOfGuard(name)) || ACCESS.test(name)),
  }
}

/** The calls in a class's body, or in a concern's `included` block. */
function settingsOf({ symbol }: Definition): Invocation[] {
  const calls = callsOf(symbol.clauses[0]?.node.field('body'))
  return calls.flatMap((call) => (call.name === 'included' ? callsOf(call.block) : call))
}
