import { unique } from '../base/collections.ts'
import { code, list, type Prose } from '../base/prose.ts'
import { type FileDiff, pathOn } from '../repository/diff.ts'
import { type Repository, textOf } from '../repository/repository.ts'
import { Inspector, pathOf } from '../tour/saved/inspector.ts'
import { identityOf, tryReadSavedTour } from '../tour/saved/read.ts'
import type { Anchor, SavedTour } from '../tour/saved/saved-tour.ts'

export interface Change {
  base: string
  head: string
  diffs: readonly FileDiff[]
}

const MOST_ANCHORS = 200
const MOST_NAMED = 3

/** A note on the checked-in tours, of `paths` in the base, that were right about a file until this change. */
export async function brokenTourNotes(repository: Repository, change: Change, paths: string[]): Promise<Prose[]> {
  const { base, head, diffs } = change
  const renames = new Map(diffs.flatMap(({ path, oldPath }) => (oldPath === undefined ? [] : [[oldPath, path]])))
  const inspector = new Inspector(repository, () => Promise.resolve(renames))
  const touched = diffs.map((file) => pathOn('old', file))
  const isTouched = (path: string): boolean => touched.some((each) => each === path || each.startsWith(`${path}/`))
  const [before, after] = await Promise.all([repository.read(base, paths), repository.read(head, paths)])

  const breaks = async ({ ref }: SavedTour, anchor: Anchor): Promise<boolean> => {
    if (!(await isWrittenForBase(inspector, ref?.name, base, pathOf(anchor)))) return false
    const finding = await inspector.inspect(anchor, { from: base, to: head })
    if (!finding || finding.kind === 'unchecked') return false
    return !(await inspector.inspect(anchor, { from: base, to: base }))
  }
  const broken: Prose[] = []
  let budget = MOST_ANCHORS
  for (const path of paths) {
    const [old, tour] = [before, after].map((contents) => tryReadSavedTour(path, textOf(contents.get(path))))
    if (!old || !tour || old.ref?.name !== tour.ref?.name) continue
    // A step that the change edits is the author's own.
    const kept = new Set(old.anchors.map(identityOf))
    const anchors = tour.anchors.filter(
      (anchor) => anchor.side === 'new' && kept.has(identityOf(anchor)) && isTouched(pathOf(anchor)),
    )
    const steps: number[] = []
    for (const anchor of anchors) if (budget-- > 0 && (await breaks(tour, anchor))) steps.push(anchor.step)
    const numbers = unique(steps).map(String)
    if (steps.length > 0)
      broken.push(`${code(path)} (${numbers.length > 1 ? 'steps' : 'step'} ${list(numbers, MOST_NAMED)})`)
  }
  if (broken.length === 0) return []
  const tours = broken.length > 1 ? 'tours' : 'tour'
  return [
    `This change breaks the checked-in ${tours} ${list(broken, MOST_NAMED)}: \`pr-tour check --fix\` says how, and mends what only moved.`,
  ]
}

/** A tour that names a commit or a version is about the base only where the file has not changed since. */
async function isWrittenForBase(
  inspector: Inspector,
  ref: string | undefined,
  base: string,
  path: string,
): Promise<boolean> {
  if (ref === undefined) return true
  if (!/^[\da-f]{7,64}$/.test(ref)) return !/\d/.test(ref)
  if (base.startsWith(ref)) return true
  // A shallow fetch lacks the commit, and the API refuses one that it does not know.
  const pinned = await inspector.text(ref, path).catch(() => undefined)
  return pinned !== undefined && pinned === (await inspector.text(base, path))
}
