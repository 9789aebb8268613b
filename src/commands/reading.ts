import { unique } from '../base/collections.ts'
import type { Repository } from '../repository/repository.ts'
import { readExcerpts } from '../tour/excerpts.ts'
import { type Neighbor, readNeighbors } from '../tour/neighbors.ts'
import type { Snippet, Tour } from '../tour/tour.ts'

/** Code that a view shows beyond the tour's own snippets. */
export interface ExtraCode {
  /** For `codetour`: the text of the files that it opens. */
  texts?: ReadonlyMap<string, string>
  /** This and `neighbors` are by stop id. */
  excerpts?: ReadonlyMap<string, Snippet[]>
  neighbors?: ReadonlyMap<string, Neighbor[]>
}

const WITH_EXCERPTS = ['markdown', 'html', 'terminal', 'interactive']

/** Reads what `views`, which are formats or ways to read in a terminal, need while the repository is at hand. */
export async function readExtraCode(repository: Repository, tour: Tour, views: readonly string[]): Promise<ExtraCode> {
  return {
    texts: views.includes('codetour') ? await readCodeTourTexts(repository, tour) : undefined,
    excerpts: views.some((view) => WITH_EXCERPTS.includes(view)) ? await readExcerpts(repository, tour) : undefined,
    neighbors: views.includes('interactive') ? await readNeighbors(repository, tour) : undefined,
  }
}

/** The text of each file that a CodeTour opens: at the head, or at the base for a deleted one. */
async function readCodeTourTexts(repository: Repository, tour: Tour): Promise<Map<string, string>> {
  const deleted = new Set(tour.files.filter(({ status }) => status === 'deleted').map(({ path }) => path))
  const { codeTourPaths } = await import('../formats/editor/codetour.ts')
  const paths = unique(codeTourPaths(tour))
  const [gone, kept] = [paths.filter((path) => deleted.has(path)), paths.filter((path) => !deleted.has(path))]
  const contents = [
    ...(await repository.read(tour.head, kept)),
    ...(await repository.read(tour.base ?? tour.head, gone)),
  ]
  return new Map(contents.flatMap(([path, content]) => ('text' in content ? [[path, content.text]] : [])))
}
