import { groupBy, sum } from '../../base/collections.ts'
import { capitalized, code, type Prose } from '../../base/prose.ts'
import { excerpt } from '../../change/behavior/excerpt.ts'
import { bodyOf, isExit, phraseOf } from '../../change/behavior/phrases.ts'
import type { Reference } from '../../code/references.ts'
import { closureAround } from '../../code/scope.ts'
import { flatten, type Statement, statementsOf } from '../../code/statements.ts'
import type { CodeSymbol } from '../../code/symbols.ts'
import type { Syntax } from '../../code/syntax.ts'
import { takerOf } from '../../survey/calls/callbacks.ts'
import type { Procedure } from '../tour.ts'

interface Step {
  /** With no capital, so that it can follow its condition. */
  text: Prose
  line: number
  /** Set for a step beside the way to the next function, which may be left out. */
  aside?: Statement
  /** What happens under it, where it is a condition, a loop or a callback. */
  inner?: Step[]
}

const MOST_ASIDES = 6
/** Of statements that begin alike, such as a row of registrations, this many stand for all. */
const MOST_ALIKE = 2
/** In lines. Further from the way, a statement must have a reason to be told. */
const FARTHEST_PLAIN_ASIDE = 40
const LONGEST_CONDITION = 60
/** How much a reader needs an aside. One that is `tied` feeds the next function, or uses its answer. */
const NEED = { result: 5, tied: 4, exit: 3, action: 2, plain: 1, none: 0 }
/** Go's passing of an error upwards, and logging. */
const ROUTINE = /^\w*[eE]rr\w* != nil$|^(_?log(ger)?|console|trace|debug)\b/i

/** What a function does, in order. Branches are opened as far as each of `leads`, the references to the next steps. */
export function procedureOf(symbol: CodeSymbol, leads: readonly Reference[]): Procedure {
  const statements = symbol.nodes.some((node) => node.hasError) ? [] : statementsOf(symbol)
  const unplaced = leads.filter((lead) => !statements.some(({ node }) => node.contains(lead.node)))
  const steps = [...unplaced.map((lead) => leadStep(lead)), ...stepsOf(statements, leads)]
  const asides = everyStep(steps).flatMap(({ aside }) => aside ?? [])
  const chosen = mostNeeded(asides, statements, leads)
  return { path: symbol.path, name: symbol.name, steps: listed(steps, chosen, 0), more: asides.length - chosen.size }
}

function stepsOf(statements: readonly Statement[], leads: readonly Reference[]): Step[] {
  return statements.flatMap((statement): Step[] => {
    const { node, children, kind, holes, parent } = statement
    const within = leads.filter((lead) => node.contains(lead.node))
    const holds = (child: Statement): boolean => within.some((lead) => child.node.contains(lead.node))
    const own = within.filter((lead) => ![...holes].some((hole) => hole.contains(lead.node)))
    // A function that is all one block has nothing else to tell.
    const isWrapper = statements.length === 1 && !parent && children.length > 1
    const opened = [...groupBy(children, (child) => closureOf(child) ?? child.branch).values()].filter(
      (inside) => isWrapper || kind === 'try' || inside.some(holds),
    )
    if (own.length + opened.length === 0) return [{ text: told(statement) ?? '', line: node.line, aside: statement }]
    const branches = opened.flatMap((inside) => {
      const closure = inside[0] && closureOf(inside[0])
      const text = closure ? callbackSetting(statement, closure) : branchSetting(statement, inside)
      const inner = stepsOf(inside, leads)
      return text === undefined ? inner : { text, line: node.line, inner }
    })
    return [...own.map((lead) => leadStep(lead, statement)), ...branches]
  })
}

export function closureOf({ branch, node }: Statement): Syntax | undefined {
  return branch === 'closure' ? closureAround(node) : undefined
}

function told(statement: Statement): Prose | undefined {
  const phrase = phraseOf(statement)
  return phrase && `we ${phrase.verb} ${phrase.rest}`
}

/** A sentence that is sure to name the next function, however long its statement is. */
export function leadStep(
  { name, node, call, receiver }: Reference,
  statement?: Statement,
): Pick<Step, 'text' | 'line'> {
  const names = (text: Prose | undefined): text is Prose => text?.includes(name) ?? false
  const closure = closureAround(node)
  const delay = closure && statement?.node.contains(closure) ? 'in a callback, ' : ''
  const whole = call && call.kind !== 'render' ? excerpt(call.node) : undefined
  const taker = !call && takerOf(receiver?.parent ?? node)
  const handing = taker ? `give ${code(name)} to ${code(taker)}` : `refer to ${code(name)}`
  const use = call ? `${call.kind === 'render' ? 'render' : 'call'} ${names(whole) ? whole : code(name)}` : handing
  const phrase = statement && told(statement)
  return { text: names(phrase) ? phrase : `${delay}we ${use}`, line: node.line }
}

export function callbackSetting({ kind, subject, target }: Statement, closure: Syntax): Prose {
  if (closure === subject && kind === 'return') return 'in the function that we return'
  const name = closure === subject ? target : closure.field('name')
  if (name) return `in the inner function ${excerpt(name, LONGEST_CONDITION)}`
  const taker = takerOf(closure)
  return taker ? `in the function given to ${code(taker)}` : 'in a callback'
}

/** The words that put a branch's steps in their place. A block that always runs needs none. */
export function branchSetting({ kind, subject, branch: place }: Statement, inside: Statement[]): Prose | undefined {
  const branch = inside[0]?.branch
  const isElseIf = branch === 'otherwise' && inside.length === 1 && inside[0]?.kind === 'if'
  if (isElseIf) return place === 'otherwise' ? undefined : 'failing the earlier conditions'
  const what = subject && excerpt(subject, LONGEST_CONDITION)
  if (branch === 'value') return undefined
  if (kind === 'if' || kind === 'unless') {
    return what ? `${(kind === 'if') === (branch === 'body') ? 'when' : 'unless'} ${what}` : 'in one branch'
  }
  if (branch === 'otherwise') return 'in the `else` branch'
  const settings: Partial<Record<Statement['kind'], Prose>> = {
    for: what ? `in a loop over ${what}` : 'in a loop',
    while: what ? `in a loop on ${what}` : 'in a loop',
    switch: what ? `depending on ${what}` : 'in a choice of cases',
    case: what ? `for the case ${what}` : 'in any other case',
    catch: what ? `on catching ${what}` : 'on an error',
    finally: 'whether or not that fails',
    with: what && `within ${what}`,
    lock: what && `while we hold ${what}`,
    defer: 'on the way out',
  }
  return settings[kind]
}

/** The asides to tell: by need, and then by their distance from the way. */
function mostNeeded(asides: Statement[], top: readonly Statement[], leads: readonly Reference[]): Set<Statement> {
  const sites = leads.map(({ node, call }) => ({
    node,
    call: call?.node,
    answer: flatten(top).findLast((statement) => statement.node.contains(node))?.target,
  }))
  const needOf = (statement: Statement): number => {
    const { node, kind, subject, target } = statement
    const isLast = statement === top.at(-1)
    if (!told(statement) || ROUTINE.test(subject?.text ?? '') || (isLast && !subject)) return NEED.none
    if (isLast) return NEED.result
    const isTied = sites.some((site) =>
      node.end <= site.node.start ? recursIn(target, site.call) : recursIn(site.answer, subject),
    )
    if (isTied) return NEED.tied
    if (isExit(statement) || isExit(bodyOf(statement).at(-1))) return NEED.exit
    return kind === 'do' || (kind === 'assign' && /[.(@>[]/.test(node.text)) ? NEED.action : NEED.plain
  }
  const distanceOf = ({ node: { line } }: Statement): number =>
    leads.length > 0
      ? Math.min(...leads.map(({ node }) => Math.abs(node.line - line)))
      : line - (top[0]?.node.line ?? 0)
  const ranked = asides
    .map((statement) => ({ statement, need: needOf(statement), distance: distanceOf(statement) }))
    .filter(({ need, distance }) => need > NEED.action || (need > NEED.none && distance <= FARTHEST_PLAIN_ASIDE))
    .sort((a, b) => b.need - a.need || a.distance - b.distance)
    .map(({ statement }) => statement)
  const alike = groupBy(ranked, (statement) =>
    statement.kind === 'do' ? statement.node.text.split('(')[0] : statement,
  )
  const spare = new Set([...alike.values()].flatMap((row) => (row.length > MOST_ASIDES ? row.slice(MOST_ALIKE) : [])))
  return new Set(ranked.filter((statement) => !spare.has(statement)).slice(0, MOST_ASIDES))
}

/** Whether `other` has the first name in `node`, unless that name only leads to a member. */
function recursIn(node: Syntax | undefined, other: Syntax | undefined): boolean {
  const name = /[\p{L}_$][\p{L}\p{N}_$]*/u.exec(node?.text ?? '')?.[0]
  if (name === undefined || node?.text[name.length] === '.') return false
  return other?.text.split(/[^\p{L}\p{N}_$]+/u).includes(name) ?? false
}

function everyStep(steps: readonly Step[]): Step[] {
  return steps.flatMap((step) => [step, ...everyStep(step.inner ?? [])])
}

/** A condition with one step under it shares that step's sentence. */
function listed(steps: readonly Step[], chosen: Set<Statement>, depth: number, before = ''): Procedure['steps'] {
  const isShown = ({ inner, aside }: Step): boolean => inner?.some(isShown) ?? (!aside || chosen.has(aside))
  return steps.filter(isShown).flatMap(({ text, line, inner }) => {
    const step = { text: capitalized(before + text), line, depth }
    if (!inner) return step
    const isShared = sum(inner, (each) => Number(isShown(each))) === 1
    return isShared ? listed(inner, chosen, depth, `${before}${text}, `) : [step, ...listed(inner, chosen, depth + 1)]
  })
}
