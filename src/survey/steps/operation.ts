import type { Statement } from '../../code/statements.ts'
import type { Syntax } from '../../code/syntax.ts'
import { type Phrase, say } from './phrase.ts'
import type { Term } from './term.ts'
import type { Manner } from './verbs.ts'

/** One thing that a function does, or several under one phrase. */
export interface Operation {
  phrase: Phrase
  /** A `guard` ends the function with an error, and a `shortcut` ends it early with none. */
  role: Action['role'] | 'set' | 'guard' | 'shortcut' | 'return' | 'fail' | 'jump' | 'block'
  line: number
  endLine: number
  /** The variable that it makes, changes or checks. */
  entity?: string
  /** Set where it gives `entity` its value. */
  defines?: boolean
  /** Set where it leaves an error in a variable, for the next statement to check. */
  yields?: boolean
  /** The variables that it reads. */
  uses: string[]
  /** The name of what it calls. */
  callee?: string
  children: Operation[]
  /** Set where the phrase is not a sentence without its children: "if the cart is empty". */
  isHead?: boolean
  /** Set where it happens only on a condition, or again and again. */
  isQualified?: boolean
}

export function operation(
  node: Syntax,
  phrase: Phrase,
  role: Operation['role'],
  more: Partial<Operation> = {},
): Operation {
  return { phrase, role, line: node.line, endLine: node.endLine, uses: [], children: [], ...more }
}

/** Operations under a condition, a loop or the like. A lone one joins the head in one sentence. */
export function headed(node: Syntax, head: Phrase, children: Operation[], more: Partial<Operation> = {}): Operation {
  const [first = operation(node, say('idle'), 'act'), second] = children
  const shared = { isQualified: true, uses: children.flatMap(({ uses }) => uses), ...more }
  if (second) return operation(node, head, 'block', { children, isHead: true, ...shared })
  const phrase = say(first.isQualified ? 'nested' : 'under', head, first.phrase)
  return operation(node, phrase, 'block', {
    children: first.children,
    isHead: first.isHead,
    entity: first.entity,
    ...shared,
  })
}

/** Operations under a title, which a lone one does without. */
export function titled(title: Phrase, children: Operation[], more: Partial<Operation> = {}): Operation[] {
  const [first, last] = [children[0], children.at(-1)]
  if (!first || !last || first === last) return children
  const uses = children.flatMap((child) => child.uses)
  return [{ phrase: title, role: 'block', line: first.line, endLine: last.endLine, uses, children, ...more }]
}

export function remarked(told: Operation, remark: Phrase | undefined): Operation {
  return remark ? { ...told, phrase: say('remark', told.phrase, remark) } : told
}

export function withLast(operations: Operation[], change: (last: Operation) => Operation): Operation[] {
  const last = operations.at(-1)
  return last ? operations.with(-1, change(last)) : operations
}

/** Alternatives are about no one thing, so that no step takes one of them from the others. */
export function asAlternatives(arms: readonly Operation[]): Operation[] {
  return arms.map((arm) => ({ ...arm, entity: undefined }))
}

export function allOperations(operations: readonly Operation[]): Operation[] {
  return operations.flatMap((each) => [each, ...allOperations(each.children)])
}

export interface Action {
  phrase: Phrase
  role: Manner | 'log' | 'respond'
  /** The variable that it is about. */
  entity?: string
}

export function acting(phrase: Phrase): Action {
  return { phrase, role: 'act' }
}

export function childrenIn({ children }: Statement, branch: Statement['branch']): Statement[] {
  return children.filter((child) => child.branch === branch)
}

/** The `if`, `switch` or `try` that is the whole of a statement's value, unless it reads as a simple choice. */
export function branchingValue(statement: Statement, value: Term): Statement | undefined {
  return value.kind === 'unknown'
    ? childrenIn(statement, 'value').find(({ node }) => node.start === value.node.start)
    : undefined
}
