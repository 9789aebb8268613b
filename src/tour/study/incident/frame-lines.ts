import { maxBy, only, unique } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import { read } from '../../../code/language.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Syntax } from '../../../code/syntax.ts'
import type { Frame } from './log/frames.ts'
import { callsOf, type Holder, type Spot, spotAt, statementAt, textOn } from './spot.ts'

/** What else is known of a frame's line. */
export interface Clues {
  /** The frame that it called. */
  inner?: Frame
  /** Picks the statements of a function that spell the error's message. */
  raisers?: (place: Definition) => Syntax[]
  /** Picks the lines on which it could have come about. Too weak a clue to overrule the frame's own line. */
  suspectLines?: (place: Definition) => number[]
}

/** A line that fits a frame, and the lines that a runtime may print for it. */
interface Fit {
  line: number
  first: number
  last: number
}

const MOST_NESTED = 20

/** Today's line for a frame in `file`. `named` are the file's functions of the frame's name. */
export function spotIn(
  file: SourceFile,
  named: CodeSymbol[],
  frame: Frame,
  clues: Clues,
  isCompiled: boolean,
): Spot | undefined {
  const { line = 0, code } = frame
  const name = frame.names.at(-1)
  const nested = name ? nestedFunctions(file, name) : []
  const ranges = [...named, ...nested.map((node) => ({ start: node.line, end: node.endLine }))]
  const isInside = (at: number): boolean =>
    ranges.length === 0 || ranges.some(({ start, end }) => start <= at && at <= end)
  const isInPlace = !isCompiled && line >= 1 && line <= file.root.endLine && isInside(line)
  const isNested = nested.some((node) => node.line <= line && line <= node.endLine)
  const printed = { ...spotAt(file, line), ...(isNested && { inner: name }) }
  const searched = named.length > 0 && nested.length === 0 ? named.map((symbol) => ({ file, symbol })) : [{ file }]
  const holders = isInPlace ? [printed] : searched
  const fits = holders.flatMap((holder) => fitsIn(holder, frame, clues)).filter((fit) => isInside(fit.line))

  if (isInPlace) {
    const fit = fits.find(({ first, last }) => first <= line && line <= last)
    if (fit && line > (statementAt(spotAt(file, fit.line))?.node.endLine ?? line)) return spotAt(file, fit.line)
    if (fit ?? (fits.length === 0 && (code === undefined || !printed.symbol))) return printed
  }
  const mismatch = isCompiled ? 'compiled' : frame.line === undefined ? 'absent' : 'changed'
  const suspected = named.flatMap((symbol) => clues.suspectLines?.({ file, symbol }) ?? [])
  const lines = unique(fits.length > 0 ? fits.map((fit) => fit.line) : suspected)
  // A function that is gone may have left its calls anywhere.
  const found =
    mismatch === 'changed' && ranges.length > 0 ? maxBy(lines, (each) => -Math.abs(each - line)) : only(lines)
  if (found !== undefined) return { ...spotAt(file, found), certainty: 'moved', mismatch }
  const start = named[0]?.nameNode?.line ?? ranges[0]?.start ?? (isInPlace ? printed.symbol?.start : undefined)
  return start === undefined ? undefined : { ...spotAt(file, start), certainty: 'lost', mismatch }
}

/** A function inside another is no symbol of its own. */
function nestedFunctions(file: SourceFile, name: string): Syntax[] {
  const { text, language } = file.root.source
  const found: Syntax[] = []
  for (let at = text.indexOf(name); at >= 0 && found.length < MOST_NESTED; at = text.indexOf(name, at + 1)) {
    const leaf = file.root.leafAt(at)
    const { parent } = leaf
    const value = leaf.next?.next ?? parent
    const isFunction = parent?.field('name') === leaf && parent.field('body') !== undefined
    const isBound =
      /^[=:]$/.test(leaf.next?.type ?? '') && value !== undefined && read(language.closures, value) !== undefined
    if (parent && leaf.text === name && (isFunction || isBound) && file.symbolAt(leaf)?.shortName !== name)
      found.push(parent)
  }
  return found
}

/** Where two clues agree on some lines, only those count. */
function fitsIn(holder: Holder, { code }: Frame, { inner, raisers }: Clues): Fit[] {
  const { file, symbol } = holder
  const { start, end } = symbol ?? { start: 1, end: file.root.endLine }
  const quoted = Array.from({ length: code === undefined ? 0 : end - start + 1 }, (_, index) => start + index)
    .filter((line) => textOn(file, line) === code?.trim())
    .map((line) => ({ line, first: line, last: line }))
  const calls = callsOf(holder, inner?.names ?? []).map(({ node, call }) => {
    const whole = statementAt(spotAt(file, node.line))?.node ?? call?.node ?? node
    return { line: node.line, first: whole.line, last: (call?.node ?? node).endLine }
  })
  // A runtime may blame the line after a `throw`.
  const raising = (symbol && raisers?.({ file, symbol })) ?? []
  const raised = raising.map(({ line, endLine }) => ({ line, first: line, last: endLine + 1 }))
  const others = [...calls, ...raised]
  const agreed = quoted.filter(({ line }) => others.some(({ first, last }) => first <= line && line <= last))
  return [agreed, quoted].find(({ length }) => length > 0) ?? others
}
