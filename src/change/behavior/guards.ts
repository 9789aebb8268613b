import { code, type Prose } from '../../base/prose.ts'
import { read } from '../../code/language.ts'
import type { Statement } from '../../code/statements.ts'
import type { Syntax } from '../../code/syntax.ts'
import { bare, conditionExcerpt, excerpt } from './excerpt.ts'

/** A statement that holds another, and the branch in which it does. */
export interface Guard {
  holder: Statement
  branch: Statement['branch']
  /** The statement that it holds directly. */
  held?: Statement
}

export const CUT_SHORT = 'among other conditions'
export const LAST_ELSE = 'when no earlier branch applies'

const LONGEST_SETTING = 110

/** What stands around a statement, the nearest first. */
export function guardsOf(held: Statement): Guard[] {
  const { parent, branch } = held
  return parent ? [{ holder: parent, branch, held }, ...guardsOf(parent)] : []
}

export function isConditional({ kind }: Statement): boolean {
  return kind === 'if' || kind === 'unless'
}

/** Such as "when `ready`". Nothing for a holder that has no bearing on whether or how the code runs. */
export function wordsFor({ holder, branch, held }: Guard): Prose | undefined {
  const { kind, subject } = holder
  if (branch === 'closure') return held && closureWords(holder, held)
  const resource = kind === 'with' ? /^(?:\w+ )?(\w+) = /.exec(subject?.text ?? '')?.[1] : undefined
  const what = resource ? code(resource) : subject && conditionExcerpt(subject) + filterOf(holder)
  if (branch === 'value') return undefined
  if (kind === 'catch') return `on catching ${what ?? 'an error'}`
  if (kind === 'finally') return `in ${code(holder.node.children[0]?.text ?? 'finally')}`
  if (!what) return undefined
  if (isConditional(holder) && branch === 'otherwise' && held && !isElseIf(held) && endsChain(holder)) return LAST_ELSE
  if (isConditional(holder)) return `${(kind === 'if') === (branch === 'body') ? 'when' : 'unless'} ${what}`
  if (branch === 'otherwise') return undefined
  if (kind === 'case') {
    const tested = holder.parent?.kind === 'switch' && holder.parent.subject && excerpt(bare(holder.parent.subject), 40)
    if (/^(_\w*|default)$/.test(subject?.text ?? ''))
      return tested ? `when ${tested} matches no other case` : 'in the default case'
    return tested && !tested.includes('…') ? `when ${tested} matches ${what}` : `in the case ${what}`
  }
  if (kind === 'for') return `in a loop over ${what}`
  if (kind === 'while') return what.length > 42 || /^`(true|True|1)`$/.test(what) ? 'in a loop' : `in a loop on ${what}`
  if (kind === 'lock') return `while it holds ${what}`
  return kind === 'with' ? `within ${what}` : undefined
}

function isElseIf(statement: Statement): boolean {
  return statement.branch === 'otherwise' && /^el(se ?|s)?if\b/.test(statement.node.text)
}

/** Where a grammar lays a chain out flat, its last `else` hangs on the first condition, though others lie between. */
function endsChain({ children }: Statement): boolean {
  return children.some(isElseIf)
}

export function filterOf({ filter }: Statement): Prose {
  return filter ? ` ${excerpt(filter, 50)}` : ''
}

/** Nothing for the one function that a constant wraps, as in `const onKey = batched(() => …)`. */
function closureWords(holder: Statement, held: Statement): Prose | undefined {
  const { closures, entries, calls } = holder.node.source.language
  const closureOf = ({ node }: Statement): Syntax | undefined => node.closest((around) => read(closures, around))
  const closure = closureOf(held)
  if (!closure) return 'in a callback'
  if (closure === holder.subject) {
    if (holder.kind === 'return') return 'in the function that it returns'
    if (holder.target) return `in ${excerpt(holder.target, 40)}`
  }
  const name = (closure.parent && read(entries, closure.parent)?.key) ?? closure.field('name')
  if (name) return `in ${excerpt(name, 40)}`
  if (holder.node === holder.subject && holder.target && holder.children.every((child) => closureOf(child) === closure))
    return undefined
  const callee = closure.closest((around) => read(calls, around))
  const calleeName = callee && holder.node.contains(callee) ? read(calls, callee)?.name : undefined
  return calleeName ? `in a callback to ${code(calleeName.text)}` : 'in a callback'
}

/** The branches and the closure that a statement stands in, without which a sentence about it would claim too much. */
export function settingOf(statement: Statement): Prose {
  const guards = guardsOf(statement)
  // An `else if` is told by its own condition.
  const telling = guards.filter(({ holder, branch }, index) => {
    const inner = guards[index - 1]?.holder
    return branch !== 'closure' && holder.kind !== 'with' && !(branch === 'otherwise' && inner && isConditional(inner))
  })
  // An outer case that only gives a value a name decides nothing.
  const [nearest, next, ...outer] = telling
    .filter(
      ({ holder }, index) => index === 0 || !(holder.kind === 'case' && /^[a-z_]\w*$/.test(holder.subject?.text ?? '')),
    )
    .flatMap((guard) => wordsFor(guard) ?? [])
  const fits = nearest && next && nearest.length + next.length <= LONGEST_SETTING
  const isConjunction = nearest?.startsWith('when ') && next?.startsWith('when ')
  const both = fits && isConjunction ? `${next} and ${nearest.slice('when '.length)}` : `${nearest}, ${next}`
  const closure = guards.find(({ branch }) => branch === 'closure')
  const isCut = [fits ? undefined : next, ...outer].some((words) => words && /^(when|unless) /.test(words))
  return [fits ? both : nearest, isCut && CUT_SHORT, closure && wordsFor(closure)]
    .flatMap((words) => (words ? ` ${words}` : []))
    .join(',')
}
