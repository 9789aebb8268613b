import type { Frame, Runtime } from './frames.ts'

/** What an error says of itself. */
export interface Header {
  type?: string
  message: string
  /** Where it was raised, for a runtime that says so beside the message. */
  origin?: Frame
}

const TYPE =
  /(?<![\w.:$\\])((?:[\w$]+(?:\.|::|\\))*(?:[A-Z][\w$]*)?(?:Error|Exception|Throwable|Fault|Failure)(?:\$\w+)?)/.source
/** `TypeError [CODE]: message`, Rails' `NameError (message):`, Sinatra's `NameError - message:`, or the type alone. */
const TYPED = new RegExp(`${TYPE}(?: \\[\\w+\\]| \\((?:0x)?[\\dA-F]+\\))?(?:: ?(.*)| \\((.*)\\):| - (.*):|)$`)
/** Any class may be thrown, and then only its place on the line tells it from prose. */
const QUALIFIED =
  /^(?:Caused by: |Exception in thread "[^"]*" )?((?:[\w$]+(?:\.|::))*[A-Z][\w$]*)(?:: (.*)| \((.*)\):|)$/
const MOST_MESSAGE_LINES = 8

type Reader = (text: string, following: string[]) => Header | undefined
const READERS: Partial<Record<Runtime, Reader>> = { go, rust: panicIn, php, elixir, native }

/** The type and the message together, for a pattern that may be about either. */
export function fullTextOf({ type = '', message }: Header): string {
  return `${type}: ${message}`
}

/** Without its package. */
export function shortTypeOf({ type }: Header): string | undefined {
  return type?.split(/[.:\\]/).at(-1)
}

/** The error that `lines`, which stand before a run of frames, announce. */
export function headerBefore(lines: readonly string[], runtime: Runtime): Header | undefined {
  const texts = lines.map((line) => line.trim())
  for (const read of [READERS[runtime], typed, qualified]) {
    const found = texts.map((text, index) => read?.(text, texts.slice(index + 1, index + MOST_MESSAGE_LINES)))
    const header = found.findLast(Boolean)
    if (header) return header
  }
  return undefined
}

/** An error that stands alone on its line, as Python's does under its frames. */
export function headerIn(text: string): Header | undefined {
  return elixir(text) ?? qualified(text) ?? typed(text, [])
}

/** Whether the line begins another error, where it stands between two frames. */
export function isHeader(line: string, runtime: Runtime): boolean {
  const text = line.trim()
  return (READERS[runtime]?.(text, []) ?? typed(text, [])) !== undefined || /^(Caused by|\[cause\]):/.test(text)
}

function typed(text: string, following: string[]): Header | undefined {
  const [, type, ...messages] =
    TYPED.exec(text.replace(/^(Unhandled [eE]xception[.:]|Error:(?= \w+Error:)) */, '')) ?? []
  const message = messages.find((each) => each !== undefined)
  if (type === undefined || (message === undefined && !/[.A-Z].*[A-Z]/.test(type))) return undefined
  return { type, message: message?.trim() ? message : following.filter(Boolean).join(' ') }
}

function qualified(text: string): Header | undefined {
  const [, type, plain, bracketed] = QUALIFIED.exec(text) ?? []
  return type === undefined ? undefined : { type, message: plain ?? bracketed ?? '' }
}

function go(text: string): Header | undefined {
  const [, type, message] = /\b(panic|fatal error)(?: serving \S+| recovered)?: (.+)/.exec(text) ?? []
  return message === undefined ? undefined : { type, message: message.replace(/ \[recovered[^\]]*\]$/, '') }
}

/** A Rust panic names its line, even with no backtrace. */
export function panicIn(text: string, following: string[]): Header | undefined {
  const [, quoted, path, line] = /panicked at (?:'(.*)', )?(\S+\.rs):(\d+)(?::\d+)?:?$/.exec(text) ?? []
  if (path === undefined) return undefined
  const origin: Frame = { runtime: 'rust', path, line: Number(line), names: [] }
  return { type: 'panic', message: quoted ?? following[0] ?? '', origin }
}

function php(text: string): Header | undefined {
  const [, type, message = '', path, line] = /(?:Uncaught|Next) ([\w\\]+): (.*) in (\S+\.php):(\d+)$/.exec(text) ?? []
  if (path === undefined) return undefined
  return { type, message, origin: { runtime: 'php', path, line: Number(line), names: [] } }
}

function elixir(text: string): Header | undefined {
  const [, type, message = ''] = /\*\* \(([A-Z][\w.]*)\) (.*)/.exec(text) ?? []
  return type === undefined ? undefined : { type, message }
}

function native(text: string): Header | undefined {
  const [, type, message = ''] = /(\w+Sanitizer|SIG[A-Z]+)[:,] (.+?)(?: on (?:unknown )?address.*)?$/.exec(text) ?? []
  return type === undefined ? undefined : { type, message }
}

/** Ruby prints the message and the class after the first frame. */
export function rubyHeaderIn(text: string): Header | undefined {
  const rest = /:\d+:in [`'‘][^'’]+['’]: (.*)/.exec(text)?.[1]
  if (rest === undefined) return undefined
  const [, message = rest, type] = /^(.*) \(([A-Z][\w:]*)\)$/.exec(rest) ?? []
  return { type, message }
}
