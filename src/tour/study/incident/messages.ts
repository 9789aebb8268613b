import { maxBy, sum, unique } from '../../../base/collections.ts'
import { onOneLine } from '../../../base/prose.ts'
import { read } from '../../../code/language.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { Syntax } from '../../../code/syntax.ts'

/** A string in the code that spells part of a message. */
export interface Wording {
  file: SourceFile
  node: Syntax
  /** Where in the message it begins and ends. */
  start: number
  end: number
  /** How many of the message's characters it spells itself. */
  spelled: number
  /** What the message has in place of each of its placeholders. */
  values: { name: string; value: string }[]
}

type Fit = Omit<Wording, 'file' | 'node'>
type Piece = { string: string } | { value: string }

/** Fixed texts with a placeholder between each two. */
interface Template {
  texts: string[]
  holes: (string | undefined)[]
}

const PLACEHOLDER = /[$#%]?\{\{?([^{}]{0,80})\}\}?|%(?:\((\w+)\))?[-+#\d.[\]]{0,8}[a-zA-Z]|\$([a-zA-Z_][\w>-]{0,40})/g
const QUOTES = /^(?:[a-zA-Z$@]{0,3}#{0,3}(?:"""|'''|["'`]))|(?:"""|'''|["'`])#{0,3}$/g
const JOINING = /^(binary_(expression|operator)|additive_expression|concatenated_string|chained_string|binary)$/
const LONGEST_STRING = 2000
/** In characters. A shorter string may be in any message, unless it is all of it. */
const FEWEST_SPELLED = 10
const MOST_OCCURRENCES = 300

/** The strings of `file` that fit `message`. */
export function wordingsIn(file: SourceFile, message: string): Wording[] {
  const { source } = file.root
  const plain = onOneLine(message)
  // Two words in a row are rare enough to find the few strings worth reading.
  const words = plain.split(' ')
  const phrases = words.length < 4 ? words : words.slice(1).map((word, index) => `${words[index]} ${word}`)
  const probes = unique([...phrases, ...words.filter((word) => word.length >= FEWEST_SPELLED)])
    .map((probe) => /[\p{L}\p{N}].*[\p{L}\p{N}]/u.exec(probe)?.[0] ?? '')
    .filter((probe) => probe.length > 2)
  const strings = new Set<Syntax>()
  for (const probe of probes) {
    let at = source.text.indexOf(probe)
    for (let count = 0; at >= 0 && count < MOST_OCCURRENCES; count++, at = source.text.indexOf(probe, at + 1)) {
      const string = stringAround(file.root.leafAt(at))
      if (string) strings.add(string)
    }
  }
  return [...strings].flatMap((node) => {
    const fit =
      node.text.length <= LONGEST_STRING ? fitted(templateOf(piecesOf(node), argumentsAfter(node)), plain) : undefined
    return fit ? { file, node, ...fit } : []
  })
}

/** The wordings that together spell the most of a message, from left to right: an error and those that wrap it. */
export function bestCover(wordings: readonly Wording[]): Wording[][] {
  const parts: Wording[][] = []
  let left = wordings
  for (let best = maxBy(left, ({ spelled }) => spelled); best; best = maxBy(left, ({ spelled }) => spelled)) {
    const { start, end, spelled } = best
    parts.push(left.filter((each) => each.start === start && each.end === end && each.spelled === spelled))
    left = left.filter((each) => each.end <= start || each.start >= end)
  }
  return parts.sort((a, b) => (a[0]?.start ?? 0) - (b[0]?.start ?? 0))
}

/** With the strings and values that it is joined to. */
function stringAround(leaf: Syntax): Syntax | undefined {
  const { strings } = leaf.source.language
  let string: Syntax | undefined
  for (let node: Syntax | undefined = leaf; node; node = node.parent) {
    if (node.isComment) return undefined
    if (strings.includes(node.type) || (string && string.parent === node && isJoining(node))) string = node
  }
  return string
}

function isJoining(node: Syntax): boolean {
  return JOINING.test(node.type) && node.children.every((child) => child.isNamed || /^(\+|\.|<>|<<)$/.test(child.type))
}

/** How a string that stands outside the code, with or without its quotes, fits a message. */
export function fitOfText(text: string, message: string): Fit | undefined {
  return fitted(templateOf([{ string: text }], []), onOneLine(message))
}

function piecesOf(node: Syntax): Piece[] {
  if (isJoining(node)) return node.parts.flatMap(piecesOf)
  return [node.source.language.strings.includes(node.type) ? { string: node.text } : { value: node.text }]
}

/** `given` are the values for the placeholders that have no name. */
function templateOf(pieces: Piece[], given: string[]): Template {
  const template: Template = { texts: [''], holes: [] }
  const addText = (text: string): void => void template.texts.push(`${template.texts.pop()}${text}`)
  const addHole = (name: string | undefined): void => {
    template.holes.push(name)
    template.texts.push('')
  }
  let next = 0
  for (const piece of pieces) {
    if ('value' in piece) {
      addHole(piece.value)
      continue
    }
    const text = piece.string
      .replace(QUOTES, '')
      .replace(/\\(\r?\n\s*|[nrt"'`\\])/g, (_, escaped: string) => (/[nrt]/.test(escaped) ? ' ' : escaped.trim()))
    let end = 0
    for (const { 0: mark, 1: braced, 2: keyed, 3: variable, index } of text.matchAll(PLACEHOLDER)) {
      addText(text.slice(end, index))
      const name = (braced ?? keyed ?? variable)?.replace(/(?<!:)[:!][^:]*$/, '') ?? ''
      addHole(/^\d+$/.test(name) ? given[Number(name)] : name || given[next++])
      end = index + mark.length
    }
    addText(text.slice(end))
  }
  return { ...template, texts: template.texts.map((text) => text.replace(/\s+/g, ' ')) }
}

/** What a format string's placeholders stand for. */
function argumentsAfter(string: Syntax): string[] {
  if (string.next?.type === '%') {
    const right = string.next.next
    return (right && /tuple|array/.test(right.type) ? right.parts : right ? [right] : []).map(({ text }) => text)
  }
  // A Rust macro's arguments are bare tokens.
  if (string.parent?.type === 'token_tree')
    return string.source.text
      .slice(string.end, string.parent.end - 1)
      .split(',')
      .slice(1)
      .map(onOneLine)
  const { calls } = string.source.language
  const holder = string.closest((around) => read(calls, around))
  const call = holder && read(calls, holder)
  return (call?.arguments ?? []).filter(({ start }) => start >= string.end).map(({ text }) => text)
}

function fitted({ texts, holes }: Template, message: string): Fit | undefined {
  const fixed = texts.map((text, index) => (index === 0 ? text.trimStart() : text))
  fixed.push((fixed.pop() ?? '').replace(/[\s.!]{1,9}$/, ''))
  // Someone may have copied only a part of a long message.
  if (message.length >= 2 * FEWEST_SPELLED && fixed.some((text) => text.includes(message) && text !== message))
    return { start: 0, end: message.length, spelled: message.length - 1, values: [] }
  const places: number[] = []
  let end = 0
  for (const text of fixed) {
    const at = message.indexOf(text, end)
    if (at < 0) return undefined
    places.push(at)
    end = at + text.length
  }
  const spelled = sum(fixed, (text) => text.length)
  const start = places[fixed.findIndex(Boolean)] ?? 0
  const hasWords = /\p{L}{2}.* \p{L}|\p{L}{8}|\p{Lo}{3}/u.test(fixed.join(' '))
  if (spelled < message.replace(/[.!]$/, '').length && (spelled < FEWEST_SPELLED || !hasWords)) return undefined
  const values = holes.flatMap((name, index) => {
    const from = (places[index] ?? 0) + (fixed[index]?.length ?? 0)
    const isLast = index === holes.length - 1 && !fixed[index + 1]
    const value = message.slice(from, isLast ? undefined : places[index + 1])
    // Nothing says where one value ends and the next begins.
    const isBounded = (index === 0 || fixed[index]) && (isLast || fixed[index + 1])
    return name && value && isBounded ? { name: onOneLine(name), value } : []
  })
  return { start, end, spelled, values }
}
