import { posix } from 'node:path'
import { runInNewContext } from 'node:vm'
import { shortCommit } from '../../base/hashes.ts'
import { cached, isDefined } from '../../base/collections.ts'
import { count, shorten } from '../../base/prose.ts'
import { type LineRange, linesOf } from '../../repository/diff.ts'
import { type Content, type Repository, textOf } from '../../repository/repository.ts'
import { LineMap } from './line-map.ts'
import { type Anchor, type Finding, rangeText } from './saved-tour.ts'

/** The commit that a step was written for, and the one that it is held against. */
export interface Since {
  from: string
  to: string
}

const PATTERN_TIMEOUT_MS = 1000
const MOST_TIMEOUTS = 3
const LONGEST_ECHO = 100

/** Holds steps against a repository, and reads each file once. */
export class Inspector {
  readonly #repository: Repository
  readonly #renames: (since: Since) => Promise<Map<string, string>>
  readonly #renamed = new Map<string, Promise<Map<string, string>>>()
  readonly #contents = new Map<string, Promise<Content | undefined>>()
  readonly #listings = new Map<string, Promise<string[]>>()
  readonly #lineMaps = new Map<string, LineMap>()
  #timeouts = 0

  constructor(repository: Repository, renames: (since: Since) => Promise<Map<string, string>>) {
    this.#repository = repository
    this.#renames = renames
  }

  async text(commit: string, path: string): Promise<string | undefined> {
    return textOf(await this.#content(commit, path))
  }

  /** `root` is the folder that the tour's paths start from: `''`, or ending with a slash. */
  async inspect(anchor: Anchor, since: Since, root = ''): Promise<Finding | undefined> {
    const finding = (kind: Finding['kind'], text: string): Finding => ({ step: anchor.step, kind, text })
    const stated = pathOf(anchor, root)
    if (/^\.\.(?:\/|$)/.test(stated)) return finding('unchecked', `${anchor.path} is outside the repository`)
    const wrong = anchor.ranges.find(({ start, end }) => !Number.isInteger(start + end) || start < 1 || end < start)
    if (wrong) return finding('broken', `${stated} can have no ${linesText([wrong])}`)

    const exists = await this.#exists(since.to, stated)
    if (exists === undefined) return finding('unchecked', `${stated} is behind a link or in a submodule`)
    const path = exists ? stated : await this.#newPath(since, stated)
    if (path === undefined) return finding('broken', `${stated} is missing`)
    const [before, after] = [await this.text(since.from, stated), await this.text(since.to, path)]
    if (after === undefined && (anchor.ranges.length > 0 || anchor.pattern)) {
      const isFolder = (await this.#repository.list(since.to, path)).some((entry) => entry !== path)
      if (isFolder) return finding('broken', `${path} is a folder, where a file is wanted`)
      return finding('unchecked', `${path} is not a text file of 2 MB or less`)
    }
    const mismatch = anchor.pattern && this.#mismatch(anchor.pattern, after ?? '', path)
    if (mismatch) return finding(...mismatch)

    const key = `${since.from} ${since.to} ${stated}`
    const ranges = anchor.ranges.map((range) => this.#follow(range, before, after ?? '', key))
    const gone = anchor.ranges.filter((_, index) => !ranges[index])
    if (gone.length > 0) {
      return finding(
        'gone',
        `the code on ${linesText(gone)} of ${stated} at ${shortCommit(since.from)} was removed or rewritten`,
      )
    }
    const moved = ranges.filter(isDefined)
    const past = moved.find((range) => !fits(range, after ?? ''))
    if (past) {
      const length = count(linesOf(after ?? '').length, 'line')
      return finding('broken', `line ${past.end} is past the end of ${path}, which has ${length}`)
    }
    return moveOf(anchor, root, { path, ranges: moved })
  }

  /** A range that the old text did not have cannot be followed, and stays. */
  #follow(range: LineRange, before: string | undefined, after: string, key: string): LineRange | undefined {
    if (before === undefined || before === after || !fits(range, before)) return range
    return cached(this.#lineMaps, key, () => new LineMap(before, after)).follow(range)
  }

  /** Run as the editor runs it, but against a clock, since a pattern can take years. */
  #mismatch(pattern: string, text: string, path: string): [Finding['kind'], string] | undefined {
    const named = `the pattern ${shorten(pattern, LONGEST_ECHO)}`
    if (this.#timeouts >= MOST_TIMEOUTS) return ['unchecked', `${named} was not tried, after several slow ones`]
    try {
      const given = { expression: new RegExp(pattern, 'm'), text }
      const matches: unknown = runInNewContext('expression.test(text)', given, { timeout: PATTERN_TIMEOUT_MS })
      return matches ? undefined : ['broken', `${named} matches nothing in ${path}`]
    } catch (error) {
      if (error instanceof SyntaxError) return ['broken', `${named} is no regular expression`]
      this.#timeouts++
      return ['broken', `${named} takes over a second on ${path}, and would stall the editor`]
    }
  }

  async #newPath(since: Since, path: string): Promise<string | undefined> {
    if (since.from === since.to) return undefined
    return (await cached(this.#renamed, `${since.from} ${since.to}`, () => this.#renames(since))).get(path)
  }

  /** Nothing where git cannot see that far. */
  async #exists(commit: string, path: string): Promise<boolean | undefined> {
    if (path === '.') return true
    if (/\p{Cc}/u.test(path)) return false
    const parent = posix.dirname(path)
    const folder = parent === '.' ? '' : parent
    const listing = await cached(this.#listings, `${commit} ${folder}`, () => this.#repository.list(commit, folder))
    if (listing.some((entry) => entry !== folder)) return listing.includes(path)
    // Git has no empty folder, so a parent that exists is something else.
    return folder !== '' && (await this.#exists(commit, parent)) !== false ? undefined : false
  }

  #content(commit: string, path: string): Promise<Content | undefined> {
    return cached(this.#contents, `${commit} ${path}`, async () =>
      (await this.#repository.read(commit, [path])).get(path),
    )
  }
}

/** Nothing where the anchor already points there. It is broken where the tour cannot be edited to do so. */
function moveOf(anchor: Anchor, root: string, { path, ranges }: Pick<Anchor, 'path' | 'ranges'>): Finding | undefined {
  const stated = pathOf(anchor, root)
  const [from, to] = [anchor.ranges, ranges].map((each) => each.map(rangeText).join(','))
  if (path === stated && from === to) return undefined
  const text = `${[stated, from].filter(Boolean).join(':')} has moved to ${[path, to].filter(Boolean).join(':')}`
  const prefix = /^\.?\/+/.exec(anchor.path)?.[0] ?? ''
  const edits = anchor.move?.(path === stated ? anchor.path : prefix + posix.relative(`/${root}`, `/${path}`), ranges)
  return edits?.length ? { step: anchor.step, kind: 'moved', text, edits } : { step: anchor.step, kind: 'broken', text }
}

/** From the top of the repository. */
export function pathOf(anchor: Anchor, root = ''): string {
  return posix.join('.', root, anchor.path).replace(/\/$/, '')
}

/** An editor shows one empty line after the last line ending. */
function fits({ end }: LineRange, text: string): boolean {
  return end <= text.split('\n').length
}

function linesText(ranges: LineRange[]): string {
  const isOne = ranges.length === 1 && ranges.every(({ start, end }) => start === end)
  return `${isOne ? 'line' : 'lines'} ${ranges.map(rangeText).join(',')}`
}
