import { lastSteps } from '../../../base/paths.ts'
import { code, type Prose } from '../../../base/prose.ts'
import { isFailure } from '../../../change/behavior/phrases.ts'
import { type Reference, referencesIn } from '../../../code/references.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { flatten, readStatements, type Statement, statementsOf } from '../../../code/statements.ts'
import { type CodeSymbol, isType } from '../../../code/symbols.ts'
import type { Location, Span } from '../../tour.ts'

/** A function, or with no `symbol` the top-level code of a file. */
export interface Holder {
  file: SourceFile
  symbol?: CodeSymbol
}

/** A line of the repository that was running. */
export interface Spot extends Holder {
  line: number
  /** `moved`: found by what it says or calls, since the frame's number is not the file's. `lost`: only its function was. */
  certainty: 'printed' | 'moved' | 'lost'
  /** The function that was running, where it is one inside `symbol`. */
  inner?: string
  /** Why the frame's number could not be used. */
  mismatch?: 'compiled' | 'changed' | 'absent'
}

/** The repository's frames, the failing one first. */
export type Stack = readonly [Spot, ...Spot[]]

export function nameOf({ symbol, file, inner }: Holder & Pick<Spot, 'inner'>): Prose {
  if (symbol && inner) return `${code(inner)} in ${code(symbol.name)}`
  return symbol ? code(symbol.name) : `the top level of ${code(lastSteps(file.path, 1))}`
}

export function spanOf({ file, line }: Spot): Span {
  return { path: file.path, start: line }
}

export function locationOf(spot: Spot): Location {
  return { ...spanOf(spot), side: 'new', end: spot.line, ...(spot.symbol && { symbol: spot.symbol.name }) }
}

/** A line's text, less the space around it. */
export function textOn({ root: { source } }: SourceFile, line: number): string {
  return source.text.slice(source.offsetOf(line), source.offsetOf(line + 1)).trim()
}

export function spotAt(file: SourceFile, line: number): Spot {
  const symbol = file.symbols.findLast((each) => !isType(each) && each.body && each.start <= line && line <= each.end)
  return { file, symbol, line, certainty: 'printed' }
}

/** The calls in a function that name the function of a frame. */
export function callsOf({ file, symbol }: Holder, names: readonly string[]): Reference[] {
  const name = names.at(/^(constructor|__init__|initialize)$/.test(names.at(-1) ?? '') ? -2 : -1)
  return (symbol?.clauses ?? [{ body: file.root }])
    .flatMap(({ body }) => (body?.text.includes(name ?? '\0') ? referencesIn(file, body) : []))
    .filter((each) => each.name === name && (each.call || file.language.callsWithoutParentheses))
}

/** The innermost statement whose own text, its branches aside, is on the spot's line. */
export function statementAt(spot: Spot): Statement | undefined {
  const { line, certainty } = spot
  if (certainty === 'lost') return undefined
  const around = statementsIn(spot).filter(({ node }) => node.line <= line && line <= node.endLine)
  // In `if (a) throw b` both begin on the line, and a failure there is the inner one's.
  const onLine = around.filter(({ node }) => node.line === line)
  return onLine.find(isFailure) ?? onLine.find(({ branch }) => branch === 'closure') ?? onLine[0] ?? around.at(-1)
}

export function statementsIn({ file, symbol }: Holder): Statement[] {
  return flatten(symbol ? statementsOf(symbol) : readStatements(file.root.parts.filter((part) => !file.symbolAt(part))))
}
