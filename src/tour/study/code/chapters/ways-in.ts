import { posix } from 'node:path'
import { groupBy, isDefined, largestGroups, maxBy, only, unique } from '../../../../base/collections.ts'
import { folderOf } from '../../../../base/paths.ts'
import { code, count, INFERENCE, list, type Prose } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import type { SourceFile } from '../../../../code/source-file.ts'
import { isType } from '../../../../code/symbols.ts'
import { listenerMarkOf } from '../../../../survey/calls/events.ts'
import type { EntryPoint } from '../../../../survey/entry-points.ts'
import type { Passage } from '../../../passage.ts'
import type { Chapter, Ground, Visit } from '../ground.ts'
import { isWrapper } from '../story/legs.ts'
import { callList, weightiestCalls } from '../story/mechanism.ts'
import {
  around,
  at,
  described,
  headed,
  listed,
  moduleList,
  nameOf,
  quoted,
  readAround,
  sentences,
  tabled,
  visitTo,
} from '../visits.ts'

const WAYS_IN = 'Ways in'
const MOST = { routes: 8, groups: 8, exports: 8 }

/** Where the process starts. Where the story begins there too, it is left to the story. */
export const start: Chapter = async (ground) => {
  const { codebase, entries } = ground
  // `python -m tool` and `tool` are one program.
  const mains = unique(
    entries.filter(({ kind }) => kind === 'main'),
    ({ label }) => label,
  )
  // Of like programs in folders of their own, show the one whose request the tour follows.
  const main =
    mains.find(
      ({ site }) =>
        ground.followed?.route?.path.startsWith(`${folderOf(site.path)}/`) &&
        mains[0]?.site.path.endsWith(`/${posix.basename(site.path)}`),
    ) ?? mains[0]
  const others = mains.filter((each) => each !== main)
  if (!main || entries[0]?.kind === 'export') return []
  const { label, site } = main
  if (ground.followed === main && main.definition) return others.length > 0 ? [programs(ground, [main, ...others])] : []
  const definition = main.definition && (await pastWrappers(ground, main.definition))
  const file = codebase.workspace.file(site.path)
  const calls = definition ? callList(await weightiestCalls(ground, definition)) : []

  const parts = namedByFile(ground, site.path)
  const shown = definition
    ? { ...visitTo(definition), ...quoted(definition) }
    : {
        key: `start ${site.path}`,
        locations: [around(site.path, file?.root.source.text ?? '', Math.max(1, site.line - 4), 22)],
      }
  const mark = definition?.symbol.parent?.decorators[0]
  return [
    {
      ...shown,
      theme: WAYS_IN,
      title: `The process starts in ${definition ? nameOf(definition) : code(site.path)}`,
      explanation:
        sentences(
          !definition && 'Its top-level code runs when the file is loaded.',
          main.definition &&
            definition !== main.definition &&
            `${nameOf(main.definition)}, the entry point of ${code(label)}, only calls it.`,
          calls.length + parts.length === 0 &&
            `No use of another file was found in it, so a framework finds the rest${mark ? `, by ${code(mark.text)}` : ''} ${INFERENCE}.`,
        ) || undefined,
      passages: [
        ...(calls.length > 0 ? calls : parts),
        ...listed(
          'Other ways to start it, or other programs',
          others.map((other) => ({ text: code(other.label), at: at(other.site) })),
          4,
        ),
      ],
    },
  ]
}

/** What a file takes from the others: its names, or else its imports where those are more. */
function namedByFile({ codebase, graph, files }: Ground, path: string): Passage[] {
  const file = codebase.workspace.file(path)
  const named = graph.mentions
    .filter(({ from }) => from === path)
    .sort((a, b) => Number(isType(a.to.symbol)) - Number(isType(b.to.symbol)))
    .map(({ to }) => described(to))
  // To import a namespace is to name none of its files.
  const fileAt = (specifier: string): SourceFile | undefined =>
    only(files.filter((other) => !other.namespace && file?.language.locates(specifier, file, other) === 'file'))
  const loaded = unique(
    file?.imports.flatMap(({ imports }) => imports).flatMap(({ specifier }) => fileAt(specifier) ?? []) ?? [],
  )
  return named.length >= loaded.length
    ? listed('What its file names in other files', named)
    : listed(
        'What its file imports',
        loaded.map((other) => ({ text: '', at: { path: other.path } })),
      )
}

async function pastWrappers(ground: Ground, main: Definition): Promise<Definition> {
  const [call, other] = isWrapper(main) ? await weightiestCalls(ground, main) : []
  return call && !other && !call.inferred ? call.to : main
}

function programs({ graph }: Ground, mains: EntryPoint[]): Visit {
  const rows = mains.slice(0, MOST.groups).map(({ label, site }) => {
    const module = graph.moduleOf(site.path)
    const used = graph.uses.filter(({ from, to }) => from === module && !to.isAside).map(({ to }) => to)
    return [{ text: code(label), at: at(site) }, moduleList(used)]
  })
  return {
    key: 'programs',
    theme: WAYS_IN,
    title: `It is ${mains.length} programs, each with its own start`,
    explanation: `We follow ${code(mains[0]?.label ?? '')}.`,
    locations: mains.slice(0, 1).map(({ site }) => ({ path: site.path })),
    passages: tabled(['Program', 'Uses'], rows),
  }
}

/** The routes, the commands, or else a library's exports. */
export const surface: Chapter = async (ground) => {
  const ofKind = (kind: EntryPoint['kind']): EntryPoint[] => ground.entries.filter((entry) => entry.kind === kind)
  const [served, offered] = [ofKind('route'), ofKind('command')]
  const visits =
    ground.entries[0]?.kind === 'export' && !ground.topic
      ? [exports(ofKind('export'))]
      : [await routes(ground, served), served.length > offered.length ? undefined : commands(offered)]
  return visits.filter(isDefined)
}

async function routes({ codebase }: Ground, all: EntryPoint[]): Promise<Visit | undefined> {
  const files = groupBy(all, ({ site }) => site.path)
  const [first] = maxBy(files.values(), (own) => own.length) ?? []
  if (!first || all.length < 2) return undefined
  const subjectOf = ({ route }: EntryPoint): string =>
    /^…?(?:\/(?:api|v\d+|…)(?=\/))*\/?[^/]*/.exec(route?.url ?? '')?.[0] ?? '/'
  const groups = largestGroups(all, subjectOf)
  const handlerOf = ({ definition }: EntryPoint): Prose =>
    definition && definition.symbol.kind !== 'route' ? nameOf(definition) : ''
  const guardsOf = (own: EntryPoint[]): Prose =>
    list(
      unique(own.flatMap(({ route }) => route?.guards ?? [])).map((guard) => code(guard, 40)),
      2,
    )
  const passages =
    all.length <= MOST.routes + 2
      ? tabled(
          ['Route', 'Handler', 'Runs after'],
          all.map((entry) => [{ text: code(entry.label), at: at(entry.site) }, handlerOf(entry), guardsOf([entry])]),
        )
      : tabled(
          ['Under', 'Routes', 'Such as', 'Guards among them'],
          groups.slice(0, MOST.groups).map(([prefix, own]) => {
            const example = own.find(({ route }) => route?.method === 'POST') ?? own[0]
            return [
              code(prefix),
              String(own.length),
              { text: code(example?.label ?? ''), at: example && at(example.site) },
              guardsOf(own),
            ]
          }),
        )
  return {
    key: 'routes',
    theme: WAYS_IN,
    title: `Requests come in by ${count(all.length, 'known route')}`,
    explanation: sentences(
      `They are declared with ${list(unique(all.flatMap(({ route }) => route?.framework ?? [])))}, in ${files.size === 1 ? 'this one file' : `${files.size} files, of which this one has the most`}.`,
      all.length > MOST.routes + 2 &&
        groups.length > MOST.groups &&
        `The table has the ${MOST.groups} largest of ${groups.length} groups.`,
    ),
    locations: [await readAround(codebase, first.site.path, first.site.line + 2)],
    passages,
  }
}

function commands(all: EntryPoint[]): Visit | undefined {
  const top = maxBy(all, ({ label }) => all.filter((other) => other.label.startsWith(`${label} `)).length)
  if (!top || all.length < 2) return undefined
  const families = largestGroups(
    all.filter(({ label }) => label.includes(' ')),
    ({ label }) => label.slice(0, label.lastIndexOf(' ')),
  ).filter(([parent], _, every) => every.length === 1 || parent !== top.label)
  const items =
    families.length > 0 && all.length > MOST.groups
      ? families.map(([parent, own]) => ({
          text: `${code(parent)}: ${list(
            own.map(({ label }) => code(label.slice(parent.length + 1))),
            5,
          )}`,
          at: at(all.find(({ label }) => label === parent)?.site ?? top.site),
        }))
      : all.map(({ label, site }) => ({ text: code(label), at: at(site) }))
  return {
    ...(top.definition ? visitTo(top.definition, top.site.line) : { locations: [{ path: top.site.path }] }),
    key: 'commands',
    theme: WAYS_IN,
    title: `It answers to ${all.length} commands`,
    explanation: `Here is where ${code(top.label)} is declared.`,
    passages: listed(undefined, items, MOST.groups),
  }
}

function exports([front, ...others]: EntryPoint[]): Visit | undefined {
  if (!front?.definition) return undefined
  return {
    ...visitTo(front.definition),
    ...headed(front.definition, `Users start from ${nameOf(front.definition)}`),
    theme: WAYS_IN,
    explanation: `It is likely the first thing that a user of the library reaches for ${INFERENCE}.`,
    passages: listed(
      'Also offered',
      others.slice(0, MOST.exports - 2).flatMap(({ definition }) => (definition ? described(definition) : [])),
    ),
  }
}

export const jobs: Chapter = ({ entries }) => {
  const all = entries.flatMap(({ kind, definition }) => (kind === 'job' && definition ? definition : []))
  const queued = all.filter(({ symbol }) => !listenerMarkOf(symbol))
  const listeners = all.filter(({ symbol }) => listenerMarkOf(symbol))
  const first = queued[0] ?? listeners[0]
  if (!first) return []
  const amounts = [
    ...(queued.length > 0 ? [count(queued.length, 'job')] : []),
    ...(listeners.length > 0 ? [count(listeners.length, 'listener')] : []),
  ]
  return [
    {
      ...visitTo(first),
      key: 'jobs',
      theme: WAYS_IN,
      title: `A framework runs ${list(amounts)}`,
      explanation: 'A search for callers may not show what starts each.',
      passages: [...listed('Jobs', queued.map(described)), ...listed('Listeners for events', listeners.map(described))],
    },
  ]
}
