import { groupBy, sum } from '../../base/collections.ts'
import { capitalized, code, type Prose } from '../../base/prose.ts'
import { excerpt } from '../../change/behavior/excerpt.ts'
import { bodyOf, isExit, phraseOf } from '../../change/behavior/phrases.ts'
import { type Reference, referencesIn } from '../../code/references.ts'
import type { Definition } from '../../code/catalog.ts'
import { type Statement, statementsOf } from '../../code/statements.ts'
import type { Procedure } from '../tour.ts'

interface Step {
  /** With no capital, so that it can follow its condition. */
  text: Prose
  line: number
  /** Infinite for a step on the way to the next function. */
  need: number
  /** What happens under it, where it is a condition, a loop or a callback. */
  inner?: Step[]
}

const MOST_SIDE_STEPS = 6
const LONGEST_CONDITION = 60

/** What a function does, in order. Branches are opened as far as each of `leads`, the references to the next steps. */
export function procedureOf(definition: Definition, leads: readonly Reference[]): Procedure {
  const { path, name, nodes } = definition.symbol
  const statements = nodes.some((node) => node.hasError) ? [] : statementsOf(definition.symbol)
  const unplaced = leads.filter((lead) => !statements.some(({ node }) => node.contains(lead.node)))
  const steps = [...unplaced.map((lead) => leadStep(lead)), ...stepsOf(statements, definition, leads)]
  const side = everyStep(steps).filter(({ need }) => need < Infinity)
  const distanceOf = ({ line }: Step): number => Math.min(line, ...leads.map(({ node }) => Math.abs(node.line - line)))
  const ranked = side.filter(({ need }) => need > 0).sort((a, b) => b.need - a.need || distanceOf(a) - distanceOf(b))
  const told = new Set(ranked.slice(0, MOST_SIDE_STEPS))
  return { path, name, steps: listed(steps, told, 0), more: side.length - told.size }
}

function stepsOf(statements: readonly Statement[], definition: Definition, leads: readonly Reference[]): Step[] {
  return statements.flatMap((statement): Step[] => {
    const { node, children, kind } = statement
    const within = leads.filter((lead) => node.contains(lead.node))
    const holds = (child: Statement): boolean => within.some((lead) => child.node.contains(lead.node))
    const own = within.filter((lead) => !children.some((child) => child.node.contains(lead.node)))
    // A function that is all one block has nothing else to tell.
    const isWrapper = statements.length === 1 && (!statement.parent || leads.length === 0) && children.length > 1
    const isOpened = (branch: Statement[]): boolean => isWrapper || kind === 'try' || branch.some(holds)
    const opened = [...groupBy(children, ({ branch }) => branch)].filter(([, branch]) => isOpened(branch))
    if (own.length + opened.length === 0) {
      const need = needOf(statement, statements, definition, leads)
      return [{ text: told(statement) ?? '', line: node.line, need: told(statement) ? need : 0 }]
    }
    const branches = opened.flatMap(([branch, inside]) => {
      const [text, inner] = [settingOf(statement, branch), stepsOf(inside, definition, leads)]
      return text === undefined ? inner : { text, line: node.line, need: Infinity, inner }
    })
    return [...own.map((lead) => leadStep(lead, statement)), ...branches]
  })
}

function told(statement: Statement): Prose | undefined {
  const phrase = phraseOf(statement)
  return phrase && `we ${phrase.verb} ${phrase.rest}`
}

/** A sentence that is sure to name the next function, however long its statement is. */
function leadStep({ name, node, call }: Reference, statement?: Statement): Step {
  const names = (text: Prose | undefined): text is Prose => text?.includes(name) ?? false
  const use = call?.kind === 'render' ? `we render ${code(name)}` : call && `we call ${excerpt(call.node)}`
  const bare = `we ${call ? 'call' : 'refer to'} ${code(name)}`
  return { text: [statement && told(statement), use].find(names) ?? bare, line: node.line, need: Infinity }
}

/** The words that put a branch's steps in their place. A block that always runs needs none. */
function settingOf({ kind, subject, target }: Statement, branch: Statement['branch']): Prose | undefined {
  const what = subject && excerpt(subject, LONGEST_CONDITION)
  if (branch === 'value') return undefined
  if (branch === 'closure') {
    if (target) return `in a function within ${excerpt(target, LONGEST_CONDITION)}`
    return what ? `in a function within ${what}` : 'in a callback'
  }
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

/** The result comes first, then what feeds the next function, then early exits, then other calls. */
function needOf(
  statement: Statement,
  siblings: readonly Statement[],
  { file }: Definition,
  leads: readonly Reference[],
): number {
  const { node, subject, target } = statement
  const isAside = /^\w*[eE]rr\w* != nil$|^(_?log(ger)?|console|trace|debug)\b/i.test(subject?.text ?? '')
  if (isAside) return 0
  if (isExit(statement) && statement === siblings.at(-1)) return 4
  const assigned = target?.text.match(/[\p{L}_$][\p{L}\p{N}_$]*/u)?.[0]
  const feeds = ({ call }: Reference): boolean =>
    call !== undefined &&
    node.end <= call.node.start &&
    referencesIn(file, call.node).some(({ name }) => name === assigned)
  if (leads.some(feeds)) return 3
  if (isExit(bodyOf(statement).at(-1))) return 2
  const isBookkeeping = statement.kind === 'assign' && !/[.(@>[]/.test(node.text)
  return isBookkeeping ? 0.5 : 1
}

function everyStep(steps: readonly Step[]): Step[] {
  return steps.flatMap((step) => [step, ...everyStep(step.inner ?? [])])
}

/** A condition with one step under it shares that step's sentence. */
function listed(steps: readonly Step[], told: ReadonlySet<Step>, depth: number, before = ''): Procedure['steps'] {
  const isShown = (step: Step): boolean => step.inner?.some(isShown) ?? (step.need === Infinity || told.has(step))
  return steps.filter(isShown).flatMap(({ text, line, inner }) => {
    if (!inner) return { text: capitalized(before + text), line, depth }
    if (sum(inner, (step) => Number(isShown(step))) === 1) return listed(inner, told, depth, `${before}${text}, `)
    return [{ text: capitalized(before + text), line, depth }, ...listed(inner, told, depth + 1)]
  })
}
