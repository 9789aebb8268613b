import { maxBy, sum, unique } from '../../../base/collections.ts'
import { isFailure } from '../../../change/behavior/phrases.ts'
import { CallIndex } from '../../../survey/call-index.ts'
import { isInTest } from '../../../survey/calls/off-path.ts'
import { isFunction } from '../../../survey/calls/process-graph.ts'
import type { Codebase } from '../../../survey/codebase.ts'
import { type Hop, wayBetween, wayTo } from '../../../survey/story.ts'
import type { Evidence, Sighting } from './evidence.ts'
import { functionAt, type Spot, statementAt } from './locate.ts'
import { type Header, headerIn } from './log/headers.ts'
import { bestCover, squeezed, type Wording, wordingsIn } from './messages.ts'

const MOST_MESSAGES = 12
const ALARMING = /error|fail|fatal|panic|exception|cannot|can't|could not|unable|invalid|denied|not found/i
/** Of a message's characters, the share that strings must spell, unless they spell this many. */
const ENOUGH = { share: 0.3, characters: 20 }

/** Where one of the messages is raised, and a way that leads there. */
export async function searchMessage(
  codebase: Codebase,
  headers: readonly Header[],
  hide: (text: string) => string,
): Promise<Evidence | undefined> {
  const files = await codebase.sources()
  const said = unique(headers, ({ message }) => message).filter(({ message }) => /\p{L}/u.test(message))
  const alarming = said.filter(({ type, message }) => type !== undefined || ALARMING.test(message))
  const matches = unique([...alarming.toReversed(), ...said.toReversed()])
    .slice(0, MOST_MESSAGES)
    .map((given) => {
      const typed = given.type === undefined ? headerIn(given.message.trim()) : given
      const isTyped = typed?.message && (given.type !== undefined || /Error|Exception/.test(typed.type ?? ''))
      const header = {
        type: isTyped ? typed.type : undefined,
        message: hide(squeezed((isTyped ? typed : given).message)),
      }
      const wordings = files
        .flatMap((file) => wordingsIn(file, header.message))
        .filter(({ file, node }) => !isInTest(file.symbolAt(node)))
      const parts = bestCover(wordings)
      return {
        header,
        parts,
        spelled: sum(parts, ([first]) => first?.spelled ?? 0),
        isAlarming: alarming.includes(given),
      }
    })
    .filter(({ header, spelled }) => spelled >= Math.min(ENOUGH.characters, ENOUGH.share * header.message.length))
  const best = matches.find(({ isAlarming }) => isAlarming) ?? maxBy(matches, ({ spelled }) => spelled)
  if (!best) return undefined

  const parts = await Promise.all(best.parts.map((part) => raisersOf(codebase, part)))
  const [first, ...rivals] = parts.at(-1) ?? []
  if (!first) return undefined
  const wrappers = parts.slice(0, -1).flatMap((part) => part.map(({ spot }) => spot))
  // Of several places, the one that a wrapping message's function leads to is meant.
  const ways = await Promise.all(
    [first, ...rivals].slice(0, MOST_MESSAGES).map(({ spot }) => wayFrom(codebase, wrappers, spot)),
  )
  const meant = Math.max(ways.findIndex(Boolean), 0)
  const { spot, wording } = [first, ...rivals][meant] ?? first
  const inner =
    ways[meant] ?? (spot.symbol ? [{ file: spot.file, symbol: spot.symbol, depth: 0, inferred: false }] : [])
  const outer = inner[0] ? await wayTo(codebase, inner[0]) : []
  return {
    chain: [best.header],
    sightings: [{ spot, times: 1 }, ...callersAlong([...outer, ...inner])],
    isSearched: true,
    wording,
    rivals: [first, ...rivals].map((each) => each.spot).filter((each) => each !== spot),
    times: 1,
    others: [],
  }
}

/** A message that is kept in a constant is raised where the constant is used. Those that fail come first. */
async function raisersOf(codebase: Codebase, wordings: Wording[]): Promise<{ spot: Spot; wording: Wording }[]> {
  const index = await CallIndex.of(codebase)
  const raisers = wordings.flatMap((wording) => {
    const { file, node } = wording
    const holder = file.symbolAt(node)
    const named = holder?.isConstructor ? (holder.parent ?? holder) : holder
    const uses = named && !isFunction(named) ? index.usesOf({ file, symbol: named }) : []
    const places = uses.map(({ reference }) => reference).filter((each) => codebase.roleOf(each.file.path) === 'source')
    return (places.length > 0 ? places : [wording]).map((place) => {
      const { line } = place.node
      const spot: Spot = { file: place.file, symbol: functionAt(place.file, line), line, certainty: 'printed' }
      return { spot, wording }
    })
  })
  const rankOf = ({ spot }: { spot: Spot }): number => {
    const statement = statementAt(spot)
    return statement && isFailure(statement) ? 0 : statement?.kind === 'return' ? 1 : statement?.kind === 'if' ? 3 : 2
  }
  return unique(raisers, ({ spot }) => `${spot.file.path} ${spot.line}`).sort((a, b) => rankOf(a) - rankOf(b))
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
  return way.toReversed().flatMap(({ caller, line, inferred }): Sighting[] => {
    if (!caller || line === undefined) return []
    return [{ spot: { file: caller.file, symbol: caller.symbol, line, certainty: 'printed' }, times: 1, inferred }]
  })
}
