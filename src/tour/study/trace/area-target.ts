import { unique } from '../../../base/collections.ts'
import { UserError } from '../../../base/errors.ts'
import { code, list } from '../../../base/prose.ts'
import type { Definition } from '../../../code/catalog.ts'
import { ProcessGraph } from '../../../survey/calls/process-graph.ts'
import { isDeprecated } from '../../../survey/calls/way-in.ts'
import { isDoing } from '../../../survey/calls/weight.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { entryPointsOf } from '../../../survey/entry-points.ts'
import { isPublic } from '../../../survey/standing.ts'
import { scalesOf } from '../../../survey/story.ts'
import { entryAmong, processAt, type Reading, traceableIn } from './process.ts'

const MOST = { processes: 3, functions: 400, named: 5 }
/** Beside the chief way into an area, another must lead to this share as much of it to be told. */
const LEAST_SHARE = 0.6
const ENTRY_WORTH = 2

/** The chief ways through a file, a folder or a class: the functions that lead to the most of it. */
export async function processesIn(
  codebase: Codebase,
  name: string,
  isWithin: (definition: Definition) => boolean,
): Promise<Reading> {
  const [graph, scales, entries] = await Promise.all([
    ProcessGraph.of(codebase),
    scalesOf(codebase),
    entryPointsOf(codebase),
  ])
  const functions = (await traceableIn(codebase))
    .filter(isWithin)
    .sort((a, b) => b.symbol.end - b.symbol.start - (a.symbol.end - a.symbol.start))
    .slice(0, MOST.functions)
  if (functions.length === 0)
    throw new UserError(`${name} has no function to trace, in a language that pr-tour reads. Name other code.`)
  const inner = (from: Definition): Definition[] =>
    graph
      .onwardFrom(from)
      .map(({ to }) => to)
      .filter(isWithin)
  const called = new Set(functions.flatMap(inner).map(({ symbol }) => symbol))
  const ranked = functions
    .map((focus) => {
      const entry = entryAmong(entries, focus)
      const reach = new Map([[focus.symbol, focus]])
      for (const each of reach.values())
        if (reach.size < MOST.functions) for (const to of inner(each)) reach.set(to.symbol, to)
      const factors = [
        entry ? ENTRY_WORTH : 1,
        isPublic(focus) ? 1 : 0.6,
        called.has(focus.symbol) ? 0.8 : 1,
        [focus, ...inner(focus)].some(({ symbol }) => isDoing(symbol.shortName)) ? 1.5 : 1,
        focus.symbol.isConstructor ? 0.6 : 1,
        isDeprecated(focus) ? 0.3 : 1,
      ]
      const worth = factors.reduce(
        (product, factor) => product * factor,
        Math.sqrt(reach.size) * (1 + scales.substanceOf(focus)),
      )
      return { process: processAt(focus, entry), reach, worth }
    })
    .sort((a, b) => b.worth - a.worth)
  const chosen: typeof ranked = []
  for (const each of ranked) {
    const known = [...each.reach.keys()].filter((symbol) => chosen.some(({ reach }) => reach.has(symbol)))
    const isFresh = known.length <= each.reach.size / 2 && !known.includes(each.process.focus.symbol)
    if (chosen.length < MOST.processes && isFresh && each.worth >= LEAST_SHARE * (ranked[0]?.worth ?? 0))
      chosen.push(each)
  }
  const rest = ranked
    .flatMap((each) => (chosen.includes(each) ? [] : each.process))
    .filter(
      ({ focus, entry }) => (entry ?? (isPublic(focus) && !called.has(focus.symbol))) && !focus.symbol.isConstructor,
    )
    .map((process) => process.name)
  return {
    processes: chosen.map(({ process }) => ({ ...process, isWithin })),
    remarks:
      rest.length > 0 ? [`Other ways into ${code(name)} can be traced by name: ${list(unique(rest), MOST.named)}`] : [],
  }
}
