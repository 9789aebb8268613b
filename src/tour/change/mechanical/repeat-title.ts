import { maxBy, only, unique } from '../../../base/collections.ts'
import { capitalized, code, list, type Prose } from '../../../base/prose.ts'
import type { Piece, Substitution } from '../../../change/pieces.ts'

type Swap = Omit<Substitution, 'key'>

const LONGEST_QUOTED = 46
/** Code a little too long is still quoted whole, where nothing shorter can be said. */
const LONGEST_UNCUT = 56

/** By whole lines where they are all the same, by the substitution where there is one, and otherwise by an example. */
export function repeatTitle(substitutions: readonly Substitution[], pieces: readonly Piece[]): Prose {
  const fits = ({ from, to }: Swap): boolean => Math.max(from.length, to.length) <= LONGEST_QUOTED
  const lines = unique(pieces, ({ text }) => `${text.old}\n${text.new}`).map(({ text }) => ({
    from: text.old,
    to: text.new,
  }))
  const whole = only(lines)
  const isOneLine = pieces.every(({ lines }) => lines.old.length <= 1 && lines.new.length <= 1)
  if (whole && fits(whole) && (isOneLine || !whole.from || !whole.to)) return capitalized(substitutionWords(whole))
  const [first, ...others] = pieces[0]?.substitutions ?? []
  if (
    whole?.from &&
    fits(whole) &&
    first?.from &&
    whole.from.startsWith(first.from) &&
    others.every(({ from }) => !from)
  ) {
    const replaced = { from: whole.from, to: whole.from.replace(first.from, () => first.to) }
    return capitalized(list([replaced, ...others].map(substitutionWords)))
  }
  const isWordy = substitutions.every(({ from, to }) => /\w/.test(from + to))
  const shortest = maxBy(lines.map(withoutSharedEnds), ({ from, to }) => -from.length - to.length)
  if (substitutions.length === 1 || (isWordy && substitutions.length === 2))
    return capitalized(list(substitutions.map(substitutionWords)))
  if (shortest?.from && shortest.to && fits(shortest)) return `Edits like ${code(shortest.from)} → ${code(shortest.to)}`
  const main = maxBy(substitutions, ({ from, to }) => Number(/\w/.test(from)) + Number(/\w/.test(to)))
  return `Edits that ${main ? substitutionWords(main) : 'repeat'}`
}

function withoutSharedEnds({ from, to }: Swap): Swap {
  const [a, b] = [from.split(' '), to.split(' ')]
  while (Math.max(a.join(' ').length, b.join(' ').length) > LONGEST_QUOTED && Math.min(a.length, b.length) > 1) {
    if (a.at(-1) === b.at(-1)) for (const words of [a, b]) words.pop()
    else if (a[0] === b[0]) for (const words of [a, b]) words.shift()
    else break
  }
  return { from: a.join(' '), to: b.join(' ') }
}

function substitutionWords({ from, to }: Swap): Prose {
  const [was, is] = [from, to].map((text) => code(text, LONGEST_UNCUT))
  if (from && to) return `replace ${was} with ${is}`
  return to ? `add ${is}` : from ? `remove ${was}` : 'change the spacing'
}
