import { maxBy, unique } from '../../../../base/collections.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { Names } from '../../../../code/names.ts'
import { isType } from '../../../../code/symbols.ts'
import { wordsOf } from '../../../../code/words.ts'
import { isFunction } from '../../../../survey/calls/process-graph.ts'
import type { EntryPoint } from '../../../../survey/entry-points.ts'
import { languageNameOf } from '../../../../survey/project.ts'
import { isPublic } from '../../../../survey/standing.ts'
import { scalesOf } from '../../../../survey/story.ts'
import type { Ground } from '../ground.ts'
import { functionsOf } from '../search.ts'
import { lengthOf } from '../visits.ts'

/** Where the story begins, and the entry point that leads there. */
export interface Start {
  definition: Definition
  entry?: EntryPoint
}

interface Candidate extends Start {
  /** What is known for it before any call is followed. */
  promise: number
}

/** Following calls is dear, so only the most promising are weighed. */
const MOST_WEIGHED = 14
const LEVELS_WEIGHED = 2
const MOST_EXPORTS = 8
/** The methods by which a server or a runtime hands a library its work. */
const HANDS_OVER = /^(?:__call__|__invoke|call!?|fetch|run|handle|ServeHTTP|execute|dispatch|parse)$/i
/** These say little of what the project is for. */
const ROUTINE =
  /\b(?:health\w*|version|ping|debug|metrics|admin|callback|help|completion|settings?|config|oauth\d?|login|register|users?|auth)\b/i

/** The request, command or call that shows the most of the code. `prefers` matches the words of the labels that the reader cares for. */
export async function startOf(ground: Ground, prefers?: RegExp): Promise<Start | undefined> {
  const all = ground.topic ? inTopic(ground) : atEntries(ground)
  const preferred = all.filter(({ entry, definition }) =>
    prefers?.test(wordsOf(`${entry?.label ?? ''} ${definition.symbol.name}`).join(' ')),
  )
  const writing = preferred.filter(({ entry }) => entry?.route?.method === 'POST')
  const candidates = [writing, preferred].find((each) => each.length > 0) ?? all
  const scales = await scalesOf(ground.codebase)
  const hopeOf = ({ promise, definition }: Candidate): number => promise * Math.log2(8 + lengthOf(definition))
  const ranked = (candidates.length > 0 ? candidates : anywhere(ground)).sort((a, b) => hopeOf(b) - hopeOf(a))

  const weighed = unique(ranked, ({ definition }) => definition.symbol).slice(0, MOST_WEIGHED)
  return maxBy(
    weighed,
    (candidate) =>
      candidate.promise *
      (1 + scales.substanceOf(candidate.definition, LEVELS_WEIGHED)) ** (candidate.entry?.route ? 0.6 : 1),
  )
}

function atEntries(ground: Ground): Candidate[] {
  const { entries, graph } = ground
  const [first] = entries
  if (first?.kind === 'export')
    return entries
      .filter(({ kind }) => kind === 'export')
      .slice(0, MOST_EXPORTS)
      .flatMap((entry, rank) => offeredBy(ground, entry, 1 / (1 + rank) ** 0.75))
  const handlers = entries.filter(({ kind }) => kind === 'route' || kind === 'command')
  if (handlers.some(({ definition }) => definition)) return handlers.flatMap((entry) => handlerAt(ground, entry))
  if (first?.definition) return [{ definition: first.definition, entry: first, promise: 1 }]
  return graph.mentions
    .filter(({ from, to }) => from === first?.site.path && isFunction(to.symbol))
    .map(({ to }) => ({ definition: to, entry: first, promise: 1 }))
}

function handlerAt({ entries, project }: Ground, entry: EntryPoint): Candidate[] {
  const { definition, label, route } = entry
  if (!definition || !isFunction(definition.symbol)) return []
  // What has many routes or commands is what the project is about.
  const subjectOf = (words: string): string | undefined =>
    words
      .split(/[ /]+/)
      .slice(1)
      .find((step) => /^(?!api$|v\d+$)\w/.test(step))
  const kin = entries.filter((other) => subjectOf(other.label) === subjectOf(label)).length
  const writes = route ? route.method === 'POST' : /\b(?:create|add|run|build)$/.test(label)
  const subject = subjectOf(label)?.replace(/s$/, '') ?? ''
  const isPurpose =
    subject.length > 3 && wordsOf(project.purpose?.text ?? '').some((word) => word.replace(/s$/, '') === subject)
  const depth = label.split(/[ /]+/).filter((step) => !/^(?:api|v\d+|)$/.test(step)).length
  return [
    {
      definition,
      entry,
      promise:
        (Math.log2(2 + kin) * (writes ? 1.5 : 1) * (isPurpose ? 1.5 : 1) * (ROUTINE.test(label) ? 0.4 : 1)) /
        Math.sqrt(depth),
    },
  ]
}

/** An exported function, or the public methods of an exported type, inherited ones too. */
function offeredBy({ codebase, project }: Ground, entry: EntryPoint, share: number): Candidate[] {
  const { definition } = entry
  if (!definition) return []
  if (!isType(definition.symbol)) return [{ definition, entry, promise: share }]
  const names = new Names(codebase.workspace)
  const types = names
    .ancestryOf(names.typeDefined(definition))
    .flat()
    .flatMap(({ definitions }) => definitions)
  const shown = new Set(project.readme?.examples.flatMap(({ text }) => text.match(/(?<=\.)\w+(?=\()/g) ?? []))
  return types
    .flatMap(({ symbol, file }) =>
      file.symbols.filter((each) => each.owner === symbol.shortName).map((each) => ({ symbol: each, file })),
    )
    .filter(
      (member) =>
        isFunction(member.symbol) &&
        !member.symbol.isConstructor &&
        !/^__(?!call__|invoke)/.test(member.symbol.shortName) &&
        isPublic(member),
    )
    .map((member) => {
      const { shortName } = member.symbol
      const isHandedWork = HANDS_OVER.test(shortName)
      const isServers = isHandedWork && !/^(?:run|execute|parse)$/i.test(shortName)
      return {
        definition: member,
        entry,
        promise: share * (isServers ? 4 : (isHandedWork ? 2 : 1) * (shown.has(shortName) ? 1.8 : 1)),
      }
    })
}

function inTopic(ground: Ground): Candidate[] {
  const { topic, graph, files, entries } = ground
  if (!topic) return []
  const rankOf = ({ file }: Definition): number =>
    topic.paths.includes(file.path) ? topic.paths.indexOf(file.path) : topic.paths.length
  const promiseOf = (definition: Definition): number =>
    (0.5 + topic.scoreOf(definition)) / Math.sqrt(1 + rankOf(definition))
  const handlers = entries.flatMap((entry) =>
    entry.kind === 'export' || entry.kind === 'main' ? [] : handlerAt(ground, entry),
  )
  return [
    ...handlers.map((handler) => ({
      ...handler,
      promise: (handler.entry?.route?.method === 'POST' ? 4 : 3) * promiseOf(handler.definition),
    })),
    ...functionsOf(files).map((definition) => ({
      definition,
      promise:
        promiseOf(definition) *
        (graph.usersOf(definition).length > 0 ? 1.3 : 1) *
        (definition.symbol.isConstructor ? 0.5 : 1),
    })),
  ]
}

function anywhere({ files, graph, project }: Ground): Candidate[] {
  const main = files.filter(({ path }) => languageNameOf(path) === project.languages[0]?.name)
  return functionsOf(main.length > 0 ? main : files).map((definition) => ({
    definition,
    promise: Math.log2(2 + graph.usersOf(definition).length),
  }))
}
