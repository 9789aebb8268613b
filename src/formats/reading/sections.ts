import type { Code } from 'mdast'
import { groupBy, unique } from '../../base/collections.ts'
import { isNumbered, type Location, type Snippet, type Stop, type Tour } from '../../tour/tour.ts'
import { FULL_DETAIL } from '../detail.ts'
import type { LinkTarget } from '../links.ts'
import {
  type Blocks,
  codeSpan,
  type Inline,
  isEmpty,
  joined,
  lines,
  paragraph,
  prose,
  strong,
  titledBullets,
} from '../nodes.ts'
import { creditSentence } from '../parts/credit.ts'
import { coverage, lead, noteSentences } from '../parts/overview.ts'
import { passageBlocks } from '../parts/passages.ts'
import { fileList, PIN } from '../parts/places.ts'
import {
  behaviorBlock,
  concernLine,
  CONCERNS_HEADING,
  procedureBlocks,
  reasons,
  testsAndCallers,
} from '../stop-parts.ts'
import { View } from '../view.ts'

export interface ReadingOptions {
  links: LinkTarget
  /** By stop id: shown in place of the stop's snippets. */
  excerpts?: ReadonlyMap<string, Snippet[]>
}

/** The parts of a tour that the written tour, the page and the terminal share. Each draws code in its own way. */
export class Sections {
  readonly tour: Tour
  readonly view: View
  readonly #excerpts: ReadingOptions['excerpts']
  readonly #draw: (snippet: Snippet, stop: Stop) => Code

  constructor(tour: Tour, { links, excerpts }: ReadingOptions, draw: (snippet: Snippet, stop: Stop) => Code) {
    this.tour = tour
    this.view = new View(tour, links, FULL_DETAIL, 'markdown')
    this.#excerpts = excerpts
    this.#draw = draw
  }

  overview(): Blocks {
    const { tour } = this
    if (tour.base === undefined) return paragraph(prose(tour.summary))
    // The title stands just above.
    return paragraph(lead(tour.why && tour.title.includes(tour.why.text) ? { ...tour, why: undefined } : tour))
  }

  concerns(pointTo: (stop: Stop) => Inline = (stop) => this.label(stop)): Blocks {
    const items = this.tour.concerns.map((concern) => {
      const stop = this.tour.stops.find(({ id }) => id === concern.stop)
      return [concernLine(this.view, concern), stop && [' (', pointTo(stop), ')']]
    })
    return titledBullets(CONCERNS_HEADING, items)
  }

  label(stop: Stop): string {
    return this.view.stopName(stop.id)
  }

  /** A supporting stop's own title says what happened to its files, not which they are. */
  title(stop: Stop): Inline {
    const [path, ...others] = unique(stop.changes.map((change) => change.path))
    if (isNumbered(stop) || path === undefined) return prose(stop.title)
    return [
      codeSpan(this.view.shortPath(path)),
      others.length > 0 && ` and ${others.length} more`,
      ' — ',
      prose(stop.title),
    ]
  }

  /** An exploration or an explanation is a page of sections, with no order to follow. */
  get isRoute(): boolean {
    return !['explore', 'explain'].includes(this.tour.subject?.command ?? '')
  }

  heading(stop: Stop): Inline {
    return [`${this.label(stop)}: `, this.title(stop)]
  }

  body(stop: Stop): Blocks {
    const { view } = this
    const snippets = this.#excerpts?.get(stop.id) ?? stop.snippets
    const located = new Set(stop.locations.map(({ path }) => path))
    const isCaptioned = unique([...located, ...[...snippets, ...stop.changes].map(({ path }) => path)]).length > 1
    const bearings = (stop.bearings ?? []).map((text) => prose(text))
    const others = fileList(
      view,
      stop.changes.filter(({ path }) => !located.has(path)),
    )
    return [
      isNumbered(stop) && paragraph(prose(stop.subtitle)),
      this.#pins(stop),
      paragraph(joined(bearings, ' ')),
      reasons(view, stop),
      passageBlocks(view, stop),
      snippets.map((snippet, index) => [
        isCaptioned &&
          snippet.path !== snippets[index - 1]?.path &&
          paragraph('In ', codeSpan(view.shortPath(snippet.path)), ':'),
        this.#draw(snippet, stop),
      ]),
      behaviorBlock(stop),
      procedureBlocks(stop),
      testsAndCallers(view, stop),
      !isEmpty(others) && paragraph(strong(located.size > 0 ? 'Also changed:' : 'Changed:'), ' ', others),
    ]
  }

  footer(): Blocks {
    const { tour } = this
    const covered = tour.base !== undefined && [coverage(tour), '.']
    return [paragraph(noteSentences(tour)), paragraph(joined([covered, creditSentence(tour, 'Stop')], ' '))]
  }

  /** A line for each file. */
  #pins(stop: Stop): Blocks {
    const files = [...groupBy(shownLocations(stop), ({ path }) => path).values()]
    const links = files.map((places) => places.map((place, index) => this.#pin(place, index === 0)))
    return lines(links.map((own) => [PIN, joined(own, ' · ')]))
  }

  /** Only the first place in a file names it. */
  #pin(location: Location, isFirst: boolean): Inline {
    const { path, side, start, end = start, symbol, note } = location
    const range = start === undefined ? '' : `:${unique([start, end]).join('-')}`
    const oldPath = this.view.addresses.file(path)?.oldPath
    const remarks = [
      side === 'old' && 'before the change',
      isFirst && oldPath !== undefined && ['was ', codeSpan(oldPath)],
      prose(note),
    ]
    const { view } = this
    // A link into a folded diff reaches only the file, so the lines lead to the file itself.
    const link =
      range && view.addresses.hasDiff && view.addresses.file(path)?.folded
        ? [
            isFirst && [view.link({ path }, codeSpan(path)), ' '],
            view.linkTo(view.addresses.inFile(location), codeSpan(range)),
          ]
        : view.link(location, codeSpan(isFirst ? path + range : range || path))
    return [
      link,
      symbol !== undefined && [' ', codeSpan(symbol)],
      !isEmpty(remarks) && [' (', joined(remarks, '; '), ')'],
    ]
  }
}

/** The old side of a symbol needs no line of its own where the new side has one. */
function shownLocations({ locations }: Stop): Location[] {
  const isReplaced = ({ path, symbol }: Location): boolean =>
    locations.some((other) => other.side !== 'old' && other.path === path && other.symbol === symbol)
  return locations.filter((location) => location.side !== 'old' || location.note || !isReplaced(location))
}
