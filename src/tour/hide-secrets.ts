import { unique } from '../base/collections.ts'
import { HIDDEN, hiderOf, holdsSecrets, secretsIn } from '../base/secrets.ts'
import { languageOf } from '../code/languages/registry.ts'
import type { Passage } from './passage.ts'
import type { Snippet, Tour } from './tour.ts'

type Hide = (text: string) => string

/** These name a thing, and a link or a look-up depends on them. */
const IDENTIFYING = new Set(
  'base head id from to stop start fingerprint absorbed path oldPath url files edges'.split(' '),
)
const TEMPLATE_FILE = /[._-](example|sample|template|dist|defaults?)\b/i
const SETTING = /^[\s#;-]{0,80}(?:export |ENV |set )?["']?([\w./:@-]{1,100}?)["']? {0,40}(?:=|: ) {0,40}(\S.*)$/
const SECRET_SETTING = /(pass(word|wd|phrase)?|pwd|secret|token|salt|(api|access|private|secret|app).?key(.?base)?)$/i
/** A value that stands for one given elsewhere, or that opens a block. */
const NO_VALUE = /^["']?([$<{[(|>%!*&~#:^]|\d+\.\d+\.\d|(true|false|null|none|read|write|inherit)\b|["',]*$)/i
/** A placeholder or a version. */
const NO_SECRET = /^["']?([$<{]|[~^]?\d+\.\d+\.\d)/
const COMMIT = /(?<=@|\/(?:blob|commit|tree)\/)[\da-f]{40}\b/g
const KEY_LINE = /^[\s"'`+#/*]{0,40}?([A-Za-z\d+/]{1,100}={0,2})(?:\\n)?[\s"'`+,;\\]{0,10}$/
const SHORTEST_KEY_LINE = 60

/** The tour with `[hidden]` for whatever looks like a secret, in its code and in every sentence that quotes it. */
export function hideSecrets(tour: Tour): Tour {
  const texts: string[] = []
  rewritten(tour, (text) => (texts.push(text), text))
  const code = tour.stops.flatMap(({ snippets }) => snippets.flatMap(textsOf))
  const hide = hiderFor([...texts, ...code])
  const stops = tour.stops.map((stop) => ({
    ...stop,
    snippets: stop.snippets.map(snippetWithoutSecrets),
    ...(stop.passages && { passages: stop.passages.map(passageWithoutSecrets) }),
  }))
  return rewritten({ ...tour, stops }, hide)
}

function passageWithoutSecrets(passage: Passage): Passage {
  if (passage.kind !== 'verbatim') return passage
  return { ...passage, lines: linesWithoutSecrets(`.${passage.language}`, passage.lines, 'template') }
}

export function snippetWithoutSecrets(snippet: Snippet): Snippet {
  const texts = linesWithoutSecrets(snippet.path, textsOf(snippet))
  const lines = snippet.lines.map((row, index) => {
    const text = texts[index] ?? ''
    return row.kind === 'skipped' || !text.includes(HIDDEN)
      ? row
      : { ...row, text: row.cut ? text.replace(/…?["']{1,2}$/, '') : text }
  })
  return { ...snippet, lines }
}

/** Consecutive lines of the file at `path`. In a file of secrets that is no template, every value is one. */
export function linesWithoutSecrets(path: string, lines: readonly string[], kind?: 'template'): string[] {
  const isAllSecret = !kind && holdsSecrets(path) && !TEMPLATE_FILE.test(path)
  const isSettings = [undefined, 'bash'].includes(languageOf(path)?.grammar)
  const hide = hiderFor(lines)
  return lines.map((line, index) => {
    const [, name = '', value] = ((isSettings || isAllSecret) && SETTING.exec(line)) || []
    const isValueSecret = isAllSecret || (SECRET_SETTING.test(name) && !NO_VALUE.test(value ?? '') && !isWords(value))
    if (isKeyLine(line, lines[index - 1])) return HIDDEN
    if (value !== undefined && isValueSecret) return hide(line.slice(0, -value.length)) + HIDDEN
    return isAllSecret && /\w/.test(line) && !isWords(line.trim()) && !/^\s*(\[.*\]|\S+:)$/.test(line)
      ? HIDDEN
      : hide(line)
  })
}

/** A line that was cut short gets its quotes closed, so that the start of a secret is still found. */
function textsOf({ lines }: Snippet): string[] {
  return lines.map((row) => (row.kind === 'skipped' ? '' : row.text + (row.cut ? `…"'` : '')))
}

/** Hides less than is hidden from a model: a reader needs the messages and names of fields that look like secrets. */
function hiderFor(texts: readonly string[]): Hide {
  const isName = (secret: string): boolean =>
    /^["'][\w-]{0,40}(password|secret|token|key)s?["']$/i.test(secret) && !/\d/.test(secret)
  const found = unique(texts).flatMap((text) => secretsIn(text.replace(COMMIT, '')))
  return hiderOf(found.filter((secret) => !isWords(secret) && !isName(secret) && !NO_SECRET.test(secret)))
}

function isWords(value = ''): boolean {
  return /^["'#]? ?[\p{L}']+,? [\p{L}']+ /u.test(value)
}

/** A line of a key's body, or the short one that ends it. */
function isKeyLine(line: string, previous = ''): boolean {
  const isFull = (text: string): boolean => {
    const body = KEY_LINE.exec(text)?.[1] ?? ''
    return body.length >= SHORTEST_KEY_LINE && (body.match(/[A-Z]/g)?.length ?? 0) > body.length / 4
  }
  return isFull(line) || (isFull(previous) && KEY_LINE.test(line))
}

/** A copy with each string at any depth passed through `hide`, except under the identifying keys. */
function rewritten<Value>(value: Value, hide: Hide): Value {
  if (typeof value === 'string') return hide(value) as Value
  if (Array.isArray(value)) return value.map((item: unknown) => rewritten(item, hide)) as Value
  if (typeof value !== 'object' || value === null) return value
  const entries = Object.entries(value).map(([key, item]: [string, unknown]) => [
    key,
    IDENTIFYING.has(key) ? item : rewritten(item, hide),
  ])
  return Object.fromEntries(entries) as Value
}
