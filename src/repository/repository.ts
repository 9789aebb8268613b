import type { FileDiff } from './diff.ts'

/** A file's text, or why there is none to read. */
export type Content = { text: string } | { unread: 'missing' | 'binary' | 'too large' }

export interface Commit {
  sha: string
  message: string
  /** The paths that it touched; empty where the source cannot tell. */
  paths: string[]
}

export interface Difference {
  /** In git's order. */
  files: FileDiff[]
  /** What this source could not see, one sentence each. */
  blindSpots: string[]
}

/** A repository as data: nothing in it is checked out or run. Every commit is named by its full hash. */
export interface Repository {
  diff(base: string, head: string): Promise<Difference>
  /** One entry for each of `paths`. A file over `MOST_FILE_BYTES` is left unread. */
  read(commit: string, paths: readonly string[]): Promise<Map<string, Content>>
  paths(commit: string): Promise<string[]>
  /** The text files with one of `extensions` that hold one of `words` whole, or nothing where there is no search. */
  search(commit: string, words: readonly string[], extensions: readonly string[]): Promise<string[] | undefined>
  /** The commits that lead from `base` to `head`, oldest first, without merges. */
  log(base: string, head: string): Promise<Commit[]>
}

export const MOST_FILE_BYTES = 2_000_000

export function textOf(content: Content | undefined): string | undefined {
  return content && 'text' in content ? content.text : undefined
}

export function contentOf(bytes: Buffer): Content {
  if (bytes.length > MOST_FILE_BYTES) return { unread: 'too large' }
  // Git's own test for a binary file.
  return bytes.subarray(0, 8000).includes(0) ? { unread: 'binary' } : { text: bytes.toString('utf8') }
}
