import { append } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import { type Reference, referenceAt } from '../../code/references.ts'
import type { SourceFile } from '../../code/source-file.ts'
import { type CodeSymbol, isRunnable } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import type { Workspace } from '../../code/workspace.ts'
import { referencesInBody } from './site.ts'

/** The functions that listen for each event, by its name. */
export type Listeners = ReadonlyMap<string, Definition[]>

const LISTENER_MARK = /^@(?:[\w.]+\.)?(?:receiver|OnEvent|\w*EventListener|\w+\.connect)\b/
const MARKED_EVENT = /^@(?:[\w.]+\.)?(?:(?:receiver|OnEvent)\(\s*([^,()\s]+)|(\w+)\.connect\b)/
/** `bus.on(event, listener)`, and Python's `signal.connect(listener)`. */
const SUBSCRIPTION =
  /\.(?:(?:on|once|addListener|subscribe)\(\s{0,20}([^,()\s]{1,80}),\s{0,20}|connect\()([\w.]{1,80})(?=[,)]|\.bind\()/g
const EMITTING = /^(emit|emitAsync|publish|trigger|publishEvent)$/
/** Every stream and socket has these, so the name does not tell whose event it is. */
const COMMON =
  /^['"`](error|data|end|close|open|change|message|ready|done|finish|start|stop|exit|update|connect\w*)['"`]$/
/** What it emits is heard at the other end. */
const REMOTE = /socket|\b(io|ws)\b/i

/** The decorator by which a function listens for an event or a signal. */
export function listenerMarkOf({ decorators }: CodeSymbol): Syntax | undefined {
  return decorators.find(({ text }) => LISTENER_MARK.test(text))
}

export function listenersIn(workspace: Workspace, files: readonly SourceFile[]): Listeners {
  const listeners = new Map<string, Definition[]>()
  for (const file of files) {
    for (const symbol of file.symbols) {
      const mark = listenerMarkOf(symbol)
      const [, named, signal] = MARKED_EVENT.exec(mark?.text ?? '') ?? []
      const event = named ?? signal ?? (mark?.text.includes('(') === false && symbol.parameters?.[0]?.type?.text)
      if (event) append(listeners, keyOf(event, file), { symbol, file })
    }
    const { text } = file.root.source
    for (const { 0: whole, 1: named, index } of text.matchAll(SUBSCRIPTION)) {
      const event = named ?? (file.language.family === 'python' ? file.root.leafAt(index - 1).text : undefined)
      const reference = event === undefined ? undefined : referenceAt(file, file.root.leafAt(index + whole.length - 1))
      const found = reference && workspace.resolver.resolve(reference)
      if (event && found && !found.inferred && isRunnable(found.symbol))
        append(listeners, keyOf(event, file), { symbol: found.symbol, file: found.file })
    }
  }
  return listeners
}

/** The calls by which a function announces an event, each with a function that listens for one of that name. */
export function eventsSentBy(
  workspace: Workspace,
  listeners: Listeners,
  { symbol, file }: Definition,
): { reference: Reference; to: Definition; event: string }[] {
  if (listeners.size === 0 || !symbol.body || !/emit|publish|trigger|\.send/.test(symbol.body.text)) return []
  return referencesInBody({ symbol, file }).flatMap((reference) => {
    const event = eventOf(workspace, reference)
    return event ? (listeners.get(keyOf(event, file)) ?? []).map((to) => ({ reference, to, event })) : []
  })
}

function eventOf({ resolver }: Workspace, reference: Reference): string | undefined {
  const { call, receiver, name, file } = reference
  if (!call || !receiver || REMOTE.test(receiver.text)) return undefined
  if (file.language.family === 'python' && /^send(_robust)?$/.test(name)) return receiver.text
  const [first] = call.arguments
  if (!first || !EMITTING.test(name) || COMMON.test(first.text)) return undefined
  if (name === 'publishEvent') return resolver.typeOf(first, reference)?.spelling.path.at(-1)
  // A variable's name says nothing of the event that it holds.
  return /^['"`]|[A-Z]\w*\.\w+$|^[A-Z_]+$/.test(first.text) ? first.text : undefined
}

/** A signal is known by its last name, however a file imports it. */
function keyOf(event: string, { language: { family } }: SourceFile): string {
  const isSignal = family === 'python' && /^[a-z_][\w.]*$/.test(event)
  return `${family} ${isSignal ? event.replace(/.*\./, '') : event.replace(/['`]/g, '"')}`
}
