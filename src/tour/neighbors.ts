import { unique } from '../base/collections.ts'
import { languageOf } from '../code/languages/registry.ts'
import { SourceFile } from '../code/source-file.ts'
import type { LineRange } from '../repository/diff.ts'
import { type Repository, textOf } from '../repository/repository.ts'
import { excerptOf } from './excerpts.ts'
import { touches } from './ranges.ts'
import { type Caller, keyOfNamed, type Named, type Snippet, type Stop, type Tour } from './tour.ts'

/** Code that calls a stop's, or that it calls. */
export interface Neighbor extends Named {
  relation: 'caller' | 'callee'
  inferred: boolean
  /** The line of the call, or the callee's first. */
  line: number
  snippet: Snippet
}

const MOST_OF_EACH = 9

/** By stop id. One whose code cannot be found is left out. */
export async function readNeighbors(repository: Repository, tour: Tour): Promise<Map<string, Neighbor[]>> {
  const stops = tour.stops.map((stop) => ({
    id: stop.id,
    callers: callersOf(stop, tour).slice(0, MOST_OF_EACH),
    callees: calleesOf(stop, tour).slice(0, MOST_OF_EACH),
  }))
  const paths = unique(stops.flatMap(({ callers, callees }) => [...callers, ...callees].map(({ path }) => path)))
  const contents = await repository.read(tour.head, paths)
  const outlines = new Map<string, (Named & LineRange)[]>()
  for (const path of unique(stops.flatMap(({ callees }) => callees.map((callee) => callee.path)))) {
    outlines.set(path, await outlineOf(path, textOf(contents.get(path)) ?? ''))
  }
  const neighbor = (
    relation: Neighbor['relation'],
    named: Named & { inferred: boolean },
    range?: LineRange,
  ): Neighbor[] => {
    const { path, name, inferred } = named
    const lines = range ? excerptOf(path, textOf(contents.get(path)) ?? '', [{ path, ...range }]) : []
    return range && lines.length > 0
      ? [{ relation, path, name, inferred, line: range.start, snippet: { path, lines } }]
      : []
  }
  const rangeOf = ({ path, name }: Named): LineRange | undefined =>
    outlines.get(path)?.find((each) => each.name === name)
  return new Map(
    stops.map(({ id, callers, callees }) => [
      id,
      [
        ...callers.flatMap((caller) => neighbor('caller', caller, { start: caller.line, end: caller.line })),
        ...callees.flatMap((callee) => neighbor('callee', callee, rangeOf(callee))),
      ],
    ]),
  )
}

/** Those that were searched for, and the stops whose calls lead here. */
function callersOf({ id: own, callers, reachedFrom = [] }: Stop, tour: Tour): Omit<Caller, 'updated'>[] {
  const arrivals = reachedFrom.flatMap(({ stop, line, isCall }) => {
    const symbol = tour.stops.find(({ id }) => id === stop)?.symbols.find((each) => touches(each, line))
    return isCall && symbol ? { path: symbol.path, name: symbol.name, line, inferred: isGuess(stop, own, tour) } : []
  })
  return unique([...callers, ...arrivals], ({ path, line }) => `${line} ${path}`)
}

function calleesOf(stop: Stop, tour: Tour): (Named & { inferred: boolean })[] {
  const own = new Set(stop.symbols.map(keyOfNamed))
  const calls = tour.edges.filter(({ kind, from }) => kind === 'calls' && own.has(keyOfNamed(from)))
  const onward = tour.stops.flatMap((next) => {
    const [symbol] = next.symbols
    const isCalled = next.reachedFrom?.some((from) => from.isCall && from.stop === stop.id)
    return isCalled && symbol ? { ...symbol, inferred: isGuess(stop.id, next.id, tour) } : []
  })
  return unique([...calls.map(({ to, inferred }) => ({ ...to, inferred })), ...onward], keyOfNamed)
}

function isGuess(from: string, to: string, { flow }: Tour): boolean {
  const stopAt = (id: string): string | undefined => flow.nodes.find((node) => node.id === id)?.stop
  return flow.links.some((link) => link.inferred && stopAt(link.from) === from && stopAt(link.to) === to)
}

async function outlineOf(path: string, text: string): Promise<(Named & LineRange)[]> {
  const language = languageOf(path, text)
  const file = language && (await SourceFile.parse(path, text, language))
  if (!(file instanceof SourceFile)) return []
  return file.symbols.map(({ name, start, end }) => ({ path, name, start, end }))
}
