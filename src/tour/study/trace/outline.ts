import { groupBy, only, unique } from '../../../base/collections.ts'
import { code, list, type Prose } from '../../../base/prose.ts'
import { bare, conditionExcerpt, excerpt } from '../../../change/behavior/excerpt.ts'
import { isConditional } from '../../../change/behavior/guards.ts'
import { isErrorRelay } from '../../../change/behavior/pair-statements.ts'
import { isExit } from '../../../change/behavior/phrases.ts'
import { read } from '../../../code/language.ts'
import { type Reference, referenceAt } from '../../../code/references.ts'
import type { SourceFile } from '../../../code/source-file.ts'
import { flatten, type Statement } from '../../../code/statements.ts'
import type { Syntax } from '../../../code/syntax.ts'
import { isLogging } from '../../../survey/calls/weight.ts'
import { closureOf, leadStep } from '../../walkthrough/hop-steps.ts'
import { blockWords, callbackWords, conditionWords, failingWords, isSurelyTested, outcomeWords } from './block-words.ts'
import { sentenceOn } from './sentences.ts'
import { isHandler } from './statements.ts'

/** A sentence about a statement, or the words that put other sentences in their place. */
export interface Line {
  /** With no capital, so that it can follow its condition. */
  text: Prose
  line: number
  /** What it tells of. */
  statements: Statement[]
  isLead?: boolean
  inner?: Line[]
  /** Set where `inner` are a callback's. */
  isCallback?: boolean
  /** The variable that is all of its condition. */
  flag?: string
  /** For a branch of an `if` but the first: how it reads where the branches before it are left out. */
  alone?: Prose
}

const FEWEST_IN_A_RUN = 3
const MOST_IN_A_RUN = 6

/** Every statement as a sentence, in order and under its conditions. Logging, tidying up and Go's passing up of errors are left out. */
export function outlineOf(
  statements: readonly Statement[],
  leads: readonly Reference[],
  file: SourceFile,
  skipped: ReadonlySet<Statement>,
): Line[] {
  function linesOf(row: readonly Statement[]): Line[] {
    const own = row.filter((statement) => !skipped.has(statement))
    const end = own.findIndex(returnsUnlessCaught) + 1 || own.length
    const lines = withRuns(own.slice(0, end).flatMap((statement, index) => linesFor(statement, own[index + 1])))
    const after = own[end]
    return after ? [...lines, block('only after a caught error', after, linesOf(own.slice(end)))] : lines
  }

  function linesFor(statement: Statement, next: Statement | undefined): Line[] {
    const { node, kind, children, holes } = statement
    const mine = leads.filter(
      (lead) => node.contains(lead.node) && ![...holes].some((hole) => hole.contains(lead.node)),
    )
    const leadsWithin = leads.some((lead) => children.some((child) => child.node.contains(lead.node)))
    if (mine.length === 0 && !leadsWithin && isRoutine(statement, file)) return []
    if (isConditional(statement)) return branchesOf(statement)
    const calls = mine.map((lead) => leadLine(lead, statement))
    const groups = [...groupBy(children, (child) => closureOf(child) ?? child.branch).values()]
    const nested = groups.flatMap((inside): Line[] => {
      const closure = inside[0] && closureOf(inside[0])
      const text = closure ? callbackWords(statement, closure) : blockWords(statement, inside, mine)
      return text === undefined
        ? linesOf(inside)
        : [{ ...block(text, statement, linesOf(inside)), isCallback: closure !== undefined }]
    })
    const isSimple =
      /^(assign|do|return|throw|assert|jump|defer)$/.test(kind) && !children.some(({ branch }) => branch === 'body')
    if (!isSimple) return [...unique(calls, ({ line }) => line), ...nested]
    // A branch within an argument or a callback chooses only a part of the value.
    if (children.some((child) => child.branch === 'value' && isWholeValue(child.node, statement)))
      return choiceLines(statement, calls, nested)
    // A statement that is all callback is told by what the callback does.
    if (
      nested.length > 0 &&
      mine.length === 0 &&
      (kind === 'do' || kind === 'return' || statement.subject === closureOf(children[0] ?? statement))
    )
      return nested
    if ((flatten(children).length > 1 || (leadsWithin && children[0]?.branch === 'closure')) && mine[0])
      return [{ ...leadLine(mine[0], statement), text: `we call ${code(mine[0].name)}` }, ...calls.slice(1), ...nested]
    // A callback of one line that leads nowhere is quoted with its statement.
    const isPart = children.every(({ branch }) => branch === 'value') && !leadsWithin
    const isQuoted =
      children.every((child) => child.node.line === child.node.endLine) && children.length === 1 && !leadsWithin
    return [...ownLines(statement, next, mine), ...(isQuoted || isPart ? [] : nested)]
  }

  /** For a statement whose value is chosen by branches, which are `nested`. */
  function choiceLines(statement: Statement, calls: Line[], nested: Line[]): Line[] {
    const { kind, target, children, node } = statement
    const chosen = kind === 'return' ? 'what we return' : target && excerpt(target, 40)
    if (!chosen) return [...calls, ...nested]
    const tested = children.find(({ branch }) => branch === 'value')?.subject
    if (tested && kind === 'assign' && !leads.some((lead) => node.contains(lead.node)))
      return [{ text: `we choose ${chosen} by ${conditionExcerpt(tested)}`, line: node.line, statements: [statement] }]
    return [...calls, block(`to choose ${chosen}`, statement, nested)]
  }

  /** `later` are the `elif` clauses and the `else` that a grammar lists beside the first, not under each other. */
  function branchesOf(statement: Statement, earlier: Statement[] = [], later: Statement[] = []): Line[] {
    const { subject, node, children } = statement
    const asked = unique(
      leads.filter((lead) => subject?.contains(lead.node)),
      (lead) => lead.node.line,
    )
    const outcome = subject && outcomeWords(statement, subject, only(asked))
    const words = outcome ?? conditionWords(statement, true)
    const first: Line = {
      text: `${earlier.length > 0 ? 'otherwise, ' : ''}${words}`,
      line: node.line,
      statements: [],
      inner: linesOf(children.filter(({ branch }) => branch === 'body')),
      flag: subject && /^(?:!|not )?(\w+)$/.exec(bare(subject).text)?.[1],
      ...(earlier.length > 0 && { alone: `${failingWords(earlier)}, ${words}` }),
    }
    const calls = asked.map((lead) => ({
      ...leadLine(lead, statement),
      text: outcome
        ? leadStep(lead).text
        : `to test the condition of line ${node.line}, we ${subject && isSurelyTested(lead, subject) ? '' : 'may '}call ${code(lead.name)}`,
    }))
    const chain = [...earlier, statement]
    const rest = [...children.filter(({ branch }) => branch === 'otherwise'), ...later].filter(
      (each) => !skipped.has(each),
    )
    const [next, ...after] = rest
    const isElseIf = next && isConditional(next) && (after.length === 0 || /^(elif|else_?if)/.test(next.node.type))
    const otherwise = (inner: Line[]): Line[] =>
      next ? [{ ...block('otherwise', next, inner), alone: failingWords(chain) }] : []
    if (!isElseIf) return [...calls, first, ...otherwise(linesOf(rest))]
    const asks = leads.some((lead) => next.subject?.contains(lead.node))
    return [...calls, first, ...(asks ? otherwise(branchesOf(next, [], after)) : branchesOf(next, chain, after))]
  }

  const unplaced = leads.filter((lead) => !statements.some(({ node }) => node.contains(lead.node)))
  return [...unplaced.map((lead) => leadLine(lead)), ...linesOf(statements)]
}

function block(text: Prose, { node }: Statement, inner: Line[]): Line {
  return { text, line: node.line, statements: [], inner }
}

/** A simple statement's sentence, after those on the `leads` that it does not name. */
function ownLines(statement: Statement, next: Statement | undefined, leads: readonly Reference[]): Line[] {
  const text = sentenceOn(statement, next !== undefined && isRelay(next))
  // Calls on several lines of one statement are told one by one, to keep their order.
  const isSpread = leads.some((lead) => lead.node.line !== leads[0]?.node.line)
  const named = leads.filter((lead) => text.includes(lead.name) && (!isSpread || lead === leads.at(-1)))
  const line = (named[0] ?? statement).node.line
  const apart = leads.flatMap((lead) => {
    const call = leadLine(lead, statement)
    return named.includes(lead) && call.line === line ? [] : call
  })
  return [...apart, { text, line, statements: [statement], isLead: named.length > 0 }]
}

function isWholeValue(branching: Syntax, { subject }: Statement): boolean {
  return subject !== undefined && bare(subject).start === branching.start
}

function returnsUnlessCaught({ kind, children }: Statement): boolean {
  return kind === 'try' && children.findLast((each) => !isHandler(each))?.kind === 'return'
}

function leadLine(lead: Reference, statement?: Statement): Line {
  return { ...leadStep(lead), statements: statement ? [statement] : [], isLead: true }
}

function isRelay({ kind, subject, children }: Statement): boolean {
  const isPlain = kind === 'if' && children.every(({ branch }) => branch === 'body') && isExit(children.at(-1))
  return isPlain && isErrorRelay(subject && bare(subject).text)
}

function isRoutine(statement: Statement, file: SourceFile): boolean {
  const { kind, subject, children } = statement
  if (kind === 'assign') return subject === undefined
  if (kind === 'if') return isRelay(statement)
  if (kind === 'defer') return /\.(R?Unlock|Close|Stop|Done)\(\)$|^cancel\(\)$/.test(subject?.text.slice(-40) ?? '')
  if (kind !== 'do' || !subject) return kind === 'other' && flatten(children).length === 0
  const name = read(file.language.calls, subject)?.name
  const reference = name && referenceAt(file, name)
  return file.language.strings.includes(subject.type) || (reference !== undefined && isLogging(reference))
}

/** A row of assignments to one object's fields is one idea. */
function withRuns(lines: Line[]): Line[] {
  const ownerOf = ({ statements: [statement], isLead }: Line): string | undefined =>
    statement?.kind === 'assign' && !isLead && !statement.operator && statement.children.length === 0
      ? memberOf(statement.target)?.receiver?.text
      : undefined
  const runs: Line[][] = []
  for (const line of lines) {
    const run = runs.at(-1)
    if (run?.[0] && ownerOf(line) !== undefined && ownerOf(line) === ownerOf(run[0])) run.push(line)
    else runs.push([line])
  }
  return runs.flatMap((run) => {
    const [first] = run
    if (!first || run.length < FEWEST_IN_A_RUN) return run
    const statements = run.flatMap((each) => each.statements)
    const names = unique(statements.map(({ target }) => code(memberOf(target)?.name?.text ?? '')))
    const text = `we set ${list(names, MOST_IN_A_RUN)} on ${code(ownerOf(first) ?? '', 40)}`
    return { text, line: first.line, statements }
  })
}

function memberOf(target: Syntax | undefined): { receiver?: Syntax; name?: Syntax } | undefined {
  const plain = target?.type === 'expression_list' ? only(target.parts) : target
  return plain && read(plain.source.language.members, plain)
}
