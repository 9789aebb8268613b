import type { Definition } from '../../code/catalog.ts'
import type { Import } from '../../code/language.ts'
import type { SourceFile } from '../../code/source-file.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import type { Codebase } from '../../survey/codebase.ts'
import type { Draft } from '../examples/assemble.ts'
import type { Piece } from '../examples/piece.ts'
import type { Example, Script } from '../script.ts'

/** Where the scripts will run. */
export interface Place {
  codebase: Codebase
  /** The top of the work tree. */
  root: string
  /** The package's folder below it: empty, or ending in a slash. */
  home: string
}

/** What it takes to write scripts in a language whose modules a script can import. */
export interface Dialect {
  /** What marks a fenced block in its documents. */
  fence: RegExp
  /** Test frameworks, and libraries that write, delete or call out. */
  unwantedImport: RegExp
  /** Whether a script may use the name with no import. Those that write or call out do not count. */
  isBuiltIn(name: string): boolean
  /** The tests of a file, with each assertion turned into a line that prints the value. */
  testsIn(file: SourceFile, place: Place): Draft[]
  /** A statement of a snippet, where an expression on its own prints its value. */
  snippetPiece(statement: Syntax): Piece
  /** How a script writes an import of `file`, if it can. */
  imported(found: Import, file: SourceFile, place: Place): Import | undefined
  /** How a script imports a symbol at the top of a module, if it can. */
  importOf(definition: Definition, place: Place): Import | undefined
  /** What a snippet about `file` loads, where names are not imported one by one. */
  loads?(file: SourceFile, place: Place): Import[]
  /** How a snippet calls the function, or makes an instance of the class. */
  call(definition: Definition, given: string[], receiver?: string): string
  /** An instance whose constructor has not run. */
  blank(type: CodeSymbol): string
  /** How a snippet keeps a value. */
  assign(name: string, value: string): string
  /** Prints what the module offers, for want of anything better. */
  listing(file: SourceFile, place: Place): Pick<Example, 'lines' | 'imports'> | undefined
  tidy?(lines: string[]): string[]
  /** `stem` is the script's name with no extension. */
  script(
    stem: string,
    examples: Example[],
    file: SourceFile,
    place: Place,
  ): Pick<Script, 'name' | 'body' | 'command' | 'kit'>
}
