import type { Depth } from '../request.ts'
import { layout } from './chapters/layout.ts'
import { orientation } from './chapters/orientation.ts'
import { start } from './chapters/ways-in.ts'
import type { Chapter, Ground, Visit } from './ground.ts'
import type { Persona } from './personas.ts'
import { story } from './story/story.ts'

/** The closing stop is one of them. */
const MOST_STOPS: Record<Depth, number> = { quick: 8, standard: 13, deep: 18 }
const LEAST_STOPS: Record<Depth, number> = { quick: 5, standard: 9, deep: 14 }
/** A persona that gives the story this share wants all of it that there is room for. */
const MAINLY_STORY = 0.4
/** Of the whole repository, and so left out of a topic's tour. */
const GENERAL: Chapter[] = [layout, start]

export interface Arc {
  visits: Visit[]
  /** Whether the chapters that the persona exists for found nothing. */
  isBare: boolean
}

/** The story takes its share of the stops, and the chapters take turns at the rest. Nothing fills a place for its own sake. */
export async function arcOf(ground: Ground, persona: Persona, least = 0): Promise<Arc> {
  const { depth } = ground
  const room = MOST_STOPS[depth] - 1
  const { before, after, own = [...before, ...after] } = persona
  const fits = (chapter: Chapter): boolean => !ground.topic || !GENERAL.includes(chapter)
  const share = Math.max(least, Math.round(room * persona.story))
  const visited = new Set(ground.visited)
  const told = share > 0 ? await story(ground, persona, share) : []
  for (const { definition, passes = [] } of told)
    for (const each of [...passes, definition]) if (each) visited.add(each.symbol)

  const offers = new Map<Chapter, Visit[]>()
  const keys = new Set(told.map(({ key }) => key))
  for (const chapter of new Set([orientation, ...before, ...after].filter(fits))) {
    const visits = (await chapter({ ...ground, visited, followed: told[0]?.start?.entry })).filter(
      ({ key }) => !keys.has(key) && keys.add(key),
    )
    for (const { definition } of visits) if (definition) visited.add(definition.symbol)
    offers.set(chapter, visits)
  }
  const turns = [...new Set([orientation, ...own, ...offers.keys()])]
  const rounds = Array.from({ length: room }, (_, round) =>
    turns.flatMap((chapter) => offers.get(chapter)?.[round] ?? []),
  )
  const taken = new Set(rounds.flat().slice(0, room - told.length))
  const stopsOf = (chapters: Chapter[]): Visit[] =>
    chapters.flatMap((chapter) => offers.get(chapter) ?? []).filter((visit) => taken.has(visit))
  const visits = [...stopsOf([orientation, ...before]), ...told, ...stopsOf(after)]

  // Where the chapters have little to show, a story that was cut short goes on.
  const missing = (persona.story >= MAINLY_STORY ? room : LEAST_STOPS[depth] - 1) - visits.length
  if (missing > 0 && least === 0 && share > 0 && told.length === share) return arcOf(ground, persona, share + missing)
  // Advice that goes with a kind of stop is given once.
  const terse = visits.map((visit, index) =>
    visit.explanation === visits[index - 1]?.explanation ? { ...visit, explanation: undefined } : visit,
  )
  return { visits: terse, isBare: persona.story < MAINLY_STORY && stopsOf(own).length === 0 }
}
