import { cached, mapPair } from '../base/collections.ts'
import { isRunnable } from '../code/symbols.ts'
import { codeKey, symbolTokens, type Token } from '../code/tokens.ts'
import { isMoved, type Part } from './parts.ts'
import { piecesIn } from './pieces.ts'

/** What differs between the two sides of a part, going by its tokens. `place` is the same code somewhere else. */
export type Effect = 'code' | 'place' | 'comments' | 'layout'

const cache = new WeakMap<Part, Effect>()

export function effectOf(part: Part): Effect {
  return cached(cache, part, () => (part.kind === 'symbol' ? effectOnSymbol(part) : effectOnLines(part)))
}

function effectOnSymbol(part: Part): Effect {
  const { old, new: now } = part
  if (!old || !now || (old.kind !== now.kind && !isRunnable(now))) return 'code'
  const [before, after] = mapPair([old, now], (symbol) =>
    symbolTokens(symbol, isRunnable(symbol) ? [] : symbol.members),
  )
  if (codeKey(before) !== codeKey(after)) return 'code'
  if (isMoved(part)) return 'place'
  const wording = (tokens: Token[]): string => tokens.map(({ text }) => text).join()
  // A comment at the end of its last line lies outside a symbol.
  const isReworded =
    wording(before) !== wording(after) ||
    (old.start === old.end && piecesIn(part).some(({ changesComments }) => changesComments))
  return isReworded ? 'comments' : 'layout'
}

function effectOnLines(part: Part): Effect {
  const pieces = part.file.code.old && part.file.code.new ? piecesIn(part) : []
  if (pieces.length === 0 || pieces.some(({ substitutions }) => substitutions?.length !== 0)) return 'code'
  return pieces.some(({ changesComments }) => changesComments) ? 'comments' : 'layout'
}
