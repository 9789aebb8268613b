import type { GrammarName } from './parsing/engine.ts'
import type { Syntax } from './syntax.ts'

/** How to read nodes, by their type. A rule answers nothing where the node is not what the table is about. */
export type Rules<Reading> = Record<string, (node: Syntax) => Reading | undefined>

/** All that the engine knows about one language. */
export interface Language {
  /** Languages of one family may refer to each other's symbols. */
  family: string
  grammar: GrammarName
  extensions: string[]
  /** Programs named by a `#!` line, for files with no extension. */
  interpreters?: string[]
  /** The file that names a package, and the pattern whose first group is that name. */
  manifest?: { file: string; name: RegExp }
  /** What the parser is shown in place of text that its grammar cannot read. It must keep every offset. */
  disguise?: (text: string) => string

  /** The types of the tokens that name something. */
  identifiers: string[]
  /** The types of the nodes whose parts are statements. */
  blocks: string[]
  /** The types of the nodes in which spaces matter: strings, heredocs, patterns. */
  strings: string[]
  /** Where a type ending in "comment" is not the whole answer: docstrings count. */
  isComment?: (node: Syntax) => boolean
  /** Matches a comment that is about what holds it, not about what follows it. */
  innerDoc?: RegExp
  /** Matches the comments that change the build, which are code. */
  directive?: RegExp
  /** Whether a node that stands before a declaration, such as an attribute, belongs to it. */
  isDecorator?: (node: Syntax) => boolean
  /** A token as it is compared: the same for spellings that differ only in style, and empty for an optional one. */
  normalize?: (token: Syntax) => string
  /** Whether indentation decides which block a statement is in. */
  indentationMatters?: boolean
  /** Whether a function's last expression is its result. */
  returnsLastValue?: boolean
  /** Whether a group of tests is a callback, so that its helpers are that function's own variables. */
  suitesAreCallbacks?: boolean

  declarations: Rules<Declaration>
  imports: Rules<Import[]>
  statements: Rules<StatementShape>
  calls: Rules<Call>
  /** `receiver.name`, however it is spelled. Elixir's `&name/2` has an `arity`. */
  members: Rules<{ receiver?: Syntax; name?: Syntax; arity?: number }>
  /** A property, keyword argument or attribute. */
  entries: Rules<{ key?: Syntax; value?: Syntax }>
  /** A function with no symbol of its own. */
  closures: Rules<{ parameters?: Syntax; body?: Syntax }>
  /** Variables that no statement's `target` declares: typed parameters of closures, patterns, resources. */
  variables?: Rules<Variable>

  /** The words for the current object or class. */
  self: string[]
  /** Whether a bare name may mean a member of the enclosing type. */
  implicitSelf?: boolean
  /** Whether functions of one name are told apart by their parameters. */
  overloads?: boolean
  /** Whether assigning to a name declares it, for the whole function. */
  assignmentDeclares?: boolean
  /** Whether a name alone is a call, and methods of a class are apart from those of its instances. */
  callsWithoutParentheses?: boolean
  /** Whether `name(…)` means a method even where a variable has that name. */
  callsSkipVariables?: boolean
  /** Whether a name with a capital is as likely a property as a type. */
  capitalizesMembers?: boolean
  /** Whether a bare name may come from somewhere that the file does not show, such as a macro or a block's `self`. */
  hasUnseenNames?: boolean
  /** The keywords that stand before the name of a type, or of a function whose result has a declared one. */
  declaringWords: string[]
  /** Matches the receiver that means the supertype. */
  superword?: RegExp
  /** The types of the nodes inside which `self` is another object, such as the body of an anonymous class. */
  rebindsSelf?: string[]
  /** Which of a pattern's `names` its type and value describe, where that is not just a pattern that is a name. */
  describedBy?: (names: Syntax[], pattern: Syntax, isItem: boolean) => Syntax[] | undefined
  /** Where functions and values do not share their names: whether this mention can mean this symbol. */
  canMean?: (mention: Mention, symbol: Pick<Declaration, 'kind' | 'parameters'>) => boolean
  /** What parts the steps of a qualified name, in a language where one needs no import. */
  separator?: string
  /** The symbols that a file exports under another name, such as `default`. */
  exportAliasesOf?: (root: Syntax) => { name: string; alias: string }[]
  /** False where a package cannot pass the symbol on from the file that declares it. */
  isExported?: (symbol: Pick<Declaration, 'modifiers'>) => boolean
  /** The package or namespace that a file declares. */
  namespaceOf?: (root: Syntax) => string | undefined
  /** Whether importing `specifier` in `from` reaches `target`: the file itself, or a package that may export it again. */
  locates: (specifier: string, from: Module, target: Module) => 'file' | 'package' | undefined
  /** Whether `from` may name what `target` declares with no import. */
  sees?: (from: Module, target: Module) => boolean
}

export interface Module {
  path: string
  namespace?: string
  /** The repository's packages, as far as their manifests have been read. */
  packages?: readonly Package[]
}

export interface Mention {
  node: Syntax
  call?: Call
  /** The number of parameters, where a function is named with it and not called. */
  arity?: number
}

export interface Package {
  name: string
  /** Empty for the root, and otherwise ending in a slash. */
  folder: string
}

export interface Variable {
  /** A name or a pattern. */
  target?: Syntax
  type?: Syntax
  value?: Syntax
}

/** `namespace` holds symbols but is none itself; `suite` is a group of tests; `route` is a handler with no name. */
export type SymbolKind =
  | 'function'
  | 'method'
  | 'route'
  | 'test'
  | 'suite'
  | 'class'
  | 'struct'
  | 'interface'
  | 'enum'
  | 'type'
  | 'module'
  | 'namespace'
  | 'constant'
  | 'variable'
  | 'field'

export interface Declaration {
  /** A function inside a type becomes a method by itself. */
  kind: SymbolKind
  name: Syntax | undefined
  /** What to call it, where that is not the text of `name`: a test's title, `GET /users`. */
  title?: string
  /** The type that it belongs to but is not nested in, as with a Go receiver. */
  owner?: string
  /** The name by which its body refers to that owner. */
  receiver?: string
  /** Set where a call through the type, as in `Cart.total(cart)`, passes the receiver as one more argument. */
  takesReceiver?: boolean
  /** The type on which an extension function is called. */
  extended?: Syntax
  /** The node that wraps it, such as an `export` statement. */
  extent?: Syntax
  parameters?: Parameter[]
  /** The declared type of a value, or of a function's result. */
  type?: Syntax
  /** A function's statements or a value's initializer. A function with none is a prototype. */
  body?: Syntax
  /** Set where symbols nest in something that is no type, such as the methods of an object literal. */
  hasMembers?: boolean
  /** Set where its initializer passes an object's methods to a call. They nest in it, but the value may not have them. */
  passesMethods?: boolean
  /** Keywords such as `async`, `static`, `export` and `private`. */
  modifiers?: string[]
  /** Those inside the node. `Language.isDecorator` finds the ones before it. */
  decorators?: Syntax[]
  supertypes?: Syntax[]
  /** A docstring. A comment before the declaration is found by itself. */
  doc?: Syntax
  isConstructor?: boolean
  /** Set where only its own file can name it. */
  isFileLocal?: boolean
  /** Set for a test that is marked as not to be run. */
  isSkipped?: boolean
  /** Set where a test runs, as a function that its name or decorator marks. */
  isTest?: boolean
  /** Neighbours with the same `clauseOf` are one symbol: Elixir's clauses, TypeScript's overloads. */
  clauseOf?: string
  /** What the language's own name for it adds: `/2` in Elixir. */
  suffix?: string
}

/** The receiver (`self`, `this`) is left out. */
export interface Parameter {
  node: Syntax
  name: string
  type?: Syntax
  default?: Syntax
  /** May be left out, though it has no default. */
  isOptional?: boolean
  /** Takes any number of arguments. */
  isRest?: boolean
}

export interface Import {
  specifier: string
  /** The symbol that it takes; nothing for the module as a whole, and `*` for all of its names. */
  name?: string
  /** What this file calls it. */
  local?: string
}

export interface Call {
  kind?: 'new' | 'render'
  /** The identifier that names the callee, where one does. */
  name: Syntax | undefined
  receiver?: Syntax
  arguments: Syntax[]
  /** Set where `arguments` may not be all: a spread, a pipe, a trailing block. */
  isOpen?: boolean
}

/** `do` is an expression on its own; `with` holds a resource; `jump` is `break`, `continue` or `goto`. */
export type StatementKind =
  | 'if'
  | 'unless'
  | 'switch'
  | 'case'
  | 'for'
  | 'while'
  | 'try'
  | 'catch'
  | 'finally'
  | 'with'
  | 'lock'
  | 'defer'
  | 'return'
  | 'throw'
  | 'assert'
  | 'jump'
  | 'assign'
  | 'do'
  | 'other'

export interface StatementShape {
  kind: StatementKind
  /** The condition, pattern, collection, caught type, resource, result, error, assigned value or expression. */
  subject?: Syntax
  /** A further condition on a `case` or a `catch`, with its keyword. */
  filter?: Syntax
  /** What is assigned or declared, or a loop's variable. */
  target?: Syntax
  /** The declared type of `target`. */
  type?: Syntax
  /** An assignment's operator, where it is not a plain one: `+=`. */
  operator?: string
  /** What runs first, as in `if err := f(); …`. It is read as a statement of its own, before this one. */
  initializer?: Syntax
  /** Blocks or single statements; a `try` lists its handlers here too, and a `switch` its cases. */
  body?: (Syntax | undefined)[]
  /** The `else` branch: a block, or the next `if`. An `assign` has one in Rust's `let … else`. */
  otherwise?: (Syntax | undefined)[]
}

export function read<Reading>(rules: Rules<Reading>, node: Syntax): Reading | undefined {
  // A keyword may have the type of the statement that it begins.
  return Object.hasOwn(rules, node.type) && node.isNamed ? rules[node.type]?.(node) : undefined
}
