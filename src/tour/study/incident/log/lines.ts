import { stripVTControlCharacters } from 'node:util'

/** The rest of a longer line is data, not a frame or a message. */
const LONGEST_LINE = 1000
const LONGEST_RECORD = 50_000
const MOST_WRAPPINGS = 4
/** The fields of a structured log that may tell of an error, in the order in which a plain log would print them. */
const TELLING_FIELDS = [
  /^(@?m|@mt|msg|message|log|text(Payload)?|event|body|line)$/i,
  /^(@x|err(or)?|exc(eption)?|exc_(info|text)|panic|cause|detail|(error|exception)[._]?message)$/i,
  /stack|traceback|backtrace|^trace$/i,
]

/** What loggers, containers and CI put before each line. */
const PREFIX = new RegExp(
  `^(?:${[
    /[A-Z], \[[^\]]{10,60}\] +[A-Z]+ -- [\w:]{0,40}:/,
    /[A-Z][a-z]{2} +\d\d? \d\d:\d\d:\d\d [\w.-]+ [\w./-]+(?:\[\d+\])?:/,
    /\[?\d{4}[-/]\d\d[-/]\d\d[T ]\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z| ?[+-]\d\d:?\d\d| UTC)?\]?:?(?: -)?/,
    /\[?\d\d:\d\d:\d\d(?:[.,]\d+)?\]?/,
    /std(?:out|err) [FP]/,
    /(?:\d+\|)?[\w.-]{1,60} {0,30}\|/,
    /[a-z]+\[[\w.]{1,30}\]:/,
    /\[(?!cause\]|errors\])[\w .:/@#-]{1,80}\]:?/,
    /(?:TRACE|DEBUG|INFO|WARN|WARNING|ERROR|FATAL|SEVERE|CRITICAL)(?: {1,4}-)?:?/,
    /(?:>+|#{2}\[error\])/,
  ]
    .map(({ source }) => source)
    .join('|')})(?: |\\t|$)`,
)

/** The lines as the program wrote them, without what carried them here. */
export function plainLines(log: string, wrappings = 0): string[] {
  const whole = wrappings < MOST_WRAPPINGS && /^\s*[[{]\s*\n/.test(log) ? textsInJson(log) : undefined
  if (whole) return whole.flatMap((text) => plainLines(text, wrappings + 1))
  return log.split(/\r\n|[\n\r\u2028]/).flatMap((raw) => {
    const inner = wrappings < MOST_WRAPPINGS ? unwrapped(raw) : undefined
    return inner ? inner.flatMap((text) => plainLines(text, wrappings + 1)) : withoutPrefix(raw)
  })
}

function withoutPrefix(raw: string): string {
  let line = stripVTControlCharacters(raw.slice(0, 2 * LONGEST_LINE))
    .replace(/[\u00A0\u202F]/g, ' ')
    .replace(/[\p{Cf}\0]/gu, '')
    .slice(0, LONGEST_LINE)
  for (let found = PREFIX.exec(line); found; found = PREFIX.exec(line)) line = line.slice(found[0].length)
  return line.trimEnd()
}

/** The texts that one line of JSON, logfmt or syslog holds. */
function unwrapped(line: string): string[] | undefined {
  const start = line.indexOf('{"')
  // An error's own message may quote JSON.
  const json =
    start < 0 || /(Error|Exception): /.test(line.slice(0, start))
      ? undefined
      : textsInJson(line.slice(start, line.lastIndexOf('}') + 1))
  if (json) return start > 0 ? [line.slice(0, start), ...json] : json
  const fields = /\b(?:level|lvl|severity)=\w|\b(?:msg|err|error)="/.test(line) ? fieldsIn(line) : []
  if (fields.length > 0) return fields
  if (line.includes('#012')) return [line.replaceAll('#012', '\n').replaceAll('#011', '\t')]
  // A Windows path has `\n` in it too, but no frame follows that.
  if (!/\\n(?:\\t| {2}|goroutine |Traceback )/.test(line)) return undefined
  const escapes: Record<string, string> = { n: '\n', t: '\t', r: '' }
  return [line.replace(/\\([ntr"\\])/g, (_, letter: string) => escapes[letter] ?? letter)]
}

/** logfmt quotes a value as JSON does. */
function fieldsIn(line: string): string[] {
  const pairs = [...line.slice(0, LONGEST_RECORD).matchAll(/(?<![\w.])([\w.]{1,40})=("(?:[^"\\]|\\.)*")/g)]
  return textsInJson(`{${pairs.map(([, key, value]) => `"${key}":${value}`).join()}}`) ?? []
}

function textsInJson(text: string): string[] | undefined {
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch {
    return undefined
  }
  return textsIn(value, 0, false).map((each) => each.replace(/\r?\n$/, ''))
}

function textsIn(value: unknown, depth: number, isTelling: boolean): string[] {
  if (typeof value === 'string') return isTelling || /\n\s+(at|File|from) /.test(value) ? [value] : []
  if (typeof value !== 'object' || value === null || depth > 2 * MOST_WRAPPINGS) return []
  if (Array.isArray(value)) return value.flatMap((item: unknown) => textsIn(item, depth + 1, isTelling))
  const rankOf = (key: string): number => TELLING_FIELDS.findIndex((field) => field.test(key))
  return Object.entries(value)
    .sort(([a], [b]) => rankOf(a) - rankOf(b))
    .flatMap(([key, item]: [string, unknown]) => textsIn(item, depth + 1, rankOf(key) >= 0))
}
