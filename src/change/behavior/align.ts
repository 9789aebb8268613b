import { diffArrays } from 'diff'
import { maxBy } from '../../base/collections.ts'
import { flatten, type Statement } from '../../code/statements.ts'

export interface Alignment {
  /** The outermost statements that only one side has. */
  removed: Statement[]
  added: Statement[]
  /** Pairs whose heads differ. */
  edited: [Statement, Statement][]
}

const LEAST_LIKENESS = 0.55
/** Past this many edits in one block, the function was rewritten, and pairing its statements says nothing. */
const MOST_EDITS = 200

export function align(
  before: Statement[],
  after: Statement[],
  into: Alignment = { removed: [], added: [], edited: [] },
): Alignment {
  const runs = diffArrays(before.map(deepKey), after.map(deepKey), { maxEditLength: MOST_EDITS })
  const at = { old: 0, new: 0 }
  let olds: Statement[] = []
  for (const { added, removed, count } of runs ?? []) {
    if (removed) olds = before.slice(at.old, at.old + count)
    else {
      pairUp(olds, added ? after.slice(at.new, at.new + count) : [], into)
      olds = []
    }
    if (!added) at.old += count
    if (!removed) at.new += count
  }
  pairUp(olds, [], into)
  return into
}

export function deepKey(statement: Statement): string {
  return flatten([statement])
    .map(({ key, branch }, index) => (index > 0 ? branch : '') + key)
    .join('\n')
}

/** Pairs like statements within one edit, in order. */
function pairUp(olds: Statement[], news: Statement[], into: Alignment): void {
  let next = 0
  for (const old of olds) {
    const now = maxBy(news.slice(next), (each) => likeness(old, each))
    if (!now || likeness(old, now) < LEAST_LIKENESS) {
      into.removed.push(old)
      continue
    }
    into.added.push(...news.slice(next, news.indexOf(now)))
    next = news.indexOf(now) + 1
    if (old.key !== now.key) into.edited.push([old, now])
    align(old.children, now.children, into)
  }
  into.added.push(...news.slice(next))
}

function likeness(old: Statement, now: Statement): number {
  if (old.kind !== now.kind) return 0
  const [a, b] = [old, now].map((statement) => new Set(deepKey(statement).match(/\w+/g)))
  const overlap = a && b ? (2 * [...a].filter((word) => b.has(word)).length) / (a.size + b.size) : 0
  const isSameSlot =
    old.key === now.key || old.kind === 'return' || (old.target && old.target.text === now.target?.text)
  return overlap + (isSameSlot ? LEAST_LIKENESS : 0)
}
