import { only } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import { Names, type Type } from '../../code/names.ts'
import { type Reference, referencesIn } from '../../code/references.ts'
import { pathOfType } from '../../code/type-text.ts'
import type { Workspace } from '../../code/workspace.ts'

const SENDING = /^(send|publish|publishEvent|dispatch|execute)(Async)?$/i
const HANDLING = ['Handle', 'HandleAsync', 'Consume', 'handle', 'execute', '__invoke']

/** The calls by which a function gives a command to a bus or a mediator, each with the one handler that takes its type. */
export function messagesSentBy(
  workspace: Workspace,
  { symbol, file }: Definition,
): { reference: Reference; to: Definition; message: string }[] {
  if (!symbol.body || !/send|publish|dispatch|execute/i.test(symbol.body.text)) return []
  const names = new Names(workspace)
  return referencesIn(file, symbol.body).flatMap((reference) => {
    const argument = reference.receiver && SENDING.test(reference.name) ? reference.call?.arguments[0] : undefined
    const sent =
      argument && !workspace.resolver.resolve(reference) ? workspace.resolver.typeOf(argument, reference) : undefined
    const message = sent?.definitions[0]?.symbol
    if (!message) return []
    const takenBy = (handler: Definition): Type | undefined => {
      const path = pathOfType(handler.symbol.parameters?.[0]?.type?.text ?? '')
      return path && path.at(-1) === message.shortName
        ? names.typeSpelled({ path, file: handler.file, holder: handler.symbol })
        : undefined
    }
    const handlers = HANDLING.flatMap((name) => names.named(name, file))
    const to = only(handlers.filter((each) => each.symbol.body && takenBy(each)?.definitions[0]?.symbol === message))
    return to ? { reference, to, message: message.name } : []
  })
}
