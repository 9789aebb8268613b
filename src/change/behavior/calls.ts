import { diffArrays } from 'diff'
import { mapPair, unique } from '../../base/collections.ts'
import { code, list, type Prose } from '../../base/prose.ts'
import { read } from '../../code/language.ts'
import type { Syntax } from '../../code/syntax.ts'
import { keyOf } from '../../code/tokens.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { excerpt } from './excerpt.ts'
import { type Frame, type IsOwn, replaced, told } from './wording.ts'

const MOST_LINK_EDITS = 50

interface Link {
  node: Syntax
  name: Syntax
  given: string
  receiver: string
}

/** Another function called with the same arguments, or links that a chain of calls gains or loses. */
export function compareCalls(a: Syntax, b: Syntax, isOwn: IsOwn, frame: Frame): Difference[] | undefined {
  const [olds, news] = mapPair([a, b], chainOf)
  const [old, now] = [olds[0], news[0]]
  if (!old || !now) return undefined
  if (olds.length + news.length === 2 && old.name.text !== now.name.text && old.given === now.given) {
    const [was, is] = mapPair([old, now], ({ node, name }) =>
      code(name.source.text.slice(node.start, name.end).replace(/\s+/g, ' '), 60),
    )
    return [
      {
        ...told(now.name, WEIGHT.result, `Called ${was}`, `Calls ${is}`),
        headlines: [`calls ${is} instead of ${was}`],
      },
    ]
  }
  const [oldNames, newNames] = [olds, news].map((links) => links.map(({ name }) => name.text).join())
  if (oldNames === newNames) return undefined
  // The arguments of one function say nothing of another's.
  if (olds.length === news.length || old.name.text !== now.name.text || old.receiver !== now.receiver)
    return replaced(...frame)
  const linkKey = ({ name, given }: Link): string => `${name.text} ${given}`
  const runs = diffArrays(olds, news, {
    comparator: (x, y) => linkKey(x) === linkKey(y),
    maxEditLength: MOST_LINK_EDITS,
  })
  const [lost, gained] = mapPair([runs?.filter((run) => run.removed), runs?.filter((run) => run.added)], (own = []) =>
    own.flatMap((run) => run.value).filter(({ node }) => isOwn(node)),
  )
  if (gained.length > 0 === lost.length > 0) return replaced(...frame)
  const what = list(
    [...gained, ...lost].map(({ name, node }) => linkText(name, node)),
    2,
  )
  const at = (gained[0] ?? lost[0] ?? now).name
  const loses = lost[0] && at.source.text.slice(at.start, lost[0].node.end)
  return gained.length > 0
    ? [{ ...told(at, WEIGHT.call, undefined, `Also calls ${what}`), endLine: gained[0]?.node.endLine ?? at.line }]
    : [{ ...told(at, WEIGHT.call, `Also called ${what}`), side: 'old', headlines: [`drops ${what}`], loses }]
}

/** The calls of `a.b().c()`, the first first. */
function chainOf(node: Syntax | undefined): Link[] {
  const call = node && read(node.source.language.calls, node)
  if (!node || !call?.name || call.kind) return []
  return [
    ...chainOf(call.receiver),
    { node, name: call.name, given: call.arguments.map(keyOf).join(), receiver: keyOf(call.receiver) },
  ]
}

function linkText(name: Syntax, call: Syntax): Prose {
  const given = call.source.text.slice(name.end, call.end).replace(/\s*\n\s*/g, '')
  const firstString = /"[^"]{1,40}"|'[^']{1,40}'/.exec(given)?.[0]
  return code(name.text + (given.length <= 45 ? given : firstString ? `(… ${firstString} …)` : '(…)'))
}

export function compareAwaits(a: Syntax, b: Syntax): Difference[] | undefined {
  const awaits = (outer: Syntax, inner: Syntax): boolean =>
    outer.type.includes('await') && keyOf(outer.parts[0]) === keyOf(inner)
  if (!awaits(b, a) && !awaits(a, b)) return undefined
  const what = excerpt(awaits(b, a) ? a : b)
  const [before, after] = awaits(b, a) ? ['Did not await', 'Awaits'] : ['Awaited', 'No longer awaits']
  return [told(b, WEIGHT.condition, `${before} ${what}`, `${after} ${what}`)]
}

/** Elements that markup gains or loses. Those around them shift, and are not compared. */
export function compareMarkup(a: Syntax, b: Syntax): Difference[] | undefined {
  if (!a.type.startsWith('jsx') || !b.type.startsWith('jsx')) return undefined
  const [olds, news] = mapPair([a, b], (node) => {
    const tags: Syntax[] = []
    node.walk((inner) => {
      const call = read(inner.source.language.calls, inner)
      if (call?.kind === 'render' && call.name) tags.push(inner.field('name') ?? call.name)
    })
    return tags
  })
  if (olds.map(keyOf).join() === news.map(keyOf).join()) return undefined
  const beyond = (own: Syntax[], other: Syntax[]): Syntax[] =>
    own.filter(({ text }) => !other.some((each) => each.text === text))
  const [lost, gained] = [beyond(olds, news), beyond(news, olds)]
  const [was, is] = [lost, gained].map((tags) => list(unique(tags.map(({ text }) => code(`<${text}>`))), 3))
  return [
    ...gained.slice(0, 1).map((tag) => told(tag, WEIGHT.result, undefined, `Also renders ${is}`)),
    ...lost.slice(0, 1).map((tag): Difference => ({
      ...told(tag, WEIGHT.call, `Also rendered ${was}`),
      side: 'old',
      headlines: [`no longer renders ${was}`],
    })),
  ]
}
