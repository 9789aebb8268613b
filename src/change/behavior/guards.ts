import type { Prose } from '../../base/prose.ts'
import { read } from '../../code/language.ts'
import type { Statement } from '../../code/statements.ts'
import { bare, excerpt } from './excerpt.ts'

/** A statement that holds another, and the branch in which it does. */
export interface Guard {
  holder: Statement
  branch: Statement['branch']
}

const LONGEST_SETTING = 110

/** What stands around a statement, the nearest first. */
export function guardsOf({ parent, branch }: Statement): Guard[] {
  return parent ? [{ holder: parent, branch }, ...guardsOf(parent)] : []
}

export function isConditional({ kind }: Statement): boolean {
  return kind === 'if' || kind === 'unless'
}

/** Such as "when `ready`". Nothing for a holder that has no bearing on whether or how the code runs. */
export function wordsFor({ holder, branch }: Guard): Prose | undefined {
  const { kind, subject, target, node } = holder
  const what = subject && excerpt(bare(subject))
  if (branch === 'closure') {
    const isReturned = kind === 'return' && subject && read(node.source.language.closures, subject)
    return isReturned ? 'in the function that it returns' : `in ${target ? excerpt(target, 40) : 'a callback'}`
  }
  if (branch === 'value') return undefined
  if (kind === 'catch') return `on catching ${what ?? 'an error'}`
  if (kind === 'finally') return 'in `finally`'
  if (!what) return undefined
  if (isConditional(holder)) return `${(kind === 'if') === (branch === 'body') ? 'when' : 'unless'} ${what}`
  if (branch === 'otherwise') return undefined
  if (kind === 'case') {
    const tested = holder.parent?.kind === 'switch' && holder.parent.subject && excerpt(bare(holder.parent.subject), 40)
    if (/^(_\w*|default)$/.test(subject?.text ?? ''))
      return tested ? `when ${tested} matches no other case` : 'in the default case'
    return tested && !tested.includes('…') ? `when ${tested} matches ${what}` : `in the case ${what}`
  }
  if (kind === 'for') return `in a loop over ${what}`
  if (kind === 'while') return 'in a loop'
  if (kind === 'lock') return `while it holds ${what}`
  return kind === 'with' ? `within ${what}` : undefined
}

/** The branches and the closure that a statement stands in, without which a sentence about it would claim too much. */
export function settingOf(statement: Statement): Prose {
  const guards = guardsOf(statement)
  // An `else if` is told by its own condition.
  const telling = guards.filter(({ branch }, index) => {
    const inner = guards[index - 1]?.holder
    return branch !== 'closure' && !(branch === 'otherwise' && inner && isConditional(inner))
  })
  // An outer case that only gives a value a name decides nothing.
  const [nearest, next] = telling
    .filter(
      ({ holder }, index) => index === 0 || !(holder.kind === 'case' && /^[a-z_]\w*$/.test(holder.subject?.text ?? '')),
    )
    .flatMap((guard) => wordsFor(guard) ?? [])
  const fits = nearest && next && nearest.length + next.length <= LONGEST_SETTING
  const isConjunction = nearest?.startsWith('when ') && next?.startsWith('when ')
  const both = fits && isConjunction ? `${next} and ${nearest.slice('when '.length)}` : `${nearest}, ${next}`
  const closure = guards.find(({ branch }) => branch === 'closure')
  return [fits ? both : nearest, closure && wordsFor(closure)].flatMap((words) => (words ? ` ${words}` : [])).join(',')
}
