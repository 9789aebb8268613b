import { groupBy, maxBy, sum, unique } from '../base/collections.ts'
import type { Prose } from '../base/prose.ts'
import { touches } from '../tour/ranges.ts'
import type { Behavior, Stop, Tour } from '../tour/tour.ts'
import { idsOf } from './check.ts'
import type { Narration, StopWords } from './narration.ts'

/** The tour in the words of a checked narration. `model` is absent for one that was supplied. */
export function applyNarration(tour: Tour, narration: Narration, model: string | undefined): Tour {
  const entries = narration.stops.filter(({ title, explanation, behaviors }) => title || explanation || behaviors[0])
  if (entries.length === 0 && narration.summary === '') return tour
  const hosts = new Map(entries.flatMap((words) => idsOf(words).map((id) => [id, words.id])))
  const hostOf = (id: string): string => hosts.get(id) ?? id
  const stops = tour.stops
    .filter(({ id }) => hostOf(id) === id)
    .map((stop) => {
      const words = entries.find(({ id }) => id === stop.id)
      const absorbed = tour.stops.filter(({ id }) => words?.absorbs.includes(id))
      return words ? worded(merged(stop, absorbed), words, !tour.subject) : stop
    })
  const ordered = reordered(stops, narration.order.map(hostOf))
  return {
    ...tour,
    summary: narration.summary || tour.summary,
    stops: ordered,
    start: tour.start && hostOf(tour.start),
    concerns: tour.concerns.map((concern) => ({ ...concern, stop: hostOf(concern.stop) })),
    flow: { ...tour.flow, nodes: tour.flow.nodes.map((node) => ({ ...node, stop: node.stop && hostOf(node.stop) })) },
    narration: {
      model,
      summary: narration.summary !== '',
      stops: ordered.map(({ id }) => id).filter((id) => hosts.has(id)),
    },
  }
}

/** In a tour of a change, a stop's own explanation is facts that stand nowhere else, such as a route's lost guard. */
function worded(stop: Stop, { title, explanation, behaviors }: StopWords, isOfChange: boolean): Stop {
  const rows = behaviors.map(({ before, after, path, side, line }): Behavior => {
    const holders = stop.symbols.filter(
      (own) => own.path === path && (own.change === 'removed') === (side === 'old') && touches(own, line),
    )
    return {
      symbol: maxBy(holders, ({ start }) => start)?.name,
      before: before || undefined,
      after: after || undefined,
      at: { path, side, start: line, end: line },
    }
  })
  return {
    ...stop,
    // The subtitle went on from the factual title.
    ...(title && { title, subtitle: undefined }),
    ...(explanation && { explanation: isOfChange ? runTogether([stop.explanation, explanation]) : explanation }),
    ...(rows.length > 0 && { behaviors: rows }),
  }
}

function merged(host: Stop, absorbed: readonly Stop[]): Stop {
  if (absorbed.length === 0) return host
  const all = [host, ...absorbed]
  const gathered = <Item>(itemsOf: (stop: Stop) => Item[]): Item[] =>
    unique(all.flatMap(itemsOf), (item) => JSON.stringify(item))
  return {
    ...host,
    absorbed: absorbed.map(({ id }) => id),
    why: all.find(({ why }) => why)?.why,
    explanation: runTogether(all.map(({ explanation }) => explanation)),
    size: { added: sum(all, ({ size }) => size?.added ?? 0), removed: sum(all, ({ size }) => size?.removed ?? 0) },
    changes: gathered(({ changes }) => changes),
    locations: gathered(({ locations }) => locations),
    symbols: gathered(({ symbols }) => symbols),
    snippets: gathered(({ snippets }) => snippets),
    // A row that names no symbol is about its stop's first.
    behaviors: gathered(({ behaviors, symbols }) =>
      behaviors.map((row) => ({ ...row, symbol: row.symbol ?? symbols[0]?.name })),
    ),
    procedures: gathered(({ procedures }) => procedures),
    tests: gathered(({ tests }) => tests),
    callers: gathered(({ callers }) => callers),
  }
}

function runTogether(texts: readonly (Prose | undefined)[]): Prose | undefined {
  return unique(texts.filter(Boolean)).join(' ') || undefined
}

/** Focus stops trade places with one another, and those of one theme stay together. */
function reordered(stops: Stop[], order: readonly string[]): Stop[] {
  if (order.length === 0) return stops
  const placeOf = ({ id }: Stop): number => (order.includes(id) ? order.indexOf(id) : order.length)
  const focus = stops.filter(({ kind }) => kind === 'focus').sort((a, b) => placeOf(a) - placeOf(b))
  const queue = [...groupBy(focus, ({ theme }) => theme).values()].flat()
  return stops.map((stop) => (stop.kind === 'focus' && queue.shift()) || stop)
}
