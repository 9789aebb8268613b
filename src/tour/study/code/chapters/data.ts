import { groupBy, largestGroups, maxBy, unique } from '../../../../base/collections.ts'
import { code, codeList, count, list, type Prose } from '../../../../base/prose.ts'
import { wordsOf } from '../../../../code/words.ts'
import { outwardEffectsIn } from '../../../../survey/calls/writes.ts'
import { entitiesOf } from '../../../../survey/entities.ts'
import { environmentOf } from '../../../../survey/environment.ts'
import type { Entity, RequestType, SideEffect } from '../../../../survey/facts.ts'
import { requestTypesOf } from '../../../../survey/request-types.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { isAside } from '../../../../survey/standing.ts'
import type { Chapter, Ground } from '../ground.ts'
import { hitsOf, holdersOf } from '../search.ts'
import { EFFECT_WORDS } from '../story/remarks.ts'
import { at, listed, nameOf, readAround, tabled, visitTo } from '../visits.ts'
import { IDEAS } from './concepts.ts'

const OUTSIDE = 'The world outside'
const MOST = { entities: 8, read: 30, types: 6 }
/** What a function that leaves the process is likely to hold. `outwardEffectsIn` has the last word. */
const CLUES: Partial<Record<SideEffect['kind'], RegExp>> = {
  database:
    /\b_?(?:db|DB|tx|prisma|cursor|session)\.|[rR]epo(?:sitory)?\.|\.(?:objects|query|save|where)\b|SaveChanges/,
  network:
    /\b(?:fetch|urlopen|axios|requests|httpx|Faraday|reqwest)\b[.(:]|[cC]lient\.(?:Do|[sS]end|[gG]et|[pP]ost)|\bhttp\.(?:Get|Post)|\bmail\.send/,
  process:
    /\b(?:subprocess|exec|Process|Command)(?:\.|::)|\b(?:posix_spawn|spawn|popen|execFile|system|ProcessBuilder)\w*\(/,
  file: /\b(?:fs|os|File|Files|shutil)(?:\.|::)|\bf?open\(/,
  event: /\b(?:emit|[pP]ublish|enqueue|dispatchEvent|broadcast|postMessage|perform_later|delay)\w*\(/,
}
const RELATION_WORDS: Record<Entity['relations'][number]['cardinality'], Prose> = {
  'one-to-one': 'one',
  'many-to-one': 'one',
  'one-to-many': 'many',
  'many-to-many': 'many',
}

/** The schema, or the part of it that a topic's main path names; the best connected first. */
async function entitiesIn({ codebase, topic, visited, covers }: Ground): Promise<Entity[]> {
  const all = await entitiesOf(codebase)
  const words = topic && new Set([...visited].flatMap(({ body }) => body?.text.match(/\w+/g) ?? []))
  const linksOf = ({ name, relations }: Entity): number =>
    relations.length + all.filter((other) => other.relations.some(({ to }) => to === name)).length
  const isNamed = ({ name }: Entity): boolean =>
    wordsOf(name).some((word) =>
      wordsOf(topic?.name ?? '').some((own) => own.replace(/s$/, '') === word.replace(/s$/, '')),
    )
  return all
    .filter(({ path }) => !isAside(codebase, path) || /migrat/i.test(path))
    .filter((entity) => !words || covers(entity.path) || words.has(entity.name) || isNamed(entity))
    .sort(
      (a, b) =>
        Number(isNamed(b)) - Number(isNamed(a)) || linksOf(b) - linksOf(a) || b.columns.length - a.columns.length,
    )
}

export const schema: Chapter = async (ground) => {
  const entities = await entitiesIn(ground)
  const [hub] = entities
  if (!hub) return []
  const related = entities.filter(
    ({ name, relations }) =>
      relations.length > 0 || entities.some((other) => other.relations.some(({ to }) => to === name)),
  )
  const rows = (related.length > MOST.entities / 2 ? related : entities).slice(0, MOST.entities).map((entity) => [
    { text: code(entity.name), at: at(entity) },
    list(
      entity.columns.filter(({ key }) => key !== 'primary' && key !== 'foreign').map(({ name }) => code(name)),
      4,
    ),
    list(unique(entity.relations.map(({ to, cardinality }) => `${RELATION_WORDS[cardinality]} ${code(to)}`)), 4),
  ])
  const total = entities.length
  return [
    {
      key: 'schema',
      theme: IDEAS,
      title:
        total > 1
          ? `${ground.topic ? 'It touches' : 'The data is'} ${total} entities, around ${code(hub.name)}`
          : `${ground.topic ? 'It touches' : 'The data is'} one entity, ${code(hub.name)}`,
      explanation: total > rows.length ? `These are the ${rows.length} with the most relations.` : undefined,
      entities,
      locations: [await readAround(ground.codebase, hub.path, hub.line + 2, 18)],
      passages: tabled(['Entity', 'Holds', 'Has'], rows),
    },
  ]
}

/** The weightiest functions that have each kind of effect. */
function effectsIn(
  ground: Ground,
): { kind: SideEffect['kind']; places: { definition: Definition; effect: SideEffect }[] }[] {
  return Object.entries(CLUES).flatMap(([kind, clue]) => {
    const places = holdersOf(ground, hitsOf(ground.files, clue))
      .filter(
        ({ definition }) =>
          !ground.topic || ground.topic.scoreOf(definition) >= 0.5 || ground.visited.has(definition.symbol),
      )
      .slice(0, MOST.read)
      .flatMap(({ definition }) => {
        const effect = outwardEffectsIn(definition).find((each) => each.kind === kind)
        return effect ? { definition, effect } : []
      })
    return places[0] ? { kind: places[0].effect.kind, places } : []
  })
}

export const integrations: Chapter = (ground) => {
  const kinds = effectsIn(ground)
  const places = kinds.flatMap((each) => each.places)
  const shown = places.find(({ definition }) => !ground.visited.has(definition.symbol)) ?? places[0]
  // To read a few files, or to use the database that the story has shown, is no news.
  const isNews = kinds.some(({ kind, places: own }) =>
    kind === 'database'
      ? !own.some(({ definition }) => ground.visited.has(definition.symbol))
      : kind !== 'file' || own.length > MOST.types,
  )
  if (!shown || !isNews || (ground.entries[0]?.kind === 'export' && !ground.topic && places.length <= MOST.types))
    return []
  const items = kinds.map(({ kind, places: own }) => ({
    text: `It ${EFFECT_WORDS[kind]}`,
    items: unique(own, ({ effect }) => effect.path)
      .slice(0, kinds.length > 2 ? 2 : 3)
      .map(({ definition, effect }) => ({ text: `${nameOf(definition)}: ${code(effect.text, 60)}`, at: at(effect) })),
  }))
  return [
    {
      ...visitTo(shown.definition, shown.effect.line),
      key: 'integrations',
      theme: OUTSIDE,
      title: `Where it ${list(kinds.slice(0, 3).map(({ kind }) => EFFECT_WORDS[kind]))}`,
      explanation:
        'These calls leave the process, so they are what can be slow or absent, and what a test must stand in for.',
      passages: listed(undefined, items),
    },
  ]
}

export const settings: Chapter = async ({ codebase, covers }) => {
  const reads = (await environmentOf(codebase)).filter(({ path }) => covers(path))
  const variables = largestGroups(reads, ({ name }) => name).flatMap(([, [first]]) => first ?? [])
  const [first] = maxBy(groupBy(reads, ({ path }) => path).values(), (own) => own.length) ?? []
  if (!first) return []
  return [
    {
      key: 'settings',
      theme: OUTSIDE,
      title: `It reads ${count(variables.length, 'environment variable')}`,
      explanation: variables.length > 1 ? 'This file reads the most of them.' : undefined,
      locations: [await readAround(codebase, first.path, first.line)],
      passages: listed(
        undefined,
        variables.map((read) => ({
          text: code(read.name) + (read.fallback ? `, or else ${code(read.fallback)}` : ''),
          at: at(read),
        })),
        MOST.entities,
      ),
    },
  ]
}

export const validation: Chapter = async ({ codebase, covers }) => {
  const ruled = ({ fields }: RequestType): number => fields.filter(hasRules).length
  const types = (await requestTypesOf(codebase)).filter(({ path }) => covers(path)).sort((a, b) => ruled(b) - ruled(a))
  const [first] = types
  if (!first) return []
  const bare = types.filter((type) => ruled(type) === 0)
  const rows = types.slice(0, MOST.types).map((type) => [
    { text: code(type.name), at: at(type) },
    list(type.fields.filter(hasRules).map(withRules), 3),
    codeList(
      type.fields.filter((field) => !hasRules(field)).map(({ name }) => name),
      3,
    ),
  ])
  return [
    {
      key: 'validation',
      theme: 'Ways in',
      title: `Input takes the shape of ${count(types.length, 'request type')}`,
      explanation:
        bare.length > 0
          ? `${bare.length} of them ${bare.length > 1 ? 'declare' : 'declares'} no rule beyond the types of the fields.`
          : undefined,
      locations: [await readAround(codebase, first.path, first.line + 2)],
      passages: tabled(['Type', 'Fields with rules', 'Fields with none'], rows),
    },
  ]
}

type Field = RequestType['fields'][number]

function hasRules({ rules }: Field): boolean {
  return rules.length > 0
}

function withRules({ name, rules }: Field): Prose {
  const shown = rules.slice(0, 2).map((rule) => code(rule, 30))
  return `${code(name)} (${shown.join(', ')})`
}
