import { cached } from '../../base/collections.ts'
import { isRunnable } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import { keyOf } from '../../code/tokens.ts'
import { type Side, SIDES } from '../../repository/diff.ts'
import { compareBehavior } from './compare.ts'
import type { Difference } from './difference.ts'
import { squeezed } from './excerpt.ts'
import { isTestPart, type Part, sizeOf } from '../parts.ts'
import { changedLine } from '../pieces.ts'
import { vocabularyOf } from '../vocabulary.ts'

/** Each edited function is held against this many others, the largest. */
const MOST_NEIGHBOURS = 60

/** The differences in behavior of a change's parts, each worked out when first asked for. */
export class Differences {
  readonly known = new Map<Part, Difference[]>()
  readonly #functions: { part: Part; added: string }[]
  readonly #constants: Map<string, string>

  constructor(working: readonly Part[]) {
    const code = working.filter((part) => part.new?.body && !isTestPart(part))
    this.#functions = code
      .filter((part) => part.new && isRunnable(part.new))
      .sort((a, b) => sizeOf(b) - sizeOf(a))
      .slice(0, MOST_NEIGHBOURS)
      .map((part) => ({
        part,
        added: squeezed(
          part.old
            ? part.lines.new.map((line) => changedLine(part.file, 'new', line)).join('')
            : (part.new?.body?.text ?? ''),
        ),
      }))
    this.#constants = new Map(
      code.flatMap(({ old, new: now }) => (!old && now?.kind === 'constant' ? [[now.shortName, keyOf(now.body)]] : [])),
    )
  }

  of(part: Part): Difference[] {
    return cached(this.known, part, () => this.#compare(part))
  }

  #compare(part: Part): Difference[] {
    const { old, new: now } = part
    if (!old || !now || isTestPart(part) || SIDES.some((side) => isMisread(part, side))) return []
    const { gained } = vocabularyOf(part)
    const neighbours = this.#functions.flatMap(({ part: { old: was, new: symbol }, added }) => {
      if (!symbol || symbol === now) return []
      const isCalled =
        !was && gained.has(symbol.shortName) && now.nodes.some(({ text }) => text.includes(`${symbol.shortName}(`))
      return { symbol, added, isCalled }
    })
    const isWhole = !part.isPartial && ![...old.nodes, ...now.nodes].some((node) => node.hasError)
    const isOwn = ({ side, line, endLine }: Difference): boolean =>
      isWhole || part.lines[side].some((each) => line <= each && each <= endLine)
    return compareBehavior(old, now, { neighbours, constants: this.#constants }).filter(isOwn)
  }
}

/** Whether a changed line is one that the grammar could not read, of which nothing may be claimed. */
function isMisread(part: Part, side: Side): boolean {
  const isFaulty = (node: Syntax): boolean => {
    if (!node.hasError || !part.lines[side].some((line) => node.line - 1 <= line && line <= node.endLine + 1))
      return false
    return node.type === 'ERROR' || !node.children.some((child) => child.hasError) || node.children.some(isFaulty)
  }
  return part[side]?.nodes.some(isFaulty) ?? false
}
