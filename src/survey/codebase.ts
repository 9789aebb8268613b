import { cached, compareText, isDefined, unique } from '../base/collections.ts'
import { UserError } from '../base/errors.ts'
import { type Progress, SILENT } from '../base/progress.ts'
import { readAttributes } from '../change/roles/attributes.ts'
import type { Role } from '../change/changed-file.ts'
import { hasGeneratedHeader } from '../change/roles/generated.ts'
import { classifier, type RoleRules } from '../change/read-files.ts'
import { LANGUAGES, languageOf } from '../code/languages/registry.ts'
import type { SourceFile } from '../code/source-file.ts'
import { Workspace } from '../code/workspace.ts'
import type { GitRepository } from '../repository/git-repository.ts'
import { WORKSPACES } from './frameworks/reading/workspaces.ts'

export interface ListedFile {
  path: string
  role: Role
  bytes: number
}

/** Past this, the smallest files are parsed first and the rest are counted. */
const MOST_SURVEYED_BYTES = 40_000_000
const FILES_IN_BATCH = 400
const EXTENSIONS = unique(LANGUAGES.flatMap(({ extensions }) => extensions))

/** One commit of a repository, parsed as far as a tour asks. */
export class Codebase {
  readonly repository: GitRepository
  readonly commit: string
  /** The folder that is toured, with no slash at its end, or `''` for all. Paths are still from the top. */
  readonly folder: string
  /** Every file in `folder`, by path. */
  readonly files: readonly ListedFile[]
  readonly workspace: Workspace
  /** Why a file that was asked for has no syntax tree. */
  readonly unparsed = new Map<string, string>()
  readonly progress: Progress
  readonly #roles: Map<string, Role>
  readonly #derived = new Map<unknown, unknown>()
  #bytesLeft = MOST_SURVEYED_BYTES

  private constructor(
    repository: GitRepository,
    commit: string,
    folder: string,
    files: ListedFile[],
    progress: Progress,
  ) {
    this.repository = repository
    this.commit = commit
    this.folder = folder
    this.files = files
    this.#roles = new Map(files.map(({ path, role }) => [path, role]))
    this.progress = progress
    this.workspace = new Workspace(repository, commit, (path) => this.roleOf(path) === 'source')
  }

  static async open(
    repository: GitRepository,
    commit: string,
    rules: RoleRules,
    progress = SILENT,
    folder = '',
  ): Promise<Codebase> {
    const prefix = folder && `${folder}/`
    const entries = (await repository.entries(commit)).filter(({ path }) => path.startsWith(prefix))
    if (folder && entries.length === 0) {
      throw new UserError(`The folder ${folder} has no files to tour: check its name.`)
    }
    const paths = entries.map(({ path }) => path)
    const classify = classifier(rules, await readAttributes(repository, commit, paths))
    const roleOf = (path: string, mode?: string): Role => classify(path, { modes: { new: mode }, binary: false }).role
    // Whoever chooses a folder of tests or of another's code means to read it as source.
    const skipped = roleOf(`${prefix}any.c`) === 'source' ? 0 : prefix.length
    const files = entries.map(({ path, mode, bytes }) => ({ path, bytes, role: roleOf(path.slice(skipped), mode) }))
    return new Codebase(repository, commit, folder, files, progress)
  }

  /** Nothing for a path that the commit lacks. */
  roleOf(path: string): Role | undefined {
    return this.#roles.get(path)
  }

  /** Every source file that has a grammar. Afterwards a name with one definition is known to have no other. */
  sources(): Promise<SourceFile[]> {
    return this.once(Codebase, async () => {
      const files = await this.#parseRole('source')
      this.workspace.markWhole()
      return files
    })
  }

  /** Parsed only when asked for, since tests are often half of a repository. */
  tests(): Promise<SourceFile[]> {
    return this.#parseRole('test')
  }

  /** The source and test files that hold one of `words` whole. */
  async mentioning(words: readonly string[]): Promise<SourceFile[]> {
    const hits = await this.repository.search(this.commit, words, EXTENSIONS)
    return this.parse(hits.filter((path) => ['source', 'test'].includes(this.roleOf(path) ?? '')))
  }

  /** Those of `paths` that can be parsed, by path. */
  async parse(paths: readonly string[]): Promise<SourceFile[]> {
    const unread = paths.filter((path) => !this.workspace.file(path) && !this.unparsed.has(path))
    for (let start = 0; start < unread.length; start += FILES_IN_BATCH) {
      const texts = await this.workspace.read(unread.slice(start, start + FILES_IN_BATCH))
      let done = start
      const whys = await Promise.all(
        [...texts].map(async ([path, text]) => {
          const why = await this.#parseText(path, text)
          this.progress('Reading the code', ++done, unread.length)
          return { path, why }
        }),
      )
      for (const { path, why } of whys) if (why) this.unparsed.set(path, why)
    }
    await this.workspace.readManifests()
    return paths
      .toSorted(compareText)
      .map((path) => this.workspace.file(path))
      .filter(isDefined)
  }

  /** Nothing where the file is missing, binary or too large. */
  async text(path: string): Promise<string | undefined> {
    return this.workspace.file(path)?.root.source.text ?? (await this.workspace.read([path])).get(path)
  }

  /** Works a fact out once, however many parts of a tour ask. `key` is the function that finds it. */
  once<Fact>(key: unknown, find: () => Fact): Fact {
    return cached(this.#derived, key, find) as Fact
  }

  #parseRole(role: Role): Promise<SourceFile[]> {
    // A script may have no extension, and is then known by its first line.
    const files = this.files.filter(
      (file) => file.role === role && (languageOf(file.path) || !/\.[^/]*$/.test(file.path)),
    )
    return this.parse(files.sort((a, b) => a.bytes - b.bytes).map(({ path }) => path))
  }

  /** Why the file was not parsed, if it was not. */
  async #parseText(path: string, text: string | undefined): Promise<string | undefined> {
    if (text === undefined) return 'too large or binary'
    if (hasGeneratedHeader(text)) return 'generated'
    if (text.length > this.#bytesLeft) return 'past the size limit of a survey'
    this.#bytesLeft -= text.length
    const why = await this.workspace.parse(path, text)
    const file = this.workspace.file(path)
    if (file) WORKSPACES.set(file, this.workspace)
    return why
  }
}
