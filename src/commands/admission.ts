import type { PullRequest } from '../services/github/pulls.ts'
import type { Settings } from './settings-values.ts'

/** Ends an automatic run that the settings leave out. Its message is the reason. */
export class Skipped extends Error {}

const FORK_BAN = 'the pull request is from a fork, and the setting narrate-forks is not true'

/** Why an automatic run leaves this pull request alone, if it does. */
export function skipReason(
  { skip }: Settings,
  pull: Pick<PullRequest, 'isDraft' | 'author' | 'labels'>,
): string | undefined {
  if (skip.drafts && pull.isDraft) return 'the settings skip drafts'
  const author = skip.authors.find((name) => loginOf(name) === loginOf(pull.author ?? ''))
  if (author) return `the settings skip pull requests by ${author}`
  const label = skip.labels.find((name) => pull.labels.some((own) => own.toLowerCase() === name.toLowerCase()))
  return label && `the settings skip the label "${label}"`
}

/** People write a bot's name as GitHub shows it, with no `[bot]`. */
function loginOf(name: string): string {
  return name.toLowerCase().replace(/^@|\[bot\]$/g, '')
}

/** Why a model may spend no tokens on this pull request, if it may not. */
export function forkBan(
  { narrateForks }: Settings,
  { isFromFork }: Pick<PullRequest, 'isFromFork'>,
): string | undefined {
  return isFromFork && !narrateForks ? FORK_BAN : undefined
}
