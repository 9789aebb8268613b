import { diffArrays } from 'diff'
import { only } from '../../base/collections.ts'
import { code, list, type Prose, uncapitalized } from '../../base/prose.ts'
import { read } from '../../code/language.ts'
import type { Statement } from '../../code/statements.ts'
import type { Syntax } from '../../code/syntax.ts'
import { keyOf } from '../../code/tokens.ts'
import { type Difference, WEIGHT } from './difference.ts'
import { contrast, excerpt } from './excerpt.ts'

const LOGICAL = new Set(['&&', '||', 'and', 'or'])
const CONDITIONAL = new Set(['if', 'unless', 'while'])
const MOST_EDITS = 50

interface Wording {
  past: Prose
  present: Prose
  tail?: Prose
  /** Where something within the expression is, as in "its result". */
  place?: Prose
  weight: number
}

/** How the heads of two like statements differ, each told at the smallest expression that has a meaning of its own. */
export function compareHeads(old: Statement, now: Statement): Difference[] {
  if (!old.subject || !now.subject) return []
  if (CONDITIONAL.has(now.kind)) return replaced(old.subject, now.subject, CHECK)
  const isOwn = (node: Syntax): boolean => !old.holes.has(node) && !now.holes.has(node)
  const wording = wordingOf(now)
  const isSameTarget = keyOf(old.target) === keyOf(now.target)
  return wording && isSameTarget ? compare(old.subject, now.subject, isOwn, [old.subject, now.subject, wording]) : []
}

const CHECK: Wording = { past: 'Checked', present: 'Checks', weight: WEIGHT.condition }

function wordingOf({ kind, target, operator }: Statement): Wording | undefined {
  if (kind === 'return') return { past: 'Returned', present: 'Returns', place: 'its result', weight: WEIGHT.exit }
  if (kind === 'throw') return { past: 'Failed with', present: 'Fails with', weight: WEIGHT.exit }
  if (kind === 'for') return { past: 'Looped over', present: 'Loops over', weight: WEIGHT.call }
  if (kind === 'catch') return { past: 'Caught', present: 'Catches', weight: WEIGHT.exit }
  if (kind === 'do') return { past: 'Ran', present: 'Runs', weight: WEIGHT.call }
  return kind === 'assign' && target && /^:?=$/.test(operator ?? '=') ? setting(target) : undefined
}

function setting(target: Syntax): Wording {
  return {
    past: `Set ${excerpt(target, 40)} to`,
    present: `Sets ${excerpt(target, 40)} to`,
    place: excerpt(target, 40),
    weight: WEIGHT.value,
  }
}

/** `frame` is the nearest pair of nodes around these that can be put into words. */
function compare(
  a: Syntax,
  b: Syntax,
  isOwn: (node: Syntax) => boolean,
  frame: [Syntax, Syntax, Wording],
): Difference[] {
  if (keyOf(a) === keyOf(b) || !isOwn(a) || !isOwn(b)) return []
  const { language } = b.source
  const isAlike = a.type === b.type && a.parts.length > 0 && operatorsOf(a) === operatorsOf(b)
  const call = b.parent && (read(language.calls, b) ?? read(language.calls, b.parent))
  const isList = b.children.length > 1 && /^[([{]$/.test(b.children[0]?.type ?? '') && !language.blocks.includes(b.type)
  if (a.type === b.type && (isList || call?.kind === 'render') && a.parts.length !== b.parts.length) {
    const resized = compareLists(a, b, call?.name, frame[2].place)
    if (resized) return resized
  }
  if (!isAlike || a.parts.length !== b.parts.length || language.strings.includes(b.type)) return replaced(...frame)
  return b.parts.flatMap((part, index) => {
    const before = a.parts[index] ?? part
    const { place, weight } = frame[2]
    const item =
      isList && !call && place ? { past: 'Had', present: 'Has', tail: ` in ${place}`, place, weight } : undefined
    const wording = roleOf(part, before, b) ?? item
    return compare(before, part, isOwn, wording ? [before, part, wording] : frame)
  })
}

/** What a part means to the node that holds it. */
function roleOf(part: Syntax, before: Syntax, holder: Syntax): Wording | undefined {
  const { language } = holder.source
  const isGuard = part === holder.children[0] && /^(&&|and)$/.test(holder.children[1]?.type ?? '')
  if (isGuard || holder.field('condition') === part) return CHECK
  const entry = read(language.entries, holder)
  const oldKey = before.parent && read(language.entries, before.parent)?.key
  if (entry?.key && entry.value === part && keyOf(entry.key) === keyOf(oldKey)) return setting(entry.key)
  const call = holder.parent && read(language.calls, holder.parent)
  const oldCall = before.parent?.parent && read(language.calls, before.parent.parent)
  if (!call?.name || !call.arguments.includes(part) || call.name.text !== oldCall?.name?.text) return undefined
  return {
    past: 'Passed',
    present: 'Passes',
    tail: ` to ${code(call.name.text)}`,
    place: `what it passes to ${code(call.name.text)}`,
    weight: WEIGHT.call,
  }
}

/** Items that a list only gained, or only lost. */
function compareLists(
  a: Syntax,
  b: Syntax,
  callee: Syntax | undefined,
  place: Prose | undefined,
): Difference[] | undefined {
  const runs = diffArrays(a.parts, b.parts, { comparator: (x, y) => keyOf(x) === keyOf(y), maxEditLength: MOST_EDITS })
  const [gained, lost] = [runs?.filter((run) => run.added) ?? [], runs?.filter((run) => run.removed) ?? []]
  if (gained.length > 0 === lost.length > 0 || !(callee ?? place)) return undefined
  const items = [...gained, ...lost].flatMap((run) => run.value)
  const what = list(
    items.map((item) => excerpt(item, 50)),
    3,
  )
  const line = items[0]?.line ?? b.line
  const to = callee && ` to ${code(callee.text)}`
  if (gained.length > 0)
    return [
      { after: to ? `Also passes ${what}${to}` : `Adds ${what} to ${place}`, side: 'new', line, weight: WEIGHT.call },
    ]
  const headline = to ? `no longer passes ${what}${to}` : `drops ${what} from ${place}`
  return [
    {
      before: to ? `Also passed ${what}${to}` : `Had ${what} in ${place}`,
      headline,
      side: 'old',
      line,
      weight: WEIGHT.call,
    },
  ]
}

function operatorsOf(node: Syntax): string {
  return node.children.flatMap((child) => (child.isNamed || /^[,;]$/.test(child.type) ? [] : child.type)).join()
}

function replaced(a: Syntax, b: Syntax, { past, present, tail = '', weight }: Wording): Difference[] {
  const [before, after] = keyOf(a) === keyOf(b) ? [] : (contrast(a, b) ?? [])
  if (!before || !after) return []
  const clause =
    LOGICAL.has(b.children[1]?.type ?? '') && b.parts.length === 2
      ? only(b.parts.filter((part) => keyOf(part) !== keyOf(a)))
      : undefined
  const isSwap = !clause && before.length + after.length < 60 && !/^(Sets|Checks)/.test(present)
  const headline = isSwap
    ? uncapitalized(`${present} ${after}${tail}, not ${before}`)
    : clause && present === CHECK.present
      ? `also checks ${excerpt(clause)}`
      : uncapitalized(`${present} ${after}${tail}`)
  return [
    {
      before: `${past} ${before}${tail}`,
      after: `${present} ${after}${tail}`,
      headline,
      side: 'new',
      line: b.line,
      weight,
    },
  ]
}
