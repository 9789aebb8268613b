import { groupBy, isDefined, unique } from '../base/collections.ts'
import type { Reference } from '../code/references.ts'
import { isInTest } from '../code/symbols.ts'
import type { Workspace } from '../code/workspace.ts'
import { isTestPart, type Part, sizeOf } from './parts.ts'
import { roleOfPath } from './roles/path-roles.ts'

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

/** The names worth a search, the most changed first. */
export function namesOf(parts: readonly Part[], side: 'old' | 'new'): string[] {
  const ranked = parts.filter((part) => !isTestPart(part)).sort((a, b) => sizeOf(b) - sizeOf(a))
  return unique(ranked.map((part) => part[side]?.shortName).filter(isDefined)).filter((name) =>
    /^[#\w$?!]+$/.test(name),
  )
}

/**
 * Finds who uses the symbols of `targets`, in the diff and outside it. `workspace` must have searched for their names.
 * Where two of `parts` share a symbol, the later stands for it.
 */
export function findUses(targets: readonly Part[], parts: readonly Part[], workspace: Workspace): Use[] {
  const bySymbol = new Map(parts.flatMap((part) => (part.new ? [[part.new, part] as const] : [])))
  const changed = new Map(
    [...groupBy(parts, ({ file }) => file.path)].map(([path, own]) => [path, own.flatMap(({ lines }) => lines.new)]),
  )
  return workspace.referencesTo(new Set(namesOf(targets, 'new'))).flatMap((reference) => {
    const found = reference.isImport ? undefined : workspace.resolver.resolve(reference)
    const target = found && bySymbol.get(found.symbol)
    if (!found || !target || isTestPart(target) || reference.holder === found.symbol) return []
    const from = reference.holder && bySymbol.get(reference.holder)
    const { line, endLine } = reference.call?.node ?? reference.node
    const isTest = from ? isTestPart(from) : roleOfPath(reference.file.path) === 'test' || isInTest(reference.holder)
    const isUpdated = changed.get(reference.file.path)?.some((each) => line <= each && each <= endLine) ?? false
    return { target, reference, from, isTest, isUpdated, inferred: found.inferred }
  })
}
