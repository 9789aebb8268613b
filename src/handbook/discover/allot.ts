import { posix } from 'node:path'
import { append, groupBy, maxBy, only, unique } from '../../base/collections.ts'
import { code, count, type Prose } from '../../base/prose.ts'
import { folderOf } from '../../survey/project.ts'
import { tokensOf } from './divide.ts'
import type { EntryGroup } from './entry-groups.ts'
import type { FileGraph } from './file-graph.ts'
import type { Share, Standing } from './section.ts'

/** Files that belong together, however many they are. */
export interface Lot {
  standing: Standing
  files: Share[]
}

const HOLDS: Record<EntryGroup['kind'], Prose> = {
  main: 'A program starts in it',
  route: 'It handles requests',
  command: 'It declares a command',
  job: 'It declares a job',
  export: 'It is among what the library offers first',
}

const UNREACHED = 'No entry point was found to reach it'
const FEWEST_TOKENS: Partial<Record<EntryGroup['kind'], number>> = { main: 150, export: 3_500 }

/** Gives each file of `tokens` to the entry points that reach it. A program that only wires a handler up does not count. */
export function allot(groups: EntryGroup[], tokens: Map<string, number>, graph: FileGraph): Lot[] {
  const heads = new Set(groups.flatMap(({ paths }) => paths))
  const lots = new Map(groups.map((group): [EntryGroup, Lot] => [group, { standing: 'entered', files: [] }]))
  const shared: Lot = { standing: 'shared', files: [] }
  const unreached: Lot = { standing: 'unreached', files: [] }
  const owners = new Map<string, Lot>()
  const give = (lot: Lot | undefined, path: string, why: Prose, via?: string, isUnreached?: true): void => {
    if (!lot || owners.has(path)) return
    owners.set(path, lot)
    lot.files.push({ path, tokens: tokens.get(path) ?? 0, why, via, isUnreached })
  }
  for (const group of groups) for (const path of group.paths) give(lots.get(group), path, HOLDS[group.kind])

  const reachers = new Map<string, { group: EntryGroup; via?: string }[]>()
  for (const group of groups) {
    const reached = graph.reach(group.paths, (path) => tokens.has(path) && !heads.has(path))
    for (const [path, via] of reached) append(reachers, path, { group, via })
  }
  const homed = groupBy(
    groups.flatMap((group) => unique(group.paths.map(folderOf)).map((folder) => ({ group, folder }))),
    ({ folder }) => folder,
  )
  for (const [path, all] of reachers) {
    const handlers = all.filter(({ group }) => group.kind !== 'main')
    const rivals = handlers.length > 0 ? handlers : all
    const alone = only(rivals)
    const host = only(homed.get(folderOf(path)) ?? [])?.group
    const neighbor = rivals.find(({ group }) => group === host)
    const { group, via = path } = alone ?? neighbor ?? rivals[0] ?? {}
    const from = `${code(posix.basename(via))} uses it`
    if (!group) continue
    if (alone) give(lots.get(group), path, from, via)
    else if (neighbor) give(lots.get(group), path, `${from} and lies beside it; other sections use it too`, via)
    else give(shared, path, `${from}, and ${count(rivals.length, 'group')} of entry points reach it`, via)
  }

  // A framework loads by convention what lies around a program's settings.
  const programAbove = (folder: string): Lot | undefined => {
    const program = groups.find(({ kind, paths: [path = ''] }) => {
      const home = `${folderOf(path)}/`
      return (
        kind === 'main' &&
        `${folder}/`.startsWith(home) &&
        [...heads].some((head) => !head.startsWith(home)) &&
        [...heads].every((head) => !head.startsWith(home) || owners.get(head) === owners.get(path))
      )
    })
    return program && lots.get(program)
  }
  const left = [...tokens.keys()].filter((path) => !owners.has(path))
  const neighbors = groupBy([...owners], ([path]) => folderOf(path))
  for (const [folder, paths] of groupBy(left, folderOf)) {
    const byLot = groupBy(neighbors.get(folder) ?? [], ([, lot]) => lot)
    const host = maxBy(byLot, ([, own]) => own.length)?.[0] ?? programAbove(folder)
    for (const path of paths) {
      const near = graph.usesIn(path).find(({ to }) => folderOf(to) === folder && owners.has(to))?.to
      const lot = near ? owners.get(near) : host
      if (lot) give(lot, path, `${UNREACHED}, but it lies among the files of this section`, near, true)
    }
  }
  for (const start of left.filter((path) => owners.has(path))) {
    for (const [path, via = start] of graph.reach([start], (each) => tokens.has(each) && !owners.has(each))) {
      give(owners.get(start), path, `${UNREACHED}, but ${code(posix.basename(via))} uses it`, via, true)
    }
  }
  for (const path of left) give(unreached, path, UNREACHED, undefined, true)
  return withoutScraps([...lots, [undefined, shared], [undefined, unreached]], graph)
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
