import { capitalized, plainText, shorten } from '../../../base/prose.ts'
import { conditionExcerpt, excerpt } from '../../../change/behavior/excerpt.ts'
import { flatten, type Statement, statementsOf } from '../../../code/statements.ts'
import type { CodeSymbol } from '../../../code/symbols.ts'
import type { Flow, NodeType } from '../../tour.ts'

/** An arrow that has a start, and no end yet. */
interface Loose {
  from: string
  verb?: string
}

const MOST_NODES = 20
const LONGEST_LABEL = 56
const DECISIONS = new Set(['if', 'unless', 'switch', 'case'])
const STRUCTURES = new Set([...DECISIONS, 'for', 'while', 'try', 'with', 'lock'])
/** Calls that never come back. */
const ENDING_CALL =
  /^(?:(?:os|sys|process|System|flask|std)(?:\.|::))?(?:abort|[eE]xit|die|Fatal|log\.(?:Fatal|Panic)\w*)\(|^(?:halt|abort|exit)(?: |$)/

/** The ways through a function, as deep as a readable chart goes. Nothing where there is no choice to draw. */
export function branchChart(symbol: CodeSymbol): Flow | undefined {
  const statements = statementsOf(symbol)
  for (const depth of [4, 3, 2, 1]) {
    const drawing = new Drawing()
    const ends = drawing.sequence(statements, [{ from: drawing.node(symbol.shortName, [], 'event') }], depth)
    if (ends.length > 1 || ends[0]?.verb) drawing.node('End', ends, 'data')
    if (drawing.flow.nodes.length <= MOST_NODES) return drawing.choices > 1 ? drawing.flow : undefined
  }
  return undefined
}

class Drawing {
  readonly flow: Flow = { nodes: [], links: [] }
  choices = 0

  node(label: string, from: Loose[], type: NodeType): string {
    const id = String(this.flow.nodes.length)
    this.flow.nodes.push({ id, label: shorten(plainText(label), LONGEST_LABEL + 30), type })
    this.#join(from, id)
    return id
  }

  /** Plain statements in a row make one box. */
  sequence(statements: readonly Statement[], start: Loose[], depth: number): Loose[] {
    let ends = start
    let run: Statement[] = []
    const closeRun = (): void => {
      if (run.length > 0) ends = [{ from: this.node(labelOf(run), ends, 'component') }]
      run = []
    }
    for (const [index, statement] of statements.entries()) {
      const isDrawn = depth > 0 && STRUCTURES.has(statement.kind) && !jumps(statement)
      const isLaterCase = statement.kind === 'case' && statements[index - 1]?.kind === 'case'
      if (isLaterCase || statement.node.text === ';') continue
      if (!isDrawn && !isExit(statement)) run.push(statement)
      else {
        closeRun()
        if (statement.kind === 'case') ends = this.#cases('Which clause?', statements, ends, depth - 1)
        else if (isDrawn) ends = this.#structure(statement, ends, depth - 1)
        else {
          const text = excerpt(statement.node, LONGEST_LABEL)
          this.node(
            statement.isImplicit ? `Result: ${text}` : text,
            ends,
            statement.kind === 'return' ? 'data' : 'external',
          )
          return []
        }
      }
    }
    closeRun()
    return ends
  }

  #structure(statement: Statement, ends: Loose[], depth: number): Loose[] {
    const { kind, subject, children } = statement
    const branch = (name: Statement['branch']): Statement[] => children.filter((child) => child.branch === name)
    const body = branch('body')
    const test = subject ? conditionExcerpt(subject) : ''
    if (kind === 'switch')
      return this.#cases(`${test || 'Which case'}?`, [...body, ...branch('otherwise')], ends, depth)
    if (kind === 'if' || kind === 'unless') {
      this.choices++
      const from = this.node(`${test}?`, ends, 'hook')
      const [yes, no] = kind === 'if' ? ['yes', 'no'] : ['no', 'yes']
      const otherwise = branch('otherwise')
      return [
        ...this.sequence(body, [{ from, verb: yes }], depth),
        ...this.sequence(otherwise, [{ from, verb: no }], otherwise.length === 1 ? depth + 1 : depth),
      ]
    }
    if (kind === 'for' || kind === 'while') {
      const from = this.node(`Loop: ${headOf(statement)}`, ends, 'hook')
      this.#join(this.sequence(body, [{ from, verb: 'each time' }], depth), from)
      return [{ from, verb: 'done' }]
    }
    const from = this.node(capitalized(headOf(statement)), ends, 'component')
    const handlers = body.filter((child) => child.kind === 'catch')
    const last = body.filter((child) => child.kind === 'finally')
    const tried = [
      ...body.filter((child) => !handlers.includes(child) && !last.includes(child)),
      ...branch('otherwise'),
    ]
    this.choices += handlers.length
    const after = [
      ...this.sequence(tried, [{ from }], depth + 1),
      ...handlers.flatMap((handler) =>
        this.sequence(handler.children, [{ from, verb: shortText(handler, 'on an error') }], depth),
      ),
    ]
    return after.length > 0
      ? this.sequence(
          last.flatMap((each) => each.children),
          after,
          0,
        )
      : after
  }

  #cases(label: string, all: readonly Statement[], ends: Loose[], depth: number): Loose[] {
    const cases = all.filter(({ kind }) => kind === 'case')
    const from = this.node(label, ends, 'hook')
    this.choices += cases.length - 1
    const after = cases.flatMap((each) =>
      this.sequence(each.children, [{ from, verb: shortText(each, 'otherwise') }], depth),
    )
    const mayMiss = after.length > 0 && cases.every(({ subject }) => subject && subject.text !== '_')
    return mayMiss ? [...after, { from, verb: 'none of these' }] : after
  }

  #join(ends: Loose[], to: string): void {
    for (const { from, verb } of ends) this.flow.links.push({ from, to, inferred: false, ...(verb && { verb }) })
  }
}

/** Where `break`, `continue` or `goto` leads, or a case that falls into the next, is not drawn: the whole is one box. */
function jumps({ children }: Statement): boolean {
  return flatten(children).some(({ kind, children: own }) => kind === 'jump' || (kind === 'case' && own.length === 0))
}

function labelOf(run: readonly Statement[]): string {
  const [first] = run
  const [start, end] = [first?.node.line, run.at(-1)?.node.endLine]
  const mayLeave = run.some(({ children }) => leaves(children))
  const lines =
    run.length > 1 || first?.children.length ? ` … (lines ${start}–${end}${mayLeave ? ', may end here' : ''})` : ''
  return (first ? headOf(first) : '') + lines
}

function isExit({ kind, node }: Statement): boolean {
  return kind === 'return' || kind === 'throw' || (kind === 'do' && ENDING_CALL.test(node.text))
}

function leaves(statements: readonly Statement[]): boolean {
  return statements.some((each) => each.branch !== 'closure' && (isExit(each) || leaves(each.children)))
}

function headOf({ node, children }: Statement): string {
  const text =
    children.length > 0
      ? (node.text.split('\n')[0] ?? '').replace(/ ?[{:]$/, '')
      : plainText(excerpt(node, LONGEST_LABEL))
  return shorten(text.replace(/;$/, ''), LONGEST_LABEL)
}

function shortText({ subject }: Statement, otherwise: string): string {
  return subject ? plainText(excerpt(subject, 30)) : otherwise
}
