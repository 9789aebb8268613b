import { mapPair } from '../../../base/collections.ts'
import { UserError } from '../../../base/errors.ts'
import { plainText } from '../../../base/prose.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { wayBetween } from '../../../survey/ways.ts'
import { stopId } from '../../assemble.ts'
import type { Edge, Flow, Tour } from '../../tour.ts'
import { assembleStudy } from '../assemble.ts'
import type { Depth, StudyRequest } from '../request.ts'
import { type Path, pathOf } from './path.ts'
import type { Process } from './process.ts'
import { keyOf, stepsOf } from './steps.ts'
import { summaryOf } from './summary.ts'
import { readTarget } from './target.ts'
import { labelOf } from './titles.ts'

const MOST_STEPS: Record<Depth, number> = { quick: 6, standard: 11, deep: 18 }

export async function planTrace(
  codebase: Codebase,
  { target = '', from, depth = 'standard' }: StudyRequest,
): Promise<Tour> {
  const asked = target.trim()
  if (!asked) throw new UserError('Name what to trace: a function, a file, a folder, a route or a process.')
  const { processes, remarks } = await readTarget(codebase, asked)
  const starts = from === undefined ? undefined : (await readTarget(codebase, from.trim())).processes
  const paths = await pathsOf(codebase, processes, starts, MOST_STEPS[depth])
  const stops = (await Promise.all(paths.map((path) => stepsOf(codebase, path)))).flat()
  const [first] = paths
  return assembleStudy(codebase, {
    title: first && paths.length === 1 && !first.process.isWithin ? plainText(first.process.name) : asked,
    summary: summaryOf(paths, asked),
    subject: {
      command: 'trace',
      focus: asked.match(/[\p{L}\p{N}_]+/gu)?.join('-') ?? 'trace',
      persona: 'feature-explainer',
    },
    stops,
    start: first && stopId(keyOf(first, first.process.focus)),
    edges: paths.flatMap(edgesOf),
    flow: { nodes: paths.flatMap(nodesOf), links: paths.flatMap(linksOf) },
    notes: remarks,
  })
}

/** Where a file or a folder is the start or the target, any of its functions that connects will do. */
async function pathsOf(
  codebase: Codebase,
  processes: Process[],
  starts: Process[] | undefined,
  most: number,
): Promise<Path[]> {
  const each = Math.ceil(most / Math.sqrt(processes.length))
  const paths: Path[] = []
  for (const process of processes) {
    const ways = await Promise.all(
      (starts ?? []).map(async (start) => ({ start, hops: await wayBetween(codebase, start.focus, [process.focus]) })),
    )
    const way = ways.find(({ hops }) => hops)
    if (way || !starts) paths.push(await pathOf(codebase, process, each, paths, way))
  }
  if (paths.length > 0) return paths
  const [start, end] = mapPair([starts?.[0], processes[0]], (process) => plainText(process?.name ?? ''))
  throw new UserError(
    `No chain of calls was found from ${start} to ${end}. An event, a framework or a value of unknown type may lie between: leave out --from, or trace each of them.`,
  )
}

function edgesOf({ hops }: Path): Edge[] {
  return hops.flatMap(({ caller, symbol, inferred, passing }): Edge[] => {
    if (!caller) return []
    const [from, to] = mapPair([caller.symbol, symbol], ({ path, name }) => ({ path, name }))
    return [{ from, to, kind: passing?.reference.call ? 'calls' : 'uses', inferred }]
  })
}

function nodesOf(path: Path): Flow['nodes'] {
  return [...path.guards, ...path.hops].map((each) => {
    const id = stopId(keyOf(path, each))
    return { id, label: plainText(labelOf(each)), stop: id }
  })
}

function linksOf(path: Path): Flow['links'] {
  const { guards, hops } = path
  const pairs = [
    ...guards.map((guard, index) => ({ from: guard, to: guards[index + 1] ?? hops[0], inferred: false })),
    ...hops.map((hop) => ({ from: hop.caller, to: hop, inferred: hop.inferred })),
  ]
  return pairs.flatMap(({ from, to, inferred }) =>
    from && to ? { from: stopId(keyOf(path, from)), to: stopId(keyOf(path, to)), inferred } : [],
  )
}
