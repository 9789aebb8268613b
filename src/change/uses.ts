import { isDefined, unique } from '../base/collections.ts'
import type { Reference } from '../code/references.ts'
import { type CodeSymbol, isTestCase } from '../code/symbols.ts'
import type { Workspace } from '../code/workspace.ts'
import { type Part, sizeOf } from './parts.ts'
import { roleOfPath } from './roles.ts'

/** A reference, at the head, to a symbol that the change touches. */
export interface Use {
  target: Part
  reference: Reference
  /** The changed part that it stands in, if any. */
  from?: Part
  isTest: boolean
  /** Whether the diff touches the reference, or the call that it names. */
  isUpdated: boolean
  inferred: boolean
}

export function isTestPart(part: Part): boolean {
  return part.file.role === 'test' || isInTest(part.new ?? part.old)
}

function isInTest(symbol: CodeSymbol | undefined): boolean {
  return (
    symbol !== undefined &&
    (symbol.kind === 'suite' || (isTestCase(symbol) && symbol.kind === 'test') || isInTest(symbol.parent))
  )
}

/** Finds who uses the changed symbols, in the diff and outside it. `workspace` must hold the changed files. */
export async function findUses(parts: readonly Part[], workspace: Workspace): Promise<Use[]> {
  const bySymbol = new Map(parts.flatMap((part) => (part.new ? [[part.new, part] as const] : [])))
  const targets = parts.filter((part) => !isTestPart(part)).sort((a, b) => sizeOf(b) - sizeOf(a))
  const names = unique(targets.map((part) => part.new?.shortName).filter(isDefined)).filter((name) =>
    /^[#\w$?!]+$/.test(name),
  )
  await workspace.search(names)
  return workspace.referencesTo(new Set(names)).flatMap((reference) => {
    const found = reference.isImport ? undefined : workspace.resolver.resolve(reference)
    const target = found && bySymbol.get(found.symbol)
    if (!found || !target || isTestPart(target) || reference.holder === found.symbol) return []
    const from = reference.holder && bySymbol.get(reference.holder)
    const { line, endLine } = reference.call?.node ?? reference.node
    const isTest = from ? isTestPart(from) : roleOfPath(reference.file.path) === 'test' || isInTest(reference.holder)
    const isUpdated = (from ? [from] : parts.filter((part) => part.file.path === reference.file.path)).some((part) =>
      part.lines.new.some((changed) => line <= changed && changed <= endLine),
    )
    return { target, reference, from, isTest, isUpdated, inferred: found.inferred }
  })
}
