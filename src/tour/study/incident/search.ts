import { maxBy, sum, unique } from '../../../base/collections.ts'
import { onOneLine } from '../../../base/prose.ts'
import { isFailure } from '../../../change/behavior/phrases.ts'
import { isInTest } from '../../../code/symbols.ts'
import { CallIndex } from '../../../survey/call-index.ts'
import { isFunction } from '../../../survey/calls/process-graph.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { isAside } from '../../../survey/standing.ts'
import { firstHop, type Hop } from '../../../survey/story.ts'
import { wayBetween, wayTo } from '../../../survey/ways.ts'
import type { Evidence } from './evidence.ts'
import { type Header, headerIn } from './log/headers.ts'
import { bestCover, type Wording, wordingsIn } from './messages.ts'
import type { Sighting } from './sightings.ts'
import { type Spot, spotAt, statementAt } from './spot.ts'
import { keyedWordings } from './translations.ts'

const MOST_MESSAGES = 12
/** The methods by which an error's type words its message. */
const DESCRIBING = /^(Error|message|getMessage|to_s|toString|__str__|fmt|what)$/
const ALARMING = /error|fail|fatal|panic|exception|cannot|can't|could not|unable|invalid|denied|not found/i
/** Of a message's characters, the share that strings must spell, unless they spell this many. */
const ENOUGH = { share: 0.3, characters: 20 }

interface Match {
  header: Header
  /** For each part of the message, the strings that spell it. */
  parts: Wording[][]
}

/** Where one of the messages is raised, and a way that leads there. */
export async function searchMessage(
  codebase: Codebase,
  headers: readonly Header[],
  hide: (text: string) => string,
): Promise<Evidence | undefined> {
  const best = await bestMatch(codebase, headers, hide)
  if (!best) return undefined
  const parts = await Promise.all(best.parts.map((part) => raisersOf(codebase, part)))
  const raisers = parts.at(-1) ?? []
  const wrappers = parts.slice(0, -1).flatMap((part) => part.map(({ spot }) => spot))
  // Of several places, the one that a wrapping message's function leads to is meant.
  const ways = await Promise.all(raisers.slice(0, MOST_MESSAGES).map(({ spot }) => wayFrom(codebase, wrappers, spot)))
  const meant = Math.max(ways.findIndex(Boolean), 0)
  const raiser = raisers[meant]
  if (!raiser) return undefined
  const { spot, wording } = raiser
  const inner = ways[meant] ?? (spot.symbol ? [firstHop({ file: spot.file, symbol: spot.symbol })] : [])
  const outer = inner[0] ? await wayTo(codebase, inner[0]) : []
  return {
    chain: [best.header],
    sightings: [{ spot, times: 1 }, ...callersAlong([...outer, ...inner])],
    isSearched: true,
    wording,
    rivals: raisers.map((each) => each.spot).filter((each) => each !== spot),
    times: 1,
    others: [],
  }
}

async function bestMatch(
  codebase: Codebase,
  headers: readonly Header[],
  hide: (text: string) => string,
): Promise<Match | undefined> {
  const said = unique(headers, ({ message }) => message).filter(({ message }) => /\p{L}/u.test(message))
  const alarming = said.filter(({ type, message }) => type !== undefined || ALARMING.test(message))
  const matches: (Match & { isAlarming: boolean })[] = []
  for (const given of unique([...alarming.toReversed(), ...said.toReversed()]).slice(0, MOST_MESSAGES)) {
    const { type, message } = withType(given)
    const header = { type, message: hide(onOneLine(message)) }
    const parts = await partsOf(codebase, header.message)
    if (parts) matches.push({ header, parts, isAlarming: alarming.includes(given) })
  }
  // A log has an error's own words beside those of whatever logged it.
  const isRaised = ({ parts }: Match): boolean =>
    parts.flat().some(({ file, node }) => rankOf(spotAt(file, node.line)) === 0)
  const alarms = matches.filter(({ isAlarming }) => isAlarming)
  return alarms.find(isRaised) ?? alarms[0] ?? maxBy(matches, ({ parts }) => spelledBy(parts))
}

/** A bare line may begin with the type of its error. */
function withType(given: Header): Header {
  const typed = given.type === undefined ? headerIn(given.message.trim()) : undefined
  return typed?.message && /Error|Exception/.test(typed.type ?? '') ? typed : given
}

/** From the strings of the code, or else from the files of translations. Nothing where they spell too little. */
async function partsOf(codebase: Codebase, message: string): Promise<Wording[][] | undefined> {
  const enough = Math.min(ENOUGH.characters, ENOUGH.share * message.length)
  const inCode = (await codebase.sources())
    .flatMap((file) => wordingsIn(file, message))
    .filter(({ file, node }) => !isInTest(file.symbolAt(node)))
  const own = bestCover(inCode)
  const parts = spelledBy(own) >= enough ? own : bestCover(await keyedWordings(codebase, message))
  return spelledBy(parts) >= enough ? parts : undefined
}

function spelledBy(parts: Wording[][]): number {
  return sum(parts, ([first]) => first?.spelled ?? 0)
}

/** A message that is kept in a constant or in an error's type is raised where that is used. */
async function raisersOf(codebase: Codebase, wordings: Wording[]): Promise<{ spot: Spot; wording: Wording }[]> {
  const index = await CallIndex.of(codebase)
  const raisers = wordings.flatMap((wording) => {
    const { file, node } = wording
    const holder = file.symbolAt(node)
    const isOfType = holder && (holder.isConstructor || DESCRIBING.test(holder.shortName))
    const [type] = (isOfType && codebase.workspace.names.typeAround({ file, symbol: holder })?.definitions) || []
    const named = type?.symbol ?? holder
    const uses = named && !isFunction(named) ? index.usesOf({ file, symbol: named }) : []
    const places = uses
      .map(({ reference }) => reference)
      .filter((each) => codebase.roleOf(each.file.path) === 'source' && each.holder !== holder)
    return (places.length > 0 ? places : [wording]).map((place) => ({
      spot: spotAt(place.file, place.node.line),
      wording,
    }))
  })
  const inProduct = raisers.filter(
    ({ spot }) => !isAside(codebase, spot.file.path) && !/fixtures?\//.test(spot.file.path),
  )
  return unique(inProduct.length > 0 ? inProduct : raisers, ({ spot }) => `${spot.file.path} ${spot.line}`).sort(
    (a, b) => rankOf(a.spot) - rankOf(b.spot),
  )
}

async function wayFrom(codebase: Codebase, starts: Spot[], { file, symbol }: Spot): Promise<Hop[] | undefined> {
  for (const start of starts.slice(0, MOST_MESSAGES)) {
    const way =
      symbol && start.symbol && (await wayBetween(codebase, { ...start, symbol: start.symbol }, [{ file, symbol }]))
    if (way) return way
  }
  return undefined
}

function callersAlong(way: Hop[]): Sighting[] {
  return way
    .toReversed()
    .flatMap(({ caller, line, inferred }) =>
      caller && line ? { spot: spotAt(caller.file, line), times: 1, inferred } : [],
    )
}

/** A statement that fails comes first, and one that only compares comes last. */
function rankOf(spot: Spot): number {
  const statement = statementAt(spot)
  return statement && isFailure(statement) ? 0 : statement?.kind === 'return' ? 1 : statement?.kind === 'if' ? 3 : 2
}
