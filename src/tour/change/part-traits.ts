import { unique } from '../../base/collections.ts'
import type { ParsedFile } from '../../change/parse-files.ts'
import { type Part, symbolOf } from '../../change/parts.ts'
import { isTestCase, isType } from '../../code/symbols.ts'

export function isCase(part: Part): boolean {
  const symbol = symbolOf(part)
  return symbol !== undefined && isTestCase(symbol)
}

export function isTypePart(part: Part): boolean {
  const symbol = symbolOf(part)
  return symbol !== undefined && isType(symbol)
}

/** Whether its symbol is wholly new or wholly gone. */
export function comesOrGoes(part: Part): boolean {
  return !(part.old && part.new)
}

/** On the new side. */
export function filesOf(parts: readonly Part[]): ParsedFile[] {
  return unique(parts.map(({ file }) => file))
}
