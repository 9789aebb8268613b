import { sum } from '../../../base/collections.ts'
import { isTestPart, type Part, sizeOf, symbolOf } from '../../../change/parts.ts'
import { isRunnable } from '../../../code/symbols.ts'

/** Code that the product does not ship, or that only stands in for it. */
const PERIPHERAL =
  /(^|\/)(examples?|samples?|bench(marks?)?|docs?|\w*mocks?|[\w-]*testing[\w-]*)\/|(^|[/_])(mock|fake|stub)s?[_.][^/]*$/i

/** What a changed line is worth, by where it is. */
const WORTH = { function: 1, declaration: 0.6, loose: 0.4, test: 0.1, imports: 0.05 }
/** An edit to code that already runs says more, line for line, than code that is new or gone. */
const FACTOR = { edited: 1.5, added: 1, removed: 0.5, peripheral: 0.4 }

export function isPeripheral({ file }: Part): boolean {
  return PERIPHERAL.test(file.path)
}

/** Grows with the root of the number of lines, so that size alone does not decide. */
export function weightOf(parts: readonly Part[]): number {
  const squares = sum(parts, (part) => {
    const age = part.old && part.new ? FACTOR.edited : part.old ? FACTOR.removed : FACTOR.added
    return sizeOf(part) * (worthOf(part) * age * (isPeripheral(part) ? FACTOR.peripheral : 1)) ** 2
  })
  return Math.sqrt(squares)
}

export function heaviestFirst(parts: readonly Part[]): Part[] {
  return parts.toSorted((a, b) => weightOf([b]) - weightOf([a]))
}

function worthOf(part: Part): number {
  const symbol = symbolOf(part)
  if (part.kind === 'imports') return WORTH.imports
  if (isTestPart(part)) return WORTH.test
  if (!symbol) return WORTH.loose
  return isRunnable(symbol) && symbol.body ? WORTH.function : WORTH.declaration
}
