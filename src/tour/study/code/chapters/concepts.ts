import { largestGroups, unique } from '../../../../base/collections.ts'
import { code, count, INFERENCE, list } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { isRunnable, isType } from '../../../../code/symbols.ts'
import { isFunction, ProcessGraph } from '../../../../survey/calls/process-graph.ts'
import { entitiesOf } from '../../../../survey/entities.ts'
import { purposeOf } from '../../../../survey/purpose.ts'
import { isPrivate, isPublic } from '../../../../survey/standing.ts'
import type { Passage } from '../../../passage.ts'
import { MOST_SNIPPET_LINES } from '../../../tour.ts'
import type { Chapter, Ground, Visit } from '../ground.ts'
import { hitsOf, holdersOf, lastWordOf } from '../search.ts'
import { mechanismOf } from '../story/mechanism.ts'
import { titleOf } from '../story/title.ts'
import type { Topic } from '../topic.ts'
import { at, described, folderName, headed, lengthOf, listed, nameOf, quoted, sentences, visitTo } from '../visits.ts'
import { keySymbolsIn, keySymbolsOf } from './orientation.ts'
import { subtypesIn } from './patterns.ts'

export const IDEAS = 'Core concepts'
const MOST = { concepts: 5, weighed: 60, members: 5, uses: 6 }
/** A story of no more functions leaves room for more concepts. */
const SHORT_STORY = 3
const MERE_HELP = /(?:Utils?|Utility|Helpers?|Constants|Extensions|Exception|Error|Module|Strings)$/

/** The types that the most files use, and first those that the story has passed through. */
export const concepts: Chapter = async (ground) => {
  const { graph, covers, visited, topic, codebase } = ground
  const stored = new Set((await entitiesOf(codebase)).map(({ name }) => name))
  const onPath = new Set([...visited].flatMap(({ nodes }) => nodes.at(-1)?.text.match(/\w+/g) ?? []))
  const met = new Set([...visited].map(({ shortName }) => shortName))
  const weightOf = (definition: Definition): number =>
    Math.log2(1 + graph.usersOf(definition).length) *
    Math.log2(4 + lengthOf(definition)) *
    (onPath.has(definition.symbol.shortName) ? 1.6 : 1) *
    (1 + (topic?.scoreOf(definition) ?? 0))
  const types = graph.central
    .filter(
      ({ symbol, file }) =>
        isType(symbol) &&
        covers(file.path) &&
        !met.has(symbol.shortName) &&
        !stored.has(symbol.shortName) &&
        !MERE_HELP.test(symbol.shortName) &&
        !symbol.supertypes?.some(({ text }) => /(?:Exception|Error)$/.test(text)) &&
        (topic || (symbol.kind !== 'enum' && !symbol.supertypes?.some(({ text }) => text.endsWith('Enum')))) &&
        symbol.end > symbol.start + 3,
    )
    .slice(0, MOST.weighed)
    .filter((definition) => graph.usersOf(definition).length > (topic ? 0 : 2))
    .sort((a, b) => weightOf(b) - weightOf(a))
  // An interface and its one class are one concept.
  return unique(types, ({ symbol }) => symbol.shortName.replace(/^I(?=[A-Z][a-z])/, ''))
    .slice(0, ground.depth === 'deep' || visited.size <= SHORT_STORY ? MOST.concepts : 2)
    .map((type) => conceptAt(ground, type))
}

function conceptAt(ground: Ground, type: Definition): Visit {
  const { graph } = ground
  const users = graph.usersOf(type)
  const modules = largestGroups(users, graph.moduleOf).flatMap(([module]) => (module ? code(module.name) : []))
  const kinds = subtypesIn(ground).find(({ base }) => base?.symbol === type.symbol)?.members ?? []
  const title = `${nameOf(type)}, which at least ${count(users.length, 'other file depends', 'other files depend')} on`
  const heading = headed(type, title)
  return {
    ...visitTo(type),
    ...heading,
    theme: IDEAS,
    explanation:
      sentences(
        heading.title !== title && `You will meet it in at least ${count(users.length, 'other file')}.`,
        modules.length > 2 && `It is used the most in ${list(modules.slice(0, 2))}.`,
        kinds.length > 0 && `${list(kinds.map(nameOf), 3)} ${kinds.length > 1 ? 'build' : 'builds'} on it.`,
      ) || undefined,
    passages: membersInUse(ground, type),
  }
}

/** The members of a type that its users name the most. */
export function membersInUse({ graph }: Ground, { symbol, file }: Definition): Passage[] {
  const owned = file.symbols.filter(
    (each) =>
      each.owner === symbol.shortName &&
      !each.isConstructor &&
      !each.shortName.startsWith('__') &&
      !isType(each) &&
      each.nameNode?.isNamed,
  )
  const members = unique(owned, ({ shortName }) => shortName)
    .map((each) => ({ symbol: each, file }))
    .filter(
      (member) =>
        isRunnable(member.symbol) || purposeOf(member) !== undefined || symbol.end - symbol.start > MOST_SNIPPET_LINES,
    )
    .filter((member) => !isPrivate(member) && (isPublic(member) || !isPublic({ symbol, file })))
    .map((member) => ({ member, uses: graph.usersOf(member).length * (isRunnable(member.symbol) ? 1 : 0.5) }))
    .filter(({ uses }) => uses > 0)
    .sort((a, b) => b.uses - a.uses)
  return listed(
    'What they seem to use of it',
    members.slice(0, MOST.members).map(({ member }) => described(member)),
  )
}

/** One idea, as each part of the code uses it. */
export const usesOfConcept: Chapter = async (ground) => {
  const { graph, topic, files } = ground
  const ideas = topic
    ? keySymbolsOf(ground, topic, files)
    : [
        ...(await concepts(ground)).flatMap(({ definition }) => definition ?? []),
        ...graph.central.filter(({ symbol }) => isType(symbol)),
        ...graph.central,
      ]
  const tried = await Promise.all(
    ideas
      .filter((each) => graph.usersOf(each).length > 0)
      .slice(0, MOST.uses)
      .map((each) => usesOf(ground, each)),
  )
  // A base class is only ever extended, and has no uses to show.
  const best = tried.find((each) => each.holders.length > 1) ?? tried[0]
  if (!best) return []
  const { concept, name, holders } = best
  const varied = unique(
    [...unique(holders, ({ definition }) => graph.moduleOf(definition.file.path)), ...holders],
    ({ definition }) => definition.file,
  )
  return [
    conceptAt(ground, concept),
    ...varied.slice(0, MOST.uses).map(({ definition, hits: own }) => ({
      ...visitTo(definition, own[0]?.line),
      ...quoted(definition),
      key: `use ${definition.file.path}`,
      theme: IDEAS,
      title: `How ${nameOf(definition)} uses ${code(name)}`,
      explanation: `This is the idea as ${folderName(graph.moduleOf(definition.file.path)?.path ?? '')} sees it.`,
      passages: listed(
        undefined,
        own.map((hit) => ({ text: code(hit.text), at: at(hit) })),
        3,
      ),
    })),
  ]
}

async function usesOf(
  ground: Ground,
  concept: Definition,
): Promise<{ concept: Definition; name: string; holders: ReturnType<typeof holdersOf> }> {
  const name = lastWordOf(concept.symbol)
  const mention = new RegExp(`\\b${name}\\b`)
  const hits = hitsOf(await ground.codebase.parse(ground.graph.usersOf(concept)), mention)
  return {
    concept,
    name,
    holders: holdersOf(
      ground,
      hits.filter(({ text }) => mention.test(text.replace(/"[^"]*"|'[^']*'/g, ''))),
    ),
  }
}

/** The topic's files that the story has not entered, each at its main function; or a library's other functions. */
export const otherParts: Chapter = async (ground) => {
  const { topic, codebase } = ground
  const calls = await ProcessGraph.of(codebase)
  const parts = topic ? unenteredParts(ground, topic) : otherExports(ground)
  return Promise.all(
    unique(parts, ({ symbol }) => symbol.shortName)
      .slice(0, ground.depth === 'deep' ? MOST.concepts : 2)
      .map(async (part) => {
        const entry = ground.entries.find(
          ({ kind, definition }) => kind !== 'export' && definition?.symbol === part.symbol,
        )
        const callers = calls
          .mentionsOf(part)
          .links.toSorted((a, b) => Number(a.inferred) - Number(b.inferred))
          .map(({ from, inferred }) => nameOf(from) + (inferred ? ` ${INFERENCE}` : ''))
        const users = ground.graph.usersOf(part).map((path) => code(path))
        const reach = entry
          ? `It answers ${code(entry.label)}.`
          : callers.length > 0
            ? `It is reached from ${list(callers, 3)}.`
            : users.length > 0 && `It is named in ${list(users, 2)}.`
        return {
          ...visitTo(part),
          ...headed(part, await titleOf(ground, part)),
          theme: 'Beside the main path',
          explanation: sentences('The main path does not pass here.', reach),
          passages: await mechanismOf(ground, part),
        }
      }),
  )
}

function otherExports({ entries, visited }: Ground): Definition[] {
  return entries
    .flatMap(({ kind, definition }) => (kind === 'export' && definition ? definition : []))
    .slice(0, MOST.uses)
    .filter(({ symbol }) => isFunction(symbol) && !visited.has(symbol))
}

function unenteredParts(ground: Ground, topic: Topic): Definition[] {
  const entered = new Set([...ground.visited].map(({ path }) => path))
  const doesWork = ({ symbol }: Definition): boolean =>
    isFunction(symbol) && !symbol.isConstructor && !symbol.shortName.startsWith('__') && symbol.end - symbol.start > 4
  return topic.paths
    .filter((path) => !entered.has(path))
    .flatMap((path) => keySymbolsIn(ground, topic, path).find(doesWork) ?? [])
    .filter((part) => topic.scoreOf(part) > 0 || lengthOf(part) > MOST_SNIPPET_LINES / 2)
}
