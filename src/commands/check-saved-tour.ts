import { applyEdits } from 'jsonc-parser'
import { cached, isDefined } from '../base/collections.ts'
import type { GitRepository } from '../repository/git-repository.ts'
import { textOf } from '../repository/repository.ts'
import { findSavedTours } from '../tour/saved/find.ts'
import { Inspector, pathOf } from '../tour/saved/inspector.ts'
import { identityOf, tryReadSavedTour } from '../tour/saved/read.ts'
import type { Finding, SavedTour } from '../tour/saved/saved-tour.ts'
import { brokenTourLinks } from '../tour/saved/tour-links.ts'

export interface SavedFile {
  tour: SavedTour
  text: string
  /** From the top of the repository. Absent for a file outside it. */
  path?: string
}

export interface Verdict {
  findings: Finding[]
  /** The file with its moved steps in their new places, or why they cannot be. Absent where none has moved. */
  fix?: { text: string; pinnedTo?: string } | { refusal: string }
}

const MOST_VERSIONS = 30

/** Checks saved tours against `head`, or against the `snapshot` of the work on top of it. */
export class SavedTourCheck {
  readonly #repository: GitRepository
  readonly #head: string
  readonly #target: string
  readonly #inspector: Inspector
  readonly #neighbours = new Map<string, Promise<SavedTour[]>>()

  constructor(repository: GitRepository, head: string, snapshot = head) {
    this.#repository = repository
    this.#head = head
    this.#target = snapshot
    this.#inspector = new Inspector(repository, ({ from, to }) => repository.renames(from, to))
  }

  /** Links may lead to the repository's own tours, or to `others`. */
  async check(file: SavedFile, others: SavedTour[]): Promise<Verdict> {
    const { tour } = file
    // CodeTour starts its paths from the folder that holds `.tours`, which in a monorepo need not be the top.
    const root = /^(.*\/)\.(?:tours|vscode)\//.exec(file.path ?? '')?.[1] ?? ''
    const findings = [...tour.faults]
    const [ref, base] = [await this.#lookUp(tour.ref?.name, findings), await this.#lookUp(tour.base, findings)]
    const pin = ref?.isBranch === false ? ref.commit : undefined
    const isLost = tour.ref !== undefined && !ref && /^[\da-f]{7,}$/.test(tour.ref.name)
    const written = pin || isLost ? undefined : await this.#commitsOfAnchors(file)
    for (const anchor of tour.anchors) {
      const to = anchor.side === 'old' ? base?.commit : this.#target
      const from = anchor.side === 'old' ? to : (pin ?? written?.get(identityOf(anchor)) ?? to)
      const finding = from && to && (await this.#inspector.inspect(anchor, { from, to }, root))
      if (finding) findings.push(anchor.side === 'old' ? { ...finding, text: `in the base, ${finding.text}` } : finding)
    }
    if (tour.base === undefined && tour.anchors.some(({ side }) => side === 'old')) {
      findings.push({ kind: 'unchecked', text: "its base is a pull request's, which git alone cannot tell" })
    }
    if (tour.tourLinks.length > 0) findings.push(...brokenTourLinks(tour, [...others, ...(await this.#toursIn(root))]))
    findings.sort((a, b) => (a.step ?? 0) - (b.step ?? 0))
    return { findings, fix: await this.#fix(file, findings, pin !== undefined, root) }
  }

  async #fix({ tour, text }: SavedFile, findings: Finding[], isPinned: boolean, root: string): Promise<Verdict['fix']> {
    const edits = findings.flatMap((finding) => finding.edits ?? [])
    if (edits.length === 0) return undefined
    if (!isPinned) return { text: applyEdits(text, edits) }
    // The editor opens the commit that the tour names, so new lines need a new commit, which must have them.
    const fixed = applyEdits(text, [...edits, ...(tour.ref?.rename(this.#head) ?? [])])
    const anchors = tryReadSavedTour('', fixed)?.anchors.filter(({ side }) => side === 'new') ?? []
    for (const path of this.#head === this.#target ? [] : anchors.map((anchor) => pathOf(anchor, root))) {
      if ((await this.#inspector.text(this.#head, path)) !== (await this.#inspector.text(this.#target, path))) {
        return { refusal: `it names a commit, and ${path} has uncommitted changes: commit them first` }
      }
    }
    return { text: fixed, pinnedTo: this.#head }
  }

  async #lookUp(name: string | undefined, findings: Finding[]): ReturnType<GitRepository['lookUp']> {
    if (name === undefined) return undefined
    const found = await this.#repository.lookUp(name)
    if (found) return found
    findings.push(
      (await this.#repository.isShallow())
        ? { kind: 'unchecked', text: `this shallow clone lacks ${name}: run "git fetch --unshallow"` }
        : { kind: 'broken', text: `it names ${name}, which this repository lacks: fetch that, or name another` },
    )
    return undefined
  }

  /** For a tour that names no commit: the one since which each step has stood as it is. */
  async #commitsOfAnchors({ tour, path }: SavedFile): Promise<Map<string, string>> {
    const commits = new Map<string, string>()
    if (path === undefined) return commits
    let standing = tour.anchors.map(identityOf)
    for (const commit of await this.#repository.commitsTo(this.#head, path, MOST_VERSIONS)) {
      const version = tryReadSavedTour(path, await this.#inspector.text(commit, path))
      const present = new Set(version?.anchors.map(identityOf))
      standing = standing.filter((identity) => present.has(identity))
      if (standing.length === 0) break
      for (const identity of standing) commits.set(identity, commit)
    }
    return commits
  }

  #toursIn(root: string): Promise<SavedTour[]> {
    return cached(this.#neighbours, root, async () => {
      const paths = await findSavedTours(this.#repository, this.#target, root)
      const contents = await this.#repository.read(this.#target, paths)
      return paths.map((path) => tryReadSavedTour(path, textOf(contents.get(path)))).filter(isDefined)
    })
  }
}
