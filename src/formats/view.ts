import { isDefined } from '../base/collections.ts'
import { spansIn } from '../tour/passage.ts'
import { isNumbered, type Span, type Stop, type Tour } from '../tour/tour.ts'
import type { Detail } from './detail.ts'
import { escapeHtml } from './escape.ts'
import { Addresses, type LinkTarget } from './links.ts'
import { codeSpan, html, type Inline, phrasing } from './nodes.ts'

const ALPHABET = 'abcdefghijklmnopqrstuvwxyz'

/** One printing of a tour: what its stops and files are called, and which files it has linked so far. */
export class View {
  readonly tour: Tour
  readonly detail: Detail
  readonly addresses: Addresses
  readonly numbered: Stop[]
  readonly supporting: Stop[]
  readonly #linkSyntax: 'html' | 'markdown'
  readonly #marks: Map<string, string>
  readonly #suffixUses = new Map<string, number>()
  readonly #linked = new Set<string>()

  constructor(tour: Tour, target: LinkTarget, detail: Detail, linkSyntax: 'html' | 'markdown') {
    this.tour = tour
    this.detail = detail
    this.addresses = new Addresses(tour, target)
    this.numbered = tour.stops.filter(isNumbered)
    this.supporting = tour.stops.filter((stop) => !isNumbered(stop))
    this.#linkSyntax = linkSyntax
    this.#marks = new Map([
      ...this.numbered.map((stop, index) => [stop.id, String(index + 1)] as const),
      ...this.supporting.map((stop, index) => [stop.id, letters(index)] as const),
    ])
    for (const suffix of [...pathsIn(tour)].flatMap(suffixesOf)) {
      this.#suffixUses.set(suffix, (this.#suffixUses.get(suffix) ?? 0) + 1)
    }
  }

  /** A stop's number, or its letters. */
  mark(stopId: string): string {
    return this.#marks.get(stopId) ?? ''
  }

  /** `Stop 2`, or `Stop b` for a supporting one. */
  stopName(stopId: string): string {
    return `Stop ${this.mark(stopId)}`
  }

  /** Nothing for a file that did not change. */
  roleOf(path: string): string | undefined {
    return this.addresses.file(path)?.role
  }

  /** The shortest ending of `path` that no other path in the tour has. */
  shortPath(path: string): string {
    return suffixesOf(path).find((suffix) => this.#suffixUses.get(suffix) === 1) ?? path
  }

  /** Links into the diff where it shows the span, and to the file where it does not. */
  link(span: Span, label: Inline = codeSpan(this.shortPath(span.path))): Inline {
    const { path, start, end = start } = span
    const inDiff = this.addresses.inDiff(span)
    if (inDiff || !this.addresses.hasDiff) this.#linked.add(path)
    const inFile = (): string | undefined => this.addresses.inFile(end === start ? { ...span, end: undefined } : span)
    if (!inDiff) return this.linkTo(inFile(), label)
    if (start === undefined || !this.addresses.file(path)?.folded) return this.linkTo(inDiff, label)
    const lines = end === start ? `line ${start}` : `lines ${start}–${end}`
    return [this.linkTo(inDiff, label), ' (', this.linkTo(inFile(), lines), ')']
  }

  /** A link labelled `file:line`. */
  linkToLine(span: Span): Inline {
    return this.link(span, codeSpan([this.shortPath(span.path), span.start].filter(isDefined).join(':')))
  }

  linkTo(url: string | undefined, label: Inline): Inline {
    if (url === undefined) return label
    if (this.#linkSyntax === 'markdown') return { type: 'link', url, children: phrasing(label) }
    return [html(`<a href="${escapeHtml(url)}" target="_blank">`), label, html('</a>')]
  }

  /** Whether the file has a link yet; where there is a diff, one into the diff. */
  isLinked(path: string): boolean {
    return this.#linked.has(path)
  }
}

/** a to z, then aa, ab and so on. */
function letters(index: number): string {
  return (
    (index < ALPHABET.length ? '' : letters(Math.floor(index / ALPHABET.length) - 1)) +
    ALPHABET.charAt(index % ALPHABET.length)
  )
}

function pathsIn({ files, stops, concerns }: Tour): Set<string> {
  const places = [
    ...files,
    ...concerns.map(({ evidence }) => evidence),
    ...stops.flatMap((stop) => [
      ...stop.locations,
      ...stop.symbols,
      ...stop.callers,
      ...(stop.passages ?? []).flatMap(spansIn),
      ...stop.tests.map(({ at }) => at),
    ]),
  ]
  return new Set([...places.map(({ path }) => path), ...files.map(({ oldPath }) => oldPath).filter(isDefined)])
}

/** The shortest first. */
function suffixesOf(path: string): string[] {
  const segments = path.split('/')
  return segments.map((_, index) => segments.slice(-1 - index).join('/'))
}
