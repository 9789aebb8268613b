import { countWhile } from '../base/collections.ts'
import type { Language, Module, Package } from './language.ts'
import { parse } from './parsing/parser.ts'
import { type CodeSymbol, type ImportStatement, outlineOf } from './symbols.ts'
import { SourceText, Syntax } from './syntax.ts'

export const MOST_PARSED_CHARACTERS = 1_000_000
const LONGEST_AVERAGE_LINE = 2000

export type Unparsed = 'too large' | 'lines too long' | 'too slow' | 'unreadable'

export class SourceFile implements Module {
  readonly path: string
  readonly language: Language
  readonly root: Syntax
  readonly namespace?: string
  readonly symbols: CodeSymbol[]
  readonly imports: ImportStatement[]
  packages?: readonly Package[]

  private constructor(source: SourceText) {
    this.path = source.path
    this.language = source.language
    this.root = new Syntax(source)
    this.namespace = source.language.namespaceOf?.(this.root)
    const outline = outlineOf(this.root)
    this.symbols = outline.symbols
    this.imports = outline.imports
  }

  /** The file, or why it was not parsed. */
  static async parse(path: string, text: string, language: Language): Promise<SourceFile | Unparsed> {
    const tree = whyUnparsed(text) ?? (await parse(language.disguise?.(text) ?? text, language.grammar))
    try {
      return typeof tree === 'string' ? tree : new SourceFile(new SourceText(path, text, language, tree))
    } catch (error) {
      // Hostile input may exhaust the stack. Anything else is a fault of ours, and must not be hidden.
      if (error instanceof RangeError) return 'unreadable'
      throw error
    }
  }

  /** The innermost symbol that holds `node`. */
  symbolAt(node: Syntax): CodeSymbol | undefined {
    const last = countWhile(this.symbols, (symbol) => (symbol.nodes[0]?.start ?? 0) <= node.start) - 1
    let symbol = this.symbols[last]
    const holds = ({ nodes }: CodeSymbol): boolean =>
      nodes[countWhile(nodes, ({ start }) => start <= node.start) - 1]?.contains(node) ?? false
    while (symbol && !holds(symbol)) symbol = symbol.parent
    return symbol
  }
}

/** What can be told without trying. */
export function whyUnparsed(text: string): Unparsed | undefined {
  if (text.length > MOST_PARSED_CHARACTERS) return 'too large'
  // One long string is no sign of a minified file.
  if (text.length / text.trimEnd().split('\n').length > LONGEST_AVERAGE_LINE) return 'lines too long'
  return undefined
}
