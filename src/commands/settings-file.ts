import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml'
import * as z from 'zod'
import { encodingOf } from '../base/encoding.ts'
import { messageOf, UserError } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { nearest } from '../base/nearest.ts'
import { shorten } from '../base/prose.ts'
import { settingsSchema } from './settings-schema.ts'
import { DEFAULT_SETTINGS, type Settings } from './settings-values.ts'

type Path = readonly PropertyKey[]

const MOST_FAULTS = 5
const LONGEST_ECHO = 60
const BOOLEANS = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
])

export function parseSettings(bytes: Buffer, file: string, log: Log): Settings {
  const text = decode(bytes, file)
  if (text.trimStart().startsWith('```'))
    throw new UserError(`${file} is in a Markdown code fence: remove the lines of backticks.`)
  const lineCounter = new LineCounter()
  // Every scalar is read as text, so that a label named `1.10` or `no` stays as it was written.
  const document = parseDocument(text, { lineCounter, schema: 'failsafe', prettyErrors: false })
  const at = (offset: number): string => `${file}, line ${lineCounter.linePos(offset).line}`
  checkSyntax(document, at)

  const warnOfKey = (path: Path, key: string, known: string[]): void => {
    const guess = nearest(key, known)
    const advice = guess ? `Did you mean "${guess}"?` : `The keys here are ${known.join(', ')}.`
    log.warn(
      `${at(offsetOf(document, [...path, key]))}: "${shorten(key, LONGEST_ECHO)}" is no setting, and is ignored. ${advice}`,
    )
  }
  const written = tidied(valueOf(document, file), settingsSchema.optional(), [], warnOfKey)
  const result = settingsSchema.safeParse(written ?? {}, { reportInput: true })
  if (!result.success) {
    const faults = result.error.issues.slice(0, MOST_FAULTS).map(({ path, message, input }) => {
      const name = path.filter((key) => typeof key === 'string').join('.') || 'the file'
      const found = typeof input === 'string' && input ? `, not "${shorten(input, LONGEST_ECHO)}"` : ''
      return `${at(offsetOf(document, path))}: ${name} ${input === undefined ? 'is missing' : message}${found}.`
    })
    throw new UserError(faults.join(' '))
  }
  return settingsOf(result.data)
}

function checkSyntax(document: Document, at: (offset: number) => string): void {
  const [error] = document.errors
  if (error) throw new UserError(`${at(error.pos[0])}: this is not valid YAML. ${error.message}.`)
  const tag = document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED')
  if (tag) throw new UserError(`${at(tag.pos[0])}: put quotes around a value that begins with "!".`)
  visit(document, {
    Alias(_, alias) {
      if (alias.resolve(document)) return
      throw new UserError(`${at(alias.range?.[0] ?? 0)}: put quotes around a value that begins with "*".`)
    },
  })
}

function settingsOf(written: z.infer<typeof settingsSchema>): Settings {
  const {
    'ignore-changes': ignoreChanges = [],
    'public-ticket-text': publicTicketText,
    'narrate-forks': narrateForks,
    skip,
    ...rest
  } = written
  return {
    ...DEFAULT_SETTINGS,
    ...rest,
    ignoreChanges,
    publicTicketText,
    narrateForks,
    skip: { ...DEFAULT_SETTINGS.skip, ...skip },
  }
}

/** A no-break space counts as a space. */
function decode(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes)
  if (!encoding) throw new UserError(`${file} is not text in UTF-8 or UTF-16: save it as UTF-8.`)
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n').replaceAll('\u00A0', ' ')
  // A stray byte in a comment changes nothing.
  const line = text.split('\n').findIndex((each) => /^[^#]*\uFFFD/.test(each))
  if (line >= 0) throw new UserError(`${file}, line ${line + 1}: this is not UTF-8 text. Save the file as UTF-8.`)
  return text
}

function valueOf(document: Document, file: string): unknown {
  try {
    return document.toJS({ mapAsMap: true })
  } catch (error) {
    throw new UserError(`${file}: ${messageOf(error)}.`)
  }
}

/** Forgives what has only one meaning: letter case, an empty value, one item for a list. Unknown keys are left out. */
function tidied(
  value: unknown,
  schema: z.core.$ZodType,
  path: Path,
  onUnknown: (path: Path, key: string, known: string[]) => void,
): unknown {
  if (schema instanceof z.ZodOptional) {
    const isEmpty = value === null || (typeof value === 'string' && /^(|~|null)$/.test(value))
    return isEmpty ? undefined : tidied(value, schema.unwrap(), path, onUnknown)
  }
  if (schema instanceof z.ZodArray) {
    if (!Array.isArray(value)) return [tidied(value, schema.element, path, onUnknown)]
    return value.map((item, index) => tidied(item, schema.element, [...path, index], onUnknown))
  }
  if (schema instanceof z.ZodObject && value instanceof Map) {
    const shape = new Map(Object.entries<z.core.$ZodType>(schema.shape))
    const entries = [...(value as Map<unknown, unknown>)].flatMap(([written, item]): [string, unknown][] => {
      const key = String(written)
      const own = shape.get(key.trim().toLowerCase())
      if (!own && key !== '$schema') onUnknown(path, key, [...shape.keys()])
      const tidy = own && tidied(item, own, [...path, key], onUnknown)
      return tidy === undefined ? [] : [[key.trim().toLowerCase(), tidy]]
    })
    return Object.fromEntries(entries)
  }
  if (typeof value !== 'string') return value
  const word = value.trim().toLowerCase()
  if (schema instanceof z.ZodBoolean) return BOOLEANS.get(word) ?? value
  return schema instanceof z.ZodEnum && schema.options.includes(word) ? word : value
}

/** Where the last key of `path` that the file has is written. */
function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents
  let offset = 0
  for (const key of path) {
    const isKey = (own: unknown): boolean =>
      isScalar(own) && String(own.value).toLowerCase() === String(key).toLowerCase()
    const pair = isMap(node) && typeof key === 'string' ? node.items.find((item) => isKey(item.key)) : undefined
    node = pair ? pair.value : isSeq(node) ? node.items[Number(key)] : typeof key === 'number' ? node : undefined
    const place = pair ? pair.key : node
    if (isNode(place)) offset = place.range?.[0] ?? offset
  }
  return offset
}
