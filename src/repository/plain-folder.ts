import { access, constants, lstat, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { UserError } from '../base/errors.ts'
import { number } from '../base/prose.ts'
import { fieldsOf, type GitOptions, runGit } from './git-process.ts'
import { GitRepository } from './git-repository.ts'
import { MOST_FILE_BYTES } from './repository.ts'
import { IDENTITY } from './snapshot.ts'

const MOST_FILES = 50_000

/** Dependencies, build output, secrets and saved tours, as `.gitignore` patterns. The folder's own outrank them. */
const LEFT_OUT = [
  'node_modules/ bower_components/ .venv/ venv/ site-packages/ .tox/ .bundle/ Pods/ /vendor/ /deps/',
  '__pycache__/ .*_cache/ .cache/ .gradle/ .next/ .nuxt/ .svelte-kit/ .terraform/ .idea/ .vs/ .hg/ .svn/ .DS_Store',
  'dist/ _build/ /build/ /*/build/ !/src/build/ /target/ /*/target/ !/src/target/ /out/ /coverage/ /tmp/',
  '**/obj/Debug/ **/obj/Release/ **/bin/Debug/ **/bin/Release/',
  '.env .env.* !.env.example !.env.sample !.env.template !.env.dist *.pem *.key',
  '/.tours/ /.scratch/ /.agent/explorations/ /walkthroughs/*.md /walkthroughs/*.json /walkthrough/**/*.md',
  '/walkthrough-*.html /tour-*.json',
].flatMap((line) => line.split(' '))

/**
 * Lends `use` a temporary repository whose one commit holds files that no commit has: those in `folder`, which is `''`
 * or a path below `top`. Nothing is written in either.
 */
export async function withPlainFolder<Result>(
  top: string,
  folder: string,
  use: (repository: GitRepository, commit: string) => Promise<Result>,
): Promise<Result> {
  const gitDir = await mkdtemp(join(tmpdir(), 'pr-tour-'))
  let repository: GitRepository | undefined
  try {
    await runGit(['init', '--quiet', '--bare', '--template='], { cwd: gitDir })
    await writeFile(join(gitDir, 'left-out'), LEFT_OUT.join('\n'))
    const paths = await readable(top, await filesIn(top, folder, gitDir))
    if (paths.length === 0) {
      throw new UserError(`${join(top, folder)} has no files to tour: name a project's folder with --repo.`)
    }
    const options = optionsIn(top, gitDir)
    await runGit(['update-index', '--add', '-z', '--stdin'], { ...options, input: paths.join('\0') })
    const tree = (await runGit(['write-tree'], options)).toString().trim()
    const commit = (await runGit(['commit-tree', tree], { ...options, input: '' })).toString().trim()
    await runGit(['update-ref', 'HEAD', commit], options)
    repository = await GitRepository.open(gitDir)
    return await use(repository, commit)
  } finally {
    await repository?.close()
    await rm(gitDir, { recursive: true, force: true })
  }
}

/** From `top`. */
async function filesIn(top: string, folder: string, gitDir: string): Promise<string[]> {
  const flags = ['-z', '--others', '--exclude-per-directory=.gitignore', `--exclude-from=${join(gitDir, 'left-out')}`]
  const listed = await runGit(['ls-files', ...flags], optionsIn(join(top, folder), gitDir))
  let paths: string[] = []
  for (const name of fieldsOf(listed.toString())) {
    const path = folder ? `${folder}/${name}` : name
    // Git names a repository inside the folder, and does not enter it.
    if (path.endsWith('/')) paths = paths.concat(await filesIn(top, path.slice(0, -1), gitDir))
    else paths.push(path)
    if (paths.length > MOST_FILES) {
      throw new UserError(`${top} holds over ${number(MOST_FILES)} files: name one project's folder with --repo.`)
    }
  }
  return paths
}

/** Git would give up at the first file that it may not read. */
async function readable(top: string, paths: readonly string[]): Promise<string[]> {
  const isReadable = async (path: string): Promise<boolean> => {
    await access(path, constants.R_OK)
    return (await lstat(path)).size <= MOST_FILE_BYTES
  }
  const verdicts = await Promise.all(paths.map((path) => isReadable(join(top, path)).catch(() => false)))
  return paths.filter((_, index) => verdicts[index])
}

/** With none of the user's settings, no attribute in the folder can have git run a filter. */
function optionsIn(workTree: string, gitDir: string): GitOptions {
  const isolated = { GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1', GIT_CONFIG_COUNT: '0' }
  return {
    cwd: workTree,
    env: { ...IDENTITY, ...isolated, GIT_DIR: gitDir, GIT_WORK_TREE: workTree },
    config: { 'core.looseCompression': '0', 'core.safecrlf': 'false' },
  }
}
