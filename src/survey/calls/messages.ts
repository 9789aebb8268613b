import { only } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import type { Reference } from '../../code/references.ts'
import { pathOfType } from '../../code/type-text.ts'
import type { Workspace } from '../../code/workspace.ts'
import { referencesInBody } from './site.ts'

const SENDING = /^(send|publish|publishEvent|dispatch|execute)(Async)?$/i
const HANDLING = ['Handle', 'HandleAsync', 'Consume', 'handle', 'execute', '__invoke']

/** The calls by which a function gives a command to a bus or a mediator, each with the one handler that takes its type. */
export function messagesSentBy(
  workspace: Workspace,
  { symbol, file }: Definition,
): { reference: Reference; to: Definition; message: string }[] {
  if (!symbol.body || !/send|publish|dispatch|execute/i.test(symbol.body.text)) return []
  const { names } = workspace
  return referencesInBody({ symbol, file }).flatMap((reference) => {
    const argument = reference.receiver && SENDING.test(reference.name) ? reference.call?.arguments[0] : undefined
    const sent =
      argument && !workspace.resolver.resolve(reference) ? workspace.resolver.typeOf(argument, reference) : undefined
    const message = sent?.definitions[0]?.symbol
    if (!message) return []
    const handlers = HANDLING.flatMap((name) => names.named(name, file))
    const to = only(handlers.filter((each) => messageTakenBy(workspace, each)?.symbol === message))
    return to ? { reference, to, message: message.name } : []
  })
}

export function messageTakenBy(workspace: Workspace, { symbol, file }: Definition): Definition | undefined {
  const path =
    symbol.body && HANDLING.includes(symbol.shortName) && pathOfType(symbol.parameters?.[0]?.type?.text ?? '')
  return path ? workspace.names.typeSpelled({ path, file, holder: symbol }).definitions[0] : undefined
}
