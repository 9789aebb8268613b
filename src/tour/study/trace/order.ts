import { momentOf, type ProcessGraph } from '../../../survey/calls/process-graph.ts'
import type { Scales } from '../../../survey/calls/weight.ts'
import { type Hop, hopOf } from '../../../survey/story.ts'

/** An earlier call of a function takes its step only if it has this share of the chosen call's worth. */
const LEAST_SHARE = 0.7

/** Each function where it first runs. The first `fixed` hops are the way in, and stay as they are. */
export function inRunningOrder(story: readonly Hop[], fixed: number, graph: ProcessGraph, scales: Scales): Hop[] {
  const hops = underReceivers(story)
  const movable = story.slice(fixed)
  const placed = new Set<Hop['symbol']>()
  const below = (hop: Hop, depth: number): Hop[] => {
    if (placed.has(hop.symbol)) return []
    placed.add(hop.symbol)
    // What was chosen under one call's constants may not run under another's.
    const earlier = graph.onwardFrom(hop.passing?.to ?? hop).flatMap((passing) => {
      const chosen = movable.find(({ symbol }) => symbol === passing.to.symbol)?.passing
      const isPlain = chosen?.reference.call && passing.reference.call && !chosen.to.given && !passing.to.given
      const isAsGood =
        isPlain && chosen.from.symbol !== hop.symbol && scales.shareOf(passing) >= LEAST_SHARE * scales.shareOf(chosen)
      return isAsGood && depth >= fixed - 1 ? hopOf(passing, depth + 1) : []
    })
    const callees = [...hops.filter(({ caller }) => caller?.symbol === hop.symbol), ...earlier]
    callees.sort((a, b) => (a.passing && b.passing ? momentOf(a.passing) - momentOf(b.passing) : 0))
    return [{ ...hop, depth }, ...callees.flatMap((each) => below(each, depth + 1))]
  }
  return hops[0] ? below(hops[0], 0) : []
}

/** Puts each function that is passed as an argument under the function that receives and calls it. */
function underReceivers(hops: readonly Hop[]): Hop[] {
  const told = new Map(hops.map(({ symbol, passing }) => [symbol, passing]))
  return hops.flatMap((hop) => {
    const { passing, caller } = hop
    if (!passing?.runBy) return hop
    const { taking, reference } = passing.runBy
    const back = hopOf({ ...passing, from: taking.to, reference, runBy: undefined, passedBy: caller }, hop.depth + 1)
    // A receiver that is told for another call does not run this function there.
    if (told.has(taking.to.symbol))
      return told.get(taking.to.symbol)?.reference.node === taking.reference.node ? back : hop
    told.set(taking.to.symbol, taking)
    return [hopOf(taking, hop.depth), back]
  })
}
