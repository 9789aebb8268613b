import { groupBy, largestGroups, unique } from '../../base/collections.ts'
import type { Definition } from '../../code/catalog.ts'
import type { FileGraph, FileUse } from './file-graph.ts'
import type { Plan, Section } from './section.ts'

export interface Neighbor {
  section: Section
  /** What the one names of the other, the most used first. */
  symbols: Definition[]
}

/** The sections that `section` uses, and those that use it, the closest first. Examples count only among themselves. */
export function neighborsOf(section: Section, plan: Plan, graph: FileGraph): { used: Neighbor[]; users: Neighbor[] } {
  const sourceOf = ({ from, line }: FileUse): Section | undefined => plan.sectionAt({ path: from, line })
  const targetOf = ({ to, named }: FileUse): Section | undefined =>
    plan.sectionAt({ path: to, line: named?.symbol.start ?? 1 })
  const grouped = (uses: FileUse[], endOf: typeof sourceOf): Neighbor[] =>
    [...groupBy(uses, endOf)]
      .flatMap(([other, own]) => {
        const isHidden = !other || other === section || (other.standing === 'aside' && section.standing !== 'aside')
        const bySymbol = largestGroups(own, ({ named }) => named?.symbol)
        const symbols = unique(
          bySymbol.flatMap(([, [use]]) => use?.named ?? []),
          ({ symbol }) => symbol.name,
        )
        return isHidden || symbols.length === 0 ? [] : { section: other, symbols }
      })
      .sort((a, b) => b.symbols.length - a.symbols.length)
  const outward = section.files.flatMap(({ path }) => graph.usesIn(path)).filter((use) => sourceOf(use) === section)
  const inward = section.files.flatMap(({ path }) => graph.usesOf(path)).filter((use) => targetOf(use) === section)
  return { used: grouped(outward, targetOf), users: grouped(inward, sourceOf) }
}
