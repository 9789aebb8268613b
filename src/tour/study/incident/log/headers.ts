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
  return READERS.elixir?.(text, []) ?? qualified(text, []) ?? typed(text, [])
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

function qualified(text: string, _following: string[]): Header | undefined {
  const [, type, plain, bracketed] = QUALIFIED.exec(text) ?? []
  return type === undefined ? undefined : { type, message: plain ?? bracketed ?? '' }
}

const READERS: Partial<Record<Runtime, (text: string, following: string[]) => Header | undefined>> = {
  go(text) {
    const [, type, message] = /\b(panic|fatal error)(?: serving \S+| recovered)?: (.+)/.exec(text) ?? []
    return message === undefined ? undefined : { type, message: message.replace(/ \[recovered[^\]]*\]$/, '') }
  },
  rust(text, following) {
    const [, quoted, path, line] = /panicked at (?:'(.*)', )?(\S+\.rs):(\d+)(?::\d+)?:?$/.exec(text) ?? []
    if (path === undefined) return undefined
    const origin: Frame = { runtime: 'rust', path, line: Number(line), names: [] }
    return { type: 'panic', message: quoted ?? following[0] ?? '', origin }
  },
  php(text) {
    const [, type, message = '', path, line] = /(?:Uncaught|Next) ([\w\\]+): (.*) in (\S+\.php):(\d+)$/.exec(text) ?? []
    if (path === undefined) return undefined
    return { type, message, origin: { runtime: 'php', path, line: Number(line), names: [] } }
  },
  elixir(text) {
    const [, type, message = ''] = /\*\* \(([A-Z][\w.]*)\) (.*)/.exec(text) ?? []
    return type === undefined ? undefined : { type, message }
  },
  native(text) {
    const [, type, message = ''] = /(\w+Sanitizer|SIG[A-Z]+)[:,] (.+?)(?: on (?:unknown )?address.*)?$/.exec(text) ?? []
    return type === undefined ? undefined : { type, message }
  },
}

/** A Rust panic with no backtrace still names its line. */
export function panicIn(text: string, following: string[]): Header | undefined {
  return READERS.rust?.(text, following)
}

/** Ruby prints the message and the class after the first frame. */
export function rubyHeaderIn(text: string): Header | undefined {
  const rest = /:\d+:in [`'‘][^'’]+['’]: (.*)/.exec(text)?.[1]
  if (rest === undefined) return undefined
  const [, message = rest, type] = /^(.*) \(([A-Z][\w:]*)\)$/.exec(rest) ?? []
  return { type, message }
}
