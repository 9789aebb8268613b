import type { Prose } from '../../base/prose.ts'
import { read } from '../../code/language.ts'
import type { Statement } from '../../code/statements.ts'
import type { Syntax } from '../../code/syntax.ts'
import { excerpt } from './excerpt.ts'

const VERBS = {
  call: ['Calls', 'Called'],
  run: ['Runs', 'Ran'],
  set: ['Sets', 'Set'],
  define: ['Defines', 'Defined'],
  return: ['Returns', 'Returned'],
  throw: ['Throws', 'Threw'],
  raise: ['Raises', 'Raised'],
  assert: ['Asserts', 'Asserted'],
  defer: ['Defers', 'Deferred'],
  check: ['Checks', 'Checked'],
  loop: ['Loops', 'Looped'],
  branch: ['Branches', 'Branched'],
  handle: ['Handles', 'Handled'],
  catch: ['Catches', 'Caught'],
} as const

export interface Phrase {
  verb: keyof typeof VERBS
  rest: Prose
}

export function present({ verb, rest }: Phrase): Prose {
  return `${VERBS[verb][0]} ${rest}`
}

export function past({ verb, rest }: Phrase): Prose {
  return `${VERBS[verb][1]} ${rest}`
}

export function isExit(statement: Statement | undefined): boolean {
  return statement?.kind === 'return' || statement?.kind === 'throw'
}

export function bodyOf(statement: Statement): Statement[] {
  return statement.children.filter((child) => child.branch === 'body')
}

/** What a statement does, or nothing where no rule fits. One that holds others is told by the most telling of them. */
export function phraseOf(statement: Statement): Phrase | undefined {
  const { kind, subject, target, node } = statement
  const what = subject && excerpt(subject)
  const body = bodyOf(statement)
  const main = isExit(body.at(-1)) ? body.at(-1) : body.length === 1 ? body[0] : undefined
  const inner = main && bodyOf(main).length === 0 ? phraseOf(main) : undefined
  const around = (words: Prose): Phrase | undefined => inner && { ...inner, rest: `${inner.rest} ${words}` }
  switch (kind) {
    case 'if':
    case 'unless':
      return what
        ? (around(`${kind === 'if' ? 'when' : 'unless'} ${what}`) ?? { verb: 'check', rest: what })
        : undefined
    case 'for':
      return what ? (around(`in a loop over ${what}`) ?? { verb: 'loop', rest: `over ${what}` }) : undefined
    case 'while':
      return what ? { verb: 'loop', rest: `on ${what}` } : undefined
    case 'switch':
      return what ? { verb: 'branch', rest: `on ${what}` } : undefined
    case 'case':
      return what ? (around(`for ${what}`) ?? { verb: 'handle', rest: what }) : undefined
    case 'with':
    case 'lock':
      return what ? around(`${kind === 'lock' ? 'while it holds' : 'within'} ${what}`) : undefined
    case 'try': {
      const handler = body.find((child) => child.kind === 'catch')
      return handler && phraseOf(handler)
    }
    case 'catch':
      return { verb: 'catch', rest: what ?? 'errors' }
    case 'return':
      return { verb: 'return', rest: what ?? 'early' }
    case 'throw':
      return what ? { verb: node.text.startsWith('raise') ? 'raise' : 'throw', rest: what } : undefined
    case 'assert':
    case 'defer':
      return what ? { verb: kind, rest: what } : undefined
    case 'jump':
      return { verb: 'run', rest: excerpt(node) }
    case 'assign':
      if (!subject || !target || statement.children.some((child) => child.branch === 'value')) return undefined
      if (statement.operator && !/^:?=$/.test(statement.operator)) return { verb: 'run', rest: excerpt(node) }
      if (read(node.source.language.closures, subject)) return { verb: 'define', rest: excerpt(target) }
      return { verb: 'set', rest: `${excerpt(target, 40)} to ${what}` }
    case 'do':
      return subject && what && holdsCall(subject) ? { verb: 'call', rest: what } : undefined
    default:
      return undefined
  }
}

function holdsCall(node: Syntax): boolean {
  const isCall = (each: Syntax): boolean => read(each.source.language.calls, each) !== undefined
  return isCall(node) || (node.parts.length === 1 && node.parts.some(isCall))
}

/** The branch or closure that a statement stands in, without which a sentence about it would claim too much. */
export function settingOf(statement: Statement): Prose {
  const { parent, branch } = statement
  const isBranch = parent?.subject && (parent.kind === 'if' || parent.kind === 'unless') && branch === 'body'
  const condition =
    isBranch && parent.subject ? `, ${parent.kind === 'if' ? 'when' : 'unless'} ${excerpt(parent.subject, 50)}` : ''
  let inner: Statement | undefined = statement
  while (inner && inner.branch !== 'closure') inner = inner.parent
  const holder = inner?.parent
  if (!holder) return condition
  if (holder.kind === 'return' && holder.subject && read(holder.node.source.language.closures, holder.subject))
    return condition
  const named = holder.target && excerpt(holder.target, 40)
  return `${condition}, in ${named ?? 'a callback'}`
}
