import { posix } from 'node:path'
import { groupBy, maxBy, only, sum, unique } from '../../base/collections.ts'
import type { Analysis } from '../../change/analysis.ts'
import { effectOf, type Part, sizeOf, symbolOf } from '../../change/parts.ts'
import { findRepeats, type Repeat } from '../../change/repeats.ts'
import { isTestPart, type Use } from '../../change/uses.ts'
import { isRunnable, isType } from '../../code/symbols.ts'
import { MOST_STOPS } from '../tour.ts'

/** The parts that will make one stop. */
export interface Group {
  /** The part that the stop is named after, which is among `parts`. */
  lead: Part
  parts: Part[]
  tests: Part[]
  /** Set where the parts repeat one edit, or change no token of code. */
  mechanical?: Repeat | 'cosmetic'
}

/** Past this many, a file's functions share a stop. */
const COMFORTABLE_STOPS = 8
const MOST_REPEATS = 4

export function groupParts({ parts, uses }: Analysis): Group[] {
  const cosmetic = new Set(parts.filter((part) => effectOf(part) !== 'code'))
  const repeats = findRepeats(parts.filter((part) => !cosmetic.has(part)))
    .sort((a, b) => b.parts.length - a.parts.length)
    .slice(0, MOST_REPEATS)
  const repeated = new Set(repeats.flatMap((repeat) => repeat.parts))
  const working = parts.filter((part) => !cosmetic.has(part) && !repeated.has(part))
  const usesOf = groupBy(uses, (use) => use.target)
  const byFile = [
    ...groupBy(
      working.filter((part) => !isTestPart(part)),
      (part) => part.file,
    ).values(),
  ]
  let groups = byFile.flatMap((own) => groupFile(own, usesOf))
  if (groups.length > COMFORTABLE_STOPS) groups = byFile.map(groupOf)
  groups.push(...placeTests(working.filter(isTestPart), groups, uses))
  const mechanical: Group[] = repeats.map((repeat) => ({ ...groupOf(repeat.parts), mechanical: repeat }))
  if (cosmetic.size > 0) mechanical.push({ ...groupOf([...cosmetic]), mechanical: 'cosmetic' })
  return [...mergeByFolder(groups, MOST_STOPS - mechanical.length), ...mechanical]
}

export function weightOf(parts: readonly Part[]): number {
  const squares = sum(parts, (part) => {
    const symbol = symbolOf(part)
    const worth = part.kind === 'imports' ? 0.05 : isTestPart(part) ? 0.1 : !symbol ? 0.4 : isRunnable(symbol) ? 1 : 0.6
    // An edit to code that already runs says more, line for line, than code that is new or gone.
    return sizeOf(part) * (worth * (part.old && part.new ? 1.5 : part.old ? 0.5 : 1)) ** 2
  })
  return Math.sqrt(squares)
}

function groupOf(parts: Part[]): Group {
  const isWholeType = ({ old, new: now }: Part): boolean =>
    !(old && now) && [old, now].some((symbol) => symbol && isType(symbol) && symbol.members.some(isRunnable))
  const whole = parts.filter(isWholeType)
  const lead = only(whole) ?? maxBy(parts, (part) => weightOf([part]))
  if (!lead) throw new Error('A group needs a part.')
  return { lead, parts, tests: [] }
}

/** Each edited or new function leads a stop, as does a new type with its methods. The rest joins what uses it. */
function groupFile(parts: Part[], usesOf: Map<Part, Use[]>): Group[] {
  const bySymbol = new Map(parts.map((part) => [symbolOf(part), part]))
  const homes = new Map<Part, Part>()
  for (const part of parts) {
    const owner = part.new?.parent && bySymbol.get(part.new.parent)
    if (owner && !owner.old) homes.set(part, homes.get(owner) ?? owner)
    else if (part.new && (isRunnable(part.new) || (!part.old && part.new.members.some(isRunnable))))
      homes.set(part, part)
  }
  const main = maxBy(new Set(homes.values()), (part) => weightOf([part]))
  const homeOf = (part: Part): Part | undefined =>
    homes.get(part) ?? usesOf.get(part)?.flatMap(({ from }) => (from && homes.get(from)) ?? [])[0] ?? main
  return [...groupBy(parts, homeOf)].map(([lead, own]) => (lead ? { lead, parts: own, tests: [] } : groupOf(own)))
}

/** Puts each test with the code that it refers to or is named after, and returns groups for those that have neither. */
function placeTests(tests: Part[], groups: Group[], uses: Use[]): Group[] {
  const groupAt = new Map(groups.flatMap((group) => group.parts.map((part) => [part, group] as const)))
  const usesFrom = groupBy(uses, (use) => use.from)
  const byStem = groupBy(groups, (group) => stemOf(group.lead.file.path))
  const reached = (from: Part[]): Group | undefined => {
    const targets = from.flatMap((part) => usesFrom.get(part) ?? []).flatMap((use) => groupAt.get(use.target) ?? [])
    return maxBy(
      groupBy(targets, (group) => group),
      ([, hits]) => hits.length,
    )?.[0]
  }
  const strays: Part[] = []
  for (const [file, own] of groupBy(tests, (part) => part.file)) {
    const namesake = maxBy(byStem.get(stemOf(file.path)) ?? [], (group) => weightOf(group.parts))
    const fallback = reached(own) ?? namesake
    for (const part of own) ((reached([part]) ?? fallback)?.tests ?? strays).push(part)
  }
  const byFile = [...groupBy(strays, (part) => part.file).values()]
  return (byFile.length > 1 ? [strays] : byFile).map(groupOf)
}

/** `cart` for `Cart.java`, `cart_test.go`, `test_cart.py` and `cart/index.spec.ts`. */
function stemOf(path: string): string {
  const name = posix
    .basename(path)
    .replace(/\..*/s, '')
    .replace(/^test_|[_-]?(tests?|spec)$/gi, '')
  return (/^(index|mod|__init__|)$/.test(name) ? posix.basename(posix.dirname(path)) : name).toLowerCase()
}

/** Keeps the weightiest groups as they are, and merges the others by ever wider folders until few enough are left. */
function mergeByFolder(groups: Group[], most: number): Group[] {
  if (groups.length <= most) return groups
  const ranked = groups.map((group) => ({ group, weight: weightOf(group.parts) })).sort((a, b) => b.weight - a.weight)
  const kept = ranked.slice(0, most / 2).map(({ group }) => group)
  const rest = ranked.slice(kept.length).map(({ group }) => group)
  for (let depth = 8; ; depth--) {
    const folders = groupBy(rest, ({ lead }) => lead.file.path.split('/').slice(0, -1).slice(0, depth).join('/'))
    if (kept.length + folders.size > most) continue
    const merged = [...folders.values()].map((own) => ({
      ...groupOf(own.flatMap((group) => group.parts)),
      tests: unique(own.flatMap((group) => group.tests)),
    }))
    return [...kept, ...merged]
  }
}
