import { posix } from 'node:path'
import { append, groupBy, largestGroups, maxBy, only, unique } from '../../base/collections.ts'
import { folderOf } from '../../base/paths.ts'
import { code, count, type Prose } from '../../base/prose.ts'
import type { EntryGroup } from './entry-groups.ts'
import type { FileGraph } from './file-graph.ts'
import { type Share, type Standing, tokensOf } from './section.ts'

/** Files that belong together, however many they are. */
export interface Lot {
  standing: Standing
  files: Share[]
}

const HOLDS: Record<EntryGroup['kind'], Prose> = {
  main: 'A program starts in it',
  route: 'It handles requests',
  command: 'It declares a command',
  job: 'It declares a job or a listener',
  export: 'It is among what the library offers first',
}

const UNREACHED = 'No entry point was found to reach it'
const FEWEST_TOKENS: Partial<Record<EntryGroup['kind'], number>> = { main: 150, export: 3_500 }

/** Gives each file of `tokens` to the entry points that reach it. A program that only wires a handler up does not count. */
export function allot(groups: EntryGroup[], tokens: Map<string, number>, graph: FileGraph): Lot[] {
  const allotment = new Allotment(groups, tokens, graph)
  allotment.giveHeads()
  allotment.giveReached()
  allotment.giveUnreached()
  return withoutScraps(allotment.lots(), graph)
}

/** A file stays with the first lot that it is given to. */
class Allotment {
  readonly #groups: EntryGroup[]
  readonly #tokens: Map<string, number>
  readonly #graph: FileGraph
  /** The files that hold entry points. */
  readonly #heads: Set<string>
  readonly #entered: Map<EntryGroup, Lot>
  readonly #shared: Lot = { standing: 'shared', files: [] }
  readonly #unreached: Lot = { standing: 'unreached', files: [] }
  readonly #owners = new Map<string, Lot>()

  constructor(groups: EntryGroup[], tokens: Map<string, number>, graph: FileGraph) {
    this.#groups = groups
    this.#tokens = tokens
    this.#graph = graph
    this.#heads = new Set(groups.flatMap(({ paths }) => paths))
    this.#entered = new Map(groups.map((group) => [group, { standing: 'entered', files: [] }]))
  }

  lots(): [EntryGroup | undefined, Lot][] {
    return [...this.#entered, [undefined, this.#shared], [undefined, this.#unreached]]
  }

  giveHeads(): void {
    for (const [{ kind, paths }, lot] of this.#entered) for (const path of paths) this.#give(lot, path, HOLDS[kind])
  }

  /** A file that several groups reach is shared, unless it lies in the folder of just one. */
  giveReached(): void {
    const residents = new Map<string, EntryGroup[]>()
    const reachers = new Map<string, { group: EntryGroup; via?: string }[]>()
    const isOpen = (path: string): boolean => this.#tokens.has(path) && !this.#heads.has(path)
    for (const group of this.#groups) {
      for (const folder of unique(group.paths.map(folderOf))) append(residents, folder, group)
      for (const [path, via] of this.#graph.reach(group.paths, isOpen)) append(reachers, path, { group, via })
    }
    for (const [path, all] of reachers) {
      const handlers = all.filter(({ group }) => group.kind !== 'main')
      const rivals = handlers.length > 0 ? handlers : all
      const resident = only(residents.get(folderOf(path)) ?? [])
      const owner = only(rivals) ?? rivals.find(({ group }) => group === resident)
      const via = (owner ?? rivals[0])?.via ?? path
      const from = `${code(posix.basename(via))} uses it`
      if (owner) {
        const why = rivals.length === 1 ? from : `${from} and lies beside it; other sections use it too`
        this.#give(this.#entered.get(owner.group), path, why, via)
      } else
        this.#give(this.#shared, path, `${from}, and ${count(rivals.length, 'group')} of entry points reach it`, via)
    }
  }

  /** A file joins those that it lies among, and takes along what it uses. The rest make a lot of their own. */
  giveUnreached(): void {
    const isLeft = (path: string): boolean => this.#tokens.has(path) && !this.#owners.has(path)
    const left = [...this.#tokens.keys()].filter(isLeft)
    this.#giveToNeighbors(left)
    for (const start of left.filter((path) => !isLeft(path))) {
      for (const [path, via = start] of this.#graph.reach([start], isLeft)) {
        this.#give(this.#owners.get(start), path, `${UNREACHED}, but ${code(posix.basename(via))} uses it`, via, true)
      }
    }
    for (const path of left) this.#give(this.#unreached, path, UNREACHED, undefined, true)
  }

  #giveToNeighbors(left: string[]): void {
    const neighbors = groupBy([...this.#owners], ([path]) => folderOf(path))
    for (const [folder, paths] of groupBy(left, folderOf)) {
      const [commonest] = largestGroups(neighbors.get(folder) ?? [], ([, lot]) => lot)
      const host = commonest?.[0] ?? this.#programAbove(folder)
      for (const path of paths) {
        const near = this.#graph.usesIn(path).find(({ to }) => folderOf(to) === folder && this.#owners.has(to))?.to
        const lot = near ? this.#owners.get(near) : host
        this.#give(lot, path, `${UNREACHED}, but it lies among the files of this section`, near, true)
      }
    }
  }

  /** A framework loads by convention what lies around a program's settings. */
  #programAbove(folder: string): Lot | undefined {
    const program = this.#groups.find(({ kind, paths: [path = ''] }) => {
      const home = `${folderOf(path)}/`
      if (kind !== 'main' || !`${folder}/`.startsWith(home)) return false
      const inside = [...this.#heads].filter((head) => head.startsWith(home))
      return (
        inside.length < this.#heads.size && inside.every((head) => this.#owners.get(head) === this.#owners.get(path))
      )
    })
    return program && this.#entered.get(program)
  }

  #give(lot: Lot | undefined, path: string, why: Prose, via?: string, isUnreached?: true): void {
    if (!lot || this.#owners.has(path)) return
    this.#owners.set(path, lot)
    lot.files.push({ path, tokens: this.#tokens.get(path) ?? 0, why, via, isUnreached })
  }
}

/** A launcher, or an export with little code of its own, joins the lot that it is closest to. */
function withoutScraps(lots: [EntryGroup | undefined, Lot][], graph: FileGraph): Lot[] {
  const kept = lots.filter(([, { files }]) => files.length > 0)
  for (const entry of kept.toReversed()) {
    const [group, { files }] = entry
    if (!group || tokensOf(files) >= (FEWEST_TOKENS[group.kind] ?? 0)) continue
    const ends = files.flatMap(({ path }) => [
      ...graph.usesIn(path).map(({ to }) => to),
      ...graph.usesOf(path).map(({ from }) => from),
    ])
    const tiesTo = ([, lot]: typeof entry): number =>
      ends.filter((end) => lot.files.some(({ path }) => path === end)).length
    const host = maxBy(
      kept.filter((other) => other !== entry && other[0]?.kind === group.kind),
      tiesTo,
    )
    if (!host || (group.kind === 'export' && (entry === kept[0] || tiesTo(host) === 0))) continue
    host[1].files.push(...files)
    kept.splice(kept.indexOf(entry), 1)
  }
  return kept.map(([, lot]) => lot)
}
