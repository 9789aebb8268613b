import { execFileSync } from 'node:child_process'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** A path's new content, or null to delete it. */
export type Files = Record<string, string | Buffer | null>

const env = {
  ...process.env,
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_AUTHOR_DATE: '2026-01-01T00:00:00Z',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
  GIT_COMMITTER_DATE: '2026-01-01T00:00:00Z',
}

const ADD_AND_COMMIT =
  'git add -A -f && exec git -c core.abbrev=no -c maintenance.auto=false commit --allow-empty -m "$1"'

/** A real git repository, on the branch `main`. Starting a process is most of a test's time, so it starts few. */
export class GitFolder {
  constructor(readonly dir: string) {
    for (const folder of ['objects', 'refs']) mkdirSync(join(dir, '.git', folder), { recursive: true })
    writeFileSync(join(dir, '.git/HEAD'), 'ref: refs/heads/main\n')
    writeFileSync(join(dir, '.git/config'), '[core]\n\trepositoryformatversion = 0\n\tbare = false\n')
  }

  git(...args: string[]) {
    return this.#run('git', args)
  }

  write(files: Files) {
    for (const [path, content] of Object.entries(files)) {
      const file = join(this.dir, path)
      rmSync(file, { force: true })
      if (content === null) continue
      mkdirSync(dirname(file), { recursive: true })
      writeFileSync(file, content)
    }
  }

  /** Writes `files`, commits the whole work tree, and returns the commit's hash. */
  commit(files: Files = {}, message = 'Update') {
    this.write(files)
    const report = this.#run('sh', ['-c', ADD_AND_COMMIT, 'sh', message])
    return /\b[\da-f]{40,64}(?=\])/.exec(report)?.[0] ?? ''
  }

  #run(program: string, args: string[]) {
    return execFileSync(program, args, {
      cwd: this.dir,
      env,
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: Infinity,
    }).trim()
  }
}
