import { createPatch } from 'diff'
import * as z from 'zod/mini'
import { cached } from '../../base/collections.ts'
import { codeList, count, type Prose } from '../../base/prose.ts'
import { type FileDiff, pathOn, type Side, SIDES, SUBMODULE_MODE } from '../../repository/diff.ts'
import { readPatch } from '../../repository/patch.ts'
import { type Commit, type Content, type Repository, textOf } from '../../repository/repository.ts'
import type { GitHub } from './client.ts'
import type { Comparison } from './comparison.ts'
import { readFileBytes, readTexts, readTouchedPaths, readTree, type Tree } from './contents.ts'
import type { PullRequest } from './pulls.ts'

const PLAIN_MODE = '100644'
/** Past this, working out a patch takes too long. */
const MOST_EDITS = 4000
/** Each costs a request. */
const MOST_COMMITS_ASKED = 20
const MOST_NAMED = 5
const STATUSES: Record<string, FileDiff['status']> = {
  added: 'added',
  copied: 'added',
  removed: 'deleted',
  renamed: 'renamed',
}

const fileSchema = z.object({
  filename: z.string(),
  previous_filename: z.optional(z.string()),
  status: z.string(),
  sha: z.nullish(z.string()),
  patch: z.optional(z.string()),
})

/** One pull request as GitHub's API shows it, for where git cannot fetch it. */
export class ApiRepository implements Repository {
  /** What a tour made from this could not see. It grows as the repository is read. */
  readonly blindSpots: Prose[] = [
    'Read through the API, not git, so callers and tests outside the diff were not looked for.',
  ]
  readonly #github: GitHub
  readonly #pull: PullRequest
  readonly #commits: Comparison['commits']
  readonly #trees = new Map<string, Promise<Tree>>()
  readonly #contents = new Map<string, Map<string, Content>>()

  constructor(github: GitHub, pull: PullRequest, { commits }: Comparison) {
    this.#github = github
    this.#pull = pull
    this.#commits = commits
  }

  /** The API lists the pull request's files whatever the commits, so these must be its merge base and its head. */
  async diff(base: string, head: string): Promise<FileDiff[]> {
    const listed = await this.#github.list('list the changed files', fileSchema, ({ pulls }, paging) =>
      pulls.listFiles({ ...this.#github.name, pull_number: this.#pull.number, ...paging }),
    )
    const trees = { old: await this.#treeAt(base), new: await this.#treeAt(head) }
    const files = listed.map((file) => diffOf(file, trees))
    // GitHub gives no patch for a binary file, a bare rename or a large diff, and does not say which it was.
    const patchless = files.filter(
      (file) => file.patchBytes === 0 && !Object.values(file.modes).includes(SUBMODULE_MODE),
    )
    const unseen = await this.#workOutPatches(patchless, { old: base, new: head })

    const unlisted = this.#pull.counts.files - listed.length
    if (unlisted > 0) this.blindSpots.push(`Left out, since the API lists no more: ${count(unlisted, 'changed file')}.`)
    if (unseen.size > 0) {
      const paths = [...unseen].map(({ path }) => path)
      this.blindSpots.push(`Left out, as too large for the API: ${codeList(paths, MOST_NAMED)}.`)
    }
    if (trees.old.isTruncated || trees.new.isTruncated) this.blindSpots.push('Some file modes were not seen.')
    return files.filter((file) => !unseen.has(file))
  }

  async log(): Promise<Commit[]> {
    const commits: Commit[] = []
    for (const { sha, message } of this.#commits.slice(-MOST_COMMITS_ASKED)) {
      commits.push({ sha, message, paths: await readTouchedPaths(this.#github, sha) })
    }
    return commits
  }

  async read(commit: string, paths: readonly string[]): Promise<Map<string, Content>> {
    const known = cached(this.#contents, commit, () => new Map<string, Content>())
    const { modes, isTruncated } = await this.#treeAt(commit)
    const unknown = paths.filter((path) => !known.has(path) && (isTruncated || modes.has(path)))
    for (const [path, content] of await readTexts(this.#github, commit, unknown)) known.set(path, content)
    return new Map(paths.map((path) => [path, known.get(path) ?? { unread: 'missing' }]))
  }

  readBytes(commit: string, path: string): Promise<Buffer | undefined> {
    return readFileBytes(this.#github, commit, path)
  }

  async list(commit: string, folder: string): Promise<string[]> {
    const start = folder && `${folder}/`
    const { modes } = await this.#treeAt(commit)
    return [...modes.keys()].filter((path) => path.startsWith(start) && !path.includes('/', start.length))
  }

  /** GitHub's code search covers the default branch alone. */
  search(): Promise<string[]> {
    return Promise.resolve([])
  }

  #treeAt(commit: string): Promise<Tree> {
    return cached(this.#trees, commit, () => readTree(this.#github, commit))
  }

  /** Fills in each file's patch from its two sides, and returns the files for which that cannot be done. */
  async #workOutPatches(files: FileDiff[], commits: Record<Side, string>): Promise<Set<FileDiff>> {
    const readSide = (side: Side): Promise<Map<string, Content>> =>
      this.read(
        commits[side],
        files.filter(({ modes }) => modes[side]).map((file) => pathOn(side, file)),
      )
    const contents = { old: await readSide('old'), new: await readSide('new') }
    const unseen = new Set<FileDiff>()
    for (const file of files) {
      const sides = SIDES.map((side) => (file.modes[side] ? contents[side].get(pathOn(side, file)) : { text: '' }))
      file.binary = sides.some((content) => content && 'unread' in content && content.unread === 'binary')
      if (file.binary) continue
      const patch = patchBetween(...sides.map(textOf))
      if (patch === undefined) unseen.add(file)
      else Object.assign(file, readPatch(patch))
    }
    return unseen
  }
}

function diffOf(file: z.infer<typeof fileSchema>, trees: Record<Side, Tree>): FileDiff {
  const status = STATUSES[file.status] ?? 'modified'
  const paths = { path: file.filename, ...(status === 'renamed' && { oldPath: file.previous_filename }) }
  const modeOn = (side: Side): string => trees[side].modes.get(pathOn(side, paths)) ?? PLAIN_MODE
  return {
    ...paths,
    status,
    modes: { ...(status !== 'added' && { old: modeOn('old') }), ...(status !== 'deleted' && { new: modeOn('new') }) },
    contentId: file.sha ?? undefined,
    ...readPatch(file.patch ?? ''),
  }
}

function patchBetween(before?: string, after?: string): string | undefined {
  if (before === undefined || after === undefined) return undefined
  // A whole file added or deleted takes no search, however long it is.
  return createPatch('', before, after, '', '', { context: 3, maxEditLength: before && after ? MOST_EDITS : Infinity })
}
