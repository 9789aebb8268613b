import { groupBy, maxBy, unique } from '../../../../base/collections.ts'
import { code, count, list, type Prose } from '../../../../base/prose.ts'
import type { Definition } from '../../../../code/catalog.ts'
import { isType } from '../../../../code/symbols.ts'
import { pathOfType } from '../../../../code/type-text.ts'
import type { Injection } from '../../../../survey/facts.ts'
import { injectionsOf } from '../../../../survey/injections.ts'
import type { Chapter, Ground, Visit } from '../ground.ts'
import { functionsOf } from '../search.ts'
import { at, quoted, sentences, tabled, visitTo } from '../visits.ts'
import { STRUCTURE } from './boundaries.ts'
import { membersInUse } from './concepts.ts'

const MOST_OWNERS = 6
const LEAST = { owners: 3, takers: 8 }
/** The name of a type that carries a program's services from function to function. */
const CARRIER = /(?:Factory|Container|Deps|Dependencies|Services|Context)$/
const SERVICE = /(?:Service|Repository|Repo|Mediator|Accessor|DbContext|Store|Gateway)\b/

/** How code gets what it needs: by injection, or from one object that is passed down. */
export const wiring: Chapter = async (ground) => {
  const visit = (await injected(ground)) ?? passedDown(ground)
  return visit ? [{ ...visit, key: 'wiring', theme: STRUCTURE }] : []
}

async function injected({ codebase, covers, visited, files }: Ground): Promise<Visit | undefined> {
  const all = (await injectionsOf(codebase)).filter(({ path }) => covers(path))
  const onPath = (each?: Injection): boolean =>
    [...visited].some(({ path, owner, name }) => path === each?.path && [owner, name].includes(each.owner))
  const owners = [...groupBy(all, ({ owner, path }) => `${path} ${owner}`).values()]
    .map((own) => unique(own, ({ name }) => name))
    .sort((a, b) => Number(onPath(b[0])) - Number(onPath(a[0])) || b.length - a.length)
  const [first] = owners[0] ?? []
  const file = files.find(({ path }) => path === first?.path)
  const symbol = first && file?.symbols.findLast(({ start, end }) => start <= first.line && first.line <= end)
  // A few constructors that take a collaborator are no scheme.
  const sure = all.filter(({ isCompanion }) => !isCompanion)
  const isScheme = onPath(first) || sure.filter(({ type = '' }) => SERVICE.test(type)).length > sure.length / 3
  if (!first || !file || !symbol || owners.length < LEAST.owners || !isScheme) return undefined
  const given = (own: Injection[]): Prose[] =>
    unique(own.map(({ type, name }) => type ?? name)).map((each) => code(each, 40))
  const [commonest, takers = []] =
    maxBy(
      groupBy(owners.flat(), ({ type, name }) => type ?? name),
      ([, own]) => own.length,
    ) ?? []
  return {
    ...visitTo({ symbol, file }, first.line),
    definition: undefined,
    title: `${code(first.owner)} is handed ${list(given(owners[0] ?? []), 2)}`,
    explanation: sentences(
      `Like at least ${count(owners.length - 1, 'other')}, it is given parts that it needs, so that is where a test can swap a part.`,
      commonest !== undefined &&
        takers.length > 2 &&
        `Among them, ${code(commonest)} is handed out the most, ${takers.length} times.`,
    ),
    passages: tabled(
      ['Who', 'Is given'],
      owners
        .slice(0, MOST_OWNERS)
        .map((own) => [{ text: code(own[0]?.owner ?? ''), at: own[0] && at(own[0]) }, list(given(own), 3)]),
    ),
  }
}

function passedDown(ground: Ground): Visit | undefined {
  const { codebase, files, visited, graph } = ground
  const typesOf = ({ parameters = [] }: Definition['symbol']): string[] =>
    parameters.flatMap(({ type }) => pathOfType(type?.text.replace(/^: */, '') ?? '')?.at(-1) ?? [])
  const takers = groupBy(
    functionsOf(files).flatMap(({ symbol }) => typesOf(symbol)),
    String,
  )
  const carriers = unique([...visited].flatMap(typesOf))
    .filter((name) => CARRIER.test(name) && (takers.get(name)?.length ?? 0) >= LEAST.takers)
    .flatMap((name) =>
      codebase.workspace
        .named(name)
        .filter((found) => isType(found.symbol) && graph.usersOf(found).length >= LEAST.takers),
    )
  const carrier = maxBy(carriers, (found) => graph.usersOf(found).length)
  if (!carrier) return undefined
  const { shortName } = carrier.symbol
  return {
    ...visitTo(carrier),
    ...quoted(carrier),
    title: `One ${code(shortName)} is passed down, and carries what the code needs`,
    explanation: `${count(takers.get(shortName)?.length ?? 0, 'function')} take it as a parameter, on the main path too.`,
    passages: membersInUse(ground, carrier),
  }
}
