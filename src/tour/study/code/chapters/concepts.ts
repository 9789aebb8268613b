import { groupBy, unique } from '../../../../base/collections.ts'
import { code, count, list, type Prose } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { isRunnable, isType } from '../../../../code/symbols.ts'
import { pathOfType } from '../../../../code/type-text.ts'
import { isInTest } from '../../../../survey/calls/off-path.ts'
import { isFunction, ProcessGraph } from '../../../../survey/calls/process-graph.ts'
import { entitiesOf } from '../../../../survey/entities.ts'
import { injectionsOf } from '../../../../survey/injections.ts'
import type { Chapter, Ground, Visit } from '../ground.ts'
import { functionsOf, hitsOf, holdersOf } from '../search.ts'
import { stepsIn } from '../story/story.ts'
import {
  at,
  described,
  folderName,
  headed,
  lengthOf,
  listed,
  nameOf,
  quoted,
  sentences,
  siteOf,
  tabled,
  visitTo,
} from '../visits.ts'
import { STRUCTURE } from './layout.ts'
import { keySymbolsOf } from './orientation.ts'

export const IDEAS = 'Core concepts'
const MOST = { concepts: 5, weighed: 60, members: 5, uses: 6, owners: 6 }
const LEAST_FAMILY = 3
const MERE_HELP = /(?:Utils?|Utility|Helpers?|Constants|Extensions|Exception|Error|Module|Strings)$/
/** A supertype that says nothing of what its subtypes are for. */
const EMPTY_BASE =
  /^(?:object|Object|Serializable|Cloneable|I?Disposable|I?Comparable|IEquatable|Generic|Protocol|Enum|ABC|TypedDict|Closeable|Attribute|List|Dictionary)$|(?:Exception|Error)$/

/** The types that the most files use, and first those that the story has passed through. */
export const concepts: Chapter = async (ground) => {
  const { graph, covers, visited, topic, codebase } = ground
  const stored = new Set((await entitiesOf(codebase)).map(({ name }) => name))
  const onPath = new Set([...visited].flatMap(({ nodes }) => nodes.at(-1)?.text.match(/\w+/g) ?? []))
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
        !visited.has(symbol) &&
        !stored.has(symbol.shortName) &&
        !MERE_HELP.test(symbol.shortName) &&
        symbol.end > symbol.start + 1,
    )
    .slice(0, MOST.weighed)
    .filter((definition) => graph.usersOf(definition).length > (topic ? 0 : 2))
    .sort((a, b) => weightOf(b) - weightOf(a))
  // An interface and its one class are one concept.
  return unique(types, ({ symbol }) => symbol.shortName.replace(/^I(?=[A-Z][a-z])/, ''))
    .slice(0, MOST.concepts)
    .map((type) => conceptAt(ground, type))
}

function conceptAt({ graph, files }: Ground, type: Definition): Visit {
  const { symbol, file } = type
  const users = graph.usersOf(type)
  const modules = [...groupBy(users, graph.moduleOf)]
    .sort(([, a], [, b]) => b.length - a.length)
    .flatMap(([module]) => (module ? code(module.name) : []))
  const members = unique(
    file.symbols.filter((each) => each.owner === symbol.shortName && !each.isConstructor && !isType(each)),
    ({ shortName }) => shortName,
  )
    .map((member) => ({ symbol: member, file }))
    .map((member) => ({ member, uses: graph.usersOf(member).length * (isRunnable(member.symbol) ? 1 : 0.5) }))
    .filter(({ uses }) => uses > 0)
    .sort((a, b) => b.uses - a.uses)
  const kinds = subtypesIn(files).get(symbol.shortName) ?? []
  return {
    ...visitTo(type),
    ...headed(type, `${nameOf(type)}, which ${count(users.length, 'file depends', 'files depend')} on`),
    theme: IDEAS,
    explanation: sentences(
      `You will meet this ${symbol.kind} in ${count(users.length, 'other file')}${modules.length > 1 ? `, most of all in ${list(modules.slice(0, 2))}` : ''}.`,
      kinds.length > 0 && `${list(kinds.map(nameOf), 3)} ${kinds.length > 1 ? 'build' : 'builds'} on it.`,
    ),
    passages: listed(
      'What they use of it',
      members.slice(0, MOST.members).map(({ member }) => described(member)),
    ),
  }
}

/** One idea, as each part of the code uses it. */
export const usesOfConcept: Chapter = async (ground) => {
  const { graph, topic, files, codebase } = ground
  const concept = topic
    ? keySymbolsOf(ground, topic, files).find((each) => graph.usersOf(each).length > 0)
    : ((await concepts(ground))[0]?.definition ?? graph.central[0])
  if (!concept) return []
  const name = /\w+(?=\W*$)/.exec(concept.symbol.shortName.slice(-200))?.[0] ?? ''
  const hits = hitsOf(await codebase.parse(graph.usersOf(concept)), new RegExp(`\\b${name}\\b`))
  const holders = holdersOf(ground, hits)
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

/** The topic's files that the story has not entered, each at its main function. */
export const otherParts: Chapter = async (ground) => {
  const { topic, files, visited, codebase } = ground
  if (!topic) return []
  const calls = await ProcessGraph.of(codebase)
  const entered = new Set([...visited].map(({ path }) => path))
  const left = topic.paths.filter((path) => !entered.has(path)).slice(0, MOST.concepts)
  return left.flatMap((path) => {
    const part = keySymbolsOf(
      ground,
      topic,
      files.filter((file) => file.path === path),
    ).find(({ symbol }) => isFunction(symbol) && !symbol.isConstructor && symbol.end - symbol.start > 2)
    if (!part) return []
    const callers = calls.mentionsOf(part).links
    const entry = ground.entries.find(({ definition }) => definition?.symbol === part.symbol)
    const reached = callers.map(({ from, inferred }) => nameOf(from) + (inferred ? ' [INFERENCE]' : ''))
    return {
      ...visitTo(part),
      ...headed(part, entry ? `${code(entry.label)} arrives in ${nameOf(part)}` : `Off the main path: ${nameOf(part)}`),
      theme: 'Beside the main path',
      explanation:
        callers.length > 0
          ? `It is reached from ${list(reached, 3)}.`
          : entry
            ? `It answers ${code(entry.label)}.`
            : 'No call to it could be traced in this repository.',
      passages: stepsIn(part, []),
    }
  })
}

/** Who is given what. */
export const wiring: Chapter = async ({ codebase, covers, visited, files }) => {
  const all = (await injectionsOf(codebase)).filter(({ path }) => covers(path))
  const onPath = new Set([...visited].flatMap(({ owner, name }) => [owner, name]))
  const owners = [...groupBy(all, ({ owner, path }) => `${path} ${owner}`).values()].sort(
    (a, b) => Number(onPath.has(b[0]?.owner)) - Number(onPath.has(a[0]?.owner)) || b.length - a.length,
  )
  const [first] = owners[0] ?? []
  const holder =
    first &&
    files
      .flatMap((file) =>
        file.path === first.path
          ? file.symbols
              .filter(({ start, end }) => start <= first.line && first.line <= end)
              .map((symbol) => ({ symbol, file }))
          : [],
      )
      .at(-1)
  if (!first || !holder || owners.length < 2) return []
  const given = (own: typeof all): Prose[] => unique(own.map(({ type, name }) => code(type ?? name, 40)))
  const [commonest] = [...groupBy(all, ({ type, name }) => type ?? name)].sort(([, a], [, b]) => b.length - a.length)
  return [
    {
      ...visitTo(holder, first.line),
      key: 'wiring',
      theme: STRUCTURE,
      title: `${code(first.owner)} is handed ${list(given(owners[0] ?? []), 2)}`,
      explanation: sentences(
        `It does not make what it needs, and neither do ${count(owners.length - 1, 'other')}, so that is where a test can swap a part.`,
        commonest &&
          commonest[1].length > 2 &&
          `${code(commonest[0])} is handed out the most, ${commonest[1].length} times.`,
      ),
      passages: tabled(
        undefined,
        ['Who', 'Is given'],
        owners
          .slice(0, MOST.owners)
          .map((own) => [{ text: code(own[0]?.owner ?? ''), at: own[0] && at(own[0]) }, list(given(own), 3)]),
      ),
    },
  ]
}

/** Families of one shape, each shown on a small member: the place where a new one plugs in. */
export const patterns: Chapter = (ground) => {
  const { files, codebase } = ground
  const makers = groupBy(
    functionsOf(files).filter(({ symbol }) => !symbol.owner && symbol.type),
    ({ symbol }) => pathOfType(symbol.type?.text.replace(/^: */, '') ?? '')?.at(-1) ?? '',
  )
  const families = [
    ...[...subtypesIn(files)].map(([name, members]) => ({ name, members, verb: 'build on' })),
    ...[...makers]
      .filter(([name]) => /(?:Handler|Middleware|Command|Plugin|Router|Action)(?:Func)?$/.test(name))
      .map(([name, members]) => ({ name, members, verb: 'each make a' })),
  ]
    .map((family) => ({
      ...family,
      base: codebase.workspace.named(family.name).find(({ symbol }) => isType(symbol)),
      homes: unique(family.members, ({ file }) => file).length,
    }))
    .filter(({ homes, name }) => homes >= LEAST_FAMILY && !EMPTY_BASE.test(name))
    .sort((a, b) => b.homes * (b.base ? 2 : 1) - a.homes * (a.base ? 2 : 1))
  return families.slice(0, 3).flatMap(({ name, members, verb, base }) => {
    const bySize = members.toSorted((a, b) => lengthOf(a) - lengthOf(b))
    const example =
      bySize.find((member) => lengthOf(member) >= 10 && !member.symbol.modifiers?.includes('abstract')) ?? bySize.at(-1)
    if (!example) return []
    const methods = groupBy(
      members.flatMap(({ symbol }) =>
        unique(
          symbol.members.filter((each) => isRunnable(each) && !each.isConstructor).map(({ shortName }) => shortName),
        ),
      ),
      String,
    )
    const shared = [...methods].filter(([, own]) => own.length > members.length / 2).map(([method]) => code(method))
    return {
      ...visitTo(example),
      key: `pattern ${name}`,
      theme: 'Recurring patterns',
      title: `${members.length} ${verb === 'build on' ? 'types' : 'functions'} ${verb} ${code(name)}`,
      explanation: sentences(
        `Read one and you can read the rest, or add another: ${nameOf(example)} is among the shortest.`,
        shared.length > 0 && `Most of them define ${list(shared, 4)}.`,
      ),
      passages: listed(undefined, [
        ...(base ? [{ text: `The contract is ${described(base).text}`, at: at(siteOf(base)) }] : []),
        { text: `The largest: ${list(unique(bySize.toReversed().map(nameOf)).slice(0, 4))}` },
      ]),
    }
  })
}

/** By the name of each supertype. */
function subtypesIn(files: Ground['files']): Map<string, Definition[]> {
  const pairs = files.flatMap((file) =>
    file.symbols
      .filter((symbol) => !isInTest(symbol))
      .flatMap((symbol) =>
        (symbol.supertypes ?? []).flatMap(({ text }) => {
          const base = pathOfType(text)?.at(-1)
          // Rust names a trait on the methods that implement it.
          const type = isType(symbol)
            ? symbol
            : file.symbols.find((each) => isType(each) && each.shortName === symbol.owner)
          return base &&
            type &&
            base !== type.shortName &&
            (isType(symbol) || files.some(({ symbols }) => symbols.some(({ name }) => name === base)))
            ? { base, type: { symbol: type, file } }
            : []
        }),
      ),
  )
  return new Map(
    [...groupBy(pairs, ({ base }) => base)].map(([base, own]) => [
      base,
      unique(
        own.map(({ type }) => type),
        ({ symbol }) => symbol,
      ),
    ]),
  )
}
