import { groupBy, maxBy, unique } from '../../../../base/collections.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { referencesIn } from '../../../../code/references.ts'
import { isType } from '../../../../code/symbols.ts'
import { wordsOf } from '../../../../code/words.ts'
import { CallIndex } from '../../../../survey/call-index.ts'
import { takerOf } from '../../../../survey/calls/callbacks.ts'
import { isFunction } from '../../../../survey/calls/process-graph.ts'
import { productOf } from '../../../../survey/calls/weight.ts'
import { entitiesOf } from '../../../../survey/entities.ts'
import type { EntryPoint } from '../../../../survey/entry-points.ts'
import { languageNameOf } from '../../../../survey/project.ts'
import { isPublic } from '../../../../survey/standing.ts'
import { singular } from '../../../../survey/steps/names.ts'
import { scalesOf } from '../../../../survey/story.ts'
import type { Ground } from '../ground.ts'
import { functionsOf } from '../search.ts'
import { lengthOf } from '../visits.ts'
import { formsIn, isOnScreen } from './screens.ts'

/** Where the story begins, and the entry point that leads there. */
export interface Start {
  definition: Definition
  entry?: EntryPoint
  /** Set for a component of a user interface that holds a form. */
  isForm?: true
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
const MAKES = /\b(?:create|new|add|insert|store|submit|register|signup|run|build)\b/
const UPKEEP = /\b(?:reset|forgot|refresh|resend|delete|remove|import|export|bulk|backup|migrate)\b/

/** The request, command or call that shows the most of the code. `prefers` matches the words of the labels that the reader cares for. */
export async function startOf(ground: Ground, prefers?: RegExp): Promise<Start | undefined> {
  const all = await (ground.topic ? inTopic(ground) : atEntries(ground))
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
      (1 + scales.substanceOf(candidate.definition, LEVELS_WEIGHED)) **
        (candidate.entry?.route || candidate.entry?.kind === 'command' ? 0.6 : 1),
  )
}

async function atEntries(ground: Ground): Promise<Candidate[]> {
  const { entries } = ground
  const [first] = entries
  if (first?.kind === 'export')
    return entries
      .filter(({ kind }) => kind === 'export')
      .slice(0, MOST_EXPORTS)
      .flatMap((entry, rank) => offeredBy(ground, entry, 1 / (1 + rank) ** 0.75))
  // A server's commands are its chores, and a command line's routes are its callbacks.
  const handlers = maxBy(
    (['route', 'command'] as const).map((wanted) => entries.filter(({ kind }) => kind === wanted)),
    (own) => own.filter(({ definition }) => definition).length,
  )
  if (handlers?.some(({ definition }) => definition)) return handlersAmong(ground, handlers)
  const forms = isOnScreen(ground) ? formsIn(ground).map(atForm) : []
  if (forms.length > 0) return forms
  if (first?.definition) return [{ definition: first.definition, entry: first, promise: 1 }]
  return first ? calledAtTop(ground, first).map((definition) => ({ definition, entry: first, promise: 1 })) : []
}

/** An application of many forms is best shown by one that makes something, or else by a large one. */
function atForm(definition: Definition): Candidate {
  const words = wordsOf(definition.symbol.owner ?? definition.symbol.name).join(' ')
  const isRoutine = words === 'form' || ROUTINE.test(words)
  const promise = (MAKES.test(words) ? 2 : 1) * (isRoutine ? 0.3 : 1) * Math.sqrt(lengthOf(definition))
  return { definition, isForm: true, promise }
}

/** The functions that a script's top-level code names. */
function calledAtTop({ codebase, graph }: Ground, { site }: EntryPoint): Definition[] {
  const file = codebase.workspace.file(site.path)
  const loose = file ? referencesIn(file, file.root).filter(({ holder, call }) => call && !holder) : []
  const own = functionsOf(file ? [file] : []).filter(({ symbol }) =>
    loose.some(({ name, receiver }) => !receiver && name === symbol.name),
  )
  const others = graph.mentions.filter(({ from, to }) => from === site.path && isFunction(to.symbol))
  return [...own, ...others.map(({ to }) => to)]
}

/** What a project is about has many routes or commands, is stored, and is named in its purpose. To make one shows the most. */
async function handlersAmong({ codebase, project }: Ground, entries: EntryPoint[]): Promise<Candidate[]> {
  const stepsOf = (label: string): string[] =>
    label
      .split(/[ /]+/)
      .slice(1)
      .filter((step) => /^(?!api$|v\d+$|…$)./.test(step))
  const subjectOf = ({ label }: EntryPoint): string => singular(stepsOf(label).find((step) => /^\w/.test(step)) ?? '')
  const kin = groupBy(entries, subjectOf)
  const purpose = new Set(wordsOf(project.purpose?.text ?? '').map(singular))
  const stored = (await entitiesOf(codebase)).map(({ name }) => name).filter((name) => !ROUTINE.test(name))
  const index = await CallIndex.of(codebase)
  return entries.flatMap((entry) => {
    const { label, route } = entry
    const runner = entry.kind === 'command' && entry.definition ? runnerOf(index, entry.definition) : undefined
    const definition = runner ?? entry.definition
    if (!definition || !isFunction(definition.symbol)) return []
    const subject = subjectOf(entry)
    const words = wordsOf(`${stepsOf(label).join(' ')} ${definition.symbol.shortName}`).join(' ')
    const text = definition.symbol.body?.text ?? ''
    const promise = productOf([
      [true, Math.log2(4 + (kin.get(subject)?.length ?? 0)) / Math.sqrt(Math.max(1, stepsOf(label).length))],
      [route?.method === 'POST' || (route?.method === 'ANY' && /\bPOST\b/.test(text)), 1.5],
      [true, MAKES.test(words) ? 1.8 : stored.some((name) => text.includes(` ${name}(`)) ? 1.4 : 1],
      [subject.length > 3 && purpose.has(subject), 1.5],
      [route && stored.some((name) => singular(name.toLowerCase()) === subject.toLowerCase().replaceAll('-', '')), 1.3],
      // A file that names nothing that is stored is seldom about the project's subject.
      [route && stored.length > 0 && !stored.some((name) => definition.file.root.source.text.includes(name)), 0.4],
      [ROUTINE.test(label), 0.5],
      [UPKEEP.test(words), 0.5],
      // A command with others under it only gathers them, unless it runs a function of its own.
      [!route && !runner && entries.some((other) => other.label.startsWith(`${label} `)), 0.1],
    ])
    return { definition, entry, promise }
  })
}

/** The function that a command which is a value names as its action. */
function runnerOf(index: CallIndex, command: Definition): Definition | undefined {
  if (isFunction(command.symbol)) return undefined
  return index.usesIn(command).find(({ reference }) => /^(?:RunE?|Action)$/.test(takerOf(reference.node) ?? ''))?.to
}

/** An exported function, or the public methods of an exported type, inherited ones too. */
function offeredBy({ codebase, project }: Ground, entry: EntryPoint, share: number): Candidate[] {
  const { definition } = entry
  if (!definition) return []
  if (!isType(definition.symbol)) return [{ definition, entry, promise: share }]
  const { names } = codebase.workspace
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

async function inTopic(ground: Ground): Promise<Candidate[]> {
  const { topic, graph, files, entries } = ground
  if (!topic) return []
  const rankOf = ({ file }: Definition): number =>
    topic.paths.includes(file.path) ? topic.paths.indexOf(file.path) : topic.paths.length
  const promiseOf = (definition: Definition): number =>
    (0.5 + topic.scoreOf(definition)) / Math.sqrt(1 + rankOf(definition))
  const handlers = await handlersAmong(
    ground,
    entries.filter(({ kind }) => kind !== 'export' && kind !== 'main'),
  )
  const best = Math.max(...handlers.map(({ promise }) => promise))
  return [
    ...handlers.map((handler) => ({
      ...handler,
      promise: 4 * Math.sqrt(handler.promise / best) * promiseOf(handler.definition),
    })),
    ...functionsOf(files).map((definition) => ({
      definition,
      promise:
        promiseOf(definition) *
        (graph.usersOf(definition).length > 0 ? 1.3 : 1) *
        (definition.symbol.isConstructor ? 0.5 : 1) *
        (/\btesting\b/.test(definition.file.path) ? 0.3 : 1),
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
