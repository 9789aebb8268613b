import { code, type Prose } from '../../base/prose.ts'
import type { Stop, Tour } from '../../tour/tour.ts'
import { FULL_DETAIL } from '../detail.ts'
import type { Inline } from '../nodes.ts'
import { View } from '../view.ts'
import type { Place } from './places.ts'

/** In an editor a file is named in full, and is opened by a step and not by a link. */
export class EditorView extends View {
  constructor(tour: Tour) {
    super(tour, {}, FULL_DETAIL, 'markdown')
  }

  override shortPath(path: string): string {
    return path
  }

  override linkTo(_url: string | undefined, label: Inline): Inline {
    return label
  }

  stopTitle(stop: Stop): Prose {
    return `${this.mark(stop.id)}. ${stop.title}`
  }

  /** The title of a step on one of the stop's further places. */
  placeTitle(stop: Stop, { path, symbol }: Place, index: number): Prose {
    return `${this.mark(stop.id)}.${index + 1} ${code(symbol ?? path, Infinity)}`
  }
}
