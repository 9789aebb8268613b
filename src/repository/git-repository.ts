import { mkdtemp, rm, stat } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { UserError } from '../base/errors.ts'
import { escapePattern } from '../base/patterns.ts'
import type { FileDiff } from './diff.ts'
import { type Blame, readBlame } from './git-blame.ts'
import { DIFF_ARGUMENTS, readGitDiff } from './git-diff.ts'
import { type ChangeFilter, findCommits, readCommits } from './git-log.ts'
import { type GitObject, namesInTree, ObjectReader } from './git-objects.ts'
import { askGit, fieldsOf, GitError, type GitOptions, runGit } from './git-process.ts'
import { type Commit, type Content, contentOf, MOST_COMMITS, MOST_FILE_BYTES, type Repository } from './repository.ts'
import { takeSnapshot } from './snapshot.ts'

const USUAL_DEFAULT_BRANCHES = ['main', 'master', 'trunk', 'develop']

type Found = GitObject | 'missing' | 'too large'
type History = () => Promise<Commit[]>

/** A bare or ordinary git repository on this machine. */
export class GitRepository implements Repository {
  readonly #dir: string
  readonly #bare: boolean
  readonly #history?: History
  readonly #options: GitOptions
  readonly #headers: ObjectReader
  readonly #contents: ObjectReader
  #scratch?: string

  private constructor(dir: string, gitDir: string, bare: boolean, history?: History) {
    this.#history = history
    this.#dir = dir
    this.#bare = bare
    // With no work tree and no index in sight, the attributes of whatever is checked out cannot reshape a diff.
    const env = { GIT_DIR: gitDir, GIT_WORK_TREE: gitDir, GIT_INDEX_FILE: join(gitDir, 'no-index') }
    this.#options = { cwd: gitDir, env }
    this.#headers = new ObjectReader(this.#options, 'headers')
    this.#contents = new ObjectReader(this.#options, 'contents')
  }

  /** `history` answers `log` for a repository that was fetched without one. */
  static async open(dir: string, history?: History): Promise<GitRepository> {
    const found = await stat(dir).catch(() => undefined)
    if (!found?.isDirectory()) throw new UserError(`There is no folder at ${dir}: name a git repository with --repo.`)
    try {
      const answer = await askGit(['rev-parse', '--is-inside-work-tree', '--absolute-git-dir'], { cwd: dir })
      const [hasWorkTree, ...gitDir] = (answer ?? '').split('\n')
      return new GitRepository(dir, gitDir.join('\n'), hasWorkTree !== 'true', history)
    } catch (error) {
      if (!(error instanceof GitError && error.stderr.includes('not a git repository'))) throw error
      throw new UserError(`${dir} is not a git repository: run pr-tour inside one, or name one with --repo.`)
    }
  }

  async diff(base: string, head: string): Promise<FileDiff[]> {
    return readGitDiff(await runGit([...DIFF_ARGUMENTS, base, head], this.#options))
  }

  async log(base: string, head: string): Promise<Commit[]> {
    if (this.#history) return this.#history()
    const listed = await this.#ask(['rev-list', '--parents', '--topo-order', '--reverse', head, `^${base}`, '--'])
    const rows = listed ? listed.split('\n').map((row) => row.split(' ')) : []
    // Where a shallow clone cuts the history short, the base's own commits could pass for the change's.
    if (rows.some((row) => row.length === 1) && (await this.isShallow())) return []
    const commits = rows.filter((row) => row.length <= 2).map(([sha = '', parent]) => ({ sha, parent }))
    return readCommits(commits.slice(-MOST_COMMITS), this.#options)
  }

  async read(commit: string, paths: readonly string[]): Promise<Map<string, Content>> {
    const blobs = await this.#readObjects(commit, paths, 'blob')
    return new Map(
      [...blobs].map(([path, blob]) => [path, typeof blob === 'string' ? { unread: blob } : contentOf(blob.content)]),
    )
  }

  async readBytes(commit: string, path: string): Promise<Buffer | undefined> {
    const blob = (await this.#readObjects(commit, [path], 'blob')).get(path)
    return typeof blob === 'string' ? undefined : blob?.content
  }

  async list(commit: string, folder: string): Promise<string[]> {
    const tree = (await this.#readObjects(commit, [folder], 'tree')).get(folder)
    return typeof tree === 'object' ? namesInTree(tree).map((name) => (folder ? `${folder}/${name}` : name)) : []
  }

  /** Every file of the commit, submodules aside. */
  async entries(commit: string): Promise<{ path: string; mode: string; bytes: number }[]> {
    return fieldsOf(await this.#ask(['ls-tree', '-r', '-l', '-z', '--full-tree', commit])).flatMap((row) => {
      const [, mode, bytes, path] = /^(\d+) blob \w+ +(\d+)\t(.*)$/s.exec(row) ?? []
      return mode && path ? { path, mode, bytes: Number(bytes) } : []
    })
  }

  async search(commit: string, words: readonly string[], extensions: readonly string[]): Promise<string[]> {
    if (words.length === 0 || extensions.length === 0) return []
    const input = words.map(escapePattern).join('|')
    const flags = ['-l', '-z', '-I', '-w', '-E', '--no-color', '--no-recurse-submodules', '-f', '-']
    const globs = extensions.map((extension) => `*${extension}`)
    const found = await askGit(['grep', ...flags, commit, '--', ...globs], { ...this.#options, input })
    return fieldsOf(found).map((hit) => hit.slice(commit.length + 1))
  }

  /** The full hash of the commit that `revision` names. */
  async resolve(revision: string): Promise<string> {
    const sha = await this.#tryResolve(revision)
    if (sha) return sha
    if (revision === 'HEAD') throw new UserError('This branch has no commits yet: commit something first.')
    throw new UserError(`There is no commit, branch or tag named "${revision}" here: check its spelling, or fetch it.`)
  }

  async mergeBase(base: string, head: string): Promise<string> {
    const sha = await this.#ask(['merge-base', await this.resolve(base), await this.resolve(head)])
    if (sha) return sha
    throw new UserError(
      (await this.isShallow())
        ? `This shallow clone has no merge base of ${base} and ${head}: run "git fetch --unshallow" first.`
        : `${base} and ${head} share no history: name a base that the change was branched from.`,
    )
  }

  /** What a name in a file stands for. A branch may be known only at `origin`. */
  async lookUp(name: string): Promise<{ commit: string; isBranch: boolean } | undefined> {
    if (/[\s\p{Cc}]|@\{/u.test(name)) return undefined
    for (const branch of name === 'HEAD' ? [name] : [`refs/heads/${name}`, `refs/remotes/origin/${name}`]) {
      const commit = await this.#tryResolve(branch)
      if (commit) return { commit, isBranch: true }
    }
    const commit = await this.#tryResolve(name)
    return commit === undefined ? undefined : { commit, isBranch: false }
  }

  /** The last `most` commits up to `commit` that changed `path`, the newest first. */
  async commitsTo(commit: string, path: string, most: number): Promise<string[]> {
    const listed = await this.#ask([
      'rev-list',
      '--topo-order',
      `--max-count=${most}`,
      commit,
      '--',
      `:(top,literal)${path}`,
    ])
    return listed ? listed.split('\n') : []
  }

  blame(commit: string, path: string, lines: readonly number[]): Promise<Blame[]> {
    return readBlame(commit, path, lines, this.#options)
  }

  /** Recent commits that changed one of `paths`, with all their files, the newest first. */
  commitsChanging(commit: string, paths: readonly string[], most: number, only: ChangeFilter = {}): Promise<Commit[]> {
    return findCommits(commit, paths, most, only, this.#options)
  }

  /** The path at `head` of each file of `base` that was renamed. */
  async renames(base: string, head: string): Promise<Map<string, string>> {
    const flags = ['-r', '-z', '--name-status', '--find-renames', '-l1000', '--diff-filter=R']
    const fields = fieldsOf(await this.#ask(['diff-tree', ...flags, base, head]))
    return new Map(fields.flatMap((from, index) => (index % 3 === 1 ? [[from, fields[index + 1] ?? from]] : [])))
  }

  /** Such as `origin/main`. */
  async defaultBranch(): Promise<string> {
    const declared = await this.#ask(['symbolic-ref', '--quiet', '--short', 'refs/remotes/origin/HEAD'])
    const usual = ['origin/', ''].flatMap((remote) => USUAL_DEFAULT_BRANCHES.map((name) => remote + name))
    for (const name of declared ? [declared, ...usual] : usual) if (await this.#tryResolve(name)) return name
    await this.resolve('HEAD')
    throw new UserError('No default branch was found: name the base, as in "pr-tour diff release".')
  }

  /** The address of `origin`, as configured: it may hold a password. */
  remoteUrl(): Promise<string | undefined> {
    return this.#ask(['config', '--get', 'remote.origin.url'])
  }

  /** A commit of the uncommitted work, new files included, or nothing where there is none. It lasts until `close`. */
  async snapshot(leftOut: readonly string[] = []): Promise<string | undefined> {
    if (this.#bare) return undefined
    const parent = await this.resolve('HEAD')
    this.#scratch = await mkdtemp(join(tmpdir(), 'pr-tour-'))
    const snapshot = await takeSnapshot(this.#dir, parent, this.#scratch, leftOut)
    // The readers start again, to find the snapshot's objects.
    await this.#closeReaders()
    this.#options.env = { ...this.#options.env, ...snapshot?.env }
    return snapshot?.commit
  }

  async isShallow(): Promise<boolean> {
    return (await this.#ask(['rev-parse', '--is-shallow-repository'])) === 'true'
  }

  async close(): Promise<void> {
    await this.#closeReaders()
    if (this.#scratch) await rm(this.#scratch, { recursive: true, force: true })
  }

  #ask(args: readonly string[]): Promise<string | undefined> {
    return askGit(args, this.#options)
  }

  async #tryResolve(revision: string): Promise<string | undefined> {
    // No name of a revision begins so, and git would read it as an option or an exclusion.
    if (/^[-^]/.test(revision)) return undefined
    // The reader would end on a name such as `@{upstream}` that it cannot resolve.
    if (/^[\w./~^-]+$/.test(revision)) return (await this.#headers.ask([`${revision}^{commit}`]))[0]?.id
    return this.#ask(['rev-parse', '--quiet', '--verify', `${revision}^{commit}`])
  }

  /** Asks for the sizes first, so that a huge file is never loaded. */
  async #readObjects(commit: string, paths: readonly string[], type: 'blob' | 'tree'): Promise<Map<string, Found>> {
    const found = new Map<string, Found>(paths.map((path) => [path, 'missing']))
    // Git reads one name a line.
    const nameable = [...found.keys()].filter((path) => !/[\r\n]|^\.\.?\//.test(path))
    const headers = await this.#headers.ask(nameable.map((path) => `${commit}:${path}`))
    const wanted = nameable.flatMap((path, index) => {
      const header = headers[index]
      if (header?.type !== type) return []
      if (type === 'tree' || header.size <= MOST_FILE_BYTES) return { path, id: header.id }
      found.set(path, 'too large')
      return []
    })
    const objects = await this.#contents.ask(wanted.map(({ id }) => id))
    for (const [index, { path }] of wanted.entries()) found.set(path, objects[index] ?? 'missing')
    return found
  }

  async #closeReaders(): Promise<void> {
    await Promise.all([this.#headers.close(), this.#contents.close()])
  }
}
