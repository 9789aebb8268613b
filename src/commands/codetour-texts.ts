import { unique } from '../base/collections.ts'
import { codeTourPaths } from '../formats/editor/codetour.ts'
import type { Repository } from '../repository/repository.ts'
import type { Tour } from '../tour/tour.ts'

/** The text of each file that a CodeTour opens: at the head, or at the base for a deleted one. */
export async function readCodeTourTexts(repository: Repository, tour: Tour): Promise<Map<string, string>> {
  const deleted = new Set(tour.files.filter(({ status }) => status === 'deleted').map(({ path }) => path))
  const paths = unique(codeTourPaths(tour))
  const contents = [
    ...(await repository.read(
      tour.head,
      paths.filter((path) => !deleted.has(path)),
    )),
    ...(await repository.read(
      tour.base ?? tour.head,
      paths.filter((path) => deleted.has(path)),
    )),
  ]
  return new Map(contents.flatMap(([path, content]) => ('text' in content ? [[path, content.text]] : [])))
}
