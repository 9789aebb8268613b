import { diffArrays } from 'diff'
import { mapPair, unique } from '../../base/collections.ts'
import { code, list, type Prose } from '../../base/prose.ts'
import { read } from '../../code/language.ts'
import type { Statement } from '../../code/statements.ts'
import type { Syntax } from '../../code/syntax.ts'
import { keyOf } from '../../code/tokens.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { bare, excerpt } from './excerpt.ts'
import { guardsOf, wordsFor } from './guards.ts'
import { bodyOf, callIn, isConstruction, isFailure, isLocal, isLogging, labelOf } from './phrases.ts'
import { compareAwaits, compareCalls, compareMarkup } from './calls.ts'
import { compareClauses, compareConditions } from './conditions.ts'
import { CHECK, type Frame, type IsOwn, replaced, told, type Wording } from './wording.ts'

const CONDITIONAL = new Set(['if', 'unless', 'while'])
const MOST_EDITS = 50

/** How the heads of two like statements differ, each told at the smallest expression that has a meaning of its own. */
export function compareHeads(old: Statement, now: Statement): Difference[] {
  if (!old.subject || !now.subject) return []
  if (now.kind === 'case')
    return replaced(old.subject, now.subject, { past: 'Matched', present: 'Matches', weight: WEIGHT.result })
  if (CONDITIONAL.has(now.kind) && isTurnedRound(old, now)) return []
  if (CONDITIONAL.has(now.kind))
    return compareConditions(bare(old.subject), bare(now.subject)).map((each) => placed(each, now))
  const isOwn: IsOwn = (node) => !old.holes.has(node) && !now.holes.has(node)
  // Its statements are compared one by one.
  if (now.kind === 'assign' && read(now.node.source.language.closures, now.subject)) return []
  const [oldOperator, newOperator] = [old, now].map(({ operator = '=' }) => operator.replace(':=', '='))
  if (oldOperator !== newOperator)
    return replaced(old.node, now.node, { past: 'Ran', present: 'Runs', weight: WEIGHT.call })
  if (isConstruction(old) || isConstruction(now))
    return replaced(old.node, now.node, { past: 'Ran', present: 'Runs', weight: WEIGHT.value })
  // In `a = b = 1`, the value is not `b = 1`.
  if ([old.subject, now.subject].some(({ type }) => type.startsWith('assignment'))) return []
  const isSameTarget = keyOf(old.target) === keyOf(now.target) || now.kind !== 'assign'
  // A statement that sets something else can still be compared by what it passes on.
  const wording = isSameTarget ? wordingOf(now, old) : { past: 'Used', present: 'Uses', weight: WEIGHT.detail }
  return wording ? compare(old.subject, now.subject, isOwn, [old.subject, now.subject, wording]) : []
}

/** A condition that is negated while its branch becomes another decides the same as before. */
function isTurnedRound(old: Statement, now: Statement): boolean {
  const [before = '', after = ''] = [old, now].map(
    ({ subject }) =>
      subject &&
      keyOf(bare(subject))
        .replace(/[!=]==?/g, '=')
        .replace(/<=|>=/, (sign) => (sign === '<=' ? '>' : '<'))
        .replace(/^(!|not)\W/, ''),
  )
  const [oldBody, newBody] = [old, now].map((statement) =>
    bodyOf(statement)
      .map(({ headKey }) => headKey())
      .join(),
  )
  const isNegative = ({ subject }: Statement): boolean => /!|\bnot\b|[<>]=/.test(subject?.text ?? '')
  return before === after && isNegative(old) !== isNegative(now) && oldBody !== newBody
}

/** Names what the condition guards, where a title has room. */
function placed(difference: Difference, { children }: Statement): Difference {
  const call = children.find(
    ({ kind, branch, subject }) =>
      branch === 'body' && kind === 'do' && subject && callIn(subject) && !isLogging(subject),
  )
  const located = difference.headlines.flatMap((text) =>
    call && text.endsWith(' a condition')
      ? `${text.slice(0, -'a condition'.length)}the condition for ${labelOf(call)}`
      : [],
  )
  return { ...difference, headlines: [...located, ...difference.headlines] }
}

function wordingOf(statement: Statement, old: Statement): Wording | undefined {
  const { kind, target, operator } = statement
  const [was, is] = [old, statement].map(
    (each) => guardsOf(each).flatMap((guard) => (guard.branch === 'closure' && wordsFor(guard)) || [])[0],
  )
  if (kind === 'return' && !was !== !is) return undefined
  const closure = was === is ? is : 'in a callback'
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
  if (wording) return compare(before, part, isOwn, [before, part, wording])
  // What a method is called on is not in the result.
  const { members, calls } = part.source.language
  const isReceiver = part.parent && (read(members, part.parent) ?? read(calls, part.parent))?.receiver === part
  return compare(
    before,
    part,
    isOwn,
    isReceiver && frame[2].place ? [frame[0], frame[1], { ...frame[2], place: 'a list' }] : frame,
  )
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
  const [olds, news] = mapPair([a, b], ({ parts }) => parts.filter(isTelling))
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
  const [was, is] = [unique(lost, keyOf), unique(gained, keyOf)].map((items) =>
    list(
      items.map((item) =>
        excerpt(item, items.length > 1 && unique(items, (each) => excerpt(each, 50)).length < items.length ? 90 : 50),
      ),
      3,
    ),
  )
  const [at, where] = [gained[0] ?? lost[0], callee ? ` to ${callee}` : ` in ${place}`]
  if (!at || was === is) return []
  const gist = [...lost, ...gained].map(keyOf).join()
  if (was && is) {
    const [past, present] = callee ? ['Passed', 'Passes'] : ['Had', 'Has']
    const headlines = [
      `${present.toLowerCase()} ${is}${where} instead of ${was}`,
      `changes ${callee ? `what it passes to ${callee}` : place}`,
    ]
    return [{ ...told(at, WEIGHT.call, `${past} ${was}${where}`, `${present} ${is}${where}`), headlines, gist }]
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

function operatorsOf(node: Syntax): string {
  return node.children.flatMap((child) => (child.isNamed || /^[,;]$/.test(child.type) ? [] : child.type)).join()
}
