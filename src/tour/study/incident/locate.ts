import { maxBy, only, unique } from '../../../base/collections.ts'
import { isFailure } from '../../../change/behavior/phrases.ts'
import type { Definition } from '../../../code/catalog.ts'
import { type Reference, referencesIn } from '../../../code/references.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { flatten, readStatements, type Statement, statementsOf } from '../../../code/statements.ts'
import { type CodeSymbol, isType } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { isFunction } from '../../../survey/calls/process-graph.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { type FileMatch, filesFor, packageOf, plainPath } from './frame-files.ts'
import type { Frame, Runtime } from './log/frames.ts'

/** A line of the repository that was running. */
export interface Spot {
  file: SourceFile
  /** Absent in a file's top-level code. */
  symbol?: CodeSymbol
  line: number
  /** `moved`: found by what it says or calls, since the frame's number is not the file's. `lost`: only its function was. */
  certainty: 'printed' | 'moved' | 'lost'
  /** Why the frame's number could not be used. */
  mismatch?: 'compiled' | 'changed' | 'absent'
}

/** What else is known of a frame's line. */
export interface Clues {
  /** The frame that it called. */
  inner?: Frame
  /** Picks the statements of a function that spell the error's message. */
  raisers?: (place: Definition) => Syntax[]
  /** Picks the lines on which it could have come about. Too weak a clue to overrule the frame's own line. */
  suspectLines?: (place: Definition) => number[]
}

const FAMILIES: Record<Runtime, string> = {
  node: 'javascript',
  python: 'python',
  go: 'go',
  jvm: 'jvm',
  dotnet: 'c-sharp',
  ruby: 'ruby',
  rust: 'rust',
  php: 'php',
  elixir: 'elixir',
  native: 'c',
}
const MOST_NAMESAKES = 40

/** Nothing for a frame in another project's code. */
export async function locate(codebase: Codebase, frame: Frame, clues: Clues): Promise<Spot | undefined> {
  const installed = packageOf(frame)
  if (installed === '') return undefined
  const matches = filesFor(codebase, frame).slice(0, MOST_NAMESAKES)
  await codebase.parse(matches.map(({ path }) => path))
  const candidates = matches.flatMap((match) => {
    const file = codebase.workspace.file(match.path)
    if (!file || !isOfSameProject(file, frame, installed)) return []
    const named = functionsNamed(file, frame)
    return isLikely(match, file, frame, named) ? [{ match, file, named }] : []
  })
  const best = maxBy(candidates, ({ match, named }) => match.shared + 1.5 * Number(named.length > 0))
  if (best) return spotIn(best.file, best.named, frame, clues, best.match.isCompiled)
  const isBundled =
    frame.runtime === 'node' && /(^|\/)(dist|build|out|assets|static|\.next)\/|bundle/.test(plainPath(frame.path ?? ''))
  if (frame.path !== undefined && !isBundled) return undefined
  const sources = (await codebase.sources()).filter((file) => isOfSameProject(file, frame, installed))
  const holders = sources
    .map((file) => ({ file, named: functionsNamed(file, frame).filter((symbol) => isOwnedAsIn(symbol, frame, file)) }))
    .filter(({ named }) => named.length > 0)
  const holder = only(holders)
  return holder && spotIn(holder.file, holder.named, frame, clues, isBundled)
}

/** The repository may be the very library that the trace shows installed. */
function isOfSameProject(file: SourceFile, frame: Frame, installed: string | undefined): boolean {
  if (file.language.family !== FAMILIES[frame.runtime]) return false
  if (file.namespace !== undefined && (frame.runtime === 'jvm' || (frame.runtime === 'dotnet' && !frame.path)))
    return frame.names.join('.').startsWith(`${file.namespace}.`)
  if (installed === undefined) return true
  const name = installed.toLowerCase()
  const isNamed = file.packages?.some(
    (each) => each.name.toLowerCase().replace(/\/v\d+$/, '') === name.replace(/\/v\d+$/, ''),
  )
  return isNamed || `/${file.path.toLowerCase().replace(/\.\w+$/, '')}/`.includes(`/${name.split('/').at(-1)}/`)
}

/** Many projects have an `index.js`, so a name alone needs its function to be there too. */
function isLikely({ shared, isWhole }: FileMatch, file: SourceFile, frame: Frame, named: CodeSymbol[]): boolean {
  if (named.length > 0 || (isWhole && shared > 1) || shared > 2) return true
  const name = frame.names.at(-1)
  return (isWhole || shared > 1) && (name === undefined || file.root.source.text.includes(name))
}

function functionsNamed(file: SourceFile, frame: Frame): CodeSymbol[] {
  const [name, owner] = frame.names.toReversed()
  const named = file.symbols.filter(
    (symbol) =>
      !isType(symbol) &&
      symbol.body &&
      (name === 'constructor'
        ? symbol.isConstructor
        : symbol.shortName === name && (isFunction(symbol) || symbol.kind === 'field')),
  )
  const owned = named.filter((symbol) => symbol.owner?.split('.').at(-1) === owner)
  return owned.length > 0 ? owned : named
}

/** With no file to go by, the function must be named with its owner, or have none and a name worth trusting. */
function isOwnedAsIn({ owner, shortName }: CodeSymbol, { names, runtime }: Frame, file: SourceFile): boolean {
  if (runtime === 'rust' && !file.packages?.some(({ name }) => name.replaceAll('-', '_') === names[0])) return false
  // A bundler may rename `Cart` to `_Cart` or `Cart2`.
  const printed = names.at(-2)?.replace(/^_|\d$/g, '')
  return owner === undefined ? shortName.length > 3 : owner === printed || owner === names.at(-2)
}

function spotIn(
  file: SourceFile,
  named: CodeSymbol[],
  frame: Frame,
  clues: Clues,
  isCompiled: boolean,
): Spot | undefined {
  const { line, code } = frame
  const { source } = file.root
  const isInFile = line !== undefined && line >= 1 && source.offsetOf(line) < source.text.length
  const around = isInFile && !isCompiled ? functionAt(file, line) : undefined
  // A function inside another is no symbol of its own.
  const nests = around?.body?.text.includes(frame.names.at(-1) ?? '') && named.length === 0
  const isInPlace =
    isInFile &&
    !isCompiled &&
    (named.length === 0 || nests || named.some((each) => each.top <= line && line <= each.end))
  const homes = isInPlace ? [around] : named.length > 0 ? named : [undefined]
  const telling = homes.flatMap((symbol) => tellingLines({ file, symbol }, frame, clues))
  const isRefuted =
    telling.length > 0 && !telling.some(({ first, last }) => line !== undefined && first <= line && line <= last)
  const isQuoted = code !== undefined && isInFile && textOf(file, line) === code.trim()
  if (isInPlace && (isQuoted || !isRefuted)) {
    const isOther = code !== undefined && !isQuoted
    const overshot = around && clues.raisers?.({ file, symbol: around }).find(({ endLine }) => endLine + 1 === line)
    if (!isOther || !around) return { file, symbol: around, line: overshot?.line ?? line, certainty: 'printed' }
    return { file, symbol: around, line: around.nameNode?.line ?? around.start, certainty: 'lost', mismatch: 'changed' }
  }
  const mismatch = isCompiled ? 'compiled' : line === undefined ? 'absent' : 'changed'
  const suspected = named.flatMap((symbol) => clues.suspectLines?.({ file, symbol }) ?? []).map((start) => ({ start }))
  const likeliest = unique(telling.length > 0 ? telling : suspected, ({ start }) => start)
  const found =
    mismatch === 'changed' ? maxBy(likeliest, ({ start }) => -Math.abs(start - (line ?? 0))) : only(likeliest)
  if (found) return { file, symbol: functionAt(file, found.start), line: found.start, certainty: 'moved', mismatch }
  const [symbol] = named
  return symbol && { file, symbol, line: symbol.nameNode?.line ?? symbol.start, certainty: 'lost', mismatch }
}

/** The lines of a function that fit what the trace says of the frame. `start` is the one to show. */
function tellingLines(
  place: Pick<Spot, 'file' | 'symbol'>,
  { code }: Frame,
  { inner, raisers }: Clues,
): { start: number; first: number; last: number }[] {
  const { file, symbol } = place
  const { start, end } = symbol ?? { start: 1, end: file.root.endLine }
  const lines = Array.from({ length: end - start + 1 }, (_, index) => start + index)
  const quoted = code === undefined ? [] : lines.filter((line) => textOf(file, line) === code.trim())
  if (quoted.length > 0) return quoted.map((line) => ({ start: line, first: line, last: line }))
  const calls = (inner ? callsOf(place, inner) : []).map(({ node, call }) => {
    const whole = statementAt({ ...place, line: node.line, certainty: 'printed' })?.node ?? call?.node ?? node
    return { start: node.line, first: whole.line, last: (call?.node ?? node).endLine }
  })
  // A runtime may blame the line after a `throw`.
  const raised = (symbol && raisers?.({ file, symbol })) ?? []
  return [...calls, ...raised.map(({ line, endLine }) => ({ start: line, first: line, last: endLine + 1 }))]
}

/** The calls in a function that name the function of `frame`. */
export function callsOf({ file, symbol }: Pick<Spot, 'file' | 'symbol'>, { names }: Pick<Frame, 'names'>): Reference[] {
  const name = names.at(/^(constructor|__init__|initialize)$/.test(names.at(-1) ?? '') ? -2 : -1)
  return (symbol?.clauses ?? [{ body: file.root }])
    .flatMap(({ body }) => (body ? referencesIn(file, body) : []))
    .filter((each) => each.name === name && (each.call || file.language.callsWithoutParentheses))
}

export function functionAt(file: SourceFile, line: number): CodeSymbol | undefined {
  return file.symbols.findLast((symbol) => !isType(symbol) && symbol.body && symbol.start <= line && line <= symbol.end)
}

export function textOf({ root: { source } }: SourceFile, line: number): string {
  return source.text.slice(source.offsetOf(line), source.offsetOf(line + 1)).trim()
}

/** The innermost statement whose own text, its branches aside, is on the spot's line. */
export function statementAt(spot: Spot): Statement | undefined {
  const { line } = spot
  const around = statementsAround(spot).filter(({ node }) => node.line <= line && line <= node.endLine)
  // In `if (a) throw b` both begin on the line, and a failure there is the inner one's.
  const onLine = around.filter(({ node }) => node.line === line)
  return onLine.find(isFailure) ?? onLine.find(({ branch }) => branch === 'closure') ?? onLine[0] ?? around.at(-1)
}

/** Those of its function, or of its file's top level. */
export function statementsAround({ file, symbol }: Spot): Statement[] {
  return flatten(symbol ? statementsOf(symbol) : readStatements(file.root.parts.filter((part) => !file.symbolAt(part))))
}
