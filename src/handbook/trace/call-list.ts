import { groupBy } from '../../base/collections.ts'
import { code, INFERENCE, type Prose } from '../../base/prose.ts'
import { excerpt } from '../../change/behavior/excerpt.ts'
import type { Definition } from '../../code/catalog.ts'
import { closureAround } from '../../code/scope.ts'
import { type Statement, statementsOf } from '../../code/statements.ts'
import { isRunnable } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import { type Blocks, codeSpan, paragraph, prose } from '../../formats/nodes.ts'
import { takerOf } from '../../survey/calls/callbacks.ts'
import type { Passing } from '../../survey/calls/process-graph.ts'
import { statementsAround } from '../../survey/calls/site.ts'
import { purposeOf } from '../../survey/purpose.ts'
import type { Hop } from '../../survey/story.ts'
import { numbered, quoted, sectionLink } from '../print.ts'
import { commentAbove } from './comments.ts'
import { sectionOf, type Setting } from './setting.ts'
import { gistOf } from './steps.ts'

const LONGEST_CONDITION = 50

/** Validation reads each item as a claim that the symbol above it calls this one at that line. */
export function callList(start: Definition, hops: readonly Hop[], setting: Setting, explained: readonly Hop[]): Blocks {
  const { links, section } = setting
  const byCaller = groupBy(hops, ({ caller }) => caller?.symbol)
  const below = (caller: Definition): Blocks =>
    numbered(
      (byCaller.get(caller.symbol) ?? []).map((hop) => {
        const { passing, line = caller.symbol.start } = hop
        const home = sectionOf(setting, hop)
        const isCrossing = home && home !== section && home !== sectionOf(setting, caller)
        const words = quoted(purposeOf(hop) ?? (passing && remarkOn(passing)))
        const gist = words ?? (explained.includes(hop) ? undefined : gistOf(hop))
        const circumstance = passing && circumstanceOf(passing)
        const taker = passing && handedTo(passing)
        const item = paragraph(
          links.symbol(hop),
          taker ? [', handed to ', codeSpan(taker), ' at '] : ', at ',
          links.line(caller.file.path, line),
          passing?.through && [' through ', codeSpan(passing.through.symbol.name)],
          hop.inferred && ` ${INFERENCE}`,
          circumstance && [', ', prose(circumstance)],
          isCrossing && [' (see ', sectionLink(home, 'section'), ')'],
          gist && [': ', gist],
        )
        return [item, below(hop)]
      }),
    )
  return below(start)
}

/** Whether the code calls the function or hands it over, and does not merely name it. */
export function isRun(passing: Passing): boolean {
  return isCalled(passing) || handedTo(passing) !== undefined
}

function isCalled({ reference: { call, file }, to }: Passing): boolean {
  const isProperty =
    to.symbol.modifiers?.includes('get') || to.symbol.decorators.some(({ text }) => text.endsWith('property'))
  return call !== undefined || file.language.callsWithoutParentheses === true || isProperty
}

function handedTo(passing: Passing): string | undefined {
  const { node, receiver } = passing.reference
  return isCalled(passing) ? undefined : takerOf(receiver?.parent ?? node)
}

/** The innermost branch, loop or callback that the call is in, so that the list does not pass for a straight line. */
export function circumstanceOf(passing: Passing): Prose | undefined {
  const { from, reference } = passing
  const statements = statementsAround(passing.reference.node, passing.from.symbol)
  const circumstances = statements.map((statement) =>
    statement.branch === 'closure' ? callbackAround(statement.node, from) : branchAround(statement),
  )
  // A closure that is one expression holds no statement.
  const closure = closureAround(reference.node)
  if (closure && statements.at(-1)?.node.contains(closure)) circumstances.push(callbackAround(reference.node, from))
  return circumstances.findLast(Boolean)
}

function callbackAround(node: Syntax, caller: Definition): Prose | undefined {
  const closure = closureAround(node)
  const taker = closure && !isWholeOf(caller, closure) && takerOf(closure)
  return taker ? `in the function given to ${code(taker)}` : undefined
}

/** In `const f = wrap(() => …)`, the closure is `f`. */
function isWholeOf({ symbol }: Definition, closure: Syntax): boolean {
  const inside = statementsOf(symbol).flatMap(({ children }) => children)
  return !isRunnable(symbol) && inside.every(({ node }) => closureAround(node) === closure)
}

function branchAround({ parent, branch }: Statement): Prose | undefined {
  if (!parent || (branch !== 'body' && branch !== 'otherwise')) return undefined
  const { kind, subject } = parent
  const what = subject && excerpt(subject, LONGEST_CONDITION)
  if (kind === 'catch') return 'on an error'
  if (kind === 'defer' || kind === 'finally') return 'on the way out'
  if (kind === 'for' || kind === 'while') return kind === 'for' && what ? `in a loop over ${what}` : 'in a loop'
  // Each clause of a function that has several is a case at the top.
  if (kind === 'case' && !parent.parent) return undefined
  if (kind === 'case') return what ? `in the case ${what}` : 'in any other case'
  if (kind !== 'if' && kind !== 'unless') return undefined
  return what ? `${(kind === 'if') === (branch === 'body') ? 'when' : 'unless'} ${what}` : 'in one branch'
}

function remarkOn(passing: Passing): Prose | undefined {
  const statement = statementsAround(passing.reference.node, passing.from.symbol).at(-1)
  return statement && commentAbove(statement.node)
}
