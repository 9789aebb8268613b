import { only, unique } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isType } from '../../../code/symbols.ts'
import { isFunction } from '../../../survey/calls/process-graph.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { type EntryPoint, entryPointsOf } from '../../../survey/entry-points.ts'
import { isPublic } from '../../../survey/standing.ts'
import { type Hop, storyFrom, wayTo } from '../../../survey/story.ts'
import { entryAmong } from './entries.ts'
import type { Process } from './process.ts'

/** A process from end to end. */
export interface Path {
  process: Process
  /** How control comes to the first hop, where that is an entry point. */
  entry?: EntryPoint
  /** What a framework runs before it. */
  guards: Definition[]
  hops: Hop[]
}

const FEWEST_AFTER_FOCUS = 4
const MOST_GUARDS = 3
/** How much more a function of the area that was asked about is worth. */
const FAVOR_WITHIN = 2.5
/** The methods by which frameworks run a guard that is a class. */
const GUARDING =
  /^(use|canActivate|has_permission|authenticate|call|__call__|Invoke(Async)?|preHandle|doFilterInternal)$/

/** `asked` is the way from where the reader asked it to begin. */
export async function pathOf(
  codebase: Codebase,
  process: Process,
  most: number,
  told: readonly Path[],
  asked?: { start: Process; hops?: Hop[] },
): Promise<Path> {
  const { focus, isWithin } = process
  const way = asked?.hops ?? (await wayInto(codebase, process))
  const before = new Set(way.slice(0, -1).map(({ symbol }) => symbol))
  const isTold = ({ symbol }: Definition): boolean => told.some(({ hops }) => hops.some((hop) => hop.symbol === symbol))
  const [first, ...story] = await storyFrom(codebase, focus, {
    most: Math.max(
      most - before.size - Math.min(process.entry?.route?.guards.length ?? 0, MOST_GUARDS),
      FEWEST_AFTER_FOCUS,
    ),
    favor: (callee) => (before.has(callee.symbol) || isTold(callee) ? 0 : isWithin?.(callee) ? FAVOR_WITHIN : 1),
  })
  const hops = [
    ...(way.length > 0 || !first ? way : [first]),
    ...story.map((hop) => ({ ...hop, depth: hop.depth + before.size })),
  ]
  const entry = (asked?.start ?? process).entry ?? entryAmong(await entryPointsOf(codebase), hops[0])
  const guards = (entry?.route?.guards ?? [])
    .flatMap((name) => guardNamed(codebase, name, hops[0] ?? focus) ?? [])
    .filter((guard) => !hops.some(({ symbol }) => symbol === guard.symbol))
  return {
    process,
    entry,
    guards: unique(
      guards.filter((guard) => !told.some((path) => path.guards.some(({ symbol }) => symbol === guard.symbol))),
      ({ symbol }) => symbol,
    ).slice(-MOST_GUARDS),
    hops,
  }
}

/** An area's public function is where its users come in, unless the program itself leads there. */
async function wayInto(codebase: Codebase, { entry, focus, isWithin }: Process): Promise<Hop[]> {
  const way = entry ? [] : await wayTo(codebase, focus)
  return isWithin && isPublic(focus) && way[0]?.entry?.kind !== 'declared' ? [] : way
}

function guardNamed({ workspace }: Codebase, guard: string, { file }: Definition): Definition | undefined {
  const [name = '', owner] = guard
    .replace(/\(.*/s, '')
    .split(/[^\w!?]+/)
    .filter(Boolean)
    .toReversed()
  const namesakes = workspace.named(name).filter((each) => each.file.language.family === file.language.family)
  const found =
    only(namesakes.filter((each) => each.file === file)) ??
    only(namesakes.filter(({ symbol }) => owner !== undefined && symbol.owner === owner)) ??
    (owner === undefined
      ? only(namesakes)
      : only(namesakes.filter((each) => each.file.path.toLowerCase().includes(owner.toLowerCase()))))
  if (!found) return undefined
  const symbol = isType(found.symbol)
    ? found.symbol.members.find(({ shortName }) => GUARDING.test(shortName))
    : found.symbol
  return symbol && isFunction(symbol) ? { ...found, symbol } : undefined
}
