import { createHash } from 'node:crypto'
import { UserError } from '../base/errors.ts'
import { pathOn, type Side } from '../repository/diff.ts'
import { touches } from '../tour/ranges.ts'
import type { Span, Tour, TourFile } from '../tour/tour.ts'

/** Where links point. With neither address they are relative to the repository's root. */
export interface LinkTarget {
  repoUrl?: string
  prUrl?: string
  /** What leads from the document's folder to the repository's root, such as `../`. */
  root?: string
}

/** GitHub shows these as documents, with no line numbers, unless asked for the plain text. */
const RENDERED =
  /\.(?:md|markdown|mdown|mkdn?|mdx|rmd|rst|adoc|asciidoc|org|textile|rdoc|pod|creole|(?:media)?wiki|csv|tsv|ipynb|svg|geojson|mmd|mermaid)$/i

export function linkTargetOf(prUrl: string): LinkTarget {
  const url = URL.canParse(prUrl) ? new URL(prUrl) : undefined
  const [, repository, number] = /^(\/[\w.-]+\/[\w.-]+)\/pull\/(\d+)(?:\/|$)/.exec(url?.pathname ?? '') ?? []
  if (!url || !repository || !/^https?:$/.test(url.protocol)) {
    throw new UserError(`"${prUrl}" is not a pull request's address, such as https://github.com/owner/name/pull/12.`)
  }
  const repoUrl = url.origin + repository
  return { repoUrl, prUrl: `${repoUrl}/pull/${number}` }
}

export function pullNumberIn({ prUrl }: LinkTarget): number | undefined {
  return prUrl === undefined ? undefined : Number(prUrl.split('/').at(-1))
}

/** The id of a file on a pull request's Files tab. `path` is the new path of a renamed file. */
export function diffAnchor(path: string): string {
  return `diff-${createHash('sha256').update(path).digest('hex')}`
}

type Addressed = Pick<Tour, 'head' | 'base' | 'files' | 'uncommitted'>

/** Turns a tour's spans into addresses. */
export class Addresses {
  readonly #tour: Addressed
  readonly #target: LinkTarget
  readonly #files: Map<string, TourFile>

  constructor(tour: Addressed, target: LinkTarget) {
    this.#tour = tour
    this.#target = tour.uncommitted ? { root: target.root } : target
    this.#files = new Map(tour.files.map((file) => [file.path, file]))
  }

  get hasDiff(): boolean {
    return this.#target.prUrl !== undefined
  }

  /** Whether the old side of a file can be linked: a work tree has only the new one. */
  get hasOldSide(): boolean {
    return this.#target.repoUrl !== undefined && this.#tour.base !== undefined
  }

  file(path: string): TourFile | undefined {
    return this.#files.get(path)
  }

  /** The span on the Files tab: only the file, where that is folded, and nothing where the lines are not shown. */
  inDiff(span: Span): string | undefined {
    const file = this.file(span.path)
    if (!file || !this.hasDiff) return undefined
    const anchor = `${this.#target.prUrl}/files#${diffAnchor(file.path)}`
    const { start, end = start } = span
    if (file.folded || start === undefined || end === undefined) return anchor
    const side = this.#sideOf(span)
    const isShown = (line: number): boolean => file.shown[side].some((hunk) => touches(hunk, line))
    if (!isShown(start) || !isShown(end)) return undefined
    const letter = side === 'old' ? 'L' : 'R'
    return `${anchor}${letter}${start}${end > start ? `-${letter}${end}` : ''}`
  }

  /** The span in the file itself, pinned to its commit. Nothing for a deleted file that only a work tree could show. */
  inFile(span: Span): string | undefined {
    const { path, start, end } = span
    const file = this.file(path)
    const side = this.#sideOf(span)
    if (side === 'old' && !this.hasOldSide) return file?.status === 'deleted' ? undefined : this.inFile({ path })
    const stored = pathOn(side, file ?? span)
    const lines = start === undefined ? '' : `#L${start}${end === undefined ? '' : `-L${end}`}`
    if (this.#target.repoUrl === undefined) return (this.#target.root ?? '') + encodePath(stored) + lines
    const commit = (side === 'old' && this.#tour.base) || this.#tour.head
    const query = lines && RENDERED.test(stored) ? '?plain=1' : ''
    return `${this.#target.repoUrl}/blob/${encodePath(`${commit}/${stored}`)}${query}${lines}`
  }

  #sideOf({ path, side }: Span): Side {
    return side ?? (this.file(path)?.status === 'deleted' ? 'old' : 'new')
  }
}

/** Encodes more than a URL needs, so that no path can end a Markdown link or lead out of the repository. */
function encodePath(path: string): string {
  const percents = (text: string): string => Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&')
  return path
    .split('/')
    .filter((segment) => !/^\.{0,2}$/.test(segment))
    .map((segment) => segment.replace(/[^\w.-]+/g, percents))
    .join('/')
}
