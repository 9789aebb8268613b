import { posix } from 'node:path'
import { groupBy, largestGroups, maxBy, unique } from '../../base/collections.ts'
import { count, number } from '../../base/prose.ts'
import type { Definition } from '../../code/catalog.ts'
import { codeSpan, type Inline, joined } from '../../formats/nodes.ts'
import { purposeOf } from '../../survey/purpose.ts'
import type { Hop } from '../../survey/story.ts'
import { isProgram } from '../discover/entry-groups.ts'
import { KINDS } from '../discover/entry-table.ts'
import type { Neighbor } from '../discover/neighbors.ts'
import { MIGRATION } from '../discover/section.ts'
import { mainSymbolsOf } from '../discover/subjects.ts'
import { listed, quotedLast, sectionLink } from '../print.ts'
import type { Flow } from './flows.ts'
import { thingsTouchedBy } from './function-blocks.ts'
import { filesOf, functionsOf, isOwn, type Setting } from './setting.ts'

const MOST = { named: 3, stations: 5, quoted: 2 }

/** The section in a paragraph: why a reader would come here, the way that the work takes, and what it touches. */
export function leadOf(setting: Setting, flows: readonly Flow[], users: Neighbor[]): Inline {
  const { links } = setting
  const quotations = coreOf(setting).map((each, index) => [
    index === 0 ? 'Its authors say of ' : 'Of ',
    links.symbol(each),
    ': ',
    quotedLast(purposeOf(each)),
  ])
  const all = functionsOf(setting).flatMap(thingsTouchedBy)
  // One call does not characterize a section.
  const effects = [...groupBy(all, String)].flatMap(([what, own]) => (own.length > 1 ? what : []))
  const touches = effects.length > 0 && ['This code reaches out to ', listed(effects), '.']
  return joined(
    [occasionOf(setting, users), guardsOf(setting), ...quotations, flows[0] && wayOf(flows[0]), touches],
    ' ',
  )
}

/** The documented types or functions that the section turns on. */
export function coreOf(setting: Setting): Definition[] {
  const { graph, section } = setting
  const mains = filesOf(setting).flatMap(
    (file) => mainSymbolsOf(file, graph).find((each) => isOwn(setting, each)) ?? [],
  )
  const placeOf = ({ symbol }: Definition): number => section.title.indexOf(`\`${symbol.shortName}\``)
  const named = mains.filter((each) => placeOf(each) >= 0).sort((a, b) => placeOf(a) - placeOf(b))
  return named.filter(purposeOf).slice(0, MOST.quoted)
}

function occasionOf({ section: { standing, entries, files } }: Setting, users: Neighbor[]): Inline {
  const [first] = entries
  const from = listed(
    users.map((user) => sectionLink(user.section, 'section')),
    MOST.named,
  )
  const handlers = entries.filter(({ kind }) => kind !== 'export')
  const kinds = [...groupBy(handlers, ({ kind }) => kind)]
  if (standing === 'aside' && files.every(({ path }) => MIGRATION.test(path)))
    return 'These files change the schema of the database. They are listed by name, which need not be the order in which they run.'
  if (standing === 'aside')
    return 'Going by where it lies, this code serves the work on the product, as examples and tools do.'
  if (first?.kind === 'main') return ['This is where ', codeSpan(first.label), ' begins, and what it sets going.']
  if (kinds.length > 0 && (first?.kind !== 'export' || entries.some(isProgram)))
    return ['This is the code behind ', listed(kinds.map(([kind, own]) => count(own.length, KINDS[kind].noun))), '.']
  if (first && standing === 'entered') {
    return [
      'Users of the library come in here, through ',
      listed(
        entries.flatMap(({ kind, label }) => (kind === 'export' ? codeSpan(label) : [])),
        MOST.named,
      ),
      '.',
    ]
  }
  if (users.length > 0)
    return [standing === 'shared' ? 'This is shared code, used from ' : 'Execution comes here from ', from, '.']
  return first
    ? 'The library offers this code to its users, and no other section uses it.'
    : 'No use of this code was found in the other sections.'
}

/** The guard that most of its routes have. */
function guardsOf({ section }: Setting): Inline {
  const routes = section.entries.flatMap(({ route }) => route ?? [])
  const all = routes.flatMap(({ guards }) => unique(guards))
  const [guard, uses = []] = largestGroups(all, String)[0] ?? []
  if (guard === undefined || uses.length < 2) return undefined
  const isAll = uses.length === routes.length
  // "Them" would take in a program or a job, or stand for nothing.
  const isOfRoutes = section.standing !== 'aside' && routes.length === section.entries.length
  const [every, some] = isOfRoutes
    ? ['All of them', 'Of these']
    : ['All of its routes', `Of its ${count(routes.length, 'route')}`]
  return [isAll ? every : `${some}, ${number(uses.length)}`, ' pass ', codeSpan(guard), ' first.']
}

/** The types and files that the flow passes on its way to its deepest call. */
function wayOf({ hops, entry, start }: Flow): Inline {
  const chain = chainToDeepest(hops)
  const guess = chain.findIndex(({ inferred }) => inferred)
  const sure = guess < 0 ? chain : chain.slice(0, guess)
  const [first, ...rest] = unique(sure.map(({ symbol }) => symbol.owner ?? posix.basename(symbol.path)))
  const stations = rest.slice(0, MOST.stations).map(codeSpan)
  const subject = entry && entry.kind !== 'export' ? entry.label : start.symbol.name
  return (
    first !== undefined &&
    stations.length > (entry ? 0 : 1) && [
      entry?.kind === 'main' ? 'The' : ['For ', codeSpan(subject), ', the'],
      ' work passes from ',
      codeSpan(first),
      ' to ',
      joined(stations, ', then '),
      '.',
    ]
  )
}

function chainToDeepest(hops: readonly Hop[]): Hop[] {
  const chain: Hop[] = []
  let hop = maxBy(hops, ({ depth }) => depth)
  while (hop && !chain.includes(hop)) {
    chain.unshift(hop)
    const { caller } = hop
    hop = hops.find(({ symbol }) => symbol === caller?.symbol)
  }
  return chain
}
