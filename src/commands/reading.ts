import type { Repository } from '../repository/repository.ts'
import { readExcerpts } from '../tour/excerpts.ts'
import { type Neighbor, readNeighbors } from '../tour/neighbors.ts'
import type { Snippet, Tour } from '../tour/tour.ts'

/** Code that a view shows beyond the tour's own snippets, by stop id. */
export interface ExtraCode {
  excerpts?: ReadonlyMap<string, Snippet[]>
  neighbors?: ReadonlyMap<string, Neighbor[]>
}

const WITH_EXCERPTS = ['markdown', 'html', 'terminal', 'interactive']

/** Reads what `views`, which are formats or ways to read in a terminal, need while the repository is at hand. */
export async function readExtraCode(repository: Repository, tour: Tour, views: readonly string[]): Promise<ExtraCode> {
  return {
    excerpts: views.some((view) => WITH_EXCERPTS.includes(view)) ? await readExcerpts(repository, tour) : undefined,
    neighbors: views.includes('interactive') ? await readNeighbors(repository, tour) : undefined,
  }
}
