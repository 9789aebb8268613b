import { diffArrays } from 'diff'
import { unique } from '../../base/collections.ts'
import { code, list, type Prose, uncapitalized } from '../../base/prose.ts'
import { read } from '../../code/language.ts'
import type { Statement } from '../../code/statements.ts'
import type { Syntax } from '../../code/syntax.ts'
import { keyOf } from '../../code/tokens.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { bare, contrast, excerpt, LOGICAL } from './excerpt.ts'
import { guardsOf, wordsFor } from './guards.ts'
import { isFailure, isLocal } from './phrases.ts'

const CONDITIONAL = new Set(['if', 'unless', 'while'])
const MOST_EDITS = 50
const LONGEST_SWAP = 64

interface Wording {
  past: Prose
  present: Prose
  tail?: Prose
  /** Where something within the expression is, as in "its result". */
  place?: Prose
  weight: number
}

/** The nearest pair of nodes that can be put into words. */
type Frame = [old: Syntax, now: Syntax, Wording]
type IsOwn = (node: Syntax) => boolean

const CHECK: Wording = { past: 'Checked', present: 'Checks', weight: WEIGHT.condition }

/** How the heads of two like statements differ, each told at the smallest expression that has a meaning of its own. */
export function compareHeads(old: Statement, now: Statement): Difference[] {
  if (!old.subject || !now.subject) return []
  if (now.kind === 'case')
    return replaced(old.subject, now.subject, { past: 'Matched', present: 'Matches', weight: WEIGHT.result })
  if (CONDITIONAL.has(now.kind)) return compareConditions(bare(old.subject), bare(now.subject))
  const isOwn: IsOwn = (node) => !old.holes.has(node) && !now.holes.has(node)
  const isSameTarget = keyOf(old.target) === keyOf(now.target) || now.kind !== 'assign'
  // A statement that sets something else can still be compared by what it passes on.
  const wording = isSameTarget ? wordingOf(now) : { past: 'Used', present: 'Uses', weight: WEIGHT.detail }
  return wording ? compare(old.subject, now.subject, isOwn, [old.subject, now.subject, wording]) : []
}

function wordingOf(statement: Statement): Wording | undefined {
  const { kind, target, operator } = statement
  const [closure] = guardsOf(statement).flatMap((guard) => (guard.branch === 'closure' && wordsFor(guard)) || [])
  if (isFailure(statement)) return { past: 'Failed with', present: 'Fails with', weight: WEIGHT.call }
  if (kind === 'return' && closure)
    return { past: 'Returned', present: 'Returns', tail: ` ${closure}`, weight: WEIGHT.call }
  if (kind === 'return') return { past: 'Returned', present: 'Returns', place: 'its result', weight: WEIGHT.result }
  if (kind === 'for') return { past: 'Looped over', present: 'Loops over', weight: WEIGHT.call }
  if (kind === 'catch') return { past: 'Caught', present: 'Catches', weight: WEIGHT.condition }

  if (kind === 'switch') return { past: 'Branched on', present: 'Branches on', weight: WEIGHT.call }
  if (kind === 'assert') return { past: 'Asserted', present: 'Asserts', weight: WEIGHT.call }
  if (kind === 'do' || kind === 'defer') return { past: 'Ran', present: 'Runs', weight: WEIGHT.call }
  if (kind !== 'assign' || !target) return undefined
  if (/^:?=$/.test(operator ?? '=')) return setting(target)
  return operator === '+=' || operator === '.='
    ? { past: 'Added', present: 'Adds', tail: ` to ${excerpt(target, 40)}`, weight: WEIGHT.value }
    : undefined
}

function setting(target: Syntax): Wording {
  const place = excerpt(target, 40)
  return {
    past: `Set ${place} to`,
    present: `Sets ${place} to`,
    place,
    weight: isLocal(target) ? WEIGHT.value + 0.5 : WEIGHT.call,
  }
}

function compare(a: Syntax, b: Syntax, isOwn: IsOwn, frame: Frame): Difference[] {
  if (keyOf(a) === keyOf(b) || !isOwn(a) || !isOwn(b)) return []
  const { language } = b.source
  const special =
    compareAwaits(a, b) ??
    compareMarkup(a, b) ??
    compareClauses(a, b) ??
    compareCalls(a, b, isOwn, frame) ??
    compareLists(a, b, isOwn, frame)
  if (special) return special
  const isAlike = a.type === b.type && a.parts.length > 0 && operatorsOf(a) === operatorsOf(b)
  if (!isAlike || a.parts.length !== b.parts.length || language.strings.includes(b.type) || b.type === 'token_tree')
    return replaced(...frame)
  // In `a + b + c`, parts shift when one is put in.
  if (b.parts.some((part) => keyOf(part) === keyOf(a)) || a.parts.some((part) => keyOf(part) === keyOf(b)))
    return replaced(...frame)
  return b.parts.flatMap((part, index) => compareParts(a.parts[index] ?? part, part, isOwn, frame))
}

function compareParts(before: Syntax, part: Syntax, isOwn: IsOwn, frame: Frame): Difference[] {
  const wording = roleOf(part, before, frame[2])
  if (wording === CHECK) return isOwn(part) ? compareConditions(bare(before), bare(part)) : []
  return compare(before, part, isOwn, wording ? [before, part, wording] : frame)
}

/** What a part means to the node that holds it. */
function roleOf(part: Syntax, before: Syntax, { place, weight }: Wording): Wording | undefined {
  const holder = part.parent ?? part
  const { language } = holder.source
  const isGuard = part === holder.children[0] && /^(&&|and)$/.test(holder.children[1]?.type ?? '')
  if (isGuard || holder.field('condition') === part) return CHECK
  const entry = read(language.entries, holder)
  const oldKey = before.parent && read(language.entries, before.parent)?.key
  if (entry?.key && entry.value === part && keyOf(entry.key) === keyOf(oldKey))
    return { ...setting(entry.key), weight: WEIGHT.call }
  const callee = calleeOf(holder)
  if (callee && callee === calleeOf(before.parent))
    return {
      past: 'Passed',
      present: 'Passes',
      tail: ` to ${callee}`,
      place: `what it passes to ${callee}`,
      weight: WEIGHT.call,
    }
  return isList(holder) && place && !callee
    ? { past: 'Had', present: 'Has', tail: ` in ${place}`, place, weight }
    : undefined
}

/** The name of what is called, for the node that holds a call's arguments. */
function calleeOf(holder: Syntax | undefined): Prose | undefined {
  const calls = holder?.source.language.calls ?? {}
  const call = [holder, holder?.parent].map((node) => node && read(calls, node)).find(Boolean)
  const isArguments =
    call?.arguments.some(({ parent }) => parent === holder) || (call?.arguments.length === 0 && holder?.text === '()')
  if (!call?.name || !isArguments) return undefined
  const isVague = /^(new|New|create|from|of)$/.test(call.name.text) && call.receiver && call.receiver.text.length < 30
  return code(
    isVague && call.receiver ? call.name.source.text.slice(call.receiver.start, call.name.end) : call.name.text,
  )
}

function isList(node: Syntax): boolean {
  const isBracketed = node.children.length > 1 && /^[([{]$/.test(node.children[0]?.type ?? '')
  return (
    isBracketed &&
    !node.source.language.blocks.includes(node.type) &&
    !/parenthesized|parameters|jsx_expression|token_tree|body|declaration_list/.test(node.type)
  )
}

/** Elements that markup gains or loses. Those around them shift, and are not compared. */
function compareMarkup(a: Syntax, b: Syntax): Difference[] | undefined {
  if (!a.type.startsWith('jsx') || !b.type.startsWith('jsx')) return undefined
  const [olds = [], news = []] = [a, b].map((node) => {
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

/** A value made of `&&` and `||` that gains or loses a clause. */
function compareClauses(a: Syntax, b: Syntax): Difference[] | undefined {
  const [olds = [], news = []] = [a, b].map((node) => clausesOf(node).map(keyOf))
  const isResized =
    olds.length !== news.length && Math.max(olds.length, news.length) > 2 && olds.some((key) => news.includes(key))
  return isResized ? compareConditions(a, b) : undefined
}

function compareAwaits(a: Syntax, b: Syntax): Difference[] | undefined {
  const awaits = (outer: Syntax, inner: Syntax): boolean =>
    outer.type.includes('await') && keyOf(outer.parts[0]) === keyOf(inner)
  if (!awaits(b, a) && !awaits(a, b)) return undefined
  const what = excerpt(awaits(b, a) ? a : b)
  const [before, after] = awaits(b, a) ? ['Did not await', 'Awaits'] : ['Awaited', 'No longer awaits']
  return [told(b, WEIGHT.condition, `${before} ${what}`, `${after} ${what}`)]
}

/** Another function called with the same arguments, or links that a chain of calls gains or loses. */
function compareCalls(a: Syntax, b: Syntax, isOwn: IsOwn, frame: Frame): Difference[] | undefined {
  const [olds = [], news = []] = [a, b].map(chainOf)
  const [old, now] = [olds[0], news[0]]
  if (!old || !now) return undefined
  if (olds.length + news.length === 2 && old.name.text !== now.name.text && old.given === now.given) {
    const [was = '', is = ''] = [old, now].map(({ node, name }) =>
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
  if (olds.length === news.length || Math.max(olds.length, news.length) < 3 || old.receiver !== now.receiver)
    return replaced(...frame)
  const linkKey = ({ name, given }: Link): string => `${name.text} ${given}`
  const runs = diffArrays(olds, news, { comparator: (x, y) => linkKey(x) === linkKey(y), maxEditLength: MOST_EDITS })
  const [lost = [], gained = []] = [runs?.filter((run) => run.removed), runs?.filter((run) => run.added)].map(
    (own = []) => own.flatMap((run) => run.value).filter(({ node }) => isOwn(node)),
  )
  if (gained.length > 0 === lost.length > 0) return replaced(...frame)
  const what = list(
    [...gained, ...lost].map(({ name, node }) => linkText(name, node)),
    2,
  )
  const at = (gained[0] ?? lost[0] ?? now).name
  return gained.length > 0
    ? [{ ...told(at, WEIGHT.call, undefined, `Also calls ${what}`), endLine: gained[0]?.node.endLine ?? at.line }]
    : [{ ...told(at, WEIGHT.call, `Also called ${what}`), side: 'old', headlines: [`drops ${what}`] }]
}

interface Link {
  node: Syntax
  name: Syntax
  given: string
  receiver: string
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

/** Arguments, entries and items are matched by their code and their keys, since one put in shifts the others. */
function compareLists(a: Syntax, b: Syntax, isOwn: IsOwn, frame: Frame): Difference[] | undefined {
  const { language } = b.source
  const isRender = read(language.calls, b)?.kind === 'render'
  if (a.type !== b.type || calleeOf(a) !== calleeOf(b) || !(isList(b) || isRender || b.type === 'jsx_element'))
    return undefined
  const isTelling = (part: Syntax): boolean => part.type !== 'jsx_text' || part.text.trim() !== ''
  const nameOf = (part: Syntax): string =>
    keyOf(
      read(language.entries, part)?.key ??
        (part.type.startsWith('jsx') ? (part.parts[0]?.parts[0] ?? part.parts[0]) : undefined) ??
        part,
    )
  const [olds = [], news = []] = [a, b].map(({ parts }) => parts.filter(isTelling))
  const runs = diffArrays(olds.map(nameOf), news.map(nameOf), { maxEditLength: MOST_EDITS })
  if (!runs) return replaced(...frame)
  const [edited, gained, lost]: [Difference[], Syntax[], Syntax[]] = [[], [], []]
  const at = { old: 0, new: 0 }
  for (const [index, { added, removed, count }] of runs.entries()) {
    const [before, after] = [olds.slice(at.old, at.old + count), news.slice(at.new, at.new + count)]
    const other = removed ? runs[index + 1] : runs[index - 1]
    const isEntry = (removed ? before : after).some((part) => read(language.entries, part)?.key)
    const isSwap = (removed ? other?.added : added && other?.removed) && other?.count === count && !isEntry
    if (added) gained.push(...(isSwap ? [] : after))
    else if (removed && !isSwap) lost.push(...before)
    else edited.push(...after.flatMap((part, each) => compareParts(before[each] ?? part, part, isOwn, frame)))
    if (!added) at.old += count
    if (!removed) at.new += count
  }
  const isReordered = gained.some((part) => lost.some((each) => keyOf(each) === keyOf(part)))
  const callee = b.type === 'jsx_element' ? undefined : calleeOf(b)
  const isResized = gained.length + lost.length > 0
  if (isReordered || (isResized && !(callee ?? frame[2].place))) return replaced(...frame)
  return [...edited, ...resized(lost, gained, callee, frame[2].place)]
}

function resized(lost: Syntax[], gained: Syntax[], callee: Prose | undefined, place: Prose | undefined): Difference[] {
  const [was, is] = [lost, gained].map((items) =>
    list(
      items.map((item) => excerpt(item, 50)),
      3,
    ),
  )
  const [at, where] = [gained[0] ?? lost[0], callee ? ` to ${callee}` : ` in ${place}`]
  if (!at) return []
  const gist = [...lost, ...gained].map(keyOf).join()
  if (was && is) {
    const [past, present] = callee ? ['Passed', 'Passes'] : ['Had', 'Has']
    return [{ ...told(at, WEIGHT.call, `${past} ${was}${where}`, `${present} ${is}${where}`), gist }]
  }
  if (is)
    return [
      { ...told(at, WEIGHT.call, undefined, callee ? `Also passes ${is}${where}` : `Adds ${is} to ${place}`), gist },
    ]
  const headlines = [callee ? `no longer passes ${was}${where}` : `drops ${was} from ${place}`]
  return [
    { ...told(at, WEIGHT.call, `${callee ? 'Also passed' : 'Had'} ${was}${where}`), side: 'old', headlines, gist },
  ]
}

/** A title names the clause that a condition gains or loses. */
function compareConditions(a: Syntax, b: Syntax): Difference[] {
  const [olds = [], news = []] = [a, b].map(clausesOf)
  const missing = (own: Syntax[], other: Syntax[]): Syntax[] =>
    own.filter((clause) => !other.some((each) => keyOf(each) === keyOf(clause)))
  const [lost, gained] = [missing(olds, news), missing(news, olds)]
  const [was, is] = [lost, gained].map((clauses) =>
    list(
      clauses.map((clause) => excerpt(clause)),
      2,
    ),
  )
  const isPartly = gained.length < news.length
  const [oldClause, newClause] = isPartly && lost.length === 1 && gained.length === 1 ? [lost[0], gained[0]] : []
  if (oldClause && newClause) return replaced(oldClause, newClause, CHECK)
  const [whole] = replaced(a, b, CHECK)
  const [clause] = [...gained, ...lost]
  if (!isPartly || !was === !is || !clause) return whole ? [whole] : []
  const joint = clause.closest((around) => LOGICAL.has(around.children[1]?.type ?? ''))?.children[1]?.type
  const isAlternative = joint === '||' || joint === 'or'
  const [headline, partial] = is
    ? isAlternative
      ? [
          `adds the alternative ${is} to a condition`,
          told(b, CHECK.weight, undefined, `Adds the alternative ${is} to a condition`),
        ]
      : [`also checks ${is}`, told(b, CHECK.weight, undefined, `Also checks ${is}`)]
    : [
        `drops ${isAlternative ? 'the alternative ' : ''}${was} from a condition`,
        {
          ...told(a, CHECK.weight, isAlternative ? `Had the alternative ${was} in a condition` : `Also checked ${was}`),
          side: 'old' as const,
        },
      ]
  const isLegible = whole && !`${whole.before} ${whole.after}`.includes('…')
  return [
    {
      ...(isLegible ? whole : partial),
      headlines: [headline],
      gains: is ? clause.text : undefined,
      loses: is ? undefined : clause.text,
    },
  ]
}

function clausesOf(node: Syntax): Syntax[] {
  const inner = bare(node)
  return LOGICAL.has(inner.children[1]?.type ?? '') && inner.parts.length > 1 ? inner.parts.flatMap(clausesOf) : [inner]
}

function operatorsOf(node: Syntax): string {
  return node.children.flatMap((child) => (child.isNamed || /^[,;]$/.test(child.type) ? [] : child.type)).join()
}

function replaced(a: Syntax, b: Syntax, { past, present, tail = '', weight }: Wording): Difference[] {
  const [before, after] = keyOf(a) === keyOf(b) ? [] : (contrast(a, b) ?? [])
  if (!before || !after) return []
  const difference = told(b, weight, `${past} ${before}${tail}`, `${present} ${after}${tail}`)
  const swap = before.length + after.length <= LONGEST_SWAP ? [`${difference.headlines[0]} instead of ${before}`] : []
  const [was = [], is = []] = [a, b].map((node) => keyOf(node).split('\x01'))
  const gist = [
    was.filter((word) => !is.includes(word)),
    is.filter((word) => !was.includes(word)),
    is.length - was.length,
  ]
  return [
    {
      ...difference,
      headlines: [...swap, ...difference.headlines.map((text) => `now ${text}`)],
      gist: JSON.stringify(gist),
      ...(present === CHECK.present && { gains: b.text, loses: a.text }),
    },
  ]
}

function told({ line, endLine }: Syntax, weight: number, before: Prose | undefined, after?: Prose): Difference {
  return { before, after, headlines: after ? [uncapitalized(after)] : [], side: 'new', line, endLine, weight }
}
