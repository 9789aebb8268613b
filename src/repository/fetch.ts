import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { runGit } from './git-process.ts'
import { GitRepository } from './git-repository.ts'

const LONGEST_FETCH_MS = 300_000
/** Ending git does not end its HTTP helper, so that must give up on a silent server by itself. */
const GIVE_UP_ON_SILENCE = { 'http.lowSpeedLimit': '1', 'http.lowSpeedTime': '120' }

/** Lends `use` a temporary bare repository that holds just these commits, with no history. */
export async function withFetched<Result>(
  remote: { url: string; token: string },
  commits: readonly string[],
  use: (repository: GitRepository) => Promise<Result>,
): Promise<Result> {
  const dir = await mkdtemp(join(process.env.RUNNER_TEMP || tmpdir(), 'pr-tour-'))
  try {
    await runGit(['init', '--quiet', '--bare', '--template='], { cwd: dir })
    await runGit(
      ['fetch', '--quiet', '--depth=1', '--no-tags', '--no-recurse-submodules', '--', remote.url, ...new Set(commits)],
      {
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
      },
    )
    return await use(await GitRepository.open(dir))
  } finally {
    await rm(dir, { recursive: true, force: true })
  }
}
