import { createHash } from 'node:crypto'

const HASH_DIGITS = 12
const COMMIT_DIGITS = 7

/** Enough to tell texts apart, and no defence against a forger. */
export function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, HASH_DIGITS)
}

/** A commit's hash as git shows it to people. */
export function shortCommit(hash: string): string {
  return hash.slice(0, COMMIT_DIGITS)
}
