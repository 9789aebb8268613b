import { cached } from '../base/collections.ts'
import type { CodeSymbol } from './symbols.ts'
import type { Syntax } from './syntax.ts'

export interface Token {
  /** As it is compared, which for a difference of style is not as it is written. */
  text: string
  start: number
  end: number
  /** A `boundary` has no width: it marks where a statement begins, which line breaks and indentation may decide. */
  kind: 'code' | 'string' | 'comment' | 'boundary'
}

export interface Window {
  start?: number
  end?: number
  /** Nodes to leave out. */
  without?: ReadonlySet<Syntax>
}

const CLOSERS = new Set([')', ']', '}', '>'])

/** The tokens of `node` that overlap the window. Two texts with the same tokens differ only in layout. */
export function tokensOf(node: Syntax, { start = node.start, end = node.end, without }: Window = {}): Token[] {
  const { language, text } = node.source
  const tokens: Token[] = []
  // Some grammars keep text, such as a string's content, in no node at all.
  const addText = (from: number, to: number, kind: Token['kind']): void => {
    const first = Math.max(from, start)
    const last = Math.min(to, end)
    if (first >= last) return
    const raw = text.slice(first, last)
    const value = kind === 'string' ? raw.replaceAll('\r\n', '\n') : withPlainSpaces(raw)
    if (value) tokens.push({ text: value, start: first, end: last, kind })
  }
  const visit = (current: Syntax, around: Token['kind']): void => {
    if (without?.has(current)) return
    if (current.isComment) return addText(current.start, current.end, 'comment')
    const kind = language.strings.includes(current.type) ? 'string' : around
    if (current !== node && current.start >= start && beginsStatement(current)) {
      const depth = language.indentationMatters ? String(blockDepth(current)) : ''
      tokens.push({ text: `\0${depth}`, start: current.start, end: current.start, kind: 'boundary' })
    }
    if (current.children.length === 0) {
      const normal = isTrailingComma(current) ? '' : (language.normalize?.(current) ?? current.text)
      if (normal === current.text) addText(current.start, current.end, kind)
      else if (normal) tokens.push({ text: normal, start: current.start, end: current.end, kind })
      return
    }
    let position = current.start
    for (const child of current.childrenWithin(start, end)) {
      addText(position, child.start, kind)
      visit(child, kind)
      position = child.end
    }
    addText(position, current.end, kind)
  }
  visit(node, 'code')
  return tokens
}

function withPlainSpaces(text: string): string {
  // Nearly always, it is a word or the gap between two.
  const trimmed = text.trim()
  return /[\s\\]/.test(trimmed)
    ? text
        .replace(/\\\r?\n/g, ' ')
        .trim()
        .replace(/\s+/g, ' ')
    : trimmed
}

function beginsStatement(node: Syntax): boolean {
  return node.parent !== undefined && node.source.language.blocks.includes(node.parent.type) && node.isNamed
}

function blockDepth(node: Syntax): number {
  return node.parent ? blockDepth(node.parent) + Number(beginsStatement(node)) : 0
}

/** The comma of `(a,)` makes a tuple, and the second of `[a,,]` a hole. */
function isTrailingComma(node: Syntax): boolean {
  if (node.type !== ',' || !node.previous?.isNamed) return false
  let next = node.next
  while (next?.isComment) next = next.next
  if (next && !CLOSERS.has(next.type)) return false
  return (
    node.parent?.parts.length !== 1 ||
    !/tuple|subscript|_list$/.test(node.parent.type) ||
    (next?.type === ')' && !node.parent.type.includes('tuple'))
  )
}

/** Equal for two pieces of code that differ only in layout and comments. */
export function codeKey(tokens: readonly Token[]): string {
  return tokens
    .filter(({ kind }) => kind !== 'comment')
    .map(({ text }) => text)
    .join('\x01')
}

const keys = new WeakMap<Syntax, string>()

export function keyOf(node: Syntax | undefined): string {
  return node ? cached(keys, node, () => codeKey(tokensOf(node))) : ''
}

/** A symbol's tokens, without those of `members`. */
export function symbolTokens(symbol: CodeSymbol, members: readonly CodeSymbol[] = []): Token[] {
  const without = new Set(members.flatMap((member) => member.nodes))
  return symbol.nodes.flatMap((node) => tokensOf(node, { without }))
}
