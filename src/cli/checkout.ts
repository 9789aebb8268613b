import type { Log } from '../base/log.ts'
import type { LinkTarget } from '../formats/links.ts'
import type { GitRepository } from '../repository/git-repository.ts'
import { hostFrom, isOnHost, parseRemote, repoUrlOf } from '../services/github/host.ts'
import type { OutputOptions } from './output.ts'
import { untrackedSaves } from './save.ts'

export interface Addresses {
  links: LinkTarget
  /** The repository's address, on any host. */
  remote?: string
}

/** Another kind of host than GitHub lays its addresses out differently, so its links stay local. */
export async function addressesOf(repository: GitRepository): Promise<Addresses> {
  const origin = parseRemote((await repository.remoteUrl()) ?? '')
  const host = hostFrom(process.env)
  return {
    links: origin && isOnHost(origin, host) ? { repoUrl: repoUrlOf(host, origin) } : {},
    remote: origin && `https://${origin.hostname}/${origin.owner}/${origin.repo}`,
  }
}

/** A commit of it, where there is any and the format can show it. */
export async function uncommittedWork(
  repository: GitRepository,
  { repo, format }: Pick<OutputOptions, 'repo' | 'format'>,
  log: Log,
): Promise<string | undefined> {
  const snapshot = await repository.snapshot(await untrackedSaves(repo))
  if (!snapshot || !readsCommits(format)) return snapshot
  log.warn('Virgil reads files from commits, so uncommitted work is left out: commit it to have it toured.')
  return undefined
}

/** Whether the format's viewer takes files from commits, and not from the work tree. */
export function readsCommits(format: OutputOptions['format']): boolean {
  return format === 'virgil' || format === 'virgil-md'
}
