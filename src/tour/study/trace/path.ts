import { only, unique } from '../../../base/collections.ts'
import type { Definition } from '../../../code/catalog.ts'
import { isType } from '../../../code/symbols.ts'
import { entryAt } from '../../../survey/calls/beginnings.ts'
import { isFunction, type Passing, ProcessGraph } from '../../../survey/calls/process-graph.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { type EntryPoint, entryPointsOf } from '../../../survey/entry-points.ts'
import { isPublic } from '../../../survey/standing.ts'
import { firstHop, type Hop, scalesOf, storyFrom } from '../../../survey/story.ts'
import { wayTo } from '../../../survey/ways.ts'
import { inRunningOrder } from './order.ts'
import { entryAmong, type Process } from './process.ts'

/** A process from end to end. */
export interface Path {
  process: Process
  /** How control comes to the first hop, where that is an entry point. */
  entry?: EntryPoint
  /** What a framework runs before it. */
  guards: Definition[]
  hops: Hop[]
  /** Every call that a hop can make on this path, whether or not it leads to another. */
  callsOf: (hop: Definition) => Passing[]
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
  const graph = await ProcessGraph.of(codebase)
  const way = asked?.hops ?? (await wayInto(codebase, graph, process))
  const before = new Set(way.slice(0, -1).map(({ symbol }) => symbol))
  const isTold = (callee: Definition): boolean => told.some(({ hops }) => isAmong(hops, callee))
  const guardCount = Math.min(process.entry?.route?.guards.length ?? 0, MOST_GUARDS)
  const [first, ...story] = await storyFrom(codebase, way.at(-1)?.passing?.to ?? focus, {
    most: Math.max(most - before.size - guardCount, FEWEST_AFTER_FOCUS),
    favor: (callee) => (before.has(callee.symbol) || isTold(callee) ? 0 : isWithin?.(callee) ? FAVOR_WITHIN : 1),
  })
  const start = way.length > 0 || !first ? way : [first]
  const hops = inRunningOrder([...start, ...story], start.length, graph, await scalesOf(codebase))
  const entry = (asked?.start ?? process).entry ?? entryAmong(await entryPointsOf(codebase), hops[0])
  const guards = (entry?.route?.guards ?? [])
    .flatMap((name) => guardNamed(codebase, name, hops[0] ?? focus) ?? [])
    .filter((guard) => !isAmong(hops, guard) && !told.some((path) => isAmong(path.guards, guard)))
  return {
    process,
    entry,
    guards: unique(guards, ({ symbol }) => symbol).slice(-MOST_GUARDS),
    hops,
    callsOf: (from) => graph.onwardFrom(hops.find(({ symbol }) => symbol === from.symbol)?.passing?.to ?? from),
  }
}

/** The hops that `from` leads to. */
export function calleesOf({ hops }: Path, from: Definition): Hop[] {
  return hops.filter(({ caller }) => caller?.symbol === from.symbol)
}

/** How many hops lead up to the focus. */
export function focusIndexOf({ hops, process }: Path): number {
  return hops.findIndex(({ symbol }) => symbol === process.focus.symbol)
}

export function isAmong(definitions: readonly Definition[], { symbol }: Definition): boolean {
  return definitions.some((each) => each.symbol === symbol)
}

/** An area's public function is where its users come in, unless the program itself leads there. */
async function wayInto(codebase: Codebase, graph: ProcessGraph, { entry, focus, isWithin }: Process): Promise<Hop[]> {
  const way = entry ? [] : possiblePartOf(await wayTo(codebase, focus), graph)
  const [first, ...rest] = way
  if (!first || (isWithin && isPublic(focus) && first.entry?.kind !== 'declared')) return []
  // A method may well be called, on a value whose type the code does not show.
  return first.entry?.kind === 'untraced'
    ? [{ ...first, entry: entryAt(first, graph.mentionsOf(first)) }, ...rest]
    : way
}

/** A way is found from its end, so an early call's constants may rule out a later call. It then starts further on. */
function possiblePartOf(way: Hop[], graph: ProcessGraph): Hop[] {
  const [first, second, ...rest] = way
  if (!first || !second) return way
  const hops = [first]
  for (const hop of [second, ...rest]) {
    const from = hops.at(-1) ?? first
    const isSame = ({ reference }: Passing): boolean => reference.node === hop.passing?.reference.node
    const made = graph.onwardFrom(from.passing?.to ?? from).find(isSame)
    if (!made && graph.onwardFrom(from).some(isSame)) {
      return possiblePartOf([{ ...firstHop(second), entry: entryAt(second, undefined) }, ...rest], graph)
    }
    hops.push(made?.to.symbol === hop.symbol ? { ...hop, passing: made } : hop)
  }
  return hops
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
