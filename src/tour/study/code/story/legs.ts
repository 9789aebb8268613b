import type { Definition } from '../../../../code/catalog.ts'
import { flatten, statementsOf } from '../../../../code/statements.ts'
import { ProcessGraph } from '../../../../survey/calls/process-graph.ts'
import { sideEffectsIn } from '../../../../survey/side-effects.ts'
import { type Hop, storyFrom, type StoryOptions } from '../../../../survey/story.ts'
import type { Ground } from '../ground.ts'
import { isOutward } from './remarks.ts'

/** A function that earns a stop. */
export interface Leg {
  hop: Hop
  /** The mere wrappers between `from` and it, in order. */
  via: Hop[]
  from?: Leg
}

/** How many hops more than there is room for are asked for, since some will be wrappers. */
const SPARE_HOPS = 3
const MOST_WRAPPER_STATEMENTS = 2
const LONGEST_MERE_MAIN = 20
/** To pick one of more implementations than this would mislead. */
const MOST_IMPLEMENTATIONS = 2

/** The longest story that fits `room`. `keepsStart` gives the start a stop even if it is a wrapper. */
export async function legsFrom(
  { codebase }: Ground,
  start: Definition,
  room: number,
  keepsStart: boolean,
  favor: StoryOptions['favor'],
): Promise<Leg[]> {
  const graph = await ProcessGraph.of(codebase)
  const isWild = ({ passing, inferred }: Hop): boolean =>
    inferred &&
    passing?.through !== undefined &&
    graph.dispatchOf(passing.through).implementations.length > MOST_IMPLEMENTATIONS
  const shunned = new Set<Definition['symbol']>()
  const tell = (most: number): Promise<Hop[]> =>
    storyFrom(codebase, start, { most, favor: (callee) => (shunned.has(callee.symbol) ? 0 : (favor?.(callee) ?? 1)) })
  for (const hop of await tell(room + SPARE_HOPS)) if (isWild(hop)) shunned.add(hop.symbol)
  // A story that ends on a wrapper stops just short of the work.
  const pastWrappers = async (hops: Hop[], tries: number): Promise<Hop[]> => {
    const longer: Hop[] = []
    for (const hop of hops) {
      const isLast = isWrapper(hop) && !hops.some(({ caller }) => caller?.symbol === hop.symbol)
      const [, next] = isLast ? await storyFrom(codebase, hop, { most: 2 }) : []
      longer.push(
        hop,
        ...(next && !isWild(next) && ![...hops, ...longer].some(({ symbol }) => symbol === next.symbol) ? [next] : []),
      )
    }
    return longer.length > hops.length && tries < SPARE_HOPS ? pastWrappers(longer, tries + 1) : longer
  }
  for (let most = room + SPARE_HOPS; ; most--) {
    const legs = folded(await pastWrappers(await tell(most), 0), keepsStart)
    if (legs.length <= room || most <= 1) return legs
  }
}

function folded(hops: Hop[], keepsStart: boolean): Leg[] {
  const legs: Leg[] = []
  const behind = new Map<Hop['symbol'] | undefined, Omit<Leg, 'hop'>>()
  for (const hop of hops) {
    const { via = [], from } = behind.get(hop.caller?.symbol) ?? {}
    const onward = hops.filter(({ caller }) => caller?.symbol === hop.symbol)
    if (onward.length === 1 && isWrapper(hop) && (hop.caller || !keepsStart))
      behind.set(hop.symbol, { via: [...via, hop], from })
    else if (
      onward.length > 0 ||
      !hop.caller ||
      !(isWrapper(hop) || hop.symbol.isConstructor) ||
      sideEffectsIn(hop).some(isOutward)
    ) {
      const leg = { hop, via, from }
      legs.push(leg)
      behind.set(hop.symbol, { via: [], from: leg })
    }
  }
  return legs
}

export function isWrapper({ symbol }: Definition): boolean {
  const isShortMain = /^w?[mM]ain$/.test(symbol.shortName) && symbol.end - symbol.start < LONGEST_MERE_MAIN
  return isShortMain || flatten(statementsOf(symbol)).length <= MOST_WRAPPER_STATEMENTS
}
