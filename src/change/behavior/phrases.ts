import { unique } from '../../base/collections.ts'
import { code, list, type Prose } from '../../base/prose.ts'
import { read } from '../../code/language.ts'
import { flatten, type Statement } from '../../code/statements.ts'
import type { Syntax } from '../../code/syntax.ts'
import { bare, excerpt } from './excerpt.ts'
import { isErrorRelay } from './pair-statements.ts'
import { filterOf, guardsOf, settingOf, wordsFor } from './guards.ts'

const VERBS = {
  call: ['Calls', 'Called'],
  'may call': ['May call', 'Could call'],
  run: ['Runs', 'Ran'],
  set: ['Sets', 'Set'],
  get: ['Gets', 'Got'],
  go: ['Goes', 'Went'],
  define: ['Defines', 'Defined'],
  build: ['Builds', 'Built'],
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
  skip: ['Skips', 'Skipped'],
  leave: ['Leaves', 'Left'],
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

/** Whether it ends the function with an error, thrown or returned. */
export function isFailure({ kind, subject }: Statement): boolean {
  const text = subject?.text ?? ''
  if (kind === 'return')
    return /\b(\w*Errorf|errors\.New|Err[A-Z]\w+)\b|^(Err\(|\{:error\b|Promise\.reject\()/.test(text)
  return kind === 'throw' || (kind === 'do' && /^(panic!?|bail!|abort)\(/.test(text))
}

export function bodyOf(statement: Statement): Statement[] {
  return statement.children.filter((child) => child.branch === 'body')
}

/** What a statement does, or nothing where no rule fits. One that holds others is told by the most telling of them. */
export function phraseOf(statement: Statement): Phrase | undefined {
  const body = bodyOf(statement)
  const main = isExit(body.at(-1)) ? body.at(-1) : body.length === 1 ? body[0] : undefined
  const inner = main && bodyOf(main).length === 0 ? headOf(main) : undefined
  const words = inner && statement.kind !== 'catch' && wordsFor({ holder: statement, branch: 'body' })
  if (inner && words) return { ...inner, rest: `${inner.rest} ${words}` }
  const exit = flatten(body).find(
    (each) =>
      isExit(each) &&
      !isErrorRelay(each.parent?.subject?.text) &&
      guardsOf(each).every(({ branch }) => branch !== 'closure'),
  )
  const leaving = exit && statement.kind !== 'try' && headOf(exit)
  if (leaving) return { ...leaving, rest: leaving.rest + settingOf(exit) }
  const calls = flatten(body).filter(isPlainCall)
  const called = list(unique(calls.map(labelOf)), 3)
  const setting = called && statement.kind !== 'catch' && wordsFor({ holder: statement, branch: 'body' })
  if (setting)
    return {
      verb: calls.every(({ parent }) => parent === statement) ? 'call' : 'may call',
      rest: `${called} ${setting}`,
    }
  const handler = statement.kind === 'try' ? body.find((child) => child.kind === 'catch') : undefined
  return headOf(handler ?? statement)
}

function isPlainCall({ kind, subject }: Statement): boolean {
  const name = subject && (kind === 'do' || kind === 'assign') ? callIn(subject)?.name?.text : undefined
  return name !== undefined && !/^(append|push|len|add|get|make)$/.test(name)
}

/** What a statement does, those that it holds aside. */
export function headOf(statement: Statement): Phrase | undefined {
  const { kind, subject, node } = statement
  const what = subject && excerpt(kind === 'return' ? subject : bare(subject)) + filterOf(statement)
  const told = (verb: Phrase['verb'], before = ''): Phrase | undefined =>
    what ? { verb, rest: before + what } : undefined
  switch (kind) {
    case 'if':
    case 'unless':
      return told('check')
    case 'for':
      return told('loop', 'over ')
    case 'while':
      return told('loop', 'on ')
    case 'switch':
      return told('branch', 'on ')
    case 'case':
      return told('handle', 'the case ')
    case 'catch':
      return { verb: 'catch', rest: what ?? 'errors' }
    case 'return':
      return holdsBranches(statement) ? undefined : { verb: 'return', rest: what ?? 'early' }
    case 'throw':
      return told(node.text.startsWith('raise') ? 'raise' : 'throw')
    case 'assert':
    case 'defer':
      return told(kind)
    case 'jump':
      return jump(statement)
    case 'assign':
      return assignment(statement)
    case 'do':
      return subject && callIn(subject) ? told('call') : undefined
    default:
      return undefined
  }
}

function jump(statement: Statement): Phrase {
  const word = statement.node.text.replace(/;$/, '')
  const around = guardsOf(statement).find(({ holder }) => /^(for|while|switch)$/.test(holder.kind))?.holder.kind
  // An item on which work was just done is not skipped.
  const isAfterWork = statement.parent?.children.some(
    (each) => each !== statement && each.branch === statement.branch && !(each.subject && isLogging(each.subject)),
  )
  if (word === 'continue' || word === 'next')
    return isAfterWork ? { verb: 'go', rest: 'on to the next item' } : { verb: 'skip', rest: 'the item' }
  return word === 'break' && around && around !== 'switch'
    ? { verb: 'leave', rest: 'the loop' }
    : { verb: 'run', rest: code(word) }
}

function assignment(statement: Statement): Phrase | undefined {
  const { subject, target, operator, node } = statement
  if (!subject || !target || holdsBranches(statement)) return undefined
  if (operator && !/^:?=$/.test(operator)) return { verb: 'run', rest: excerpt(node).replace(/;(`+)$/, '$1') }
  if (isConstruction(statement)) return { verb: 'build', rest: `${excerpt(target, 40)} with ${excerpt(subject)}` }
  if (read(node.source.language.closures, subject)) return { verb: 'define', rest: excerpt(target) }
  const callee = callIn(subject)
  if (isLocal(target) && callee && !/^(append|_?[A-Z]\w*)$/.test(callee.receiver ? '' : (callee.name?.text ?? '')))
    return { verb: 'get', rest: `${excerpt(target, 40)} from ${excerpt(subject)}` }
  return { verb: 'set', rest: `${excerpt(target, 40)} to ${excerpt(subject)}` }
}

/** In C++'s `string text(start, length)`, what follows the name is no value. */
export function isConstruction({ subject }: Statement): boolean {
  return subject?.type === 'argument_list'
}

function holdsBranches({ children }: Statement): boolean {
  return children.some((child) => child.branch === 'value')
}

/** A plain variable or a pattern, not a field or an element. */
export function isLocal(target: Syntax): boolean {
  return !/\w[.[]|->|::|^[@*]/.test(target.text)
}

/** The name of what an expression calls, past an `await` or a `?`. */
export function callIn(node: Syntax): { name?: Syntax; receiver?: Syntax } | undefined {
  const [inner, second] = node.parts
  const { calls } = node.source.language
  return read(calls, node) ?? (inner && !second && !/^[-!&*[{]/.test(node.text) ? read(calls, inner) : undefined)
}

/** The shortest way to point at a statement. */
export function labelOf({ subject, target, kind, node }: Statement): Prose {
  const call = subject && /^(do|assign|return|throw)$/.test(kind) ? callIn(subject) : undefined
  if (!call?.name) return excerpt(kind === 'assign' && target && node.text.length > 40 ? target : node, 40)
  const receiver = call.receiver?.text.match(/^(?:[\w$@]+(?:\.|->|::))*([\w$@]+)$/)?.[1]
  const isOwn = receiver === undefined || /^\d/.test(receiver) || node.source.language.self.includes(receiver)
  return code(isOwn ? call.name.text : `${receiver}.${call.name.text}`)
}

const LOGGING =
  /^[\w$.>:-]*\b_?(log(ger)?|console|fmt\.F?[pP]rint|e?print(f|ln)?|echo|pwd|pushd|popd|cd|debug|trace|Trace)\w*\b/i

export function isLogging({ text }: Syntax): boolean {
  return LOGGING.test(text)
}
