import { momentOf, type Passing } from '../../../survey/calls/process-graph.ts'
import type { Hop } from '../../../survey/story.ts'

/** Puts each function that is passed as an argument under the function that receives and calls it. */
export function underReceivers(hops: readonly Hop[]): Hop[] {
  let placed = [...hops]
  for (const hop of hops) {
    const { passing, caller } = hop
    if (!passing?.runBy) continue
    const { taking, reference } = passing.runBy
    const known = placed.find(({ symbol }) => symbol === taking.to.symbol)
    // A receiver that is told for another call does not run this function there.
    if (known && known.passing?.reference.node !== taking.reference.node) continue
    const arrival = ({ to, from, reference: { node }, inferred }: Passing): Partial<Hop> => ({
      symbol: to.symbol,
      file: to.file,
      caller: from,
      line: node.line,
      inferred,
    })
    const back: Passing = { ...passing, from: taking.to, reference, runBy: undefined, passedBy: caller }
    const receiver = known ? [] : [{ ...hop, ...arrival(taking), passing: taking }]
    placed = placed.flatMap((each) =>
      each === hop ? [...receiver, { ...hop, ...arrival(back), passing: back }] : each,
    )
  }
  const below = (hop: Hop, depth: number): Hop[] => [
    { ...hop, depth },
    ...placed
      .filter(({ caller }) => caller?.symbol === hop.symbol)
      .sort((a, b) => (a.passing && b.passing ? momentOf(a.passing) - momentOf(b.passing) : 0))
      .flatMap((each) => below(each, depth + 1)),
  ]
  return placed[0] ? below(placed[0], 0) : []
}
