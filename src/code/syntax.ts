import type { Language as Grammar, Node } from 'web-tree-sitter'
import { cached, countWhile } from '../base/collections.ts'
import type { Language } from './language.ts'

/** Below this depth a node is read as one token, so that no walk can exhaust the stack. */
const DEEPEST_NESTING = 250

const NONE: Syntax[] = []

export class SourceText {
  readonly #lineStarts = [0]
  readonly path: string
  readonly text: string
  readonly language: Language

  constructor(path: string, text: string, language: Language) {
    this.path = path
    this.text = text
    this.language = language
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.#lineStarts.push(at + 1)
  }

  lineAt(offset: number): number {
    return countWhile(this.#lineStarts, (start) => start <= offset)
  }

  /** The text's length for a line past the end. */
  offsetOf(line: number): number {
    return this.#lineStarts[line - 1] ?? this.text.length
  }
}

/** A node of the syntax tree. Its children are fetched from the parser when first asked for, since most never are. */
export class Syntax {
  readonly type: string
  /** False for keywords and punctuation. */
  readonly isNamed: boolean
  readonly start: number
  readonly end: number
  readonly source: SourceText
  readonly parent?: Syntax
  /** Its place among its parent's `children`. */
  readonly index: number
  readonly #id: number
  /** The parser's own node is thrice the size of this one, so a leaf does without. */
  readonly #node?: Node
  readonly #depth: number
  #children?: Syntax[]
  #parts?: Syntax[]
  #isComment?: boolean

  constructor(node: Node, source: SourceText, parent?: Syntax, index = 0) {
    const { type, isNamed } = kindOf(node)
    this.type = type
    this.isNamed = isNamed
    this.start = node.startIndex
    this.end = node.endIndex
    this.source = source
    this.parent = parent
    this.index = index
    this.#id = node.id
    this.#node = parent && node.childCount === 0 ? undefined : node
    this.#depth = parent ? parent.#depth + 1 : 0
  }

  get text(): string {
    return this.source.text.slice(this.start, this.end)
  }

  get line(): number {
    return this.source.lineAt(this.start)
  }

  /** Some grammars end a node after the blank lines that follow it. */
  get endLine(): number {
    let last = this.end - 1
    while (last > this.start && this.source.text.charCodeAt(last) <= 32) last--
    return this.source.lineAt(Math.max(last, this.start))
  }

  get hasError(): boolean {
    return (this.#node ?? (this.parent && this.parent.#node?.child(this.index)))?.hasError ?? false
  }

  get isComment(): boolean {
    const { isComment, directive } = this.source.language
    return (this.#isComment ??=
      (isComment?.(this) ?? this.type.endsWith('comment')) &&
      !(this.start === 0 && this.text.startsWith('#!')) &&
      !directive?.test(this.text))
  }

  get children(): Syntax[] {
    if (!this.#node || this.#depth >= DEEPEST_NESTING) return NONE
    // The parser's node keeps its list of children, unless that is emptied.
    return (this.#children ??= this.#node.children
      .splice(0)
      .map((child, index) => new Syntax(child, this.source, this, index)))
  }

  /** The children that are neither punctuation, keywords nor comments. */
  get parts(): Syntax[] {
    if (!this.#node) return NONE
    // A filtered list has spare room, and its copy has none.
    return (this.#parts ??= this.children.filter((child) => child.isNamed && !child.isComment).slice())
  }

  get previous(): Syntax | undefined {
    return this.parent?.children[this.index - 1]
  }

  get next(): Syntax | undefined {
    return this.parent?.children[this.index + 1]
  }

  field(name: string): Syntax | undefined {
    const found = this.#node?.childForFieldName(name)
    return found ? this.#wrapperOf(found) : undefined
  }

  fields(name: string): Syntax[] {
    return this.#node?.childrenForFieldName(name).flatMap((found) => this.#wrapperOf(found) ?? []) ?? []
  }

  /** The first child of one of these types. A keyword's type is its text. */
  child(...types: string[]): Syntax | undefined {
    return this.children.find((child) => types.includes(child.type))
  }

  childrenOf(...types: string[]): Syntax[] {
    return this.children.filter((child) => types.includes(child.type))
  }

  contains(other: Syntax): boolean {
    return this.source === other.source && this.start <= other.start && other.end <= this.end
  }

  /** The nearest ancestor that passes `test`. */
  closest(test: (node: Syntax) => unknown): Syntax | undefined {
    let node = this.parent
    while (node && !test(node)) node = node.parent
    return node
  }

  /** Visits this node and those below it in order, and leaves out what lies below one that `visit` answers false for. */
  walk(visit: (node: Syntax) => boolean | void): void {
    if (visit(this) !== false) for (const child of this.children) child.walk(visit)
  }

  /** The deepest node at `offset`. */
  leafAt(offset: number): Syntax {
    const child = this.children[countWhile(this.children, ({ start }) => start <= offset) - 1]
    return child && offset < child.end ? child.leafAt(offset) : this
  }

  /** The children that overlap these offsets. */
  childrenWithin(start: number, end: number): Syntax[] {
    const first = countWhile(this.children, (child) => child.end <= start)
    return this.children.slice(
      first,
      countWhile(this.children, (child) => child.start < end),
    )
  }

  /** A grammar may let a field stand for a node some levels down. */
  #wrapperOf(found: Node): Syntax | undefined {
    const child = this.children[countWhile(this.children, ({ end }) => end <= found.startIndex)]
    if (!child || child.start > found.startIndex) return undefined
    return child.#id === found.id ? child : child.#wrapperOf(found)
  }
}

type Kind = Pick<Syntax, 'type' | 'isNamed'>

const kinds = new Map<Grammar, Kind[]>()

/** Each question to a node is a call into the parser, so what its type's number settles is asked once. */
function kindOf(node: Node): Kind {
  const known = cached(kinds, node.tree.language, () => [])
  return (known[node.typeId] ??= { type: node.type, isNamed: node.isNamed })
}
