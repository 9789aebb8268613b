import type { SourceFile } from './source-file.ts'
import type { CodeSymbol } from './symbols.ts'

export interface Definition {
  symbol: CodeSymbol
  file: SourceFile
}

/** The definitions that a resolver may choose from. Two files with one path are two versions of one file. */
export interface Catalog {
  /** A symbol is also found by the name under which its file exports it, such as `default`. */
  named(shortName: string): Definition[]
  /** Whether every file that mentions the name has been read, so that a lone definition is known to be alone. */
  isComplete(shortName: string): boolean
  /** Changes whenever it learns more, so that what was worked out from it may be kept until then. */
  readonly version: number
  /** Whether every source file has been read. */
  readonly isWhole?: boolean
  /** The files that import something as `local`, and so may export it again. */
  importing?(local: string): SourceFile[]
}
