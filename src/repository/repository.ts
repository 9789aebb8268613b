import type { FileDiff } from './diff.ts'

/** A file's text, or why there is none to read. */
export type Content = { text: string } | { unread: 'missing' | 'binary' | 'too large' }

export interface Commit {
  sha: string
  message: string
  paths: string[]
}

/** A commit that is no merge. A history's first has no parent. */
export interface Lineage {
  sha: string
  parent?: string
}

/** A repository as data: nothing in it is checked out or run. Every commit is named by its full hash. */
export interface Repository {
  diff(base: string, head: string): Promise<FileDiff[]>
  /** The change's own commits, oldest first and merges aside: the last `MOST_COMMITS` of them. */
  log(base: string, head: string): Promise<Commit[]>
  /** One entry for each of `paths`. A file over `MOST_FILE_BYTES` is left unread. */
  read(commit: string, paths: readonly string[]): Promise<Map<string, Content>>
  /** One file, undecoded. Nothing where it is missing or over `MOST_FILE_BYTES`. */
  readBytes(commit: string, path: string): Promise<Buffer | undefined>
  /** The paths of the files and folders directly in `folder`, which is `''` for the top. */
  list(commit: string, folder: string): Promise<string[]>
  /** The text files with one of `extensions` that hold one of `words` whole. */
  search(commit: string, words: readonly string[], extensions: readonly string[]): Promise<string[]>
}

export const MOST_FILE_BYTES = 2_000_000
export const MOST_COMMITS = 100

export function textOf(content: Content | undefined): string | undefined {
  return content && 'text' in content ? content.text : undefined
}

export function contentOf(bytes: Buffer): Content {
  if (bytes.length > MOST_FILE_BYTES) return { unread: 'too large' }
  // Git's own test for a binary file.
  return bytes.subarray(0, 8000).includes(0) ? { unread: 'binary' } : { text: bytes.toString('utf8') }
}
