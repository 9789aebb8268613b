import { countWhile } from '../base/collections.ts'
import type { Language } from './language.ts'
import { type FlatTree, NODE_SIZE, SLOTS } from './parsing/flat-tree.ts'

/** Below this depth a node is read as one token, so that no walk can exhaust the stack. */
const DEEPEST_NESTING = 250

const NONE: Syntax[] = []
const ERROR = { type: 'ERROR', isNamed: true }

export class SourceText {
  readonly #lineStarts = [0]
  readonly path: string
  readonly text: string
  readonly language: Language
  readonly tree: FlatTree

  constructor(path: string, text: string, language: Language, tree: FlatTree) {
    this.path = path
    this.text = text
    this.language = language
    this.tree = tree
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

/** A node of the syntax tree. Its children are made when first asked for, since most never are. */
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
  /** Its place in the flat tree. */
  readonly #at: number
  readonly #depth: number
  #children?: Syntax[]
  #parts?: Syntax[]
  #isComment?: boolean

  constructor(source: SourceText, at = 0, parent?: Syntax, index = 0) {
    const { numbers, vocabulary } = source.tree
    const { type, isNamed } = vocabulary.types[numbers[at + SLOTS.type] ?? 0] ?? ERROR
    this.type = type
    this.isNamed = isNamed
    this.start = numbers[at + SLOTS.start] ?? 0
    this.end = numbers[at + SLOTS.end] ?? 0
    this.source = source
    this.parent = parent
    this.index = index
    this.#at = at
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
    return this.#read(SLOTS.hasError) === 1
  }

  get isComment(): boolean {
    const { isComment, directive } = this.source.language
    return (this.#isComment ??=
      (isComment?.(this) ?? this.type.endsWith('comment')) &&
      !(this.start === 0 && this.text.startsWith('#!')) &&
      !directive?.test(this.text))
  }

  get children(): Syntax[] {
    return (this.#children ??= this.#makeChildren())
  }

  /** The children that are neither punctuation, keywords nor comments. */
  get parts(): Syntax[] {
    if (this.children === NONE) return NONE
    return (this.#parts ??= this.children.filter((child) => child.isNamed && !child.isComment).slice())
  }

  get previous(): Syntax | undefined {
    return this.parent?.children[this.index - 1]
  }

  get next(): Syntax | undefined {
    return this.parent?.children[this.index + 1]
  }

  field(name: string): Syntax | undefined {
    const field = this.source.tree.vocabulary.fields.get(name)
    // The parser leaves fields on the scraps of what it could not read.
    return this.type === ERROR.type ? undefined : this.children.find((child) => child.#read(SLOTS.field) === field)
  }

  fields(name: string): Syntax[] {
    const field = this.source.tree.vocabulary.fields.get(name)
    return this.children.filter((child) => child.#read(SLOTS.field) === field)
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

  #read(slot: number): number {
    return this.source.tree.numbers[this.#at + slot] ?? 0
  }

  #makeChildren(): Syntax[] {
    const first = this.#at + NODE_SIZE
    const after = this.#read(SLOTS.after)
    if (first === after || this.#depth >= DEEPEST_NESTING) return NONE
    const children: Syntax[] = []
    for (let at = first; at < after;) {
      const child = new Syntax(this.source, at, this, children.length)
      children.push(child)
      at = child.#read(SLOTS.after)
    }
    // A list that has grown has spare room, and its copy has none.
    return children.slice()
  }
}
