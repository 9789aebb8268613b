import { countWhile } from '../base/collections.ts'
import { type Declaration, type Import, read, type SymbolKind } from './language.ts'
import type { Syntax } from './syntax.ts'

/** Where a file has several clauses of one function, the fields of `Declaration` are those of the last. */
export interface CodeSymbol extends Omit<Declaration, 'name' | 'extent' | 'title' | 'decorators'> {
  path: string
  /** With its nearest owner: `Cart.total`. */
  name: string
  /** Without it: `total`. */
  shortName: string
  /** With every owner and suite, to tell it from its namesakes in the file. */
  fullName: string
  nameNode?: Syntax
  /** Everything that belongs to it, its comment first. */
  nodes: Syntax[]
  clauses: (Declaration & { node: Syntax })[]
  decorators: Syntax[]
  /** The first line of its comment, or `start`. */
  top: number
  start: number
  end: number
  parent?: CodeSymbol
  members: CodeSymbol[]
  /** Set where another declaration gives its defaults: a C++ prototype, or what a Kotlin function overrides. */
  fewestArguments?: number
}

export interface ImportStatement {
  node: Syntax
  imports: Import[]
}

export interface Outline {
  /** In order, each before its members. */
  symbols: CodeSymbol[]
  imports: ImportStatement[]
}

const TYPES: ReadonlySet<SymbolKind> = new Set(['class', 'struct', 'interface', 'enum', 'type', 'module'])
const RUNNABLE: ReadonlySet<SymbolKind> = new Set(['function', 'method', 'route', 'test'])

export function isType(symbol: Pick<CodeSymbol, 'kind'>): boolean {
  return TYPES.has(symbol.kind)
}

export function isRunnable(symbol: Pick<CodeSymbol, 'kind'>): boolean {
  return RUNNABLE.has(symbol.kind)
}

/** Whether code can refer to it: tests, suites and routes have only a title. */
export function isNamed({ kind }: Pick<CodeSymbol, 'kind'>): boolean {
  return kind !== 'test' && kind !== 'suite' && kind !== 'route'
}

/** The clause of `symbol` that holds `node`. */
export function clauseAt({ clauses }: CodeSymbol, node: Syntax): CodeSymbol['clauses'][number] | undefined {
  const clause = clauses[countWhile(clauses, (each) => each.node.start <= node.start) - 1]
  return clause?.node.contains(node) ? clause : undefined
}

export function isTestCase(symbol: CodeSymbol): boolean {
  return symbol.kind === 'test' || symbol.isTest === true
}

/** Finds the declarations and imports of a file. What a function declares inside itself is part of that function. */
export function outlineOf(root: Syntax): Outline {
  const { language } = root.source
  const outline: Outline = { symbols: [], imports: [] }
  const visit = (node: Syntax, parent: CodeSymbol | undefined): void => {
    const imports = read(language.imports, node)
    if (imports) return void outline.imports.push({ node, imports })
    const declaration = read(language.declarations, node)
    let holder = parent
    const isLocal = parent?.kind === 'suite' && language.suitesAreCallbacks && declaration && isNamed(declaration)
    if (declaration && !isLocal && declaration.kind !== 'namespace' && (declaration.name || declaration.title)) {
      holder = declare(outline.symbols, { ...declaration, node }, parent)
      if (!isType(holder) && holder.kind !== 'suite' && !holder.hasMembers && !holder.passesMethods) return
    } else if (parent?.passesMethods && read(language.closures, node)) return
    for (const part of node.parts) visit(part, holder)
  }
  visit(root, undefined)
  return outline
}

function declare(symbols: CodeSymbol[], clause: CodeSymbol['clauses'][number], parent?: CodeSymbol): CodeSymbol {
  const { node, name: nameNode, extent = node, title, decorators = [], ...details } = clause
  const leading = leadingNodes(extent)
  const attached = leading.filter((lead) => !lead.isComment)
  const previous = symbols.at(-1)
  if (
    previous &&
    clause.clauseOf !== undefined &&
    previous.clauseOf === clause.clauseOf &&
    previous.parent === parent
  ) {
    previous.nodes.push(...leading, extent)
    previous.clauses.push(clause)
    previous.decorators.push(...attached, ...decorators)
    const { type, body } = details
    // Elixir gives the defaults once, in a head before the clauses.
    const parameters = previous.parameters?.some((each) => each.default) ? previous.parameters : details.parameters
    return Object.assign(previous, { parameters, type, body, end: extent.endLine })
  }
  const shortName = title ?? nameNode?.text ?? ''
  const owner = details.owner ?? (parent?.kind === 'suite' ? undefined : parent?.shortName)
  const isQualified = owner !== undefined && isNamed(details) && !(isType(details) && parent?.kind === 'module')
  const symbol: CodeSymbol = {
    ...details,
    kind: details.kind === 'function' && owner !== undefined && parent?.kind !== 'module' ? 'method' : details.kind,
    path: node.source.path,
    name: isQualified ? `${owner}.${shortName}` : shortName,
    shortName,
    fullName: [parent?.fullName, details.owner, shortName].filter(Boolean).join('.'),
    owner,
    nameNode,
    nodes: [...leading, extent],
    clauses: [clause],
    decorators: [...attached, ...decorators],
    top: (leading[0] ?? extent).line,
    start: (attached[0] ?? extent).line,
    end: extent.endLine,
    parent,
    members: [],
  }
  parent?.members.push(symbol)
  symbols.push(symbol)
  return symbol
}

/** The comments and decorators that stand directly above `extent`. */
function leadingNodes(extent: Syntax): Syntax[] {
  const { language } = extent.source
  const leading: Syntax[] = []
  let first = extent
  // A block with no opening brace begins after the comment on its first statement.
  for (let node = extent.previous ?? extent.parent?.previous; node; node = node.previous) {
    if (!node.text.trim()) continue
    const trails = node.previous?.text.trim() && node.previous.endLine === node.line
    const belongs = node.isComment ? !trails && node.endLine >= first.line - 1 : language.isDecorator?.(node)
    if (!belongs || language.innerDoc?.test(node.text)) break
    leading.push((first = node))
  }
  return leading.reverse()
}

/** The text of its docstring, or of the comments above it, with their markers. */
export function docOf(symbol: CodeSymbol): string | undefined {
  const first = symbol.clauses[0]
  // A docstring above it is that of the class or the module around it.
  const comments = symbol.nodes.filter(
    (node) => node.isComment && first && node.start < first.node.start && !/^\w?["']/.test(node.text),
  )
  return symbol.doc?.text ?? (comments.map((comment) => comment.text.trimEnd()).join('\n') || undefined)
}

export function isInTest(symbol: CodeSymbol | undefined): boolean {
  if (!symbol) return false
  // Outside a test file, a name that begins with "test" proves nothing.
  const isMarked = symbol.isTest === true && symbol.decorators.some(({ text }) => /test|fact|theory/i.test(text))
  return symbol.kind === 'suite' || symbol.kind === 'test' || isMarked || isInTest(symbol.parent)
}
