import { cached, groupBy, isDefined, only, unique } from '../../base/collections.ts'
import { code, list, type Prose } from '../../base/prose.ts'
import { HIDDEN } from '../../base/secrets.ts'
import type { ParsedFile } from '../../change/parse-files.ts'
import { pathOn, type Side } from '../../repository/diff.ts'
import type { Revisions } from '../../survey/change/sides.ts'
import { type ServedRoute, type Surface, surfaceOf } from '../../survey/change/surface.ts'
import { type Entity, UNKNOWN } from '../../survey/facts.ts'
import { ACCESS, nameOfGuard } from '../../survey/frameworks/routes/framework.ts'
import { touches } from '../ranges.ts'
import type { Span, Stop, Tour } from '../tour.ts'

/** One thing to say at a stop. Those of a stop with the same `verb` and `noun` make one sentence. */
interface Remark {
  stop: Stop | undefined
  verb: string
  noun?: [singular: string, plural: string]
  item: Prose
  /** Said after the items, where all of them have the same. */
  tail?: Prose
}

type StopAt = (side: Side, path: string, start: number, end?: number) => Stop | undefined

const MOST_ITEMS = 4
const MOST_GUARDS = 3
const LONGEST = { route: 120, guard: 50 }
const VERBS = { old: 'Removes the', new: 'Adds the' }
const OTHER = { old: 'new', new: 'old' } as const

/** Says at each stop which routes its code answers, and which routes, columns and environment variables come or go. */
export async function addSurface(tour: Tour, revisions: Revisions): Promise<Tour> {
  const surface = await surfaceOf(revisions)
  const files = new Map(
    revisions.files.flatMap((file) => [[pathOn('old', file), file] as const, [file.path, file] as const]),
  )
  const stopAt: StopAt = (side, path, start, end = start) => {
    const holds = (span: Span): boolean =>
      span.path === files.get(path)?.path && span.side === side && touches(span, start, end)
    return tour.stops.find(({ kind, changes }) => kind === 'focus' && changes.some(holds))
  }
  const removals = new Map<string, Stop | undefined>()
  // Where several stops remove lines that name a guard, it is not known which of them took it off.
  const stopRemoving = (word: string): Stop | undefined =>
    cached(removals, word, () => {
      const lines = revisions.files
        .filter(({ role }) => role === 'source')
        .flatMap((file) =>
          editedLines('old', file)
            .filter(({ text }) => text.includes(word))
            .map(({ at }) => stopAt('old', file.path, at)),
        )
      return only(unique(lines.filter(isDefined)))
    })
  const remarks = [
    ...routeRemarks(surface, stopAt, stopRemoving),
    ...(['new', 'old'] as const).flatMap((side) => [
      ...entityRemarks(side, surface, files, stopAt),
      ...environmentRemarks(side, surface[side], stopAt),
    ]),
  ]
  const byStop = groupBy(remarks, ({ stop }) => stop)
  const stops = tour.stops.map((stop) => {
    const sentences = [...groupBy(byStop.get(stop) ?? [], ({ verb, noun }) => `${verb} ${noun?.[0]}`).values()].map(
      sentenceOf,
    )
    return sentences.length > 0
      ? { ...stop, explanation: [...sentences, stop.explanation].filter(Boolean).join(' ') }
      : stop
  })
  return { ...tour, stops }
}

function sentenceOf(remarks: Remark[]): Prose {
  const items = unique(remarks.map(({ item }) => item))
  const { verb, noun } = remarks[0] ?? {}
  const tails = unique(remarks.map(({ tail }) => tail))
  const words = [verb, noun?.[Number(items.length > 1)], list(items, MOST_ITEMS)]
  return `${words.filter(Boolean).join(' ')}${tails.length === 1 ? (tails[0] ?? '') : ''}.`
}

function routeRemarks(
  surface: Record<Side, Surface>,
  stopAt: StopAt,
  stopRemoving: (word: string) => Stop | undefined,
): Remark[] {
  const byMethod = {
    old: groupBy(surface.old.routes, ({ method }) => method),
    new: groupBy(surface.new.routes, ({ method }) => method),
  }
  const remarksOn = (side: Side, route: ServedRoute): Remark[] => {
    const { method, url, handler, path, line } = route
    const others = [method, 'ANY'].flatMap((each) => byMethod[OTHER[side]].get(each) ?? [])
    const twin = (method === 'ANY' ? surface[OTHER[side]].routes : others).find((other) => mayBe(other.url, url))
    const inHandler = handler && stopAt(side, handler.path, handler.start, handler.end)
    const item = code(method === 'ANY' ? url : `${method} ${url}`, LONGEST.route)
    const tail = side === 'new' && route.guards.length > 0 ? `, behind ${guardList(route.guards)}` : undefined
    const stop = inHandler ?? stopAt(side, path, line)
    if (!twin) return [{ stop, verb: VERBS[side], noun: ['route', 'routes'], item, tail }]
    if (side === 'old') return []
    const isSame =
      twin.url === url && twin.method === method && others.filter((other) => other.url === url).length === 1
    const kept = route.guards.map(nameOfGuard)
    const lost = isSame ? twin.guards.filter((guard) => !kept.includes(nameOfGuard(guard))) : []
    const losses = lost.map((guard) => ({
      stop: stopRemoving(nameOfGuard(guard)) ?? stop,
      verb: `No longer runs ${code(guard, LONGEST.guard)} before`,
      item,
    }))
    return [{ stop, verb: 'Handles', item, tail }, ...losses]
  }
  return (['new', 'old'] as const).flatMap((side) =>
    surface[side].routes.filter(({ url }) => !url.includes(UNKNOWN)).flatMap((route) => remarksOn(side, route)),
  )
}

/** Whether a path, of which parts may be unknown, could be this whole one. */
function mayBe(partial: string, whole: string): boolean {
  const pieces = partial.split(UNKNOWN)
  return pieces.length === 1
    ? partial === whole
    : whole.startsWith(pieces[0] ?? '') && whole.endsWith(pieces.at(-1)?.replace(/\/$/, '') ?? '')
}

function guardList(guards: string[]): Prose {
  const telling =
    guards.length > MOST_GUARDS ? guards.toSorted((a, b) => Number(ACCESS.test(b)) - Number(ACCESS.test(a))) : guards
  return list(
    telling.map((guard) => code(guard, LONGEST.guard)),
    MOST_GUARDS,
  )
}

function entityRemarks(
  side: Side,
  surface: Record<Side, Surface>,
  files: Map<string, ParsedFile>,
  stopAt: StopAt,
): Remark[] {
  const verb = VERBS[side]
  const others = groupBy(surface[OTHER[side]].entities, ({ name }) => name)
  return surface[side].entities.flatMap(({ name, path, line, columns }: Entity): Remark[] => {
    const twins = others.get(name)
    if (!twins) return [{ stop: stopAt(side, path, line), verb, noun: ['entity', 'entities'], item: code(name) }]
    const edited = editedLines(side, files.get(path))
    return columns
      .filter((column) => !twins.some((twin) => twin.columns.some((other) => other.name === column.name)))
      .flatMap((column) => {
        const declared = edited.find(
          ({ text, at }) =>
            at >= line && text.split(/\W+/).some((word) => word === column.name || `${word}_id` === column.name),
        )
        return declared
          ? {
              stop: stopAt(side, path, declared.at),
              verb,
              noun: ['column', 'columns'],
              item: code(`${name}.${column.name}`),
            }
          : []
      })
  })
}

function environmentRemarks(side: Side, { environment }: Surface, stopAt: StopAt): Remark[] {
  return environment.map(({ path, line, name, fallback }) => ({
    stop: stopAt(side, path, line),
    verb: side === 'new' ? 'Now reads the' : 'No longer reads the',
    noun: ['environment variable', 'environment variables'],
    item:
      code(name) +
      (side === 'new' && fallback !== undefined && fallback !== HIDDEN ? ` (default ${code(fallback)})` : ''),
  }))
}

function editedLines(side: Side, file: ParsedFile | undefined): { text: string; at: number }[] {
  return (file?.edits ?? []).flatMap(({ [side]: run }) =>
    run.lines.map((text, index) => ({ text, at: run.start + index })),
  )
}
