import { groupBy } from '../base/collections.ts'
import type { Catalog, Definition } from '../code/catalog.ts'
import type { Reference } from '../code/references.ts'
import { Resolver } from '../code/resolver.ts'
import { isNamed } from '../code/symbols.ts'
import type { Workspace } from '../code/workspace.ts'
import { fileOn, isTestPart, type Part } from './parts.ts'
import { namesIn } from './vocabulary.ts'

/** A reference, at the head, to a symbol that is no longer there. */
export interface Orphan {
  part: Part
  reference: Reference
}

/** The parts whose old name may no longer be found where it was. */
export function departedOf(parts: readonly Part[]): Part[] {
  return parts.filter((part) => {
    const { old, new: now, oldFile } = part
    if (!old || !isNamed(old) || old.isConstructor || isTestPart(part)) return false
    if (now && !oldFile && now.shortName === old.shortName) return false
    // A supertype may take over a member.
    return !old.parent?.supertypes?.length && !old.modifiers?.includes('override')
  })
}

/** Resolves each mention as if the departed were still there. `workspace` must have searched for their names. */
export function findOrphans(departed: readonly Part[], workspace: Workspace): Orphan[] {
  const haunting = departed.filter((part) => isWhollyGone(part, workspace))
  const ghosts = groupBy(
    haunting.flatMap((part): Definition[] => {
      const file = fileOn('old', part).code.old
      return part.old && file ? [{ symbol: part.old, file }] : []
    }),
    ({ symbol }) => symbol.shortName,
  )
  if (ghosts.size === 0) return []
  const catalog: Catalog = {
    version: workspace.version,
    named: (name) => [...workspace.named(name), ...(ghosts.get(name) ?? [])],
    isComplete: (name) => workspace.isComplete(name),
    importing: (local) => workspace.importing(local),
  }
  const resolver = new Resolver(catalog)
  const bySymbol = new Map(haunting.map((part) => [part.old, part]))
  return workspace.referencesTo(new Set(ghosts.keys())).flatMap((reference) => {
    const found = resolver.resolve(reference)
    const part = found && !found.inferred && bySymbol.get(found.symbol)
    return part && !workspace.resolver.resolve(reference) ? { part, reference } : []
  })
}

/** A file that gains a line with the name may import it, alias it or define it in a way that no rule reads. */
function isWhollyGone(part: Part, workspace: Workspace): boolean {
  const name = part.old?.shortName ?? ''
  const { code, edits } = fileOn('old', part)
  const isRedefined = workspace.named(name).some(({ symbol }) => symbol !== part.new)
  const isBroughtBack = edits.some((edit) =>
    edit.new.lines.some((line) => namesIn(line).includes(name) || /\*/.test(line)),
  )
  return workspace.isComplete(name) && !isRedefined && !isBroughtBack && !code.new?.root.hasError
}
