import { posix } from 'node:path'
import { code, type Prose } from '../../../base/prose.ts'
import type { Site } from '../../../survey/facts.ts'
import type { Span } from '../../tour.ts'
import type { StudyStop } from '../assemble.ts'

/** With no line, or line 0, it is the whole file. */
type Place = Pick<Site, 'path'> & { line?: number; end?: number }

export function spanOf({ path, line, end = line }: Place): Span {
  return line ? { path, side: 'new', start: line, end } : { path, side: 'new' }
}

export function stopAt(place: Place, title: Prose, explanation: Prose): StudyStop {
  return { key: `${place.path} ${title}`, title, explanation, locations: [spanOf(place)] }
}

export function fileNameOf(path: string): Prose {
  return code(posix.basename(path))
}
