import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { messageOf } from '../base/errors.ts'
import type { Log } from '../base/log.ts'
import { readCommits } from './git-log.ts'
import { type GitOptions, runGit } from './git-process.ts'
import { GitRepository } from './git-repository.ts'
import type { Commit, Lineage } from './repository.ts'

export interface Remote {
  url: string
  token: string
}

export interface Wanted {
  /** The commits whose files are read. */
  whole: readonly string[]
  /** The commits that `log` gives. */
  history: readonly Lineage[]
  /** How many generations of `whole` are fetched, for work that reads their past. By default, one. */
  depth?: number
}

const FETCH = ['fetch', '--quiet', '--no-tags', '--no-recurse-submodules']
const LONGEST_FETCH_MS = 300_000
/** Ending git does not end its HTTP helper, so that must give up on a silent server by itself. */
const GIVE_UP_ON_SILENCE = { 'http.lowSpeedLimit': '1', 'http.lowSpeedTime': '120' }

/** Lends `use` a temporary bare repository that holds just what is wanted. */
export function withFetched<Result>(
  remote: Remote,
  { whole, history, depth = 1 }: Wanted,
  log: Log,
  use: (repository: GitRepository) => Promise<Result>,
): Promise<Result> {
  const ends = history.flatMap(({ sha, parent }) => (parent ? [sha, parent] : [sha]))
  const readHistory = (options: GitOptions): Promise<Commit[]> => readCommits(history, options)
  // Apart, because git goes back to the server for whatever a repository with no blobs seems to lack.
  const fetchHistory = (): Promise<Commit[]> =>
    withCommits(remote, ends, ['--depth=1', '--filter=blob:none'], readHistory).catch((error: unknown) => {
      log.warn(`No commit message is quoted, because ${messageOf(error)}`)
      return []
    })
  const hasHistory = ends.every((sha) => whole.includes(sha))
  return withCommits(remote, whole, [`--depth=${depth}`], async (options) => {
    const listed = hasHistory ? () => readHistory(options) : fetchHistory
    const repository = await GitRepository.open(options.cwd, depth === 1 ? listed : undefined)
    try {
      return await use(repository)
    } finally {
      await repository.close()
    }
  })
}

async function withCommits<Result>(
  remote: Remote,
  commits: readonly string[],
  flags: readonly string[],
  use: (options: GitOptions & { cwd: string }) => Promise<Result>,
): Promise<Result> {
  const dir = await mkdtemp(join(process.env.RUNNER_TEMP || tmpdir(), 'pr-tour-'))
  try {
    await runGit(['init', '--quiet', '--bare', '--template='], { cwd: dir })
    await runGit([...FETCH, ...flags, '--', remote.url, ...new Set(commits)], {
      cwd: dir,
      timeoutMs: LONGEST_FETCH_MS,
      config: {
        ...GIVE_UP_ON_SILENCE,
        'credential.helper': '',
        'protocol.version': '2',
        'gc.auto': '0',
        'maintenance.auto': 'false',
      },
      // In the environment, the token is in no command line and no file.
      env: {
        GIT_DIR: dir,
        GIT_CONFIG_COUNT: '1',
        GIT_CONFIG_KEY_0: `http.${new URL(remote.url).origin}/.extraheader`,
        GIT_CONFIG_VALUE_0: `Authorization: Basic ${Buffer.from(`x-access-token:${remote.token}`).toString('base64')}`,
      },
    })
    return await use({ cwd: dir, env: { GIT_DIR: dir } })
  } finally {
    await rm(dir, { recursive: true, force: true })
  }
}
