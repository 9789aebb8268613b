import type { Link } from 'mdast'
import { posix } from 'node:path'
import type { Definition } from '../code/catalog.ts'
import { Addresses, type LinkTarget } from '../formats/links.ts'
import { codeSpan, link } from '../formats/nodes.ts'

/** A file, a line of it, or a range of lines. */
export interface Place {
  path: string
  start?: number
  end?: number
}

/** Links into the code. The label of each says what it claims, which is all that validation has to go by. */
export class CodeLinks {
  /** What every address begins with. */
  readonly base: string
  readonly #addresses: Addresses

  /** `target.root` leads from the handbook's folder to the repository, and `depth` counts the folders below it. */
  constructor(commit: string, { repoUrl, root = '../' }: LinkTarget, depth: 0 | 1) {
    this.base = repoUrl === undefined ? '../'.repeat(depth) + root : `${repoUrl}/blob/${commit}/`
    this.#addresses = new Addresses({ head: commit, files: [] }, { repoUrl, root: this.base })
  }

  url(place: Place): string {
    return this.#addresses.inFile(place) ?? ''
  }

  /** Nothing for an address that does not lead into the code. */
  placeAt(url: string): Place | undefined {
    const rest = url.startsWith(this.base) ? url.slice(this.base.length) : ''
    const [, encoded, start, end] = /^([^?#:]+)(?:\?plain=1)?(?:#L(\d{1,9})(?:-L(\d{1,9}))?)?$/.exec(rest) ?? []
    if (encoded === undefined) return undefined
    const path = encoded.replace(/(?:%[\dA-F]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())
    return { path, ...(start && { start: Number(start) }), ...(end && { end: Number(end) }) }
  }

  /** `Cart.total`, which leads to the whole of it. */
  symbol({ symbol: { name, path, start, end } }: Definition): Link {
    return link(this.url({ path, start, end }), codeSpan(name))
  }

  /** `src/cart.ts`, or `src/cart.ts:3-9`. */
  place(place: Place, label = place.path): Link {
    return link(this.url(place), codeSpan(label + (place.start === undefined ? '' : `:${rangeOf(place)}`)))
  }

  files(files: readonly { path: string }[]): Link[] {
    return files.map(({ path }) => this.place({ path }))
  }

  symbols(definitions: readonly Definition[]): Link[] {
    return definitions.map((each) => this.symbol(each))
  }

  /** `cart.ts:3`. */
  site({ path, line }: { path: string; line: number }): Link {
    return this.place({ path, start: line }, posix.basename(path))
  }

  /** "line 3". */
  line(path: string, line: number): Link {
    return link(this.url({ path, start: line }), `line ${line}`)
  }
}

export function rangeOf({ start, end = start }: Place): string {
  return start === end ? String(start ?? '') : `${start}-${end}`
}
