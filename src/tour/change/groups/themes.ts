import { groupBy, maxBy, sum } from '../../../base/collections.ts'
import type { Prose } from '../../../base/prose.ts'
import type { Analysis } from '../../../change/analysis.ts'
import { isTestPart, type Part, sizeOf } from '../../../change/parts.ts'
import { strandsOf } from '../../../change/strands/strands.ts'
import type { Commit } from '../../../repository/repository.ts'
import { fileNameOf, nameOf } from '../wording.ts'
import type { Group } from './group.ts'

/** Which strand of work each source and test file belongs to, and what that strand is called. */
export class Themes {
  readonly #strands: Map<string, number>
  readonly #names = new Map<number, Prose>()

  constructor(analysis: Analysis, commits: readonly Commit[]) {
    this.#strands = new Map(
      strandsOf(analysis, commits).flatMap((paths, index) => paths.map((path) => [path, index] as const)),
    )
  }

  readonly strandOf = ({ path }: { path: string }): number => this.#strands.get(path) ?? -1

  /** The first group to ask names its strand. */
  nameOfGroup({ lead }: Group): Prose {
    return this.#name(
      this.strandOf(lead.file),
      isTestPart(lead) ? `Tests in ${fileNameOf(lead.file)}` : `Around ${nameOf(lead)}`,
    )
  }

  /** The strand that has most of these lines. */
  nameOfChore(parts: readonly Part[]): Prose {
    const [strand = -1] =
      maxBy(
        groupBy(parts, ({ file }) => this.strandOf(file)),
        ([, own]) => sum(own, sizeOf),
      ) ?? []
    return this.#name(strand, 'Mechanical edits')
  }

  #name(strand: number, wanted: Prose): Prose {
    const namesakes = [...this.#names.values()].filter((name) => name.startsWith(wanted)).length
    const name = this.#names.get(strand) ?? (namesakes > 0 ? `${wanted} (${namesakes + 1})` : wanted)
    this.#names.set(strand, name)
    return name
  }
}
